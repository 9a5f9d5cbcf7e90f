//! Numbers the periods, so that each follows the one before.

use chrono::Datelike;
use notebook::clock::{DAY, HOUR};
use notebook::details::Period;
use notebook::forecasting::{Periods, Unit};
use notebook::steps::Frequency;
use table::{date_of, days_of};

/// The days from Thursday, 1 January 1970, to the next Monday.
const FIRST_MONDAY: i64 = 4;
pub const DAYS_IN_A_YEAR: f64 = 365.25;

/// The whole units from 1970 to a tick; for months, from the year 0.
pub fn units(unit: Unit, tick: i64) -> i64 {
    match unit {
        Unit::Step => tick,
        Unit::Hour => tick.div_euclid(HOUR),
        Unit::Day => tick.div_euclid(DAY),
        Unit::Month => date_of(tick.div_euclid(DAY)).map_or(0, |date| {
            i64::from(date.year()) * 12 + i64::from(date.month0())
        }),
    }
}

/// The first tick of a unit. Past the year 9999 it is one that no column holds.
pub fn start_of(unit: Unit, units: i64) -> i64 {
    const NEVER: i64 = 4_000_000;
    match unit {
        Unit::Step => units,
        Unit::Hour => units * HOUR,
        Unit::Day => units.min(NEVER) * DAY,
        Unit::Month => {
            days_of(units.div_euclid(12), units.rem_euclid(12) + 1, 1).unwrap_or(NEVER) * DAY
        }
    }
}

/// Periods, with the arithmetic on them.
#[derive(Clone, Debug, PartialEq)]
pub struct Calendar(pub Periods);

impl Calendar {
    /// Periods of so many units, with none closed. Weeks start on Monday, and years in January.
    pub fn plain(unit: Unit, stride: i64) -> Self {
        let origin = match unit {
            Unit::Day => FIRST_MONDAY,
            Unit::Hour => FIRST_MONDAY * 24,
            Unit::Month | Unit::Step => 0,
        };
        Self(Periods {
            unit,
            stride,
            origin,
            cycle: 1,
            open: vec![0],
            named_after: 0,
            named_at: 0,
        })
    }

    /// That of a frequency, unless it is automatic.
    pub fn of(frequency: Frequency) -> Option<Self> {
        Some(match frequency {
            Frequency::Auto => return None,
            Frequency::Hour => Self::plain(Unit::Hour, 1),
            Frequency::Day => Self::plain(Unit::Day, 1),
            Frequency::WorkingDay => Self(Periods {
                cycle: 7,
                open: (0..5).collect(),
                ..Self::plain(Unit::Day, 1).0
            }),
            Frequency::Week => Self::plain(Unit::Day, 7),
            Frequency::Month => Self::plain(Unit::Month, 1),
            Frequency::Quarter => Self::plain(Unit::Month, 3),
            Frequency::Year => Self::plain(Unit::Month, 12),
        })
    }

    /// The period of a tick, with the closed ones counted.
    pub fn slot(&self, tick: i64) -> i64 {
        (units(self.0.unit, tick) - self.0.origin).div_euclid(self.0.stride)
    }

    /// The period of a tick, unless that is closed.
    pub fn period(&self, tick: i64) -> Option<i64> {
        let (slot, Periods { cycle, open, .. }) = (self.slot(tick), &self.0);
        let rank = open.binary_search(&slot.rem_euclid(*cycle)).ok()?;
        Some(slot.div_euclid(*cycle) * open.len() as i64 + rank as i64)
    }

    fn first_unit(&self, period: i64) -> i64 {
        let Periods {
            stride,
            origin,
            cycle,
            open,
            ..
        } = &self.0;
        let count = open.len() as i64;
        origin
            + stride * (period.div_euclid(count) * cycle + open[period.rem_euclid(count) as usize])
    }

    /// A period's first tick, and the first that is past it.
    pub fn bounds(&self, period: i64) -> [i64; 2] {
        [0, self.0.stride].map(|past| start_of(self.0.unit, self.first_unit(period) + past))
    }

    /// The tick that a period is known by.
    pub fn tick(&self, period: i64) -> i64 {
        let Periods {
            unit,
            named_after,
            named_at,
            ..
        } = self.0;
        let [start, end] =
            [0, 1].map(|past| start_of(unit, self.first_unit(period) + named_after + past));
        match unit {
            // The 31st of a short month is its last day.
            Unit::Month => (start + named_at).min(end - DAY + named_at % DAY),
            _ => start + named_at,
        }
    }

    /// About how many days a period lasts.
    pub fn days(&self) -> f64 {
        self.0.stride as f64
            * match self.0.unit {
                Unit::Hour => 1.0 / 24.0,
                Unit::Day | Unit::Step => 1.0,
                Unit::Month => DAYS_IN_A_YEAR / 12.0,
            }
    }

    /// How many open periods there are in so many days.
    pub fn periods_in(&self, days: f64) -> f64 {
        days / self.days() * self.0.open.len() as f64 / self.0.cycle as f64
    }

    /// The seasons that such periods can have, each with its name and its length.
    pub fn seasons(&self) -> Vec<(&'static str, f64)> {
        let whole = |length: f64| {
            if (length - length.round()).abs() < 1e-6 {
                length.round()
            } else {
                length
            }
        };
        let (week, year) = (
            ("week", whole(self.periods_in(7.0))),
            ("year", whole(self.periods_in(DAYS_IN_A_YEAR))),
        );
        let open_hours = self
            .0
            .open
            .iter()
            .filter(|hour| **hour / 24 == self.0.open[0] / 24)
            .count();
        let all = match self.0.unit {
            Unit::Step => vec![],
            Unit::Hour if self.0.cycle > 1 => vec![("day", open_hours as f64), week],
            Unit::Hour => vec![("day", whole(self.periods_in(1.0))), week],
            Unit::Day if self.0.stride == 1 => vec![week, year],
            Unit::Day | Unit::Month => vec![year],
        };
        all.into_iter()
            .filter(|(_, length)| *length >= 2.0)
            .collect()
    }

    /// How many periods to forecast if nobody says.
    pub fn usual_horizon(&self) -> usize {
        let days = match (self.0.unit, self.0.stride) {
            (Unit::Step, _) => return 10,
            (Unit::Month, 12..) => return 5,
            (Unit::Month, 1) => DAYS_IN_A_YEAR,
            (Unit::Month, _) => 2.0 * DAYS_IN_A_YEAR,
            (Unit::Day, 1) => 28.0,
            (Unit::Day, _) => 91.0,
            (Unit::Hour, _) => 2.0,
        };
        (self.periods_in(days).round() as usize).max(4)
    }

    /// What a column can call these periods, if each is known by its first day.
    pub fn as_period(&self) -> Option<Period> {
        let period = match (self.0.unit, self.0.stride) {
            (Unit::Day, 7) => Period::Week,
            (Unit::Month, 1) => Period::Month,
            (Unit::Month, 3) => Period::Quarter,
            (Unit::Month, 12) => Period::Year,
            _ => return None,
        };
        let tick = self.tick(self.period(0)?);
        (tick % DAY == 0 && table::periods::starts(period, tick / DAY)).then_some(period)
    }
}
