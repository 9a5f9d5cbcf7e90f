//! Arguments: their types, and their rows side by side.

use notebook::functions::Takes;
use notebook::{Kind, Result, refuse};
use table::parse::convert::widened;
use table::{Column, Value};

pub fn stretched(column: Column, rows: usize) -> Column {
    if column.len() == rows {
        column
    } else {
        column.take(vec![0; rows]).dense()
    }
}

/// The length of a result: that of any argument that is not a single value.
pub fn length(arguments: &[Column]) -> usize {
    arguments
        .iter()
        .map(Column::len)
        .find(|length| *length != 1)
        .unwrap_or(1)
}

pub fn value_at(column: &Column, row: usize) -> Value<'_> {
    column.get(if column.len() == 1 { 0 } else { row })
}

/// Applies `combine` row by row, where either side may be a single value.
#[inline]
pub fn pairwise<A: Copy, B: Copy, T>(
    a: &[A],
    b: &[B],
    mut combine: impl FnMut(A, B) -> T,
) -> Vec<T> {
    match (a, b) {
        (_, [only]) => a.iter().map(|a| combine(*a, *only)).collect(),
        ([only], _) => b.iter().map(|b| combine(*only, *b)).collect(),
        _ => a.iter().zip(b).map(|(a, b)| combine(*a, *b)).collect(),
    }
}

/// An argument, as a message names it.
pub fn subject(column: &Column) -> String {
    match column.name.as_str() {
        "" if column.len() == 1 && !column.get(0).is_missing() => format!("“{}”", column.get(0)),
        "" => "a value".into(),
        name => format!("“{name}”"),
    }
}

/// An argument that must be of a type that `fits`. One with no values at all becomes `fallback`.
fn argument(column: &Column, fits: fn(Kind) -> bool, fallback: Kind) -> Result<Column> {
    match column.kind {
        kind if fits(kind) => Ok(column.clone()),
        Kind::Text if column.missing_count() == column.len() => Ok(widened(column, fallback)),
        kind => refuse!(
            "{} is {kind}, where {fallback} is needed. Convert it with CAST, or add “Change type” \
             above.",
            subject(column)
        ),
    }
}

fn moments(column: &Column, kind: Kind) -> Result<Column> {
    if column.kind == Kind::Text {
        let spelled = widened(column, Kind::Datetime);
        if spelled.missing_count() == column.missing_count() {
            return Ok(widened(&spelled, kind));
        }
    }
    Ok(widened(&argument(column, Kind::is_time, Kind::Date)?, kind))
}

/// An argument in the type that its parameter takes, or the reason that it cannot be.
pub fn coerced(column: &Column, takes: Takes) -> Result<Column> {
    match takes {
        Takes::Any => Ok(column.clone()),
        Takes::Amount if column.kind == Kind::Duration => Ok(column.clone()),
        Takes::Amount => coerced(column, Takes::Number),
        Takes::Number if column.traits.untyped => argument(column, Kind::is_numeric, Kind::Integer),
        Takes::Number => argument(column, Kind::is_numeric, Kind::Number),
        Takes::Whole => argument(column, |kind| kind == Kind::Integer, Kind::Integer),
        Takes::Truth => argument(column, |kind| kind == Kind::Boolean, Kind::Boolean),
        Takes::Text => Ok(widened(column, Kind::Text)),
        Takes::Date => moments(column, Kind::Date),
        Takes::Moment if column.kind == Kind::Time => {
            Ok(Column::of_wholes(Kind::Datetime, column.wholes().to_vec()))
        }
        Takes::Moment => moments(column, Kind::Datetime),
    }
}
