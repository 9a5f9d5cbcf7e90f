//! Tables that describe a table.

use crate::names::names;
use notebook::Result;
use notebook::format::counted;
use notebook::schema::Accepts::Numeric;
use notebook::steps::Describe;
use recipe::Made;
use stats::{Moments, quantiles};
use table::{Column, Table};

/// The usual statistics of each numeric column.
pub fn describe(step: &Describe, table: &Table) -> Result<Made> {
    let chosen = table.several(&step.columns, Numeric)?;
    let figures = |column: &&Column| {
        let values = column.floats();
        let moments = Moments::of(&values);
        let [min, p25, median, p75, max] = quantiles(&values, [0.0, 0.25, 0.5, 0.75, 1.0]);
        [
            moments.mean,
            moments.deviation(),
            min,
            p25,
            median,
            p75,
            max,
        ]
    };
    let figures: Vec<[f64; 7]> = chosen.iter().map(figures).collect();
    let mut columns = vec![
        names(chosen.iter().copied()),
        Column::of_counts(
            chosen
                .iter()
                .map(|column| table.rows - column.missing_count()),
        )
        .named("count"),
    ];
    let titles = ["mean", "std", "min", "p25", "median", "p75", "max"]
        .into_iter()
        .enumerate();
    columns.extend(titles.map(|(at, title)| {
        Column::of_numbers(figures.iter().map(|row| row[at]).collect()).named(title)
    }));
    Ok(Made::of_columns(columns).says(format!(
        "{} over {}",
        counted(chosen.len(), "column"),
        counted(table.rows, "row")
    )))
}

/// Each column's name and type.
pub fn schema(table: &Table) -> Made {
    let kinds =
        Column::of_labels(table.columns.iter().map(|column| column.kind.name())).named("type");
    Made::of_columns(vec![names(&table.columns), kinds])
        .says(counted(table.columns.len(), "column"))
}
