//! Each row beside the others of its group.

use notebook::schema::Accepts::{Any, Measured};
use notebook::steps::{Extreme, Running, Statistic, Window};
use notebook::{Kind, Result};
use stats::present;
use table::ops::aggregate::Aggregate;
use table::ops::order::Key;
use table::ops::window::Sequence;
use table::parse::convert::widened;
use table::{Column, NO_ROW, Reach, Table};

/// The columns that a window step adds.
pub fn columns(step: &Window, table: &Table) -> Result<Vec<Column>> {
    let accepts = if matches!(step.function, Running::Rank | Running::Lag | Running::Lead) {
        Any
    } else {
        Measured
    };
    let (per, by) = (table.chosen(&step.per)?, table.optional(&step.order)?);
    let sequence = Sequence::new(&per, by.map(Key::ascending).as_slice(), table.rows);
    let one = |column: &Column| {
        let mut made = match step.function {
            Running::Rank => rank(Key::new(column, step.extreme == Extreme::Highest), &per),
            Running::Lag => column.take_or_missing(&sequence.shifted(-(step.rows as i64), None)),
            Running::Lead => column.take_or_missing(&sequence.shifted(step.rows as i64, None)),
            _ => running(step, column, &sequence)?,
        };
        made.details.label.clear();
        if !matches!(step.function, Running::Rank | Running::Share) {
            made = made.inheriting(&column.details.unlabelled());
        }
        Ok(made
            .named(&format!("{}_{}", column.name, step.function.id()))
            .made_from([column])
            .reaching(reach(step.function))
            .keyed_by(per.iter().copied().chain(by)))
    };
    table
        .several(&step.columns, accepts)?
        .into_iter()
        .map(one)
        .collect()
}

/// Which rows a function's value depends on.
pub fn reach(function: Running) -> Reach {
    match function {
        Running::Lag => Reach::Earlier,
        Running::Lead | Running::Total | Running::Change | Running::MovingMean => Reach::Nearby,
        Running::OnPrevious | Running::OnLastYear => Reach::Nearby,
        Running::Rank | Running::Share => Reach::All,
    }
}

/// Ties share the lowest rank, and a missing value has none.
fn rank(key: Key, per: &[&Column]) -> Column {
    let sequence = Sequence::new(per, &[key], key.column.len());
    let ranks = sequence.standings(Kind::Integer, &|standing| (standing.before + 1).into());
    let rows = key.column.is_missing().into_iter().zip(0..);
    ranks.take_or_missing(&Vec::from_iter(
        rows.map(|(gap, row)| if gap { NO_ROW } else { row }),
    ))
}

fn running(step: &Window, column: &Column, sequence: &Sequence) -> Result<Column> {
    let all = column.floats();
    let numbers = Column::of_numbers(all.as_slice().to_vec());
    let over = |statistic, from, to| {
        let figures = Aggregate::new(statistic, Some(&numbers))
            .over(sequence, &sequence.frames_by_rows(from, to));
        figures.map(|figures| figures.floats().to_vec())
    };
    let against = |others: &[f64], combine: fn(f64, f64) -> f64| {
        Vec::from_iter(
            all.as_slice()
                .iter()
                .zip(others)
                .map(|(own, other)| combine(*own, *other)),
        )
    };
    let results = match step.function {
        Running::Total => over(Statistic::Sum, None, Some(0))?,
        Running::MovingMean => over(Statistic::Mean, Some(1 - step.span as i64), Some(0))?,
        Running::Change => {
            let earlier = numbers.take_or_missing(&sequence.shifted(-(step.rows as i64), None));
            against(&earlier.floats(), |own, earlier| own - earlier)
        }
        _ => against(&over(Statistic::Sum, None, None)?, |own, total| own / total),
    };
    match step.function {
        Running::MovingMean if column.kind.is_clock() => {
            return Ok(Column::of_seconds(column.kind, &results));
        }
        Running::Total | Running::Change if column.kind.is_clock() => {
            return Ok(Column::of_seconds(Kind::Duration, &results));
        }
        _ => {}
    }
    let exact = present(&all)
        .chain(present(&results))
        .all(|value| value.abs() < 2f64.powi(53));
    let stays_whole = column.kind == Kind::Integer
        && matches!(step.function, Running::Total | Running::Change)
        && exact;
    Ok(widened(
        &Column::of_numbers(results),
        if stays_whole {
            Kind::Integer
        } else {
            Kind::Number
        },
    ))
}
