//! Series that are mostly zeros, by the method of Teunter, Syntetos and Babai: the chance that a
//! period has anything, and its size if it has, are smoothed apart.

use crate::path::Path;

/// Each is used for the chance and for the size, and the forecasts are weighted by their errors.
const GAINS: [f64; 5] = [0.01, 0.03, 0.07, 0.15, 0.3];
/// The share of periods that may lie above the band.
const ABOVE_THE_BAND: f64 = 0.035;

/// Whether over half of the values are 0, and none is below.
pub fn is_mostly_zeros(values: &[f64]) -> bool {
    let zeros = values.iter().filter(|value| **value == 0.0).count();
    2 * zeros > values.len() && values.iter().all(|value| *value >= 0.0)
}

struct Smoothed {
    chance: f64,
    size: f64,
    squares: f64,
}

fn smooth(values: &[f64], sizes: &[f64], gain: f64) -> Smoothed {
    let mut state = Smoothed {
        chance: sizes.len() as f64 / values.len() as f64,
        size: stats::mean(sizes),
        squares: f64::MIN_POSITIVE,
    };
    for value in values {
        state.squares += (value - state.chance * state.size).powi(2);
        state.chance += gain * (f64::from(*value != 0.0) - state.chance);
        if *value != 0.0 {
            state.size += gain * (value - state.size);
        }
    }
    state
}

/// The mean for each period ahead. The band runs from 0 to a size that is seldom passed.
pub fn intermittent(values: &[f64], horizon: usize) -> Path {
    let mut sizes = Vec::from_iter(values.iter().copied().filter(|value| *value != 0.0));
    if sizes.is_empty() {
        return Path::around(vec![0.0; horizon], &vec![0.0; horizon]);
    }
    let all = GAINS.map(|gain| smooth(values, &sizes, gain));
    let least = stats::least(all.iter().map(|each| each.squares));
    let weight = |each: &Smoothed| (least / each.squares).powf(values.len() as f64 / 2.0);
    let total: f64 = all.iter().map(weight).sum();
    let mean = |of: fn(&Smoothed) -> f64| {
        all.iter().map(|each| weight(each) * of(each)).sum::<f64>() / total
    };
    let forecast = mean(|each| each.chance * each.size);
    let chance = mean(|each| each.chance);
    let high = stats::quantile(&mut sizes, (1.0 - ABOVE_THE_BAND / chance).max(0.0));
    Path {
        forecast: vec![forecast; horizon],
        low: vec![stats::least(sizes).min(0.0); horizon],
        high: vec![high.max(forecast).max(0.0); horizon],
    }
}
