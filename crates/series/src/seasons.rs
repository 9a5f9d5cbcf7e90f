//! Parts a series into its seasons and the rest.
//!
//! A period's seasonal effect is the mean departure from the trend at the same point of other
//! cycles. How fast old cycles are forgotten, how much neighbouring points are pooled, and how far
//! the effect is believed are all chosen by how well the other cycles predict each one.

use crate::averages::{centred, persistence};

/// The weight of a cycle, as a share of that of the next nearer one.
const MEMORIES: [f64; 4] = [1.0, 0.85, 0.7, 0.5];
/// Cycles further away than this are not looked at.
const MOST_CYCLES: usize = 30;
/// A season of at least so many periods may be smoothed over each of these spans.
const LONG_SEASON: f64 = 50.0;
const SPANS: [usize; 5] = [1, 3, 7, 15, 31];
/// The standard errors by which cycles must be alike. A weak season is shrunk, and does little
/// harm. A long one is tried in many ways, and a wandering level looks like it.
const EVIDENCE: f64 = 1.3;
const EVIDENCE_IF_LONG: f64 = 3.0;
/// A weight below this share of the best one's is not worth its work.
const NEGLIGIBLE: f64 = 0.05;

/// The scale on which the seasons add to the rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    Plain,
    /// Suits counts.
    Root,
    /// The seasons multiply.
    Log,
}

impl Scale {
    /// A value on this scale.
    pub fn to(self, value: f64) -> f64 {
        match self {
            Self::Plain => value,
            Self::Root => value.max(0.0).sqrt(),
            Self::Log => value.max(f64::MIN_POSITIVE).ln(),
        }
    }

    /// The value that a figure on this scale stands for.
    pub fn from(self, value: f64) -> f64 {
        match self {
            Self::Plain => value,
            Self::Root => value.max(0.0).powi(2),
            Self::Log => value.exp(),
        }
    }

    /// Those that the values allow.
    pub fn all_for(values: &[f64]) -> &'static [Self] {
        match stats::least(values.iter().copied()) {
            least if least > 0.0 => &[Self::Plain, Self::Root, Self::Log],
            0.0 => &[Self::Plain, Self::Root],
            _ => &[Self::Plain],
        }
    }

    /// The geometric mean of how much a step on this scale moves each value.
    fn stretch(self, values: &[f64]) -> f64 {
        let floor = if self == Self::Root {
            stats::mean(values) / 100.0
        } else {
            0.0
        };
        let mean_log = || {
            values
                .iter()
                .map(|value| value.max(floor).ln())
                .sum::<f64>()
                / values.len() as f64
        };
        match self {
            Self::Plain => 1.0,
            Self::Root => 2.0 * (mean_log() / 2.0).exp(),
            Self::Log => mean_log().exp(),
        }
    }
}

/// One season that a series has.
#[derive(Clone)]
pub struct Season {
    /// In periods. A year is not a whole number of days or of weeks.
    pub length: f64,
    /// For each period of the history, and then of the future.
    pub effects: Vec<f64>,
    /// The variance of an effect's own error, as a share of that of the noise.
    pub doubt: f64,
}

/// The seasons of a series, on one scale.
#[derive(Clone)]
pub struct Decomposition {
    pub scale: Scale,
    pub seasons: Vec<Season>,
    /// The squares of what other cycles do not predict, in the series' own units.
    misfit: f64,
}

/// Whether there is enough history to tell a season of this length from chance.
pub fn can_be_learned(length: f64, periods: usize) -> bool {
    let cycles = if length < LONG_SEASON { 1.5 } else { 1.9 };
    length >= 2.0 && periods as f64 >= (cycles * length).max(length + 4.0)
}

/// The likelihood of a sum of squares over that of the least one. Neighbouring periods are not
/// independent, so callers count fewer `periods` than there are.
fn odds(squares: f64, least: f64, periods: usize) -> f64 {
    ((least + 1e-24) / (squares + 1e-24)).powf(periods as f64 / 2.0)
}

/// For each period of the history and the future, the weighted sum of the values at the same point
/// of other cycles, and the sum of their weights.
fn in_other_cycles(values: &[f64], length: f64, memory: f64, all: usize) -> [Vec<f64>; 2] {
    let (mut sums, mut weights, count) = (vec![0.0; all], vec![0.0; all], values.len());
    let mut add = |to: usize, from: &[f64], weight: f64| {
        for ((sum, total), value) in sums[to..].iter_mut().zip(&mut weights[to..]).zip(from) {
            *sum += weight * value;
            *total += weight;
        }
    };
    let mut weight = 1.0;
    for cycles in 1..=MOST_CYCLES {
        let lag = (cycles as f64 * length).round() as usize;
        weight *= memory;
        if lag < all {
            add(lag, values, weight);
        }
        if lag < count {
            add(0, &values[lag..], weight);
        }
    }
    [sums, weights]
}

/// One way to work out a season, and how well it predicts the cycle that it leaves out.
struct Trial {
    memory: f64,
    pooled: Vec<f64>,
    /// The share of the effects that holds in other cycles.
    belief: f64,
    squares: f64,
    /// How many standard errors the likeness of the cycles is above none.
    evidence: f64,
}

