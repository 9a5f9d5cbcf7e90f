//! Picking and ordering rows.

use notebook::format::{count, counted, number};
use notebook::result::{Block, Grid, Note};
use notebook::schema::Accepts::{Any, Numeric};
use notebook::steps::{
    Amount, End, Extreme, Fence, Order, Outliers, RemoveDuplicates, Sample, Sort, SortKey, Top,
    Treatment,
};
use notebook::{Result, refuse};
use recipe::Made;
use recipe::fitted::{
    Assign, {self},
};
use stats::{Moments, quantiles};
use table::ops::groups::{Buckets, Groups};
use table::ops::order::{Key, order};
use table::ops::top::leading;
use table::{Column, Table};

/// Keeps one of each set of rows that agree.
pub fn remove_duplicates(step: &RemoveDuplicates, table: &Table) -> Result<Made> {
    let groups = Groups::of(&table.several(&step.columns, Any)?, table.rows);
    let mut kept = groups.first;
    if step.keep == End::Last {
        for (group, row) in groups.of_row.iter().zip(0..) {
            kept[*group as usize] = row;
        }
        kept.sort_unstable();
    }
    Ok(Made::rows(table, table.take(kept)))
}

/// Orders the rows. Ties keep their order.
pub fn sort(step: &Sort, table: &Table) -> Result<Made> {
    let key = |key: &SortKey| {
        Ok(Key::new(
            table.column(&key.column)?,
            key.order == Order::Descending,
        ))
    };
    let sequence = order(
        &step.keys.iter().map(key).collect::<Result<Vec<_>>>()?,
        table.rows,
    );
    Ok(Made::rows(table, table.take(sequence))
        .says(format!("{} sorted", counted(table.rows, "row"))))
}

/// Keeps the first rows, of the table or of each group.
pub fn top(step: &Top, table: &Table) -> Result<Made> {
    let key = table
        .optional(&step.by)?
        .map(|column| Key::new(column, step.extreme == Extreme::Highest));
    let groups = Groups::sorted(&table.chosen(&step.per)?, table.rows);
    let sequence = match key {
        Some(key) => leading(key, &groups, step.count),
        None => order(&[], table.rows),
    };
    let ranked = groups.bucket(sequence.iter().copied());
    let kept = ranked
        .iter()
        .flat_map(|rows| rows.iter().take(step.count))
        .copied()
        .collect();
    let ties = key.and_then(|key| ties_left_out(key.column, &ranked, step.count));
    Ok(Made::rows(table, table.take(kept)).noting(ties))
}

fn ties_left_out(by: &Column, ranked: &Buckets, count: usize) -> Option<Note> {
    let value = |row: &u32| by.get(*row as usize);
    let tied = |rows: &[u32]| {
        let last = value(rows.get(count.checked_sub(1)?)?);
        Some(
            rows[count..]
                .iter()
                .take_while(|row| !last.is_missing() && value(row) == last)
                .count(),
        )
    };
    let rows: usize = ranked.iter().filter_map(tied).sum();
    (rows > 0).then(|| {
        Note::plain(format!(
            "{} with the same “{}” as the last one kept dropped out. Earlier rows come first.",
            counted(rows, "row"),
            by.name
        ))
    })
}

/// Keeps rows at random, the same ones for the same seed.
pub fn sample(step: &Sample, table: &Table) -> Made {
    let wanted = if step.amount == Amount::Rows {
        step.count
    } else {
        (table.rows as f64 * step.percent / 100.0).round() as usize
    };
    let mut rows = stats::shuffled(table.rows, wanted, step.seed as u64);
    rows.sort_unstable();
    Made::rows(table, table.take(rows))
}

fn bounds(step: &Outliers, values: &[f64]) -> (f64, f64) {
    match step.method {
        Fence::Iqr => {
            let [low, high] = quantiles(values, [0.25, 0.75]);
            (
                low - step.factor * (high - low),
                high + step.factor * (high - low),
            )
        }
        Fence::ZScore => {
            let moments = Moments::of(values);
            (
                moments.mean - step.deviations * moments.deviation(),
                moments.mean + step.deviations * moments.deviation(),
            )
        }
        Fence::Percentile => quantiles(values, [step.tail / 100.0, 1.0 - step.tail / 100.0]).into(),
        // No value is beyond NaN.
        Fence::Fixed => (
            step.lower.unwrap_or(f64::NAN),
            step.upper.unwrap_or(f64::NAN),
        ),
    }
}

/// Drops, caps or flags values outside bounds learned from the training rows.
pub fn outliers(step: &Outliers, table: &Table) -> Result<Made> {
    if step
        .lower
        .zip(step.upper)
        .is_some_and(|(lower, upper)| lower > upper)
    {
        refuse!("The lowest allowed value is above the highest. Swap them.");
    }
    let training = table.training();
    let (mut fences, mut notes) = (vec![], vec![]);
    let (mut is_outlier, mut report) = (vec![false; table.rows], vec![]);
    for column in training.several(&step.columns, Numeric)? {
        let (low, high) = bounds(step, &column.floats());
        let fence = fitted::Fence {
            column: column.name.clone(),
            low,
            high,
        };
        let values = table.column(&column.name)?.floats();
        for (flag, value) in is_outlier.iter_mut().zip(values.iter()) {
            *flag |= fence.excludes(*value);
        }
        let below = values.iter().filter(|value| **value < low).count();
        let above = values.iter().filter(|value| **value > high).count();
        if step.method == Fence::Iqr && low == high && below + above > 0 {
            notes.push(Note::warning(format!(
                "Half or more of “{}” is {}, so every other value \
                 counts as an outlier. Find them by percentiles or by \
                 z-score.",
                column.name,
                number(low)
            )));
        }
        report.push(vec![
            column.name.clone(),
            number(low),
            number(high),
            count(below),
            count(above),
        ]);
        fences.push(fence);
    }
    let made = match step.action {
        Treatment::Drop => Made::rows(table, table.keep(|row| !is_outlier[row])),
        Treatment::Cap => Made::assigned(table, Assign::Cap(fences))?,
        Treatment::Flag => Made::assigned(table, Assign::Flag(fences))?,
    };
    let summary = format!(
        "{} with an outlier · {}",
        counted(is_outlier.iter().filter(|flag| **flag).count(), "row"),
        made.result.summary
    );
    Ok(made.says(summary).noting(notes).showing(
        "Bounds",
        vec![Block::Grid(Grid::new(
            &["Column", "Lowest", "Highest", "Below", "Above"],
            report,
        ))],
    ))
}
