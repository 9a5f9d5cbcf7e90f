//! Finds how a table's times are spaced, and the periods that suit them.

use crate::calendar::{Calendar, start_of, units};
use crate::moments::{Moment, Moments};
use notebook::clock::DAY;
use notebook::forecasting::{Periods, Unit};
use notebook::steps::Frequency;
use notebook::{Result, refuse};
use std::collections::HashMap;

/// Events over at least so many days go by months. That is when a yearly season can be told.
const MONTHS_FROM: i64 = 700;
const DAYS_FROM: i64 = 10;
/// Periods are not made longer, to have fewer empty ones, if fewer than this would be left.
const FEWEST_PERIODS: f64 = 8.0;

/// How a table's times are spaced.
pub struct Rhythm {
    /// The periods that hold at most one time each. `None` if even hours hold several.
    pub own: Option<Calendar>,
    /// Whether nearly every such period has a time.
    pub is_even: bool,
    /// Whether a time usually has as many rows as the one before.
    pub is_steady: bool,
    /// Whether its rows are things that happened, and not readings of a series.
    pub are_events: bool,
}

fn share<T>(all: &[T], test: impl Fn(&T) -> bool) -> f64 {
    all.iter().filter(|each| test(each)).count() as f64 / all.len().max(1) as f64
}

/// The commonest value, and of equals the least.
fn mode(values: impl Iterator<Item = i64>) -> i64 {
    let mut counts: HashMap<i64, usize> = HashMap::new();
    for value in values {
        *counts.entry(value).or_default() += 1;
    }
    let commonest = counts
        .into_iter()
        .max_by_key(|(value, count)| (*count, -value));
    commonest.map_or(1, |(value, _)| value)
}

fn divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { divisor(b, a % b) }
}

/// The units from one period to the next, given those between the times.
fn stride(steps: &[i64]) -> i64 {
    let usual = mode(steps.iter().copied().filter(|step| *step > 0));
    // A weekly figure comes a day early before a holiday.
    let keeps_to_it =
        |step: &i64| *step > usual / 2 && (step + usual / 6) % usual <= 2 * (usual / 6);
    if share(steps, keeps_to_it) >= 0.85 {
        usual
    } else {
        steps.iter().copied().fold(0, divisor).max(1)
    }
}

fn keeps_to_months(pairs: &[[Moment; 2]], steps: &[i64]) -> bool {
    let days = Vec::from_iter(
        pairs
            .iter()
            .map(|[a, b]| (b.tick - a.tick) as f64 / DAY as f64)
            .zip(steps),
    );
    let is_four_weekly = days.len() > 2 && share(&days, |(days, _)| *days == 28.0) >= 0.85;
    !is_four_weekly
        && share(&days, |(days, months)| {
            (days - 30.44 * **months as f64).abs() <= 6.0
        }) >= 0.8
}

/// The longest periods that seldom hold two times.
fn own_calendar(pairs: &[[Moment; 2]]) -> Option<Calendar> {
    let (unit, stride) = [Unit::Month, Unit::Day, Unit::Hour]
        .into_iter()
        .find_map(|unit| {
            let steps = Vec::from_iter(
                pairs
                    .iter()
                    .map(|[a, b]| units(unit, b.tick) - units(unit, a.tick)),
            );
            let suits = share(&steps, |step| *step == 0) <= 0.1
                && (unit != Unit::Month || keeps_to_months(pairs, &steps));
            suits.then(|| (unit, stride(&steps)))
        })?;
    let ticks = || pairs.iter().map(|[_, moment]| moment.tick);
    let within = |tick: i64| tick - start_of(unit, units(unit, tick));
    let is_near_the_end = |[_, moment]: &[Moment; 2]| {
        start_of(unit, units(unit, moment.tick) + 1) - moment.tick <= 4 * DAY
    };
    let keeps_its_day = share(pairs, |[a, b]| within(a.tick) == within(b.tick)) > 0.8;
    let mut periods = Periods {
        named_at: mode(ticks().map(within)),
        ..Calendar::plain(unit, stride).0
    };
    if unit == Unit::Month
        && share(pairs, is_near_the_end) >= 0.8
        && !(keeps_its_day && periods.named_at < 28 * DAY && stride < 12)
    {
        periods.named_at = 30 * DAY + periods.named_at % DAY;
    }
    if stride > 1 {
        // The usual time is in the middle of its period, so that one which is early stays in it.
        periods.named_after = stride / 2;
        periods.origin =
            mode(ticks().map(|tick| units(unit, tick).rem_euclid(stride))) - stride / 2;
    }
    Some(Calendar(periods))
}