fn trial(departures: &[f64], length: f64, memory: f64, span: usize) -> Trial {
    let pooled = centred(departures, span);
    let [sums, weights] = in_other_cycles(&pooled, length, memory, departures.len());
    let guesses = Vec::from_iter(
        sums.iter()
            .zip(weights)
            .map(|(sum, weight)| sum / weight.max(f64::MIN_POSITIVE)),
    );
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (shared, guessed, own) = (
        dot(&guesses, departures),
        dot(&guesses, &guesses),
        dot(departures, departures),
    );
    let belief = (shared / (guessed + 1e-24)).clamp(0.0, 1.0);
    let carried = persistence(departures) * persistence(&guesses);
    let independent = departures.len() as f64 * (1.0 - carried) / (1.0 + carried);
    let likeness = (shared / ((guessed * own).sqrt() + 1e-24)).clamp(0.0, 1.0 - 1e-12);
    Trial {
        memory,
        pooled,
        belief,
        squares: (own - 2.0 * belief * shared + belief * belief * guessed).max(0.0),
        // Each pair of cycles is counted from both sides.
        evidence: likeness * (independent / 2.0 / (1.0 - likeness * likeness)).sqrt(),
    }
}

fn trials(departures: &[f64], length: f64) -> Vec<Trial> {
    let suits =
        |span: &usize| *span == 1 || (length >= LONG_SEASON && *span as f64 <= length / 6.0);
    let mut trials = vec![];
    for span in SPANS.into_iter().filter(suits) {
        trials.extend(MEMORIES.map(|memory| trial(departures, length, memory, span)));
    }
    trials
}

impl Season {
    /// The mean of the trials, each by how well it did. `all` counts the future's periods too.
    fn of(trials: &[Trial], length: f64, all: usize) -> Self {
        let (least, count) = (
            stats::least(trials.iter().map(|each| each.squares)),
            trials[0].pooled.len(),
        );
        let shares = Vec::from_iter(
            trials
                .iter()
                .map(|each| odds(each.squares, least, count / 2)),
        );
        let total: f64 = shares.iter().filter(|share| **share >= NEGLIGIBLE).sum();
        let mut season = Self {
            length,
            effects: vec![0.0; all],
            doubt: 0.0,
        };
        for (each, share) in trials
            .iter()
            .zip(shares)
            .filter(|(_, share)| *share >= NEGLIGIBLE)
        {
            let [mut sums, mut weights] = in_other_cycles(&each.pooled, length, each.memory, all);
            for (at, own) in each.pooled.iter().enumerate() {
                sums[at] += own;
                weights[at] += 1.0;
            }
            let believed = share / total * each.belief;
            for (at, effect) in season.effects.iter_mut().enumerate() {
                // Further ahead than cycles are looked at, the last one repeats.
                if weights[at] == 0.0 {
                    let before = at - length.round() as usize;
                    (sums[at], weights[at]) = (sums[before], weights[before]);
                }
                *effect += believed * sums[at] / weights[at];
            }
            season.doubt += believed / weights[count / 2];
        }
        season
    }
}

impl Decomposition {
    fn on(scale: Scale, values: &[f64], lengths: &[f64], horizon: usize) -> Self {
        let mut rest = Vec::from_iter(values.iter().map(|value| scale.to(*value)));
        let (mut seasons, mut squares) = (vec![], vec![]);
        for length in lengths
            .iter()
            .filter(|length| can_be_learned(**length, values.len()))
        {
            let trend = centred(&rest, length.round() as usize);
            let departures =
                Vec::from_iter(rest.iter().zip(trend).map(|(value, trend)| value - trend));
            let trials = trials(&departures, *length);
            let best = trials
                .iter()
                .min_by(|a, b| a.squares.total_cmp(&b.squares))
                .expect("there are some");
            squares.push(best.squares);
            let needed = if *length < LONG_SEASON {
                EVIDENCE
            } else {
                EVIDENCE_IF_LONG
            };
            if best.evidence >= needed {
                let season = Season::of(&trials, *length, values.len() + horizon);
                for (value, effect) in rest.iter_mut().zip(&season.effects) {
                    *value -= effect;
                }
                seasons.push(season);
            }
        }
        let misfit = stats::least(squares) * scale.stretch(values).powi(2);
        Self {
            scale,
            seasons,
            misfit,
        }
    }

    /// One on each scale that is worth it, with its weight, the best first. `lengths` are those of
    /// the seasons that the series may have, the shortest first.
    pub fn all(values: &[f64], lengths: &[f64], horizon: usize) -> Vec<(f64, Self)> {
        let on = |scale: &Scale| Self::on(*scale, values, lengths, horizon);
        let mut all = Vec::from_iter(Scale::all_for(values).iter().map(on));
        if all.iter().all(|each| each.seasons.is_empty()) {
            return vec![(1.0, all.remove(0))];
        }
        all.sort_by(|a, b| a.misfit.total_cmp(&b.misfit));
        let least = all[0].misfit;
        let weighted = all
            .into_iter()
            .map(|each| (odds(each.misfit, least, values.len() / 5), each));
        weighted
            .filter(|(weight, _)| *weight >= NEGLIGIBLE)
            .collect()
    }

    /// The best one.
    pub fn of(values: &[f64], lengths: &[f64]) -> Self {
        let (_, best) = Self::all(values, lengths, 0).remove(0);
        best
    }

    /// That of all its seasons together.
    pub fn effect(&self, at: usize) -> f64 {
        self.seasons.iter().map(|season| season.effects[at]).sum()
    }

    /// The history without its seasons.
    pub fn adjusted(&self, values: &[f64]) -> Vec<f64> {
        let plain =
            |(at, value): (usize, &f64)| self.scale.from(self.scale.to(*value) - self.effect(at));
        values.iter().enumerate().map(plain).collect()
    }

    /// A value with the seasons of its period put back.
    pub fn seasoned(&self, at: usize, adjusted: f64) -> f64 {
        self.scale.from(self.scale.to(adjusted) + self.effect(at))
    }
}
