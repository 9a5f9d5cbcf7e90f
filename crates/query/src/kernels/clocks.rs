//! Arithmetic on dates, times of day and durations.

use crate::kernels::arguments::{pairwise, subject};
use crate::kernels::dates::combined;
use notebook::clock::micros;
use notebook::expr::Operator;
use notebook::{Kind, Result, refuse};
use table::parse::convert::widened;
use table::{Column, NO_WHOLE};

fn in_micros(column: &Column) -> Column {
    if column.kind == Kind::Date {
        widened(column, Kind::Datetime)
    } else {
        column.clone()
    }
}

fn exactly(kind: Kind, a: &Column, b: &Column, combine: fn(i64, i64) -> Option<i64>) -> Column {
    let one = |a: i64, b: i64| {
        combine(a, b)
            .filter(|_| a != NO_WHOLE && b != NO_WHOLE)
            .unwrap_or(NO_WHOLE)
    };
    Column::of_wholes(
        kind,
        pairwise(&in_micros(a).wholes(), &in_micros(b).wholes(), one),
    )
}

fn scaled(lengths: &Column, by: &Column, scale: fn(f64, f64) -> f64) -> Column {
    let one = |length: i64, by: f64| {
        micros(scale(length as f64, by), 1)
            .filter(|_| length != NO_WHOLE)
            .unwrap_or(NO_WHOLE)
    };
    Column::of_wholes(
        Kind::Duration,
        pairwise(&lengths.wholes(), &by.floats(), one),
    )
}

/// `None` unless this is arithmetic, and on such values.
pub fn arithmetic(operator: Operator, a: &Column, b: &Column) -> Option<Result<Column>> {
    use Operator::*;
    let is_arithmetic = matches!(
        operator,
        Add | Subtract | Multiply | Divide | Remainder | Negate
    );
    let applies =
        a.kind.is_clock() || b.kind.is_clock() || operator.on_times(a.kind, b.kind).is_some();
    (is_arithmetic && applies).then(|| worked_out(operator, a, b))
}

fn worked_out(operator: Operator, a: &Column, b: &Column) -> Result<Column> {
    if (operator, a.kind) == (Operator::Negate, Kind::Duration) {
        return Ok(exactly(a.kind, a, a, |length, _| length.checked_neg()));
    }
    let Some(kind) = operator.on_times(a.kind, b.kind) else {
        refuse!(
            "{} is {} and {} is {}, so this has no meaning. Write a length of time as INTERVAL \
             '1:30:00', or use “Change type” to count it in a unit.",
            subject(a),
            a.kind,
            subject(b),
            b.kind
        );
    };
    Ok(match operator {
        Operator::Add if kind == Kind::Date => combined(kind, a, b, i64::saturating_add),
        Operator::Subtract if matches!(kind, Kind::Date | Kind::Integer) => {
            combined(kind, a, b, i64::saturating_sub)
        }
        Operator::Add => exactly(kind, a, b, i64::checked_add),
        Operator::Subtract => exactly(kind, a, b, i64::checked_sub),
        Operator::Remainder => exactly(kind, a, b, i64::checked_rem),
        Operator::Multiply if a.kind == kind => scaled(a, b, |length, by| length * by),
        Operator::Multiply => scaled(b, a, |length, by| length * by),
        _ if kind == Kind::Duration => scaled(a, b, |length, by| length / by),
        _ => Column::of_numbers(pairwise(&a.floats(), &b.floats(), |a, b| a / b)),
    })
}

/// Each duration without its sign.
pub fn size(lengths: &Column) -> Column {
    exactly(Kind::Duration, lengths, lengths, |length, _| {
        length.checked_abs()
    })
}
