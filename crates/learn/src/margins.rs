//! Prediction intervals, from the errors that models made on rows which they had not seen.

use serde::{Deserialize, Serialize};

/// The share of new rows that an interval is meant to hold.
pub const COVERAGE: f64 = 0.9;
/// Errors differ with the size of the prediction, so they are kept apart in bands of so many rows.
const ROWS_IN_A_BAND: usize = 150;
const MOST_BANDS: usize = 12;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Band {
    /// Its highest prediction.
    top: f64,
    below: f64,
    above: f64,
}

/// How far below and above a prediction the actual value may lie.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Margins {
    bands: Vec<Band>,
    /// No interval reaches below 0 if no actual value did.
    floor: f64,
}

impl Margins {
    /// Conformal quantiles of the errors. `None` if the rows are too few to have them.
    pub fn learn(actual: &[f64], predicted: &[f64]) -> Option<Self> {
        let mut order = Vec::from_iter(0..actual.len());
        order.sort_by(|a, b| predicted[*a].total_cmp(&predicted[*b]));
        let count = (order.len() / ROWS_IN_A_BAND).clamp(1, MOST_BANDS);
        let band = |at: usize| {
            let rows = &order[at * order.len() / count..(at + 1) * order.len() / count];
            let errors = stats::sorted(&Vec::from_iter(
                rows.iter().map(|row| actual[*row] - predicted[*row]),
            ));
            let outside = (((errors.len() + 1) as f64 * (1.0 - COVERAGE) / 2.0 + 1e-9) as usize)
                .checked_sub(1)?;
            Some(Band {
                top: predicted[rows[rows.len() - 1]],
                below: errors[outside].min(0.0),
                above: errors[errors.len() - 1 - outside].max(0.0),
            })
        };
        let is_never_negative = actual.iter().all(|value| *value >= 0.0);
        Some(Self {
            bands: (0..count).map(band).collect::<Option<_>>()?,
            floor: if is_never_negative {
                0.0
            } else {
                f64::NEG_INFINITY
            },
        })
    }

    /// The low and the high end for a prediction.
    pub fn around(&self, predicted: f64) -> [f64; 2] {
        let at = self.bands.partition_point(|band| band.top < predicted);
        let band = &self.bands[at.min(self.bands.len() - 1)];
        [
            (predicted + band.below).max(self.floor.min(predicted)),
            predicted + band.above,
        ]
    }
}
