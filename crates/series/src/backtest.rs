//! Forecasts from points in the past, each with only what was known by then.

use crate::averages::{bridged, persistence};
use crate::blend::Method;
use crate::naive::Guess;
use crate::path::Path;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// No round learns from fewer periods.
const FEWEST_LEARNED: usize = 5;
/// With fewer periods to check, no verdict is given.
const FEWEST_CHECKED: usize = 5;
/// Short horizons get more rounds, until about so many forecasts are checked.
const CHECKS: usize = 48;
const ROUNDS: (usize, usize) = (6, 24);
/// The chance of calling a forecast better when it is not.
const LEVEL: f64 = 0.05;
/// The rounds' errors count beside the method's own band as one round beside so many.
const TRUST_IN_THE_BAND: f64 = 8.0;
/// The limits of what the rounds can ask of the band's width.
const NARROWEST: f64 = 0.85;
const WIDEST: f64 = 2.0;

/// A forecast from a point in the past.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Round {
    /// The position of the first period that it had not seen.
    pub start: usize,
    pub path: Path,
}

/// How a guess did in the same rounds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rival {
    pub guess: Guess,
    /// Its mean absolute error.
    pub error: f64,
    /// Whether the forecast did better by more than chance allows.
    pub is_beaten: bool,
    /// Whether it did so itself.
    pub wins: bool,
}

/// How a method would have done.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Backtest {
    pub rounds: Vec<Round>,
    /// How many periods the longest round looks ahead.
    pub horizon: usize,
    /// How many periods were forecast at least once.
    pub periods: usize,
    /// The mean absolute error.
    pub error: f64,
    /// The share of true values inside the rounds' bands.
    pub inside: f64,
    /// The seasonal naive guess comes first, or with no season the last value.
    pub rivals: Vec<Rival>,
}

/// Where the rounds start, and how far they look.
fn schedule(periods: usize, lengths: &[f64], horizon: usize) -> (Vec<usize>, usize) {
    // If the history allows, every round has seen the shortest season as the forecast has.
    let seasons = lengths
        .first()
        .into_iter()
        .flat_map(|length| [2.0, 1.5, 1.0].map(|cycles| (cycles * length).ceil() as usize));
    let for_seasons = seasons
        .into_iter()
        .find(|needed| needed + FEWEST_CHECKED <= periods);
    let earliest = for_seasons
        .unwrap_or(0)
        .max(periods.div_ceil(2))
        .max(FEWEST_LEARNED);
    let room = periods.saturating_sub(earliest);
    let horizon = horizon.min(room.div_ceil(2)).max(1);
    let wanted = (CHECKS / horizon).clamp(ROUNDS.0, ROUNDS.1);
    let stride = room.div_ceil(wanted).clamp(1, horizon);
    let first = earliest.max(periods.saturating_sub(wanted * stride));
    ((first..periods).step_by(stride).collect(), horizon)
}

/// The absolute errors of some forecasts, each with the position of its period.
fn errors<'a>(
    values: &[f64],
    forecasts: impl Iterator<Item = (usize, &'a Vec<f64>)>,
) -> Vec<(usize, f64)> {
    let each = forecasts.flat_map(|(start, forecast)| (start..).zip(forecast));
    let all = each.map(|(at, forecast)| (at, (values[at] - forecast).abs()));
    all.filter(|(_, error)| !error.is_nan()).collect()
}

fn mean_error(errors: &[(usize, f64)]) -> f64 {
    errors.iter().map(|(_, error)| error).sum::<f64>() / errors.len() as f64
}

/// For each period, by how much the first errors are the smaller.
fn gains(own: &[(usize, f64)], theirs: &[(usize, f64)]) -> Vec<f64> {
    let mut by_period: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
    for ((at, own), (_, theirs)) in own.iter().zip(theirs) {
        by_period.entry(*at).or_default().push(theirs - own);
    }
    by_period.values().map(|each| stats::mean(each)).collect()
}

/// Whether the gains are to one side of 0 by more than chance allows. A run of like gains counts as
/// fewer than it has.
fn is_clear(gains: &[f64]) -> bool {
    let (count, spread) = (gains.len() as f64, stats::Moments::of(gains).deviation());
    // Measured on few values, persistence comes out too low by about this.
    let carried = (persistence(gains) + 1.0 / count).min(0.95);
    let independent = (count * (1.0 - carried) / (1.0 + carried)).max(2.0);
    let score = stats::mean(gains) * independent.sqrt() / (spread + 1e-12);
    gains.len() >= FEWEST_CHECKED && stats::t_test_p(score, independent + 1.0) / 2.0 < LEVEL
}

