//! Exponential smoothing with no trend, a damped one or a straight one.
//!
//! No one setting is picked. A grid of them is fitted, and each counts by its likelihood. That is
//! steadier than an optimiser on short series, and the band then allows for not knowing the
//! setting.

use crate::fitting::{Fit, Noise, Trend, fit};

/// How much of the level's change the slope takes in.
const SLOPE_GAINS: [f64; 5] = [0.0, 0.03, 0.1, 0.25, 0.6];
const DAMPINGS: [f64; 4] = [0.8, 0.9, 0.97, 1.0];
/// No trend, and one that never changes, each start with the weight of so many other settings.
const SIMPLE_WEIGHT: f64 = 5.0;
/// A fit with less than this share of the weight is left out.
const NEGLIGIBLE: f64 = 1e-5;

/// For each period ahead, a forecast and its variance.
pub struct Spread {
    pub means: Vec<f64>,
    pub variances: Vec<f64>,
}

/// Some fits as one forecast.
pub fn averaged(fits: &[Fit], horizon: usize) -> Spread {
    let best = stats::greatest(fits.iter().map(|fit| fit.log_weight));
    let weights = Vec::from_iter(fits.iter().map(|fit| (fit.log_weight - best).exp()));
    let least = NEGLIGIBLE * weights.iter().sum::<f64>();
    let total: f64 = weights.iter().filter(|weight| **weight > least).sum();
    // Measured from near their mean, the squares keep their digits.
    let centre = fits[0].last.level;
    let (mut means, mut squares) = (vec![0.0; horizon], vec![0.0; horizon]);
    for (fit, weight) in fits
        .iter()
        .zip(weights)
        .filter(|(_, weight)| *weight > least)
    {
        for (ahead, (forecast, variance)) in fit.ahead(horizon).enumerate() {
            means[ahead] += weight / total * (forecast - centre);
            squares[ahead] += weight / total * (variance + (forecast - centre).powi(2));
        }
    }
    let variance = |(mean, squares): (&f64, f64)| (squares - mean * mean).max(0.0);
    Spread {
        variances: means.iter().zip(squares).map(variance).collect(),
        means: means.iter().map(|mean| centre + mean).collect(),
    }
}

/// The forecast of a series that has no seasons.
pub fn smoothed(values: &[f64], noise: &Noise, horizon: usize) -> Spread {
    let mut fits = vec![];
    let trends = DAMPINGS
        .into_iter()
        .flat_map(|damping| SLOPE_GAINS.map(|gain| Trend { gain, damping }));
    for trend in trends.chain([Trend::NONE]) {
        let is_simple = trend == Trend::NONE || trend == Trend::FIXED;
        for mut each in fit(values, trend, noise) {
            each.log_weight += if is_simple { SIMPLE_WEIGHT.ln() } else { 0.0 };
            fits.push(each);
        }
    }
    averaged(&fits, horizon)
}
