//! Support vector machines with a Gaussian kernel, each class against the rest.

use super::dense::{failed, fields_of, matrix, spread_out};
use crate::arithmetic::{probabilities, sigmoid};
use crate::cluster::squared_distance;
use crate::data::{Data, Target};
use crate::recipe::{Progress, Recipe};
use serde::{Deserialize, Serialize};
use smartcore::svm::Kernels;
use smartcore::svm::svc::{SVC, SVCParameters};
use smartcore::svm::svr::{SVR, SVRParameters};
use stats::Moments;

/// Errors this small, in deviations of the target, cost nothing.
const TUBE: f64 = 0.1;

/// Named as smartcore names them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Supports {
    instances: Vec<Vec<f64>>,
    w: Vec<f64>,
    b: f64,
}

impl Supports {
    fn score(&self, row: &[f64], gamma: f64) -> f64 {
        let near = |(vector, weight): (&Vec<f64>, &f64)| {
            weight * (-gamma * squared_distance(row, vector)).exp()
        };
        self.b + self.instances.iter().zip(&self.w).map(near).sum::<f64>()
    }
}

/// A fitted machine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    gamma: f64,
    outputs: Vec<Supports>,
    /// They turn a score into the target's units, or into log-odds.
    shift: f64,
    factor: f64,
}

/// Platt's scaling with no intercept, so that a row's class is still the side that it lies on.
fn steepness(scores: &[f64], target: &Target) -> f64 {
    let rows = target.values.len();
    let doubt = 1.0 / (rows as f64 / 2.0 + 2.0);
    let (mut low, mut high) = (0.01, 20.0);
    for _ in 0..30 {
        let middle = (low + high) / 2.0;
        let slope = |(at, score): (usize, &f64)| {
            score
                * (sigmoid(middle * score)
                    - target
                        .wanted(at % rows, at / rows)
                        .clamp(doubt, 1.0 - doubt))
        };
        *(if scores.iter().enumerate().map(slope).sum::<f64>() > 0.0 {
            &mut high
        } else {
            &mut low
        }) = middle;
    }
    low
}

impl Machine {
    /// Its gamma is scikit-learn's `scale`. A number is standardised first.
    pub(crate) fn fit(
        data: &Data,
        target: &Target,
        recipe: &Recipe,
        progress: Progress,
    ) -> Result<Self, String> {
        let values = spread_out(data);
        if values
            .iter()
            .chain(&target.values)
            .any(|value| value.abs() > 1e100 || value.is_nan())
        {
            return Err(
                "The values are too large to measure distances between. Take their \
                logarithm first."
                    .into(),
            );
        }
        let gamma =
            1.0 / (data.width() as f64 * Moments::of(&values).population_variance()).max(1e-12);
        let (x, kernel) = (matrix(values, data.rows)?, Kernels::rbf().with_gamma(gamma));
        if target.classes == 0 {
            let moments = Moments::of(&target.values);
            let (shift, factor) = (
                moments.mean,
                moments.population_variance().sqrt().max(f64::MIN_POSITIVE),
            );
            let y = Vec::from_iter(target.values.iter().map(|value| (value - shift) / factor));
            let parameters = SVRParameters::default()
                .with_c(recipe.c)
                .with_eps(TUBE)
                .with_kernel(kernel);
            let outputs = vec![fields_of(&SVR::fit(&x, &y, &parameters).map_err(failed)?)];
            return Ok(Self {
                gamma,
                outputs,
                shift,
                factor,
            });
        }
        let parameters = SVCParameters::default()
            .with_c(recipe.c)
            .with_kernel(kernel)
            .with_seed(Some(recipe.seed));
        let mut machine = Self {
            gamma,
            outputs: vec![],
            shift: 0.0,
            factor: 1.0,
        };
        for output in 0..target.outputs() {
            progress(output as f64 / target.outputs() as f64);
            let y = Vec::from_iter((0..data.rows).map(|row| target.wanted(row, output) as i32));
            machine.outputs.push(if y.contains(&0) && y.contains(&1) {
                fields_of(&SVC::fit(&x, &y, &parameters).map_err(failed)?)
            } else {
                Supports {
                    instances: vec![],
                    w: vec![],
                    b: f64::from(4 * y[0] - 2),
                }
            });
        }
        machine.factor = steepness(&machine.scores(data), target);
        Ok(machine)
    }

    fn scores(&self, data: &Data) -> Vec<f64> {
        let rows = spread_out(data);
        let of_output = |supports: &Supports| {
            Vec::from_iter(
                rows.chunks(data.width())
                    .map(|row| self.shift + self.factor * supports.score(row, self.gamma)),
            )
        };
        self.outputs.iter().flat_map(of_output).collect()
    }

    pub(crate) fn predict(&self, data: &Data, classes: usize) -> Vec<f64> {
        match classes {
            0 => self.scores(data),
            _ => probabilities(&self.scores(data), data.rows, self.outputs.len()),
        }
    }
}
