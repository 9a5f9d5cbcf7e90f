//! One cell's value.

use chrono::{DateTime, Datelike, NaiveDate, Timelike};
use notebook::{Json, Kind, clock, format, json};

pub use notebook::clock::DAY;

/// The years 1 to 9999, as days since 1970.
pub(crate) const DAYS: std::ops::RangeInclusive<i64> = -719_162..=2_932_896;

/// One cell of a table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    Missing,
    Integer(i64),
    Number(f64),
    Text(&'a str),
    Boolean(bool),
    /// Days since 1970.
    Date(i64),
    /// Microseconds since 1970.
    Datetime(i64),
    /// Microseconds since midnight.
    Time(i64),
    /// Microseconds.
    Duration(i64),
}

/// The date so many days after 1 January 1970, if it is one that a column can hold.
pub fn date_of(days: i64) -> Option<NaiveDate> {
    if DAYS.contains(&days) {
        NaiveDate::from_num_days_from_ce_opt((days - DAYS.start() + 1) as i32)
    } else {
        None
    }
}

/// The days from 1 January 1970 to a date, if there is such a date.
pub fn days_of(year: i64, month: i64, day: i64) -> Option<i64> {
    let date = NaiveDate::from_ymd_opt(
        year.try_into().ok()?,
        month.try_into().ok()?,
        day.try_into().ok()?,
    )?;
    Some(i64::from(date.num_days_from_ce()) + DAYS.start() - 1).filter(|days| DAYS.contains(days))
}

impl Value<'_> {
    /// `None` if it is missing.
    pub fn kind(self) -> Option<Kind> {
        Some(match self {
            Self::Missing => return None,
            Self::Integer(_) => Kind::Integer,
            Self::Number(_) => Kind::Number,
            Self::Text(_) => Kind::Text,
            Self::Boolean(_) => Kind::Boolean,
            Self::Date(_) => Kind::Date,
            Self::Datetime(_) => Kind::Datetime,
            Self::Time(_) => Kind::Time,
            Self::Duration(_) => Kind::Duration,
        })
    }

    /// Whether there is no value.
    pub fn is_missing(self) -> bool {
        self == Self::Missing
    }

    /// As a file would spell it. `None` if it is missing.
    pub fn text(self) -> Option<String> {
        if !self.is_missing() {
            Some(self.to_string())
        } else {
            None
        }
    }

    /// The text for a label, where missing needs a name too.
    pub fn label(self) -> String {
        self.text().unwrap_or_else(|| "(missing)".into())
    }

    /// As JSON output gives it.
    pub fn json(self) -> Json {
        match self {
            Self::Missing => Json::Null,
            Self::Integer(value) => json!(value),
            Self::Number(value) => json!(value),
            Self::Boolean(value) => json!(value),
            Self::Datetime(_) => json!(self.to_string().replace(' ', "T")),
            Self::Text(_) | Self::Date(_) | Self::Time(_) | Self::Duration(_) => {
                json!(self.to_string())
            }
        }
    }
}

/// The exact text. Missing is empty.
impl std::fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Missing => Ok(()),
            Self::Integer(value) => write!(out, "{value}"),
            Self::Number(value) => out.write_str(&format::exact(value + 0.0)),
            Self::Text(text) => out.write_str(text),
            Self::Boolean(value) => write!(out, "{value}"),
            Self::Date(days) => date_of(days).map_or(Ok(()), |date| write!(out, "{date}")),
            Self::Time(micros) => out.write_str(&clock::time_text(micros)),
            Self::Duration(micros) => out.write_str(&clock::duration_text(micros)),
            Self::Datetime(micros) => {
                let Some(at) = DateTime::from_timestamp_micros(micros) else {
                    return Ok(());
                };
                let fraction = format!(".{:06}", at.timestamp_subsec_micros());
                write!(
                    out,
                    "{} {:02}:{:02}:{:02}{}",
                    at.date_naive(),
                    at.hour(),
                    at.minute(),
                    at.second(),
                    fraction.trim_end_matches('0').trim_end_matches('.')
                )
            }
        }
    }
}
