//! Each row beside the others of its group.

use notebook::schema::Accepts::{Any, Measured};
use notebook::steps::{Extreme, Running, Window};
use notebook::{Kind, Result};
use stats::{moving_means, present};
use table::ops::groups::{Buckets, Groups};
use table::ops::order::{Key, order};
use table::parse::convert::widened;
use table::{Column, NO_ROW, NO_WHOLE, Reach, Table};

/// The columns that a window step adds.
pub fn columns(step: &Window, table: &Table) -> Result<Vec<Column>> {
    let accepts = if matches!(step.function, Running::Rank | Running::Lag | Running::Lead) {
        Any
    } else {
        Measured
    };
    let (per, by) = (table.chosen(&step.per)?, table.optional(&step.order)?);
    let groups = Groups::of(&per, table.rows);
    let sequences = groups.bucket(
        order(by.map(Key::ascending).as_slice(), table.rows)
            .iter()
            .copied(),
    );
    let one = |column: &Column| {
        let mut made = if step.function == Running::Rank {
            rank(Key::new(column, step.extreme == Extreme::Highest), &groups)
        } else {
            running(step, column, &sequences)
        };
        made.details.label.clear();
        if !matches!(step.function, Running::Rank | Running::Share) {
            made = made.inheriting(&column.details.unlabelled());
        }
        made.named(&format!("{}_{}", column.name, step.function.id()))
            .made_from([column])
            .reaching(reach(step.function))
            .keyed_by(per.iter().copied().chain(by))
    };
    Ok(table
        .several(&step.columns, accepts)?
        .into_iter()
        .map(one)
        .collect())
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

/// Ties share the lowest rank.
fn rank(key: Key, groups: &Groups) -> Column {
    let values = key.ranks();
    let mut ranks = vec![NO_WHOLE; key.column.len()];
    for rows in groups
        .bucket(order(&[key], ranks.len()).iter().copied())
        .iter()
    {
        let mut next = 1;
        for tie in rows
            .chunk_by(|a, b| values[*a as usize] == values[*b as usize])
            .filter(|tie| values[tie[0] as usize] != u64::MAX)
        {
            for row in tie {
                ranks[*row as usize] = next;
            }
            next += tie.len() as i64;
        }
    }
    Column::of_wholes(Kind::Integer, ranks)
}

fn running(step: &Window, column: &Column, sequences: &Buckets) -> Column {
    if matches!(step.function, Running::Lag | Running::Lead) {
        let mut sources = vec![NO_ROW; column.len()];
        for (earlier, later) in sequences
            .iter()
            .flat_map(|rows| rows.iter().zip(rows.iter().skip(step.rows)))
        {
            if step.function == Running::Lag {
                sources[*later as usize] = *earlier
            } else {
                sources[*earlier as usize] = *later
            }
        }
        return column.take_or_missing(&sources);
    }
    let (all, mut results) = (column.floats(), vec![f64::NAN; column.len()]);
    for rows in sequences.iter() {
        let values = stats::pick(&all, rows);
        let means = match step.function {
            Running::MovingMean => moving_means(&values, step.span),
            _ => vec![],
        };
        let (total, mut so_far): (f64, f64) = (present(&values).sum(), f64::NAN);
        for (at, (row, value)) in rows.iter().zip(&values).enumerate() {
            if !value.is_nan() {
                so_far = value + if so_far.is_nan() { 0.0 } else { so_far };
            }
            results[*row as usize] = match step.function {
                Running::Total => so_far,
                Running::Change => at
                    .checked_sub(step.rows)
                    .map_or(f64::NAN, |earlier| value - values[earlier]),
                Running::MovingMean => means[at],
                _ => value / total,
            };
        }
    }
    match step.function {
        Running::MovingMean if column.kind.is_clock() => {
            return Column::of_seconds(column.kind, &results);
        }
        Running::Total | Running::Change if column.kind.is_clock() => {
            return Column::of_seconds(Kind::Duration, &results);
        }
        _ => {}
    }
    let exact = present(&all)
        .chain(present(&results))
        .all(|value| value.abs() < 2f64.powi(53));
    let stays_whole = column.kind == Kind::Integer
        && matches!(step.function, Running::Total | Running::Change)
        && exact;
    widened(
        &Column::of_numbers(results),
        if stays_whole {
            Kind::Integer
        } else {
            Kind::Number
        },
    )
}
