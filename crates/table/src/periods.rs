//! Weeks, months, quarters and years, by their first days.

use crate::value::{date_of, days_of};
use chrono::Datelike;
use notebook::details::Period;

/// 1 January 1970 was a Thursday.
const DAYS_SINCE_MONDAY: i64 = 3;

fn months_in(period: Period) -> Option<i64> {
    match period {
        Period::Week => None,
        Period::Month => Some(1),
        Period::Quarter => Some(3),
        Period::Year => Some(12),
    }
}

/// The number of the period that a day lies in. The next period has the next number.
pub fn number_of(period: Period, day: i64) -> Option<i64> {
    let date = date_of(day)?;
    Some(match months_in(period) {
        Some(months) => (i64::from(date.year()) * 12 + i64::from(date.month0())) / months,
        None => (day + DAYS_SINCE_MONDAY).div_euclid(7),
    })
}

/// The first day of the period with this number.
pub fn first_day(period: Period, number: i64) -> Option<i64> {
    match months_in(period) {
        Some(months) => days_of(number * months / 12, number * months % 12 + 1, 1),
        None => Some(number * 7 - DAYS_SINCE_MONDAY),
    }
}

/// Whether a day is the first of its period.
pub fn starts(period: Period, day: i64) -> bool {
    number_of(period, day).and_then(|number| first_day(period, number)) == Some(day)
}

/// A day's year times 10,000, plus its month and day as 1231. With `by_week` it is its ISO year,
/// plus its week.
pub fn calendar_key(day: i64, by_week: bool) -> Option<i64> {
    let date = date_of(day)?;
    let (year, rest) = match by_week {
        true => (date.iso_week().year(), date.iso_week().week()),
        false => (date.year(), date.month() * 100 + date.day()),
    };
    Some(i64::from(year) * 10_000 + i64::from(rest))
}
