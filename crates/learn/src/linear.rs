//! A fitted linear model.

use crate::data::Data;
use serde::{Deserialize, Serialize};

/// A fitted linear or logistic model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Linear {
    /// For each output: one weight a one-hot column, then the intercept.
    pub weights: Vec<Vec<f64>>,
    /// Least squares only, in the order of the weights. A category's are of its differences from
    /// its [reference](crate::Feature::reference), and the intercept's is at those levels.
    /// Infinite where the rows cannot tell an effect from others.
    pub standard_errors: Vec<f64>,
    pub degrees_of_freedom: f64,
    pub collinear: bool,
    pub converged: bool,
}

impl Linear {
    /// One run of rows for each output.
    pub(crate) fn scores(&self, data: &Data) -> Vec<f64> {
        let mut scores = vec![0.0; data.rows * self.weights.len()];
        for (scores, weights) in scores.chunks_mut(data.rows.max(1)).zip(&self.weights) {
            data.times(weights, scores);
        }
        scores
    }
}