/// Those of some places in a cycle that are not empty too often for it to be chance. `counts` has
/// the cycles in which each had a time.
fn open_among(counts: &[usize], cycles: f64) -> Vec<bool> {
    let most = counts.iter().copied().max().unwrap_or(0);
    let open = Vec::from_iter(counts.iter().map(|count| count * 50 > most));
    let (seen, places) = (
        counts.iter().sum::<usize>() as f64,
        open.iter().filter(|is_open| **is_open).count(),
    );
    let by_chance = (1.0 - seen / places as f64 / cycles)
        .max(0.0)
        .powf(cycles - 1.0);
    if places >= 2 && cycles > 1.5 && by_chance < 0.01 {
        open
    } else {
        vec![true; counts.len()]
    }
}

/// The same days or hours, without the days of the week and the hours of the day that have no rows.
fn without_closed(calendar: Calendar, moments: &Moments) -> Calendar {
    let per_day = match (calendar.0.unit, calendar.0.stride) {
        (Unit::Day, 1) => 1,
        (Unit::Hour, 1) => 24,
        _ => return calendar,
    };
    let mut slots = Vec::from_iter(moments.all().map(|moment| calendar.slot(moment.tick)));
    slots.dedup();
    stats::sort_by_whole(&mut slots, |slot| *slot);
    slots.dedup();
    let (mut weekdays, mut hours) = ([0; 7], vec![0; per_day as usize]);
    let days = slots.chunk_by(|a, b| a.div_euclid(per_day) == b.div_euclid(per_day));
    for day in days {
        weekdays[day[0].div_euclid(per_day).rem_euclid(7) as usize] += 1;
        for slot in day {
            hours[slot.rem_euclid(per_day) as usize] += 1;
        }
    }
    let weeks = (slots[slots.len() - 1] - slots[0] + 1) as f64 / (7 * per_day) as f64;
    let (hours, weekdays) = (
        open_among(&hours, weekdays.iter().sum::<usize>() as f64),
        open_among(&weekdays, weeks),
    );
    let is_open =
        |slot: &i64| weekdays[(slot / per_day) as usize] && hours[(slot % per_day) as usize];
    let open = Vec::from_iter((0..7 * per_day).filter(is_open));
    if open.len() as i64 == 7 * per_day {
        return calendar;
    }
    Calendar(Periods {
        cycle: 7 * per_day,
        open,
        ..calendar.0
    })
}

/// The share of the periods within each group's span that have a time, and how many there are in
/// the longest.
fn filling(calendar: &Calendar, moments: &Moments) -> (f64, f64) {
    let (mut filled, mut all, mut longest) = (0, 0, 0);
    for own in &moments.0 {
        let mut periods =
            Vec::from_iter(own.iter().filter_map(|moment| calendar.period(moment.tick)));
        periods.dedup();
        let span = periods.last().map_or(0, |last| last - periods[0] + 1);
        (filled, all, longest) = (filled + periods.len(), all + span, longest.max(span));
    }
    (filled as f64 / all as f64, longest as f64)
}

/// Whether each value is near the one before, as a weight is and the size of an order is not.
fn carries_on(pairs: &[[Moment; 2]]) -> bool {
    let [before, after] =
        [0, 1].map(|side| Vec::from_iter(pairs.iter().map(|pair| pair[side].mean())));
    stats::Line::through(&before, &after).correlation > 0.6
}

