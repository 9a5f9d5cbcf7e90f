//! Principal components, from smartcore's decomposition of the covariances.

use crate::arithmetic::dot;
use crate::covariance::{covariance, eigen};
use crate::data::Data;
use serde::{Deserialize, Serialize};

/// Principal components.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pca {
    means: Vec<f64>,
    /// Each points the way of its largest loading, as in scikit-learn.
    pub components: Vec<Vec<f64>>,
    /// The share of the variance along each component.
    pub shares: Vec<f64>,
}

impl Pca {
    /// Finds the first so many.
    pub fn fit(data: &Data, components: usize) -> Result<Self, String> {
        let (means, matrix) = covariance(data);
        let mut pairs = eigen(&matrix)?;
        let total = pairs
            .iter()
            .map(|(variance, _)| variance)
            .sum::<f64>()
            .max(f64::MIN_POSITIVE);
        pairs.truncate(components);
        let oriented = |(_, vector): &(f64, Vec<f64>)| {
            let largest = vector.iter().fold(0.0f64, |largest, value| {
                if value.abs() > largest.abs() + 1e-12 {
                    *value
                } else {
                    largest
                }
            });
            vector
                .iter()
                .map(|value| value * largest.signum())
                .collect()
        };
        Ok(Self {
            means,
            components: pairs.iter().map(oriented).collect(),
            shares: pairs
                .iter()
                .map(|(variance, _)| variance.max(0.0) / total)
                .collect(),
        })
    }

    /// One column for each component.
    pub fn project(&self, data: &Data) -> Vec<Vec<f64>> {
        let column = |component: &Vec<f64>| {
            let mut scores = vec![0.0; data.rows];
            data.times(
                &[component.as_slice(), &[-dot(component, &self.means)]].concat(),
                &mut scores,
            );
            scores
        };
        self.components.iter().map(column).collect()
    }
}
