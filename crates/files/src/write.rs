//! A table as CSV, Excel, JSON or Parquet, in a form that reads back the same.

use crate::binary::{BinaryFormat, Formats};
use notebook::protocol::TableFormat;
use notebook::{Json, Problem, Result};
use scan::guard::{name_needs_quotes, needs_guard};
use std::fmt::Write;
use table::{Table, Value};

/// The table as a file's bytes.
pub fn write(table: &Table, format: TableFormat, formats: &dyn Formats) -> Result<Vec<u8>> {
    match format {
        TableFormat::Csv => Ok(csv(table).into_bytes()),
        TableFormat::Json => Ok(json(table).into_bytes()),
        TableFormat::Excel => formats.write(BinaryFormat::Workbook, table),
        TableFormat::Parquet => formats.write(BinaryFormat::Parquet, table),
    }
}

/// What to say when a format's own crate refuses a table.
pub fn unwritable(format: TableFormat, error: &dyn std::error::Error) -> Problem {
    Problem::new(format!(
        "The table cannot be saved as {}: {error}. Try another format.",
        format.name()
    ))
}

fn quoted(out: &mut String, text: &str) {
    _ = write!(
        out,
        "\"{}{}\"",
        if needs_guard(text) { "'" } else { "" },
        text.replace('"', "\"\"")
    );
}

fn csv(table: &Table) -> String {
    let mut out = String::from('\u{feff}');
    for (at, column) in table.columns.iter().enumerate() {
        out += if at > 0 { "," } else { "" };
        if name_needs_quotes(&column.name) {
            quoted(&mut out, &column.name)
        } else {
            out += &column.name
        }
    }
    out += "\r\n";
    for row in 0..table.rows {
        // A line with nothing on it would be skipped as blank.
        if table
            .columns
            .iter()
            .all(|column| column.get(row).is_missing())
        {
            out += "NA";
        }
        for (at, column) in table.columns.iter().enumerate() {
            out += if at > 0 { "," } else { "" };
            match column.get(row) {
                Value::Text(text) => quoted(&mut out, text),
                Value::Number(number) => _ = write!(out, "{number:?}"),
                value => _ = write!(out, "{value}"),
            }
        }
        out += "\r\n";
    }
    out
}

fn json(table: &Table) -> String {
    let row = |row: usize| {
        Json::Object(
            table
                .columns
                .iter()
                .map(|column| (column.name.clone(), column.get(row).json()))
                .collect(),
        )
        .to_string()
    };
    format!(
        "[\n{}\n]\n",
        (0..table.rows).map(row).collect::<Vec<_>>().join(",\n")
    )
}