impl Backtest {
    /// `None` if the history is too short. `progress` is told the share that is done.
    pub(crate) fn of(
        method: Method,
        values: &[f64],
        lengths: &[f64],
        horizon: usize,
        progress: &mut dyn FnMut(f64),
    ) -> Option<Self> {
        let (mut starts, horizon) = schedule(values.len(), lengths, horizon);
        starts.retain(|start| stats::present(&values[..*start]).count() >= FEWEST_LEARNED);
        let mut rounds = vec![];
        for start in &starts {
            progress(rounds.len() as f64 / starts.len() as f64);
            let path = method.path(
                &values[..*start],
                lengths,
                horizon.min(values.len() - start),
            );
            rounds.push(Round {
                start: *start,
                path,
            });
        }
        let own = errors(
            values,
            rounds
                .iter()
                .map(|round| (round.start, &round.path.forecast)),
        );
        own.first()?;
        let rival = |guess: Guess| {
            let points = |round: &Round| {
                guess.points(&bridged(&values[..round.start]), round.path.forecast.len())
            };
            let all = Vec::from_iter(rounds.iter().map(points));
            let theirs = errors(values, starts.iter().copied().zip(&all));
            let (gains, error) = (gains(&own, &theirs), mean_error(&theirs));
            let (is_clear, gain) = (is_clear(&gains), stats::mean(&gains));
            Rival {
                guess,
                error,
                is_beaten: is_clear && gain > 0.0 && mean_error(&own) < error,
                wins: is_clear && gain < 0.0,
            }
        };
        let seasonal = lengths
            .iter()
            .filter(|length| **length <= starts[0] as f64)
            .map(|length| rival(Guess::of_season(*length)));
        let best = seasonal.min_by(|a, b| a.error.total_cmp(&b.error));
        let rivals = best
            .into_iter()
            .chain([Guess::Last, Guess::Average].map(rival))
            .collect();
        let mut test = Self {
            horizon,
            periods: gains(&own, &own).len(),
            error: mean_error(&own),
            inside: 0.0,
            rivals,
            rounds,
        };
        let misses = test.misses(values);
        test.inside =
            misses.iter().filter(|miss| **miss <= 1.0).count() as f64 / misses.len() as f64;
        Some(test)
    }

    /// Each error, as a share of the band's reach on its side.
    fn misses(&self, values: &[f64]) -> Vec<f64> {
        let mut misses = vec![];
        for Round { start, path } in &self.rounds {
            for (ahead, forecast) in path.forecast.iter().enumerate() {
                let error = values[start + ahead] - forecast;
                let end = if error > 0.0 {
                    path.high[ahead]
                } else {
                    path.low[ahead]
                };
                misses.push(error.abs() / ((end - forecast).abs() + 1e-12));
            }
        }
        misses.retain(|miss| !miss.is_nan());
        misses
    }

    /// By how much the band must be wider, or may be narrower, to go by the rounds too.
    pub(crate) fn widening(&self, values: &[f64]) -> f64 {
        let needed = stats::quantile(&mut self.misses(values), 0.95).clamp(NARROWEST, WIDEST);
        let rounds = self.periods as f64 / self.horizon as f64;
        let trust = rounds / (rounds + TRUST_IN_THE_BAND);
        1.0 + trust * (needed - 1.0)
    }

    /// Whether it checked enough periods to tell anything.
    pub fn is_long_enough(&self) -> bool {
        self.periods >= FEWEST_CHECKED
    }

    /// Whether the forecast beat every guess by more than chance allows.
    pub fn is_reliable(&self) -> bool {
        self.rivals.iter().all(|rival| rival.is_beaten)
    }

    pub(crate) fn scaled(mut self, unit: f64) -> Self {
        for round in &mut self.rounds {
            round.path = std::mem::take(&mut round.path).map(|_, value| value * unit);
        }
        for rival in &mut self.rivals {
            rival.error *= unit;
        }
        self.error *= unit;
        self
    }
}
