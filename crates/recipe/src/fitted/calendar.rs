//! Each row beside that of an earlier period.

use notebook::details::{Display, Period};
use notebook::schema::Accepts::Measured;
use notebook::steps::{ChangeAs, Grain, Running, Window};
use notebook::{Kind, Result, refuse};
use table::ops::groups::{Groups, look_up};
use table::parse::convert::widened;
use table::periods::{calendar_key, number_of};
use table::{Column, NO_ROW, NO_WHOLE, Reach, Table};

/// A number for each row's period, and how much less the earlier one's is.
fn numbered(step: &Window, time: &Column) -> Result<(Vec<i64>, i64)> {
    if time.kind == Kind::Integer {
        return Ok((time.wholes().to_vec(), 1));
    }
    if !time.kind.is_time() {
        refuse!(
            "“{}” holds {} values. Choose dates or years, or add “Change type” above.",
            time.name,
            time.kind
        );
    }
    let period = step.period.period();
    let back = match (step.function, step.period) {
        (Running::OnPrevious, _) | (_, Grain::Year) => 1,
        (_, Grain::Quarter) => 4,
        (_, Grain::Month) => 12,
        (_, Grain::Week | Grain::Day | Grain::Own) => 10_000,
    };
    let number = |day: &i64| match period {
        // Years differ in their days and weeks, so those are found by name.
        None | Some(Period::Week) if back > 1 => calendar_key(*day, period.is_some()),
        None => Some(*day),
        Some(period) => number_of(period, *day),
    };
    let days = widened(time, Kind::Date).wholes();
    Ok((
        days.iter()
            .map(|day| number(day).unwrap_or(NO_WHOLE))
            .collect(),
        back,
    ))
}

/// For each row, that of the period which a step sets it against, or [`NO_ROW`].
pub fn earlier_rows(step: &Window, table: &Table) -> Result<Vec<u32>> {
    let (time, per) = (table.column(&step.time)?, table.chosen(&step.per)?);
    let (numbers, back) = numbered(step, time)?;
    let earlier = numbers
        .iter()
        .map(|number| number.saturating_sub(back))
        .collect();
    let [own, earlier] =
        [numbers.clone(), earlier].map(|all| Column::of_wholes(Kind::Integer, all));
    let [own, earlier] = [&own, &earlier].map(|number| [&per[..], &[number]].concat());

    let groups = Groups::of(&own, table.rows);
    let repeats = |row: &usize| {
        numbers[*row] != NO_WHOLE && groups.first[groups.of_row[*row] as usize] as usize != *row
    };
    if let Some(row) = (0..table.rows).find(repeats) {
        refuse!(
            "Several rows lie in the {} of {}, so there is no one value to compare. Add “Group and \
             summarise” above, or under “In each group of” choose what tells the rows apart.",
            step.period,
            time.formatted().shown(row)
        );
    }
    let found = look_up(&earlier, &own).into_iter().zip(&numbers);
    Ok(found
        .map(|(row, number)| if *number == NO_WHOLE { NO_ROW } else { row })
        .collect())
}

fn change(show: ChangeAs, column: &Column, before: Column) -> Column {
    let (now, then) = (column.floats(), before.floats());
    let pairs = now.iter().zip(then.iter());
    let differences = || Vec::from_iter(pairs.clone().map(|(now, then)| now - then));
    match show {
        ChangeAs::Value => before,
        // Against the size of the earlier value, so that a smaller loss is a rise.
        ChangeAs::Percent => {
            let mut shares =
                Column::of_numbers(pairs.map(|(now, then)| (now - then) / then.abs()).collect());
            shares.details.display = Some(Display {
                places: 1,
                percent: true,
                ..Display::default()
            });
            shares
        }
        ChangeAs::Difference if column.kind.is_clock() => {
            Column::of_seconds(Kind::Duration, &differences())
        }
        ChangeAs::Difference => {
            let all = Column::of_numbers(differences());
            let is_exact = stats::present(&now).all(|value| value.abs() < 2f64.powi(52));
            widened(&all, if is_exact { column.kind } else { Kind::Number })
                .inheriting(&column.details)
        }
    }
}

/// The columns that a step adds.
pub(super) fn columns(step: &Window, table: &Table) -> Result<Vec<Column>> {
    let earlier = earlier_rows(step, table)?;
    let keys = [table.chosen(&step.per)?, vec![table.column(&step.time)?]].concat();
    let one = |column: &Column| {
        let mut made = change(step.show, column, column.take_or_missing(&earlier));
        made.details.label.clear();
        made.named(&format!("{}_{}", column.name, step.function.id()))
            .made_from([column])
            .reaching(if step.show == ChangeAs::Value {
                Reach::Earlier
            } else {
                Reach::Nearby
            })
            .keyed_by(keys.iter().copied())
    };
    Ok(table
        .several(&step.columns, Measured)?
        .into_iter()
        .map(one)
        .collect())
}
