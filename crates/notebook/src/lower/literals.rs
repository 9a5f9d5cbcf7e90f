//! Values typed into a form, as constants.

use crate::clock;
use crate::expr::{Expr, Literal};
use crate::format::grouped;
use crate::problem::{Problem, Result};
use crate::schema::{ColumnInfo, Kind};

const DATE_SHAPE: &str = "0000-00-00";

/// A typed value as a constant of the column's type.
pub fn literal(value: &str, column: &ColumnInfo) -> Result<Expr> {
    let trimmed = value.trim();
    let (literal, wanted) = match column.kind {
        Kind::Text => return Ok(Expr::text(value)),
        Kind::Integer | Kind::Number => (number(trimmed), "a number, such as 1200.5"),
        Kind::Boolean => (
            trimmed.to_ascii_lowercase().parse().ok().map(Expr::truth),
            "true or false",
        ),
        Kind::Date | Kind::Datetime => (moment(trimmed), "a date, such as 2024-12-31"),
        Kind::Time => (
            clock::time(trimmed).map(|micros| on_the_clock(Kind::Time, clock::time_text(micros))),
            "a time, such as 09:30",
        ),
        Kind::Duration => (
            clock::duration(trimmed, clock::HOUR)
                .map(|micros| on_the_clock(Kind::Duration, clock::duration_text(micros))),
            "a duration, such as 1:30:00 or 90 min",
        ),
    };
    literal.ok_or_else(|| {
        Problem::new(format!(
            "“{value}” does not fit “{}”. Type {wanted}.",
            column.name
        ))
    })
}

fn on_the_clock(kind: Kind, text: String) -> Expr {
    Expr::Literal(Literal::Moment(kind, text))
}

fn moment(text: &str) -> Option<Expr> {
    let fits = |(own, like): (u8, u8)| {
        if like == b'0' {
            own.is_ascii_digit()
        } else {
            own == like
        }
    };
    if text.len() < DATE_SHAPE.len() || !text.bytes().zip(DATE_SHAPE.bytes()).all(fits) {
        return None;
    }
    let kind = if text.len() > DATE_SHAPE.len() {
        Kind::Datetime
    } else {
        Kind::Date
    };
    Some(Expr::Literal(Literal::Moment(kind, text.into())))
}

/// Commas count only as thousands separators, so that 1,5 is refused and never read as 15.
fn number(text: &str) -> Option<Expr> {
    let plain = text.trim_start_matches('+').replace(',', "");
    let commas_fit = !text.contains(',') || grouped(&plain) == text;
    if !commas_fit || !plain.parse().is_ok_and(f64::is_finite) {
        return None;
    }
    Expr::number(&plain)
}

/// A number that is written with nothing to lose, as 007 and 1,000 are not.
fn plain_number(text: &str) -> Option<Expr> {
    let is_code = text.starts_with('0') && text.len() > 1 && !text.starts_with("0.");
    if is_code || text.starts_with('+') || text.contains(',') {
        return None;
    }
    number(text)
}

/// A typed text. Blank is missing.
pub(super) fn text_outcome(value: &str) -> Expr {
    if value.is_empty() {
        Expr::MISSING
    } else {
        Expr::text(value)
    }
}

/// Typed results, as numbers if they all are, else as texts. Blank is missing.
pub(super) fn outcomes(values: &[&str], allow_numbers: bool) -> Vec<Expr> {
    let as_number = |value: &&str| {
        if value.is_empty() {
            Some(Expr::MISSING)
        } else {
            plain_number(value)
        }
    };
    if allow_numbers && let Some(numbers) = values.iter().map(as_number).collect() {
        return numbers;
    }
    values.iter().copied().map(text_outcome).collect()
}
