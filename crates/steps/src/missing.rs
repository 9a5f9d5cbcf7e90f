//! Counting missing values, and dropping their rows.

use notebook::Result;
use notebook::format::counted;
use notebook::schema::Accepts::Any;
use notebook::steps::{DropMissing, Lacking};
use recipe::Made;
use table::{Column, Table};

/// Counts each column's missing values.
pub fn report(table: &Table) -> Made {
    let counts: Vec<usize> = table.columns.iter().map(Column::missing_count).collect();
    let summary = match counts.iter().sum() {
        0 => "No value is missing".into(),
        cells => format!(
            "{} missing, in {}",
            counted(cells, "cell"),
            counted(counts.iter().filter(|count| **count > 0).count(), "column")
        ),
    };
    let shares = Column::of_numbers(
        counts
            .iter()
            .map(|count| *count as f64 / table.rows as f64)
            .collect(),
    );
    Made::of_columns(vec![
        crate::names::names(&table.columns),
        Column::of_counts(counts).named("missing"),
        shares.named("share"),
    ])
    .says(summary)
}

/// Drops the rows that lack values.
pub fn drop(step: &DropMissing, table: &Table) -> Result<Made> {
    let columns = table.several(&step.columns, Any)?;
    let mut gaps = vec![0; table.rows];
    for column in &columns {
        for (gaps, missing) in gaps.iter_mut().zip(column.is_missing()) {
            *gaps += usize::from(missing);
        }
    }
    let too_many = if step.lacking == Lacking::Any {
        1
    } else {
        columns.len()
    };
    Ok(Made::rows(table, table.keep(|row| gaps[row] < too_many)))
}
