//! Fills the gaps of a series.

use crate::averages::{bridged, centred, median};
use crate::seasons::{Decomposition, can_be_learned};

/// A first guess looks so many cycles to each side.
const CYCLES: usize = 3;

/// Straight lines, bent by what the same points of nearby cycles have.
fn roughly_filled(values: &[f64], lengths: &[f64]) -> Vec<f64> {
    let (count, (least, most)) = (values.len(), stats::extent(values.iter().copied()));
    let (mut rest, mut effects) = (values.to_vec(), vec![0.0; count]);
    for length in lengths
        .iter()
        .filter(|length| can_be_learned(**length, count))
    {
        let trend = centred(&bridged(&rest), length.round() as usize);
        let departures = Vec::from_iter(rest.iter().zip(trend).map(|(value, trend)| value - trend));
        for at in 0..count {
            let lags = (1..=CYCLES).map(|cycles| (cycles as f64 * length).round() as usize);
            let others = lags.flat_map(|lag| [at.wrapping_sub(lag), at + lag]);
            let mut known =
                Vec::from_iter(others.filter_map(|other| departures.get(other).copied()));
            known.retain(|departure| !departure.is_nan());
            let effect = if known.is_empty() {
                0.0
            } else {
                median(&mut known)
            };
            (rest[at], effects[at]) = (rest[at] - effect, effects[at] + effect);
        }
    }
    let rest = bridged(&rest);
    let guess = |at: usize| (rest[at] + effects[at]).clamp(least, most);
    (0..count)
        .map(|at| {
            if values[at].is_nan() {
                guess(at)
            } else {
                values[at]
            }
        })
        .collect()
}

/// The values with each gap filled from its neighbours and its season.
pub fn filled(values: &[f64], lengths: &[f64]) -> Vec<f64> {
    if !values.iter().any(|value| value.is_nan()) {
        return values.to_vec();
    }
    let mut whole = roughly_filled(values, lengths);
    // The guesses shape the season that corrects them, so one pass is not enough.
    for _ in 0..2 {
        let parted = Decomposition::of(&whole, lengths);
        let mut adjusted = parted.adjusted(&whole);
        let gaps = || (0..values.len()).filter(|at| values[*at].is_nan());
        for at in gaps() {
            adjusted[at] = f64::NAN;
        }
        let adjusted = bridged(&adjusted);
        for at in gaps() {
            whole[at] = parted.seasoned(at, adjusted[at]);
        }
    }
    whole
}
