//! Naive Bayes: smartcore's Gaussian model for numbers and its categorical one for categories, multiplied together.

use crate::stats::Moments;
use crate::{Data, Feature, Target, softmax};
use serde::{Deserialize, Serialize};
use smartcore::error::Failed;
use smartcore::linalg::basic::matrix::DenseMatrix;
use smartcore::naive_bayes::categorical::CategoricalNB;
use smartcore::naive_bayes::gaussian::GaussianNB;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bayes {
    log_priors: Vec<f64>,
    /// For each feature and class: the mean and variance of a number, or the log-probability of each level.
    likelihoods: Vec<Vec<Vec<f64>>>,
}

impl Bayes {
    pub(crate) fn fit(data: &Data, target: &Target, balance: bool) -> Result<Self, Failed> {
        let labels: Vec<u32> = target.values.iter().map(|class| *class as u32).collect();
        let variance = |feature: &Feature| {
            if let Feature::Number(values) = feature { Moments::of(values).population_variance() } else { 0.0 }
        };
        // scikit-learn's smoothing, which keeps a feature that is constant in one class usable.
        let smoothing = (data.features.iter().map(variance).fold(0.0, f64::max) * 1e-9).max(f64::MIN_POSITIVE);
        let likelihood = |feature: &Feature| -> Result<Vec<Vec<f64>>, Failed> {
            let mut by_class = vec![vec![]; target.classes];
            match feature {
                Feature::Number(values) => {
                    let fitted = GaussianNB::fit(
                        &DenseMatrix::new(data.rows, 1, values.clone(), true)?,
                        &labels,
                        Default::default(),
                    )?;
                    for (at, class) in fitted.classes().iter().enumerate() {
                        by_class[*class as usize] =
                            vec![fitted.theta()[at][0], fitted.var()[at][0].max(0.0) + smoothing];
                    }
                }
                Feature::Category { codes, .. } => {
                    let codes =
                        DenseMatrix::new(data.rows, 1, codes.iter().map(|code| u32::from(*code)).collect(), true)?;
                    let fitted = CategoricalNB::fit(&codes, &labels, Default::default())?;
                    by_class
                        .iter_mut()
                        .zip(&fitted.feature_log_prob()[0])
                        .for_each(|(slot, levels)| slot.clone_from(levels));
                }
            }
            Ok(by_class)
        };
        let prior = |count: usize| (if balance { count.min(1) } else { count } as f64).ln();
        let likelihoods = data.features.iter().map(likelihood).collect::<Result<_, _>>()?;
        Ok(Self { log_priors: target.class_counts().into_iter().map(prior).collect(), likelihoods })
    }

    pub(crate) fn predict(&self, data: &Data) -> Vec<f64> {
        let classes = self.log_priors.len();
        let mut scores = self.log_priors.repeat(data.rows);
        for (feature, by_class) in data.features.iter().zip(&self.likelihoods) {
            for (class, learned) in by_class.iter().enumerate().filter(|(_, learned)| !learned.is_empty()) {
                let run = scores.iter_mut().skip(class).step_by(classes);
                match feature {
                    Feature::Number(values) => {
                        let (mean, variance, spread) = (learned[0], learned[1], learned[1].ln());
                        run.zip(values).for_each(|(score, value)| {
                            *score -= (spread + ((value - mean).powi(2) / variance).min(1e100)) / 2.0
                        });
                    }
                    Feature::Category { codes, .. } => {
                        run.zip(codes).for_each(|(score, code)| *score += learned.get(*code as usize).unwrap_or(&0.0))
                    }
                }
            }
        }
        scores.chunks_mut(classes).for_each(softmax);
        scores
    }
}
