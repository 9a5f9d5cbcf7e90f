//! A shift and a stretch, learned from a column.

use notebook::steps::Scaling;
use serde::{Deserialize, Serialize};
use stats::{Moments, extent, quantiles};

/// Subtracts a centre, and divides by a spread.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scaler {
    pub centre: f64,
    pub spread: f64,
}

impl Scaler {
    /// It changes nothing.
    pub const NONE: Self = Self {
        centre: 0.0,
        spread: 1.0,
    };

    /// From the values that are present.
    pub fn learn(values: &[f64], method: Scaling) -> Self {
        let (centre, spread) = match method {
            Scaling::Standard => {
                let moments = Moments::of(values);
                (moments.mean, moments.population_variance().sqrt())
            }
            Scaling::MinMax => {
                let (low, high) = extent(values.iter().copied());
                (low, high - low)
            }
            Scaling::Robust => {
                let [low, median, high] = quantiles(values, [0.25, 0.5, 0.75]);
                (median, high - low)
            }
        };
        Self {
            centre,
            spread: if spread > 0.0 { spread } else { 1.0 },
        }
    }

    /// This scaling followed by another.
    pub fn followed_by(self, next: Self) -> Self {
        Self {
            centre: self.undo(next.centre),
            spread: self.spread * next.spread,
        }
    }

    /// A scaled value in its first units.
    pub fn undo(self, value: f64) -> f64 {
        value * self.spread + self.centre
    }

    /// The values, scaled.
    pub fn apply(self, values: &[f64]) -> Vec<f64> {
        values
            .iter()
            .map(|value| (value - self.centre) / self.spread)
            .collect()
    }
}
