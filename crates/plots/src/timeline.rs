//! The periods along an axis of time, those that have no rows included.

use notebook::Kind;
use notebook::clock::{DAY, HOUR, MINUTE, SECOND};
use notebook::details::Period;
use table::naming::has_word;
use table::parse::convert::widened;
use table::periods::{first_day, number_of};
use table::{Column, NO_ROW, NO_WHOLE};

/// Even steps through time. Moments are microseconds, or the numbers of years.
#[derive(Clone, Copy, PartialEq)]
enum Grain {
    Fixed {
        size: i64,
        origin: i64,
    },
    /// So many months from a month that is counted from the year 0, on a day that is counted from
    /// 0.
    Months {
        size: i64,
        origin: i64,
        day: i64,
    },
}

const MONDAY: i64 = 4 * DAY;
/// From the finest up.
const ROUND: [(&str, Grain); 9] = [
    (
        "second",
        Grain::Fixed {
            size: SECOND,
            origin: 0,
        },
    ),
    (
        "minute",
        Grain::Fixed {
            size: MINUTE,
            origin: 0,
        },
    ),
    (
        "hour",
        Grain::Fixed {
            size: HOUR,
            origin: 0,
        },
    ),
    (
        "day",
        Grain::Fixed {
            size: DAY,
            origin: 0,
        },
    ),
    (
        "week",
        Grain::Fixed {
            size: 7 * DAY,
            origin: MONDAY,
        },
    ),
    ("month", Grain::months(1)),
    ("quarter", Grain::months(3)),
    ("year", Grain::months(12)),
    ("decade", Grain::months(120)),
];

fn month_of(moment: i64) -> i64 {
    number_of(Period::Month, moment.div_euclid(DAY)).unwrap_or_default()
}

fn first_of(month: i64) -> i64 {
    // Past the year 9999, any later day will do.
    first_day(Period::Month, month).unwrap_or(month * 31 - 719_528)
}

/// The largest step that reaches all of some sorted values from the first.
fn common_step(values: impl Iterator<Item = i64>, first: i64) -> i64 {
    values.fold(0, |mut a, value| {
        let mut b = value - first;
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a
    })
}

impl Grain {
    const fn months(size: i64) -> Self {
        Self::Months {
            size,
            origin: 0,
            day: 0,
        }
    }

    /// That of distinct, sorted moments.
    fn of(moments: &[i64], period: Option<Period>) -> Self {
        if let Some((_, grain)) = ROUND
            .iter()
            .find(|(name, _)| Some(*name) == period.map(Period::id))
        {
            return *grain;
        }
        let (first, origin) = (moments[0], month_of(moments[0]));
        let step = common_step(moments.iter().copied(), first);
        if step % DAY != 0 || first % DAY != 0 {
            return Self::Fixed {
                size: step,
                origin: first,
            };
        }
        let apart = common_step(moments.iter().copied().map(month_of), origin);
        let size = match apart {
            12.. if apart % 12 == 0 && moments.len() > 2 => Some(apart),
            _ => [12, 3, 1].into_iter().find(|size| apart % size == 0),
        };
        let day = moments
            .iter()
            .map(|moment| moment / DAY - first_of(month_of(*moment)))
            .max()
            .unwrap_or(0);
        let monthly = Self::Months {
            size: size.unwrap_or(1),
            origin,
            day,
        };
        if moments
            .iter()
            .all(|moment| monthly.start(monthly.number(*moment)) == *moment)
        {
            return monthly;
        }
        Self::Fixed {
            size: if step % (7 * DAY) == 0 { 7 * DAY } else { DAY },
            origin: first,
        }
    }

    fn number(self, moment: i64) -> i64 {
        match self {
            Self::Fixed { size, origin } => (moment - origin).div_euclid(size),
            Self::Months { size, origin, .. } => (month_of(moment) - origin).div_euclid(size),
        }
    }

    fn start(self, number: i64) -> i64 {
        match self {
            Self::Fixed { size, origin } => origin + number * size,
            Self::Months { size, origin, day } => {
                let month = origin + number * size;
                (first_of(month) + day).min(first_of(month + 1) - 1) * DAY
            }
        }
    }

    fn count(self, moments: &[i64]) -> usize {
        let span = self.number(moments[moments.len() - 1]) - self.number(moments[0]);
        usize::try_from(span + 1).unwrap_or(usize::MAX)
    }
}

/// How many periods a chart has room for.
#[derive(Clone, Copy)]
pub struct Room {
    pub most: usize,
    /// Whether longer periods may stand in, when the column's own are too many.
    pub may_merge: bool,
    /// The seconds that are in sight.
    pub zoom: Option<(f64, f64)>,
}

