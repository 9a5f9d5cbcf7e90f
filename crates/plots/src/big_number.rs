//! One figure, and its change on the period before.

use crate::axes::calendar_name;
use crate::measure::Measure;
use notebook::details::Period;
use notebook::format::{counted, percent};
use notebook::result::{Block, Decisions, Headline, Note};
use notebook::steps::{Better, BigNumber, Height, Span, Statistic};
use notebook::{Kind, Result, json, refuse};
use recipe::Made;
use table::ops::groups::Groups;
use table::parse::convert::widened;
use table::periods::{first_day, number_of, starts};
use table::{Column, FREQUENCY, NO_WHOLE, Table, Value};

/// The usual gap between days with rows is judged by so many of the last.
const RECENT_DAYS: usize = 60;
/// Days that span less than this are compared by the week, and under a quarter of it by the day.
const LEAST_FOR_MONTHS: i64 = 58;

/// The latest period and the one before.
struct Periods {
    names: [String; 2],
    /// 0 for the latest, 1 for the one before, and 2 for any other.
    of_row: Vec<u32>,
    note: Option<Note>,
    /// The id of their [`Span`]. Empty if they are not dates.
    span: &'static str,
}

/// `None` is a day.
fn period_of(step: &BigNumber, time: &Column, days: &[i64]) -> Option<Period> {
    let is_all = |period: &Period| days.iter().all(|day| starts(*period, *day));
    match (step.period, days[days.len() - 1] - days[0]) {
        (Span::Auto, span) => time
            .details
            .period
            .or([Period::Year, Period::Quarter, Period::Month]
                .into_iter()
                .find(is_all))
            .or(match span {
                LEAST_FOR_MONTHS.. => Some(Period::Month),
                _ if span >= LEAST_FOR_MONTHS / 4 => Some(Period::Week),
                _ => None,
            }),
        (chosen, _) => Period::ALL
            .iter()
            .copied()
            .find(|period| period.id() == chosen.id()),
    }
}

/// `time` has at least one date.
fn by_the_calendar(step: &BigNumber, time: &Column) -> Periods {
    let all = widened(time, Kind::Date);
    let each = Groups::sorted(&[&all], all.len())
        .keys(&[&all])
        .remove(0)
        .wholes();
    let days: Vec<i64> = each
        .iter()
        .copied()
        .filter(|day| *day != NO_WHOLE)
        .collect();
    let last = days[days.len() - 1];
    let period = period_of(step, time, &days);
    let number = |day: i64| period.map_or(Some(day), |period| number_of(period, day));
    let start = |number: i64| {
        period
            .and_then(|period| first_day(period, number))
            .unwrap_or(number)
    };
    let name = |number: i64| {
        let first = Value::Date(start(number)).to_string();
        let text = period.map_or(first.clone(), |period| period.named(&first));
        let text = calendar_name(&text).unwrap_or(text);
        if period == Some(Period::Week) {
            format!("Week of {text}")
        } else {
            text
        }
    };
    let mut latest = number(last).unwrap_or_default();
    // More days are left of the period than ever pass without a row.
    let recent = days[days.len().saturating_sub(RECENT_DAYS)..].windows(2);
    let longest_gap = recent
        .map(|pair| pair[1] - pair[0])
        .max()
        .unwrap_or(i64::MAX);
    let are_periods = period.is_some_and(|period| days.iter().all(|day| starts(period, *day)));
    let mut note = None;
    if start(latest + 1) - last > longest_gap && !are_periods {
        let told = format!(
            "{} is unfinished: its rows end on {}.",
            name(latest),
            Value::Date(last)
        );
        note = Some(if step.unfinished || number(days[0]) == Some(latest) {
            Note::warning(told)
        } else {
            latest -= 1;
            Note::plain(format!("{told} It is left out."))
                .sets("Use it", json!({"unfinished": true}))
        });
    }
    if note.as_ref().is_none_or(|note| note.action.is_some())
        && number(days[0]) == Some(latest - 1)
        && days[0] - start(latest - 1) >= longest_gap
    {
        note = Some(Note::warning(format!(
            "The rows start on {}, so {} is only partly there.",
            Value::Date(days[0]),
            name(latest - 1)
        )));
    }
    let place = |day: &i64| match number(*day)
        .filter(|_| *day != NO_WHOLE)
        .map(|own| latest - own)
    {
        Some(back @ (0 | 1)) => back as u32,
        _ => 2,
    };
    Periods {
        names: [latest, latest - 1].map(name),
        of_row: all.wholes().iter().map(place).collect(),
        note,
        span: period.map_or("day", Period::id),
    }
}

