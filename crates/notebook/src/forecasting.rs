//! What a forecast settled about its table's times, for the exporters.

use crate::steps::Combine;
use serde::{Deserialize, Serialize};

/// How the times are written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum TimeForm {
    Date,
    Datetime,
    /// A whole number of so many digits: 2024, 202403 or 20240315.
    Digits(i32),
    /// In columns for the year, the month or the quarter, and perhaps the day.
    Parts {
        /// The months that one step of the second column takes.
        months: i64,
        /// The numbers of that column's texts.
        names: Vec<(String, i64)>,
    },
    /// Numbers that are a whole number of steps from a start.
    Steps {
        start: f64,
        step: f64,
        are_whole: bool,
    },
}

/// What periods are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unit {
    Hour,
    Day,
    Month,
    /// Those of [`TimeForm::Steps`].
    Step,
}

/// Evenly spaced periods. Hours and days are counted from 1970, and months from the year 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Periods {
    pub unit: Unit,
    /// The units in a period.
    pub stride: i64,
    /// The unit at which period 0 starts.
    pub origin: i64,
    /// The periods in a week, if some of them are closed. Otherwise 1.
    pub cycle: i64,
    /// The places in the cycle that are open, in order.
    pub open: Vec<i64>,
    /// A period is known by the time that is so many units and microseconds after its start.
    pub named_after: i64,
    pub named_at: i64,
}

/// How rows became series.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ForecastPlan {
    /// The columns that the time is read from.
    pub time: Vec<String>,
    pub form: TimeForm,
    /// With none, rows are counted.
    pub value: Option<String>,
    pub periods: Periods,
    /// Whether the table has one time in each period, so that a period cannot be cut short.
    pub holds_one_time: bool,
    pub combine: Combine,
    pub gaps_are_zeros: bool,
    /// The lengths of the seasons that are looked for, in periods.
    pub seasons: Vec<f64>,
    pub horizon: usize,
}
