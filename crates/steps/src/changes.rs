//! Changes over time, by the calendar.

use notebook::details::Period;
use notebook::format::counted;
use notebook::result::{Decisions, Note};
use notebook::steps::{ChangeAs, Grain, Running, Window};
use notebook::{Kind, Result, json};
use recipe::Made;
use recipe::fitted::{Assign, earlier_rows};
use table::parse::convert::widened;
use table::periods::{number_of, starts};
use table::{Column, NO_ROW, NO_WHOLE, Table, rows_where};

/// The period that each of a column's dates stands for.
fn grain_of(time: &Column) -> Grain {
    let own = |grain: &&Grain| grain.period().is_some() && grain.period() == time.details.period;
    if let Some(grain) = Grain::ALL.iter().find(own) {
        return *grain;
    }
    if !time.kind.is_time() {
        return Grain::Year;
    }
    let mut days = widened(time, Kind::Date).wholes().to_vec();
    days.retain(|day| *day != NO_WHOLE);
    let month = |day: i64| number_of(Period::Month, day).unwrap_or_default();
    let day_of_month = |day: i64| (0..31).find(|back| starts(Period::Month, day - back));
    let all = |holds: &dyn Fn(i64, i64) -> bool| days.iter().all(|day| holds(*day, days[0]));
    let months_apart = |size: i64| all(&|day, first| (month(day) - month(first)) % size == 0);
    if all(&|day, first| day_of_month(day) == day_of_month(first))
        || all(&|day, _| starts(Period::Month, day + 1))
    {
        match (months_apart(12), months_apart(3)) {
            (true, _) => Grain::Year,
            (_, true) => Grain::Quarter,
            _ => Grain::Month,
        }
    } else if all(&|day, first| (day - first) % 7 == 0) {
        Grain::Week
    } else {
        Grain::Day
    }
}

/// Sets each row against that of an earlier period.
pub fn by_the_calendar(step: &Window, table: &Table) -> Result<Made> {
    let time = table.column(&step.time)?;
    let period = if step.period == Grain::Own || !time.kind.is_time() {
        grain_of(time)
    } else {
        step.period
    };
    let step = Window {
        period,
        ..step.clone()
    };
    let earlier = earlier_rows(&step, table)?;
    let mut made = Made::assigned(
        table,
        Assign::Window {
            step: step.clone().into(),
            naturally: true,
        },
    )?;
    made.result.decisions = Decisions::Period(period.id().into());

    let against = match step.function {
        Running::OnPrevious => format!("the {period} before it"),
        _ => format!("the same {period} a year before"),
    };
    let alone = rows_where(table.rows, |row| earlier[row] == NO_ROW);
    let lacking = alone.last().map(|row| {
        format!(
            " {} had none, such as {}.",
            counted(alone.len(), "row"),
            time.formatted().shown(*row as usize)
        )
    });
    made.note(format!(
        "Each {period} is set against {against}.{}",
        lacking.unwrap_or_default()
    ));
    for column in table
        .chosen(&step.columns)?
        .into_iter()
        .filter(|_| step.show == ChangeAs::Percent)
    {
        let before = column.take_or_missing(&earlier).floats();
        let after_zero = rows_where(table.rows, |row| before[row] == 0.0);
        if let Some(row) = after_zero.first() {
            made.note(format!(
                "A change from 0 is no percentage, so “{}” has none in {}, such as {}.",
                column.name,
                counted(after_zero.len(), "row"),
                time.formatted().shown(*row as usize)
            ));
        }
    }
    Ok(made)
}

/// For a step that goes by the row above: a warning if that is not always the period before.
pub fn skipped_periods(step: &Window, table: &Table) -> Option<Note> {
    let is_wanted = |column: &&Column| {
        column.details.period.is_some() && (step.order.is_empty() || column.name == step.order)
    };
    let time = table
        .columns
        .iter()
        .find(is_wanted)
        .filter(|_| matches!(step.function, Running::Change | Running::Lag))?;
    let (period, days) = (time.details.period?, time.wholes());
    let numbers = || days.iter().filter_map(|day| number_of(period, *day));
    let absent = (numbers().max()? - numbers().min()? + 1) as usize
        - table::ops::groups::distinct_count(time);
    let note = Note::warning(format!(
        "“{}” lacks {}, so the row above is not always the {period} before.",
        time.name,
        counted(absent, period.id())
    ));
    let show = if step.function == Running::Lag {
        "value"
    } else {
        "difference"
    };
    let calendar = json!({"function": "vs_previous", "time": time.name, "show": show});
    (absent > 0).then(|| {
        if step.rows == 1 {
            note.sets("Go by the calendar", calendar)
        } else {
            note
        }
    })
}
