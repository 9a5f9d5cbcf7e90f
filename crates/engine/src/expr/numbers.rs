//! Arithmetic and functions of numbers. What has no finite value is missing.

use super::{argument, pairwise};
use notebook::{Kind, Result, refuse};
use table::parse::convert::{Style, converted};
use table::{Buffer, Column, NO_WHOLE, Value};

fn numeric(column: &Column) -> Result<Column> {
    argument(column, Kind::is_numeric, if column.traits.untyped { Kind::Integer } else { Kind::Number })
}

fn floats(column: &Column) -> Result<Buffer<f64>> {
    Ok(numeric(column)?.floats())
}

pub fn wholes(column: &Column) -> Result<Buffer<i64>> {
    Ok(argument(column, |kind| kind == Kind::Integer, Kind::Integer)?.wholes())
}

/// Half away from zero, on the decimal as written: 6.575 is a tie, though its binary value is just below.
fn round(value: f64, places: i32) -> f64 {
    let (size, power) = (value.abs(), 10f64.powi(places.abs()));
    let (scaled, unscaled) = if places >= 0 {
        (size * power, (|x, power| x / power) as fn(f64, f64) -> f64)
    } else {
        (size / power, (|x, power| x * power) as _)
    };
    if scaled >= 2f64.powi(52) {
        return value;
    }
    let below = scaled.floor();
    unscaled(below + f64::from(size >= unscaled(below + 0.5, power)), power).copysign(value)
}

/// Whole numbers stay whole. `exact` gives `None` on overflow.
fn arithmetic(
    a: &Column,
    b: &Column,
    exact: impl Fn(i64, i64) -> Option<i64>,
    inexact: impl Fn(f64, f64) -> f64,
) -> Result<Column> {
    let (a, b) = (numeric(a)?, numeric(b)?);
    if a.kind == Kind::Number || b.kind == Kind::Number {
        return Ok(Column::of_numbers(pairwise(&a.floats(), &b.floats(), inexact)));
    }
    let mut overflowed = false;
    let values = pairwise(&a.wholes(), &b.wholes(), |a, b| {
        let value = if a == NO_WHOLE || b == NO_WHOLE { Some(NO_WHOLE) } else { exact(a, b) };
        overflowed |= value.is_none();
        value.unwrap_or(NO_WHOLE)
    });
    if overflowed {
        refuse!("the result is too large for a whole number. Multiply by 1.0 first.");
    }
    Ok(Column::of_wholes(Kind::Integer, values))
}

fn rounded(column: &Column, places: Option<&Column>) -> Result<Column> {
    let places = match places.map(|places| (places.len(), places.values().next())) {
        None => 0,
        Some((1, Some(Value::Integer(places @ -18..=18)))) => places as i32,
        Some(_) => refuse!("the places must be one whole number from -18 to 18."),
    };
    let unit = Column::of_wholes(Kind::Integer, vec![10i64.pow(-places.min(0) as u32)]);
    arithmetic(
        column,
        &unit,
        |value, unit| Some(value.checked_add(value.signum() * (unit / 2))? / unit * unit),
        |value, _| round(value, places),
    )
}

pub fn call(function: &str, arguments: &[Column]) -> Result<Option<Column>> {
    let map = |change: fn(f64) -> f64| {
        Ok(Column::of_numbers(floats(&arguments[0])?.iter().map(|value| change(*value)).collect()))
    };
    let to_whole = |change: fn(f64) -> f64| {
        if arguments[0].kind == Kind::Integer {
            Ok(arguments[0].clone())
        } else {
            converted(&map(change)?, Kind::Integer, Style::default(), true)
        }
    };
    let column = match (function, arguments) {
        ("+", [a, b]) => arithmetic(a, b, i64::checked_add, |a, b| a + b),
        ("-", [a, b]) => arithmetic(a, b, i64::checked_sub, |a, b| a - b),
        ("*", [a, b]) => arithmetic(a, b, i64::checked_mul, |a, b| a * b),
        ("%", [a, b]) => arithmetic(a, b, |a, b| a.checked_rem(b).or(Some(NO_WHOLE)), |a, b| a % b),
        ("/", [a, b]) => Ok(Column::of_numbers(pairwise(&floats(a)?, &floats(b)?, |a, b| a / b))),
        ("power", [a, b]) => Ok(Column::of_numbers(pairwise(&floats(a)?, &floats(b)?, |a, b| {
            if a.is_nan() || b.is_nan() { f64::NAN } else { a.powf(b) }
        }))),
        ("abs", [a]) => arithmetic(a, a, |a, _| Some(a.abs()), |a, _| a.abs()),
        ("round", _) => rounded(&arguments[0], arguments.get(1)),
        ("floor", _) => to_whole(f64::floor),
        ("ceil", _) => to_whole(f64::ceil),
        ("sign", _) => map(|value| if value == 0.0 { 0.0 } else { value.signum() }),
        ("sqrt", _) => map(f64::sqrt),
        ("exp", _) => map(f64::exp),
        ("ln", _) => map(f64::ln),
        ("log10", _) => map(f64::log10),
        ("log2", _) => map(f64::log2),
        ("log1p", _) => map(f64::ln_1p),
        ("sin", _) => map(f64::sin),
        ("cos", _) => map(f64::cos),
        ("radians", _) => map(f64::to_radians),
        _ => return Ok(None),
    };
    column.map(Some)
}
