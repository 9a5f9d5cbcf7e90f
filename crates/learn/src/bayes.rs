//! Naive Bayes: Gaussian for numbers and categorical for categories, multiplied together.

use crate::arithmetic::softmax;
use crate::data::{Data, Feature, ONLY_BLENDS, Target};
use serde::{Deserialize, Serialize};
use stats::{Moments, pick};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bayes {
    log_priors: Vec<f64>,
    /// For each feature and class: the mean and variance of a number, or the log-probability of
    /// each level.
    likelihoods: Vec<Vec<Vec<f64>>>,
}

impl Bayes {
    pub(crate) fn fit(data: &Data, target: &Target, balance: bool) -> Self {
        let mut members = vec![vec![]; target.classes];
        for (class, row) in target.values.iter().zip(0..) {
            members[*class as usize].push(row);
        }
        let variance = |feature: &Feature| {
            if let Feature::Number(values) = feature {
                Moments::of(values).population_variance()
            } else {
                0.0
            }
        };
        // scikit-learn's smoothing, which keeps a feature that is constant in one class usable.
        let smoothing =
            (data.features.iter().map(variance).fold(0.0, f64::max) * 1e-9).max(f64::MIN_POSITIVE);
        let likelihood = |feature: &Feature, rows: &[u32]| match feature {
            _ if rows.is_empty() => vec![],
            Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
            Feature::Number(values) => {
                let moments = Moments::of(&pick(values, rows));
                vec![moments.mean, moments.population_variance() + smoothing]
            }
            Feature::Category { codes, levels } => {
                let mut counts = vec![1.0; levels + 1];
                for row in rows {
                    counts[codes[*row as usize] as usize] += 1.0;
                }
                counts[..*levels]
                    .iter()
                    .map(|count| (count / (rows.len() + levels) as f64).ln())
                    .collect()
            }
        };
        Self {
            log_priors: members
                .iter()
                .map(|rows| {
                    (if balance {
                        rows.len().min(1)
                    } else {
                        rows.len()
                    } as f64)
                        .ln()
                })
                .collect(),
            likelihoods: data
                .features
                .iter()
                .map(|feature| {
                    members
                        .iter()
                        .map(|rows| likelihood(feature, rows))
                        .collect()
                })
                .collect(),
        }
    }

    pub(crate) fn predict(&self, data: &Data) -> Vec<f64> {
        let classes = self.log_priors.len();
        let mut scores = self.log_priors.repeat(data.rows);
        for (feature, by_class) in data.features.iter().zip(&self.likelihoods) {
            for (class, learned) in by_class
                .iter()
                .enumerate()
                .filter(|(_, learned)| !learned.is_empty())
            {
                let run = scores.iter_mut().skip(class).step_by(classes);
                match feature {
                    Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
                    Feature::Number(values) => {
                        let (mean, variance, spread) = (learned[0], learned[1], learned[1].ln());
                        for (score, value) in run.zip(values) {
                            *score -=
                                (spread + ((value - mean).powi(2) / variance).min(1e100)) / 2.0;
                        }
                    }
                    Feature::Category { codes, .. } => {
                        for (score, code) in run.zip(codes) {
                            *score += learned.get(*code as usize).unwrap_or(&0.0);
                        }
                    }
                }
            }
        }
        for each in scores.chunks_mut(classes) {
            softmax(each);
        }
        scores
    }
}
