//! A rough idea of each column, from a few rows spread over the table: enough to guess its use, and
//! its width.

use crate::column::Column;
use crate::ids::is_named_like_an_id;
use crate::table::Table;
use crate::value::Value;
use notebook::Kind;

use notebook::result::{Nature, Sketch};
use std::collections::HashSet;

const ROWS: usize = 120;
const COLUMNS: usize = 100;

/// What the page needs to know of each column, to lay it out and to choose defaults.
pub fn sketches(table: &Table) -> Vec<Sketch> {
    let count = table.rows.min(ROWS);
    // The offset keeps the sample from falling in step with rows that cycle.
    let stride = table.rows / count.max(1);
    let rows: Vec<usize> = (0..count)
        .map(|at| at * stride + at * at / 3 % stride)
        .collect();
    let sketch = |column: &Column| Sketch {
        nature: nature(column, &rows),
        letters: letters(column, &rows),
    };
    table.columns.iter().take(COLUMNS).map(sketch).collect()
}

fn nature(column: &Column, rows: &[usize]) -> Nature {
    // Equal texts share one place in their dictionary.
    let identity = |row: &usize| match column.get(*row) {
        Value::Missing => None,
        Value::Text(text) => Some(text.as_ptr() as i64),
        Value::Number(number) => Some(number.to_bits() as i64),
        Value::Boolean(flag) => Some(flag.into()),
        Value::Integer(whole)
        | Value::Date(whole)
        | Value::Datetime(whole)
        | Value::Time(whole)
        | Value::Duration(whole) => Some(whole),
    };
    let present: Vec<i64> = rows.iter().filter_map(identity).collect();
    let distinct = present.iter().collect::<HashSet<_>>().len();
    let hardly_repeats = distinct * 10 > present.len() * 9;
    let counts_rows = |first: usize| {
        rows.iter()
            .all(|row| column.get(*row) == Value::Integer((row + first) as i64))
    };
    let is_id = match column.kind {
        Kind::Text => hardly_repeats,
        Kind::Integer => {
            hardly_repeats
                && (is_named_like_an_id(&column.name) || counts_rows(0) || counts_rows(1))
        }
        _ => false,
    };
    let most_categories = if column.kind == Kind::Text { 30 } else { 10 };
    if distinct < 2 || column.traits.marks_split || column.traits.family.is_some() {
        Nature::Uninformative
    } else if is_id {
        Nature::Id
    } else if distinct <= most_categories && !hardly_repeats && !column.kind.is_time() {
        Nature::Few
    } else {
        Nature::Varied
    }
}

/// Numbers are slow to write out, so they are measured only where the sample is the whole column.
fn letters(column: &Column, rows: &[usize]) -> Option<usize> {
    let length = |row: &usize| match column.get(*row) {
        Value::Text(text) => text
            .chars()
            .take(100)
            .map(|c| if c >= '\u{1100}' { 2 } else { 1 })
            .sum(),
        _ => column.shown(*row).chars().count(),
    };
    if column.kind == Kind::Text || rows.len() == column.len() {
        rows.iter().map(length).max()
    } else {
        None
    }
}
