//! Arithmetic and functions of numbers. What has no finite value is missing.

use crate::kernels::arguments::{coerced, pairwise};
use notebook::decimal::round;
use notebook::functions::Takes;
use notebook::{Kind, Result, refuse};
use table::parse::convert::{Style, converted};
use table::{Column, NO_WHOLE, Value};

/// Whole numbers stay whole. `exact` gives `None` on overflow.
pub fn arithmetic(
    a: &Column,
    b: &Column,
    exact: impl Fn(i64, i64) -> Option<i64>,
    inexact: impl Fn(f64, f64) -> f64,
) -> Result<Column> {
    let (a, b) = (coerced(a, Takes::Number)?, coerced(b, Takes::Number)?);
    if a.kind == Kind::Number || b.kind == Kind::Number {
        return Ok(Column::of_numbers(pairwise(
            &a.floats(),
            &b.floats(),
            inexact,
        )));
    }
    let mut is_extreme = a.has_stand_ins() || b.has_stand_ins();
    let values = pairwise(&a.wholes(), &b.wholes(), |a, b| {
        if a == NO_WHOLE || b == NO_WHOLE {
            return NO_WHOLE;
        }
        let value = exact(a, b).unwrap_or(NO_WHOLE);
        is_extreme |= value == NO_WHOLE;
        value
    });
    if !is_extreme {
        return Ok(Column::of_wholes(Kind::Integer, values));
    }
    let mut overflowed = false;
    let values = pairwise(&a.integers(), &b.integers(), |a, b| {
        let value = exact(a?, b?);
        overflowed |= value.is_none();
        value
    });
    if overflowed {
        refuse!("the result is too large for a whole number. Multiply by 1.0 first.");
    }
    Ok(Column::of_integers(&values))
}

/// To so many decimal places, or else to none.
pub fn rounded(column: &Column, places: Option<&Column>) -> Result<Column> {
    let places = match places {
        None => Value::Integer(0),
        Some(places) if places.len() == 1 => places.get(0),
        Some(_) => Value::Missing,
    };
    let Value::Integer(places @ -18..=18) = places else {
        refuse!("the places must be one whole number from -18 to 18.")
    };
    let places = places as i32;
    let unit = Column::of_wholes(Kind::Integer, vec![10i64.pow(-places.min(0) as u32)]);
    arithmetic(
        column,
        &unit,
        |value, unit| Some(value.checked_add(value.signum() * (unit / 2))? / unit * unit),
        |value, _| round(value, places),
    )
}

/// Arithmetic whose result is a number even if both sides are whole.
pub fn inexact(a: &Column, b: &Column, combine: impl Fn(f64, f64) -> f64) -> Result<Column> {
    let (a, b) = (coerced(a, Takes::Number)?, coerced(b, Takes::Number)?);
    Ok(Column::of_numbers(pairwise(
        &a.floats(),
        &b.floats(),
        combine,
    )))
}

/// One number to the power of another.
pub fn power(base: f64, exponent: f64) -> f64 {
    // Otherwise a missing value to the power 0 would be 1.
    if base.is_nan() || exponent.is_nan() {
        f64::NAN
    } else {
        base.powf(exponent)
    }
}

/// -1, 0 or 1.
pub fn sign(value: f64) -> f64 {
    if value == 0.0 { 0.0 } else { value.signum() }
}

pub fn mapped(column: &Column, change: fn(f64) -> f64) -> Column {
    Column::of_numbers(column.floats().iter().copied().map(change).collect())
}

pub fn to_whole(column: &Column, change: fn(f64) -> f64) -> Result<Column> {
    if column.kind == Kind::Integer {
        return Ok(column.clone());
    }
    converted(
        &mapped(column, change),
        Kind::Integer,
        Style::default(),
        true,
    )
}