impl Rhythm {
    pub fn of(moments: &Moments, counts_steps: bool) -> Self {
        let pairs = moments.pairs();
        let own = match counts_steps {
            true => Some(Calendar::plain(Unit::Step, 1)),
            false => own_calendar(&pairs).map(|calendar| without_closed(calendar, moments)),
        };
        let is_even = match &own {
            Some(calendar) => filling(calendar, moments).0 >= 0.5,
            None => {
                let usual = mode(pairs.iter().map(|[a, b]| b.tick - a.tick));
                share(&pairs, |[a, b]| {
                    (b.tick - a.tick - usual).abs() <= usual / 5
                }) >= 0.7
            }
        };
        let is_steady = share(&pairs, |[a, b]| a.rows == b.rows) >= 0.7;
        let are_events = !is_steady || (!is_even && !carries_on(&pairs));
        Self {
            own,
            is_even,
            is_steady,
            are_events,
        }
    }

    fn is_finer(&self, calendar: &Calendar) -> bool {
        self.own.as_ref().is_some_and(|own| {
            calendar.days() < own.days() && (self.is_even || own.0.unit != calendar.0.unit)
        })
    }

    /// The table's own periods, if they are as long as these.
    fn or_own(&self, calendar: Calendar, moments: &Moments) -> Calendar {
        let is_alike = |own: &&Calendar| {
            own.days() == calendar.days()
                && (self.is_even || own.0.stride > 1 || own.0.unit == Unit::Month)
        };
        match self.own.as_ref().filter(is_alike) {
            Some(own) => own.clone(),
            None => without_closed(calendar, moments),
        }
    }

    fn automatic(&self, moments: &Moments) -> Calendar {
        let (first, last) = moments.span();
        let shortest = match ((last - first) / DAY, &self.own) {
            (_, Some(own)) if own.0.unit == Unit::Step || (self.is_even && self.is_steady) => {
                return own.clone();
            }
            _ if self.is_even && self.is_steady => Frequency::Hour,
            (MONTHS_FROM.., _) => Frequency::Month,
            (DAYS_FROM.., _) => Frequency::Day,
            _ => Frequency::Hour,
        };
        let longer = Frequency::ALL[shortest as usize..]
            .iter()
            .filter(|each| **each != Frequency::WorkingDay);
        let all = longer
            .filter_map(|each| Calendar::of(*each))
            .filter(|calendar| !self.is_finer(calendar));
        let mut chosen = None;
        for calendar in all.map(|calendar| self.or_own(calendar, moments)) {
            let (filled, periods) = filling(&calendar, moments);
            if chosen.is_none() || periods >= FEWEST_PERIODS {
                chosen = Some(calendar);
            }
            // An empty period of events is a zero, and one of readings is only a guess.
            if filled >= if self.are_events { 0.2 } else { 0.6 } {
                break;
            }
        }
        chosen
            .or(self.own.clone())
            .expect("only its own periods rule out years")
    }

    /// The periods to forecast by.
    pub fn calendar(&self, asked: Frequency, moments: &Moments, time: &str) -> Result<Calendar> {
        let Some(calendar) = Calendar::of(asked) else {
            return Ok(self.automatic(moments));
        };
        if let Some(own) = &self.own {
            if own.0.unit == Unit::Step {
                refuse!(
                    "“{time}” holds numbers and not dates, so it has no {asked}. Set “By” to \
                     automatic."
                );
            }
            if self.is_finer(&calendar) {
                refuse!(
                    "“{time}” goes by {}, which cannot be split into {asked}. Choose longer \
                     periods.",
                    own.plural()
                );
            }
        }
        Ok(match asked {
            Frequency::Day | Frequency::WorkingDay => calendar,
            _ => self.or_own(calendar, moments),
        })
    }
}