/// For years, or for text in an order: the last value and the one before.
fn by_value(time: &Column) -> Result<Periods> {
    if !crate::axes::has_order(time) {
        refuse!(
            "“{}” has no order, so none of its values is the latest. Choose a date or a year.",
            time.name
        );
    }
    let groups = Groups::sorted(&[time], time.len());
    let value = |group: usize| time.get(groups.first[group] as usize);
    let last: Vec<usize> = (0..groups.len())
        .rev()
        .filter(|group| !value(*group).is_missing())
        .take(2)
        .collect();
    let place = |group: &u32| {
        last.iter()
            .position(|own| *own == *group as usize)
            .map_or(2, |at| at as u32)
    };
    let name = |at: usize| {
        last.get(at)
            .map_or("the one before".into(), |group| value(*group).label())
    };
    Ok(Periods {
        names: [0, 1].map(name),
        of_row: groups.of_row.iter().map(place).collect(),
        note: None,
        span: "",
    })
}

/// The change as a share, and the words for it.
fn compared(
    step: &BigNumber,
    measure: &Measure,
    [now, before]: [f64; 2],
    then: &str,
) -> (f64, Headline) {
    if before.is_nan() {
        return (
            f64::NAN,
            Headline {
                before: format!("No rows in {then}"),
                ..Headline::default()
            },
        );
    }
    // A change from nothing, or from a loss, is no percentage.
    let share = if before > 0.0 {
        now / before - 1.0
    } else {
        f64::NAN
    };
    let is_in_points = measure.display().is_some_and(|display| display.percent);
    let size = match (now - before).abs() {
        gap if is_in_points => percent(gap).replace('%', " points"),
        gap if share.is_nan() => measure.text(gap),
        _ => percent(share.abs()),
    };
    let headline = Headline {
        change: match now - before {
            gap if gap > 0.0 => format!("▲ {size}"),
            gap if gap < 0.0 => format!("▼ {size}"),
            0.0 => "No change".into(),
            _ => String::new(),
        },
        before: format!("from {} in {then}", measure.headline(before)),
        is_good: (step.rise != Better::Neither && now != before)
            .then_some((now > before) == (step.rise == Better::Higher)),
        ..Headline::default()
    };
    (share, headline)
}

/// Runs a big-number cell.
pub fn big_number(step: &BigNumber, table: &Table) -> Result<Made> {
    if step.summary == Height::Share {
        refuse!("A share of the whole is always 100%. Choose the mean of a column of 0 and 1.");
    }
    let measure = Measure {
        affixes: [step.prefix.clone(), step.suffix.clone()],
        weights: table.find(FREQUENCY).cloned(),
        ..Measure::new(step.summary, table, &step.value, Statistic::Sum)?
    };
    let time = table.optional(&step.time)?;
    let is_undated = time.is_some_and(|time| time.missing_count() == table.rows);
    let periods = match time.filter(|_| !is_undated) {
        Some(time) if time.kind.is_time() => Some(by_the_calendar(step, time)),
        Some(time) => Some(by_value(time)?),
        None => None,
    };
    let of_row = periods
        .as_ref()
        .map_or(vec![0; table.rows], |periods| periods.of_row.clone());
    let rows = table.keep(|row| of_row[row] == 0).stands_for();
    let values = measure.of(&Groups {
        of_row,
        first: vec![0; 3],
    })?;
    let now = if rows == 0 && measure.adds_up() {
        0.0
    } else {
        values[0]
    };
    let mut columns = vec![measure.column_of(vec![now]).named("value")];
    let mut figures = vec![("value".to_owned(), measure.headline(now))];
    let mut headline = Headline::default();
    if let Some(Periods {
        names: [latest, then],
        ..
    }) = &periods
    {
        let (share, change) = compared(step, &measure, [now, values[1]], then);
        headline = Headline {
            period: latest.clone(),
            ..change
        };
        columns.insert(0, Column::of_labels([latest]).named("period"));
        columns.push(measure.column_of(vec![values[1]]).named("previous"));
        columns.push(Column::of_numbers(vec![share]).named("change"));
        let change = headline
            .change
            .replace('▲', "up")
            .replace('▼', "down")
            .to_lowercase();
        let more = [
            ("period", latest.clone()),
            ("previous", measure.headline(values[1])),
            ("change", change),
        ];
        figures.extend(more.map(|(name, text)| (name.into(), text)));
    }
    headline.text = measure.headline(now);
    let mut made = Made::of_columns(columns).says(format!("From {}", counted(rows, "row")));
    if is_undated && table.rows > 0 {
        made.warn(format!(
            "“{}” is missing in every row, so this is of them all.",
            step.time
        ));
    }
    made.result.figures = figures;
    made.result.decisions =
        Decisions::Period(periods.as_ref().map_or("", |periods| periods.span).into());
    Ok(made
        .noting(periods.and_then(|periods| periods.note))
        .showing("Number", vec![Block::Headline(headline)]))
}
