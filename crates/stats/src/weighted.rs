//! Summaries of values that each stand for some of a population.

use crate::describe::Moments;

/// What a test of means needs to know of some values.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// The number of values.
    pub size: f64,
    /// The number of unweighted values that would tell as much, by Kish's rule.
    pub effective_size: f64,
    pub mean: f64,
    /// That of the values. NaN if there is only one.
    pub variance: f64,
    /// The square of the mean's standard error.
    pub uncertainty: f64,
}

impl Sample {
    /// That of the values which are present.
    pub fn of(values: &[f64]) -> Self {
        let moments = Moments::of(values);
        Self {
            size: moments.count,
            effective_size: moments.count,
            mean: moments.mean,
            variance: moments.variance(),
            uncertainty: moments.variance() / moments.count,
        }
    }

    /// With sampling weights, whose scale does not matter. Equal ones give [`Self::of`].
    pub fn weighted(values: &[f64], weights: &[f64]) -> Self {
        let pairs = || {
            values
                .iter()
                .zip(weights)
                .filter(|(value, _)| !value.is_nan())
        };
        let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
            pairs().map(|(value, weight)| term(*value, *weight)).sum()
        };
        let (size, total) = (pairs().count() as f64, sum(&|_, weight| weight));
        let rough = sum(&|value, weight| value * weight) / total;
        let mean = rough + sum(&|value, weight| (value - rough) * weight) / total;
        let correction = if size > 1.0 {
            size / (size - 1.0)
        } else {
            f64::NAN
        };
        Self {
            size,
            effective_size: 1.0 / sum(&|_, weight| (weight / total).powi(2)),
            mean,
            variance: correction * sum(&|value, weight| weight / total * (value - mean).powi(2)),
            uncertainty: correction
                * sum(&|value, weight| (weight / total * (value - mean)).powi(2)),
        }
    }
}

/// The standard error of a weighted share, given the sums of the squared weights of the rows that
/// are in it and that are not, each as a share of the squared total.
pub fn share_error(share: f64, inside: f64, outside: f64, rows: f64) -> f64 {
    (rows / (rows - 1.0) * (inside * (1.0 - share).powi(2) + outside.max(0.0) * share.powi(2)))
        .sqrt()
}

/// The value at which the running weight reaches `share` of the whole. Exactly between two values
/// it is their mean, so that equal weights give the usual median.
pub fn weighted_quantile(values: &[f64], weights: &[f64], share: f64) -> f64 {
    const SLACK: f64 = 1e-12;
    let pairs = values.iter().copied().zip(weights.iter().copied());
    let mut pairs = Vec::from_iter(pairs.filter(|(value, _)| !value.is_nan()));
    pairs.sort_unstable_by(|(a, _), (b, _)| a.total_cmp(b));
    let total: f64 = pairs.iter().map(|(_, weight)| weight).sum();
    let first_past = |goal: f64| {
        let mut below = 0.0;
        let found = pairs.iter().find(|(_, weight)| {
            below += weight;
            below > goal * total
        });
        found.or(pairs.last()).map_or(f64::NAN, |(value, _)| *value)
    };
    first_past(share - SLACK).midpoint(first_past(share + SLACK))
}
