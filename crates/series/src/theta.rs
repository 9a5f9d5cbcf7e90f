//! The Theta method: a smoothed level that goes on at a share of the slope of the whole history.

use crate::fitting::{Noise, Trend, fit};
use crate::smoothing::averaged;

/// The shares of the slope that are tried. The classic method takes a half.
const SHARES: [f64; 3] = [0.5, 0.75, 1.0];
/// Steady growth is followed for at most this factor.
const MOST_GROWTH: f64 = 4.0;
/// The most weight that growth by a rate gets, beside growth by an amount.
const MOST_BY_RATE: f64 = 0.3;

/// Smooths the level that is left by a trend. `trend` gives, for a share of the slope and a period,
/// what it multiplies the level by and what it adds.
fn along(
    values: &[f64],
    noise: &Noise,
    horizon: usize,
    trend: &dyn Fn(f64, usize) -> (f64, f64),
) -> Vec<f64> {
    let tried = SHARES.map(|share| {
        let mut levels = vec![];
        for (at, value) in values.iter().enumerate() {
            let (factor, term) = trend(share, at);
            levels.push((value - term) / factor);
        }
        let fits = fit(&levels, Trend::NONE, noise);
        let best = stats::greatest(fits.iter().map(|fit| fit.log_weight));
        (share, best, averaged(&fits, 1).means[0])
    });
    let best = stats::greatest(tried.map(|(_, log_weight, _)| log_weight));
    let (mut sums, mut total) = (vec![0.0; horizon], 0.0);
    for (share, log_weight, level) in tried {
        let weight = ((log_weight - best) / 2.0).exp();
        for (sum, at) in sums.iter_mut().zip(values.len()..) {
            let (factor, term) = trend(share, at);
            *sum += weight * (level * factor + term);
        }
        total += weight;
    }
    sums.iter().map(|sum| sum / total).collect()
}

/// The forecast of a series that has no seasons. If it is above 0 throughout, this mixes growth by
/// an amount with growth by a rate.
pub fn theta(values: &[f64], noise: &Noise, horizon: usize) -> Vec<f64> {
    let times = Vec::from_iter((0..values.len()).map(|at| at as f64));
    let straight = stats::Line::through(&times, values);
    let by_amount = along(values, noise, horizon, &|share, at| {
        (1.0, share * straight.slope * at as f64)
    });
    if stats::least(values.iter().copied()) <= 0.0 {
        return by_amount;
    }
    let logs = Vec::from_iter(values.iter().map(|value| value.ln()));
    let curved = stats::Line::through(&times, &logs);
    // Measured from the middle, the factors multiply to 1, and the likelihoods can be compared.
    let (middle, count) = ((values.len() - 1) as f64 / 2.0, values.len() as f64);
    let by_rate = along(values, noise, horizon, &|share, at| {
        let rate = share * curved.slope;
        let most = rate * (count - middle) + MOST_GROWTH.ln();
        let growth = rate * (at as f64 - middle);
        (
            if rate > 0.0 { growth.min(most) } else { growth }.exp(),
            0.0,
        )
    });
    // A series that keeps to a straight line is not bent.
    let left = |line: &stats::Line| (1.0 - line.correlation.powi(2)).max(1e-12);
    let odds = left(&straight) / left(&curved);
    let weight = (odds / (1.0 + odds)).min(MOST_BY_RATE);
    by_amount
        .iter()
        .zip(by_rate)
        .map(|(amount, rate)| amount + weight * (rate - amount))
        .collect()
}
