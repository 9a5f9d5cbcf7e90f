//! Puts the forecast's result together.

use crate::charts::{Charts, MOST_PANELS};
use crate::grids;
use crate::history::Case;
use crate::study::Study;
use crate::verdict::{backtest, doubts, is_reliable, method, verdict};
use notebook::clock::DAY;
use notebook::format::{count, counted, percent};
use notebook::result::{Assessment, Block, Finding, Note};
use notebook::steps::Combine;
use notebook::{Kind, Result, refuse};
use recipe::Made;
use series::{Backtest, Method, Path};
use table::Column;

fn columns(study: &Study, cases: &[Case]) -> Result<Vec<Column>> {
    let (calendar, horizon) = (&study.calendar, cases[0].outlook.path.forecast.len());
    let groups = Vec::from_iter(
        cases
            .iter()
            .flat_map(|case| std::iter::repeat_n(case.history.group as u32, horizon)),
    );
    let periods = cases
        .iter()
        .flat_map(|case| (case.history.end()..).take(horizon));
    let ticks = Vec::from_iter(periods.map(|period| calendar.tick(period)));
    let mut time = study.clock.column(
        &ticks,
        calendar.days() < 1.0 || calendar.0.named_at % DAY != 0,
    );
    if time.missing_count() > 0 {
        refuse!("The forecast would run past the year 9999. Look fewer periods ahead.");
    }
    time.details.period = calendar.as_period().filter(|_| time.kind == Kind::Date);
    let figures = |name: &str, line: fn(&Path) -> &Vec<f64>| {
        let values = Vec::from_iter(
            cases
                .iter()
                .flat_map(|case| line(&case.outlook.path))
                .copied(),
        );
        let mut column = if study.kind.is_clock() {
            Column::of_seconds(study.kind, &values)
        } else {
            Column::of_numbers(values)
        };
        column.details.display = study.display.clone();
        column.named(name)
    };
    let figures = [
        figures("forecast", |path| &path.forecast),
        figures("low", |path| &path.low),
        figures("high", |path| &path.high),
    ];
    // The figures keep their names, whatever the other columns are called.
    let aside = |column: Column| match figures.iter().any(|each| each.name == column.name) {
        true => column.clone().named(&format!("{} (given)", column.name)),
        false => column,
    };
    let keys = study.keys.iter().map(|key| key.take(groups.clone()));
    let others = Vec::from_iter(keys.chain([time]).map(aside));
    Ok([others, figures.into()].concat())
}

/// What is to come, in a sentence.
fn headline(study: &Study, cases: &[Case], combine: Combine) -> String {
    let (Case { history, outlook }, calendar) = (&cases[0], &study.calendar);
    let (path, called) = (&outlook.path, &study.called);
    let horizon = path.forecast.len();
    let next = if horizon == 1 {
        calendar.noun()
    } else {
        calendar.counted(horizon)
    };
    if cases.len() > 1 {
        return format!(
            "The next {next} of {called}, for each {}.",
            study.grouping()
        );
    }
    let at = |ahead: usize| {
        let [middle, low, high] =
            [&path.forecast, &path.low, &path.high].map(|line| study.text(line[ahead]));
        format!(
            "about {middle} for {} (likely {low} to {high})",
            study.name(history.end() + ahead as i64)
        )
    };
    if horizon == 1 {
        return format!("The forecast of {called} is {}.", at(0));
    }
    // A yearly season is compared like with like, and other spans would mislead.
    let whole_cycles = outlook
        .cycles
        .iter()
        .all(|cycle| horizon % cycle.length.round() as usize == 0);
    let before = history
        .values
        .len()
        .checked_sub(horizon)
        .map(|start| &history.values[start..]);
    let [ahead, before] = [&path.forecast[..], before.unwrap_or(&[f64::NAN])]
        .map(|values| values.iter().sum::<f64>());
    if !whole_cycles
        || outlook.cycles.is_empty()
        || combine == Combine::Last
        || !(before > 0.0 && ahead > 0.0)
    {
        return format!(
            "The forecast of {called} is {}, and {}.",
            at(0),
            at(horizon - 1)
        );
    }
    let change = match ahead / before - 1.0 {
        change if change.abs() < 0.0005 => "level with".into(),
        change => format!(
            "{} {}",
            percent(change.abs()),
            if change > 0.0 { "above" } else { "below" }
        ),
    };
    format!(
        "The forecast of {called} for the next {next} is {change} the last {next}. It starts at \
         {}.",
        at(0)
    )
}

fn rounds(study: &Study, test: &Backtest) -> String {
    format!(
        "From each of {} in the past, it forecast up to {} with only what was known by then. The \
         band held {} of the true values.",
        counted(test.rounds.len(), "point"),
        study.calendar.counted(test.horizon),
        percent(test.inside)
    )
}

