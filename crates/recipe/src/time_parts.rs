//! The seasons of a time, as numbers that a model can learn from.

use notebook::Kind;
use notebook::clock::SECONDS_IN_A_DAY as DAY;
use notebook::details::Period;
use serde::{Deserialize, Serialize};
use table::Column;
use table::periods::{first_day, number_of};

const HOUR: f64 = 3600.0;

/// One of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TimePart {
    Month,
    DayOfYear,
    DayOfMonth,
    Weekday,
    Hour,
    /// In hours, with their fractions.
    TimeOfDay,
}

impl TimePart {
    /// What sentences call it.
    pub fn name(self) -> &'static str {
        [
            "month",
            "day of the year",
            "day of the month",
            "weekday",
            "hour",
            "time of day",
        ][self as usize]
    }

    /// Those that a column has enough of. A season must come round again to be told from the trend.
    pub(crate) fn that_suit(column: &Column) -> Vec<Self> {
        if column.kind == Kind::Time {
            return vec![Self::Hour];
        }
        let seconds = column.floats();
        let (first, last) = stats::extent(seconds.iter().copied());
        let suits = |part: &Self| match part {
            Self::Month | Self::DayOfYear => last - first > 366.0 * DAY,
            Self::DayOfMonth => last - first > 62.0 * DAY,
            Self::Weekday | Self::Hour => true,
            Self::TimeOfDay => stats::present(&seconds).any(|time| time % HOUR != 0.0),
        };
        [
            Self::Month,
            Self::DayOfYear,
            Self::DayOfMonth,
            Self::Weekday,
            Self::Hour,
            Self::TimeOfDay,
        ]
        .into_iter()
        .filter(suits)
        .collect()
    }

    fn at(self, seconds: f64) -> Option<f64> {
        let day = (seconds / DAY).floor() as i64;
        let place_in =
            |period: Period| Some((day - first_day(period, number_of(period, day)?)? + 1) as f64);
        match self {
            _ if seconds.is_nan() => None,
            Self::Month => Some((number_of(Period::Month, day)?.rem_euclid(12) + 1) as f64),
            Self::DayOfYear => place_in(Period::Year),
            Self::DayOfMonth => place_in(Period::Month),
            Self::Weekday => place_in(Period::Week),
            Self::Hour => Some((seconds.rem_euclid(DAY) / HOUR).floor()),
            Self::TimeOfDay => Some(seconds.rem_euclid(DAY) / HOUR),
        }
    }

    /// NaN where the time is missing.
    pub(crate) fn of(self, column: &Column) -> Vec<f64> {
        if column.kind == Kind::Text {
            return vec![f64::NAN; column.len()];
        }
        column
            .floats()
            .iter()
            .map(|seconds| self.at(*seconds).unwrap_or(f64::NAN))
            .collect()
    }
}
