//! Functions of dates and times.

use crate::kernels::arguments::{length, pairwise, value_at};
use chrono::{DateTime, Datelike, Months, NaiveDate};
use notebook::clock::{DAY, HOUR, MINUTE, SECOND};
use notebook::{Kind, Result, refuse};
use table::parse::convert::widened;
use table::{Column, NO_WHOLE, Value, date_of, days_of};

fn of_dates(dates: &Column, kind: Kind, change: impl Fn(NaiveDate, i64) -> i64) -> Column {
    let one = |days: &i64| date_of(*days).map_or(NO_WHOLE, |date| change(date, *days));
    Column::of_wholes(kind, dates.wholes().iter().map(one).collect())
}

pub fn date_part(dates: &Column, part: fn(NaiveDate) -> u32) -> Column {
    of_dates(dates, Kind::Integer, |date, _| part(date).into())
}

/// `part` is given whole seconds since 1970.
pub fn time_part(times: &Column, part: fn(i64) -> i64) -> Column {
    let one = |micros: &i64| match *micros {
        NO_WHOLE => NO_WHOLE,
        micros => part(micros.div_euclid(SECOND)),
    };
    Column::of_wholes(Kind::Integer, times.wholes().iter().map(one).collect())
}

pub fn combined(kind: Kind, a: &Column, b: &Column, combine: fn(i64, i64) -> i64) -> Column {
    let one = |a: i64, b: i64| {
        if a == NO_WHOLE || b == NO_WHOLE {
            NO_WHOLE
        } else {
            combine(a, b)
        }
    };
    Column::of_wholes(kind, pairwise(&a.wholes(), &b.wholes(), one))
}

pub fn truncated(dates: &Column, unit: &Column) -> Result<Column> {
    let unit: String = unit
        .values()
        .map(|unit| unit.to_string().to_lowercase())
        .collect();
    let months = match unit.as_str() {
        "year" => 12,
        "quarter" => 3,
        "month" => 1,
        "week" => {
            let monday = |date: NaiveDate, days: i64| {
                days - i64::from(date.weekday().num_days_from_monday())
            };
            return Ok(of_dates(dates, Kind::Date, monday));
        }
        _ => refuse!("the unit must be 'year', 'quarter', 'month' or 'week'."),
    };
    Ok(of_dates(dates, Kind::Date, |date, _| {
        let month = date.month0() / months * months + 1;
        days_of(date.year().into(), month.into(), 1).unwrap_or(NO_WHOLE)
    }))
}

/// The moment that starts each time's unit.
pub fn started(times: &Column, unit: &Column) -> Result<Column> {
    let name: String = unit
        .values()
        .map(|unit| unit.to_string().to_lowercase())
        .collect();
    let size = match name.trim_end_matches('s') {
        "day" => DAY,
        "hour" => HOUR,
        "minute" => MINUTE,
        "second" => SECOND,
        longer @ ("year" | "quarter" | "month" | "week") => {
            let days = truncated(&widened(times, Kind::Date), &Column::of_labels([longer]))?;
            return Ok(widened(&days, Kind::Datetime));
        }
        _ => refuse!(
            "the unit must be one of 'year', 'quarter', 'month', 'week', 'day', 'hour', 'minute' \
             and 'second'."
        ),
    };
    let size = Column::of_wholes(Kind::Integer, vec![size]);
    Ok(combined(Kind::Datetime, times, &size, |time, size| {
        time - time.rem_euclid(size)
    }))
}

/// As [`months_later`], at the same time of day.
pub fn time_months_later(time: i64, months: i64) -> i64 {
    let day = months_later(time.div_euclid(DAY), months);
    day.checked_mul(DAY)
        .map_or(NO_WHOLE, |start| start + time.rem_euclid(DAY))
}

/// The same day of another month, or its last if it is too short.
pub fn months_later(day: i64, months: i64) -> i64 {
    let moved = || {
        let (date, size) = (
            date_of(day)?,
            Months::new(months.unsigned_abs().try_into().ok()?),
        );
        let moved = if months < 0 {
            date.checked_sub_months(size)
        } else {
            date.checked_add_months(size)
        };
        Some(day + (moved? - date).num_days())
    };
    moved().unwrap_or(NO_WHOLE)
}

pub fn last_days(dates: &Column) -> Column {
    of_dates(dates, Kind::Date, |date, day| {
        day + i64::from(date.num_days_in_month()) - i64::from(date.day())
    })
}

/// From years, months and days.
pub fn made(parts: &[Column]) -> Column {
    let date = |row: usize| match std::array::from_fn(|at| value_at(&parts[at], row)) {
        [
            Value::Integer(year),
            Value::Integer(month),
            Value::Integer(day),
        ] => days_of(year, month, day).unwrap_or(NO_WHOLE),
        _ => NO_WHOLE,
    };
    Column::of_wholes(Kind::Date, (0..length(parts)).map(date).collect())
}

/// How many steps of so many months lie between two times. A step from the 31st ends on the last
/// day of a shorter month.
fn steps_between(start: i64, end: i64, months: u32) -> Option<f64> {
    let [first, last] = [start, end].map(DateTime::from_timestamp_micros);
    let (first, last) = (first?, last?);
    let after = |steps: u32| {
        Some(
            first
                .checked_add_months(Months::new(steps * months))?
                .timestamp_micros(),
        )
    };
    let apart = (last.year() - first.year()) * 12 + last.month() as i32 - first.month() as i32;
    let most = apart as u32 / months;
    let whole = most - u32::from(after(most)? > end);
    let (passed, next) = (after(whole)?, after(whole + 1)?);
    Some(f64::from(whole) + (end - passed) as f64 / (next - passed) as f64)
}

/// The calendar's years or months from each start to each end.
pub fn age(ends: &Column, starts: &Column, months: u32) -> Column {
    let one = |end: i64, start: i64| {
        let size = steps_between(start.min(end), start.max(end), months).unwrap_or(f64::NAN);
        if end < start { -size } else { size }
    };
    Column::of_numbers(pairwise(&ends.wholes(), &starts.wholes(), one))
}