/// Every period from a column's first to its last.
pub struct Timeline {
    /// Where each starts, in the column's type or as a date.
    pub starts: Column,
    /// Each row's period. [`NO_ROW`] if it has none, or is out of sight.
    pub of_row: Vec<u32>,
    /// The name of the periods and their last moments, if they are longer than the column's own.
    pub merged: Option<(&'static str, Column)>,
}

fn is_years(column: &Column) -> bool {
    let is_a_year = |value: &i64| *value == NO_WHOLE || (1000..3000).contains(value);
    column.kind == Kind::Integer
        && has_word(&column.name, "year yr jahr année año")
        && column.wholes().iter().all(is_a_year)
}

fn is_at_a_weekend(moment: i64) -> bool {
    (moment - MONDAY).div_euclid(DAY).rem_euclid(7) >= 5
}

impl Timeline {
    /// `None` if the column is not of time, or has no steps that fit the room.
    pub fn of(column: &Column, room: Room) -> Option<Self> {
        let are_years = is_years(column);
        let values = match column.kind {
            Kind::Date | Kind::Datetime => widened(column, Kind::Datetime).wholes(),
            _ if are_years => column.wholes(),
            _ => return None,
        };
        let mut moments: Vec<i64> = values
            .iter()
            .copied()
            .filter(|value| *value != NO_WHOLE)
            .collect();
        moments.sort_unstable();
        moments.dedup();
        moments.get(1)?;
        let own = match are_years {
            true if moments.len() > 2 => Grain::Fixed {
                size: common_step(moments.iter().copied(), moments[0]),
                origin: moments[0],
            },
            true => Grain::Fixed { size: 1, origin: 0 },
            false => Grain::of(&moments, column.details.period),
        };
        let are_days = moments.iter().all(|moment| moment % DAY == 0);
        let are_workdays = matches!(own, Grain::Fixed { size: DAY, .. })
            && moments.len() >= 10
            && !moments.iter().copied().any(is_at_a_weekend);
        if let Some((low, high)) = room.zoom {
            // One past each end, so that a line runs out of the picture.
            let unit = if are_years { 1.0 } else { SECOND as f64 };
            let upto = |end: f64| moments.partition_point(|moment| (*moment as f64) < end * unit);
            moments =
                moments[upto(low).saturating_sub(1)..(upto(high) + 1).min(moments.len())].to_vec();
        }
        // Times at which things merely happened have no period of their own.
        let are_scattered = !are_days && !are_years && own.count(&moments) > 10 * moments.len();
        let (name, grain) = if own.count(&moments) <= room.most && !are_scattered {
            (None, own)
        } else {
            let most = if are_scattered {
                (moments.len() / 2).clamp(40, 400).min(room.most)
            } else {
                room.most
            };
            let fits = |(_, grain): &(&str, Grain)| {
                room.may_merge && !are_years && grain.count(&moments) <= most
            };
            ROUND
                .into_iter()
                .find(fits)
                .map(|(name, grain)| (Some(name), grain))?
        };
        let first = grain.number(moments[0]);
        let mut numbers: Vec<i64> = (first..).take(grain.count(&moments)).collect();
        numbers.retain(|number| {
            !(are_workdays && grain == own && is_at_a_weekend(grain.start(*number)))
        });
        let place = |value: &i64| {
            Some(*value)
                .filter(|value| *value != NO_WHOLE)
                .and_then(|value| numbers.binary_search(&grain.number(value)).ok())
        };
        let each = |moment: &dyn Fn(i64) -> i64| {
            numbers
                .iter()
                .map(|number| moment(*number))
                .collect::<Vec<_>>()
        };
        let starts = each(&|number| grain.start(number));
        let kind = if are_years {
            Kind::Integer
        } else if starts.iter().all(|start| start % DAY == 0) {
            Kind::Date
        } else {
            Kind::Datetime
        };
        let typed = |moments: Vec<i64>| {
            if are_years {
                Column::of_wholes(kind, moments)
            } else {
                widened(&Column::of_wholes(Kind::Datetime, moments), kind)
            }
        };
        let mut starts = typed(starts).named(&column.name);
        starts.details.period = Period::ALL
            .iter()
            .copied()
            .find(|period| Some(period.id()) == name)
            .or(column.details.period);
        Some(Self {
            starts,
            of_row: values
                .iter()
                .map(|value| place(value).map_or(NO_ROW, |at| at as u32))
                .collect(),
            merged: name.map(|name| (name, typed(each(&|number| grain.start(number + 1) - 1)))),
        })
    }

    /// How many of the periods no row lies in.
    pub fn empty(&self) -> usize {
        let mut is_empty = vec![true; self.starts.len()];
        for place in self.of_row.iter().filter(|place| **place != NO_ROW) {
            is_empty[*place as usize] = false;
        }
        is_empty.into_iter().filter(|is_empty| *is_empty).count()
    }
}
