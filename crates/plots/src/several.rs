//! Several measures in one chart. They are stacked into one column, and coloured by their names.

use notebook::schema::{Accepts, unused_name};
use notebook::steps::{Chart, ChartKind, Height, or};
use notebook::{Result, refuse};
use table::parse::convert::widened;
use table::{Column, Table};

pub fn applies(step: &Chart) -> bool {
    matches!(
        step.kind,
        ChartKind::Bar | ChartKind::Line | ChartKind::Area
    ) && !step.more.is_empty()
        && !step.y.is_empty()
        && step.summary != Height::Count
}

/// A column for the stacked rows, in which each value counts once: beside its row's first number.
fn once_each(column: &Column, numbers: &[Column]) -> Column {
    let mut is_taken = vec![false; column.len()];
    let mut rows = vec![];
    for is_missing in numbers.iter().map(Column::is_missing) {
        for (row, is_missing) in is_missing.into_iter().enumerate() {
            let is_first = !is_missing && !std::mem::replace(&mut is_taken[row], true);
            rows.push(if is_first { row as u32 } else { table::NO_ROW });
        }
    }
    column.take_or_missing(&rows)
}

/// The chart as one of a single measure, and the table that it then reads.
pub fn stacked(mut step: Chart, table: &Table) -> Result<(Chart, Table)> {
    if !step.colour.is_empty() {
        refuse!(
            "The colours tell the numbers apart, so they cannot show “{}” too. Put it under “One \
             panel for each”.",
            step.colour
        );
    }
    let mut measures = vec![table.typed(&step.y, Accepts::Numeric)?];
    let more = table.several(&step.more, Accepts::Numeric)?;
    measures.extend(
        more.into_iter()
            .filter(|column| column.name != step.y && column.name != step.x),
    );
    table::limits::fits(
        (measures.len() * table.rows) as f64 * 24.0,
        "The chart's data",
        "Summarise the table first.",
    )?;
    let numbers: Vec<Column> = measures
        .iter()
        .map(|column| {
            let mut numbers = widened(column, notebook::Kind::Number);
            numbers.details = column.details.unlabelled();
            numbers
        })
        .collect();
    let names: Vec<String> = measures
        .iter()
        .map(|column| or(&column.details.label, &column.name).into())
        .collect();
    let which = (0..names.len()).flat_map(|at| std::iter::repeat_n(Some(at), table.rows));
    let unused = |name: &str| unused_name(name, |name| table.find(name).is_some());
    (step.colour, step.y) = (unused("measure"), unused("value"));
    let mut long = table.take(names.iter().flat_map(|_| 0..table.rows as u32).collect());
    if let Some(line) = table.optional(&step.line)? {
        if step.line_summary == Height::Count {
            refuse!(
                "A line over several numbers cannot be a count. Choose another summary for it."
            );
        }
        long.set(once_each(line, &numbers));
    }
    long.set(Column::of_levels(&names, which).named(&step.colour));
    long.set(Column::stacked(&numbers).named(&step.y));
    Ok((step, long))
}