fn formal(study: &Study, cases: &[Case]) -> String {
    let (case, calendar) = (&cases[0], &study.calendar);
    let ahead = format!(
        "The series of {} was forecast {} ahead",
        study.called,
        calendar.counted(case.outlook.path.forecast.len())
    );
    if cases.len() > 1 {
        return format!(
            "{ahead} for each of {} groups, with 95% prediction intervals.",
            count(cases.len())
        );
    }
    let tested = backtest(case).map_or(String::new(), |test| {
        format!(
            " In a rolling-origin backtest from {}, the mean absolute error was {}, against {} for \
             the naive forecast.",
            counted(test.rounds.len(), "origin"),
            study.text(test.error),
            study.text(test.rivals[0].error)
        )
    });
    format!(
        "{ahead} from {} by {}. Intervals are 95% prediction intervals.{tested}",
        calendar.counted(case.history.values.len()),
        method(study, case)
    )
}

fn metrics(cases: &[Case]) -> Vec<(String, f64)> {
    let tests = Vec::from_iter(cases.iter().filter_map(backtest));
    let mean = |of: fn(&Backtest) -> f64| {
        tests.iter().map(|test| of(test)).sum::<f64>() / tests.len() as f64
    };
    let all = [
        (
            "periods",
            cases
                .iter()
                .map(|case| case.history.values.len() as f64)
                .sum(),
        ),
        ("mae", mean(|test| test.error)),
        ("naive_mae", mean(|test| test.rivals[0].error)),
        ("coverage", mean(|test| test.inside)),
        (
            "unusual",
            cases
                .iter()
                .map(|case| case.outlook.unusual.len() as f64)
                .sum(),
        ),
    ];
    all.into_iter()
        .filter(|(_, value)| value.is_finite())
        .map(|(name, value)| (name.into(), value))
        .collect()
}

fn with_sections(mut made: Made, study: &Study, by_size: &[&Case]) -> Made {
    let charts = Charts {
        study,
        cases: &by_size[..by_size.len().min(MOST_PANELS)],
    };
    let mut forecast = charts.forecast();
    forecast.data = grids::future(study, charts.cases);
    if by_size.len() > MOST_PANELS {
        forecast.notes.push(format!(
            "The {MOST_PANELS} largest of {} groups. The table has them all.",
            count(by_size.len())
        ));
    }
    let mut parts = Vec::from_iter(
        [charts.trend()]
            .into_iter()
            .chain(charts.seasons())
            .map(Block::from),
    );
    if parts.len() == 1 && !study.seasons().is_empty() {
        parts.push(Block::Sentence("No season was found.".into()));
    }
    made = made
        .showing("Forecast", vec![forecast.into()])
        .showing("Trend and season", parts);
    let unusual = grids::unusual(study, by_size);
    if !unusual.rows.is_empty() {
        let blocks = charts
            .unusual()
            .map(Block::from)
            .into_iter()
            .chain([Block::Grid(unusual)]);
        made = made.showing("Unusual", blocks.collect());
    }
    let mut tested = match by_size {
        [case] => backtest(case).map_or(vec![], |test| {
            vec![
                Block::Sentence(rounds(study, test)),
                Block::Grid(grids::rivals(study, test)),
            ]
        }),
        _ => vec![Block::Grid(grids::groups(study, by_size))],
    };
    if tested.is_empty() {
        return made;
    }
    tested.extend(charts.backtest().map(Block::from));
    made.showing("Backtest", tested)
}

fn tell_of_unusual(cases: &[Case]) -> Option<Note> {
    let set_aside = |case: &Case| {
        let learns_from_all = case.outlook.method == Method::SeasonalNaive;
        case.outlook
            .unusual
            .iter()
            .filter(|each| !learns_from_all && each.at + 1 < case.history.values.len())
            .count()
    };
    let count = Some(cases.iter().map(set_aside).sum()).filter(|count| *count > 0)?;
    Some(Note::plain(format!(
        "{} in the past, which the forecast does not expect again. See “Unusual”.",
        counted(count, "unusual value")
    )))
}

pub fn report(study: &Study, cases: &[Case], combine: Combine, notes: Vec<Note>) -> Result<Made> {
    let size = |case: &Case| stats::mean(&case.history.values).abs();
    let mut by_size = Vec::from_iter(cases);
    // The bits of floats above 0 are in their order.
    stats::sort_by_whole(&mut by_size, |case| -(size(case).to_bits() as i64));
    let (calendar, first) = (&study.calendar, &cases[0]);
    let ahead = calendar.counted(first.outlook.path.forecast.len());
    let summary = match cases {
        [_] => format!(
            "{ahead} ahead, from {}",
            calendar.counted(first.history.values.len())
        ),
        _ => format!("{ahead} ahead, for {} groups", count(cases.len())),
    };
    let how =
        (cases.len() == 1).then(|| Note::plain(format!("Forecast by {}.", method(study, first))));
    let made = Made::of_columns(columns(study, cases)?)
        .says(summary)
        .noting(notes)
        .noting(doubts(study, cases))
        .noting(tell_of_unusual(cases))
        .noting(how);
    let (mut made, verdict) = (with_sections(made, study, &by_size), verdict(study, cases));
    made.result.metrics = metrics(cases);
    made.result.finding = Some(Finding {
        plain: format!("{} {verdict}", headline(study, cases, combine)),
        formal: formal(study, cases),
        table: grids::future(study, &by_size),
    });
    made.result.assessment = Some(Assessment {
        reliable: cases.iter().all(is_reliable),
        verdict,
        ..Assessment::default()
    });
    Ok(made)
}
