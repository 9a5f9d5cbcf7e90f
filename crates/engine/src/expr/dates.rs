//! Functions of dates and times.

use super::numbers::wholes;
use super::{argument, length, pairwise, value_at};
use chrono::{Datelike, NaiveDate};
use notebook::{Kind, Result, refuse};
use table::parse::convert::widened;
use table::{Buffer, Column, NO_WHOLE, Value, date_of, days_of};

fn times(column: &Column, kind: Kind) -> Result<Buffer<i64>> {
    let spelled = (column.kind == Kind::Text)
        .then(|| widened(column, Kind::Datetime))
        .filter(|made| made.missing_count() == column.missing_count());
    Ok(widened(&argument(spelled.as_ref().unwrap_or(column), Kind::is_time, Kind::Date)?, kind).wholes())
}

pub fn call(function: &str, arguments: &[Column]) -> Result<Option<Column>> {
    let of_date = |kind: Kind, part: &dyn Fn(NaiveDate, i64) -> i64| {
        Ok(Column::of_wholes(
            kind,
            times(&arguments[0], Kind::Date)?
                .iter()
                .map(|days| date_of(*days).map_or(NO_WHOLE, |date| part(date, *days)))
                .collect(),
        ))
    };
    let part = |part: fn(NaiveDate) -> u32| of_date(Kind::Integer, &|date, _| part(date).into());
    let of_seconds = |part: fn(i64) -> i64| {
        let micros = times(&arguments[0], Kind::Datetime)?;
        Ok(Column::of_wholes(
            Kind::Integer,
            micros.iter().map(|at| if *at == NO_WHOLE { *at } else { part(at.div_euclid(1_000_000)) }).collect(),
        ))
    };
    let both = |kind: Kind, a: &[i64], b: &[i64], combine: fn(i64, i64) -> i64| {
        Ok(Column::of_wholes(
            kind,
            pairwise(a, b, |a, b| if a == NO_WHOLE || b == NO_WHOLE { NO_WHOLE } else { combine(a, b) }),
        ))
    };
    let column = match (function, arguments) {
        ("year", _) => part(|date| date.year() as u32),
        ("quarter", _) => part(|date| date.month0() / 3 + 1),
        ("month", _) => part(|date| date.month()),
        ("day", _) => part(|date| date.day()),
        ("weekday", _) => part(|date| date.weekday().num_days_from_monday()),
        ("weekofyear", _) => part(|date| date.iso_week().week()),
        ("dayofyear", _) => part(|date| date.ordinal()),
        ("hour", _) => of_seconds(|seconds| seconds.rem_euclid(86_400) / 3600),
        ("minute", _) => of_seconds(|seconds| seconds.rem_euclid(3600) / 60),
        ("second", _) => of_seconds(|seconds| seconds.rem_euclid(60)),
        ("unix_timestamp", _) => of_seconds(|seconds| seconds),
        ("trunc", [_, unit]) => {
            let first_of = |date: NaiveDate, months: u32| {
                days_of(date.year().into(), (date.month0() / months * months + 1).into(), 1).unwrap_or(NO_WHOLE)
            };
            match unit.values().map(|unit| unit.to_string().to_lowercase()).collect::<Vec<_>>().concat().as_str() {
                "year" => of_date(Kind::Date, &|date, _| first_of(date, 12)),
                "quarter" => of_date(Kind::Date, &|date, _| first_of(date, 3)),
                "month" => of_date(Kind::Date, &|date, _| first_of(date, 1)),
                "week" => of_date(Kind::Date, &|date, days| days - i64::from(date.weekday().num_days_from_monday())),
                _ => refuse!("the unit must be 'year', 'quarter', 'month' or 'week'."),
            }
        }
        ("date_add", [date, days]) => both(Kind::Date, &times(date, Kind::Date)?, &wholes(days)?, i64::saturating_add),
        ("datediff", [end, start]) => {
            both(Kind::Integer, &times(end, Kind::Date)?, &times(start, Kind::Date)?, |end, start| end - start)
        }
        ("make_date", _) => {
            arguments.iter().try_for_each(|part| wholes(part).map(drop))?;
            let date = |row: usize| match [0, 1, 2].map(|at| value_at(&arguments[at], row)) {
                [Value::Integer(year), Value::Integer(month), Value::Integer(day)] => {
                    days_of(year, month, day).unwrap_or(NO_WHOLE)
                }
                _ => NO_WHOLE,
            };
            Ok(Column::of_wholes(Kind::Date, (0..length(arguments)).map(date).collect()))
        }
        _ => return Ok(None),
    };
    column.map(Some)
}
