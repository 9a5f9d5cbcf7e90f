//! Finds the estimates, by Newton's method.

use super::design::Design;
use super::family::Family;
use crate::matrix::{NOTHING_LEFT, Symmetric};
use stats::Precise;

const MOST_STEPS: usize = 100;
/// A step that would lower the deviance by less than this is the last.
const SETTLED: f64 = 1e-11;
/// A column repeats others if they leave less than this share of its variation. NIST's hardest
/// problem, which has an answer, leaves a thousand times more.
const REPEATED: f64 = 1e-18;
/// Where an estimate has no end, its variance grows e-fold with each step.
const STILL_GROWING: f64 = 1.5;

/// What is to be fitted. The outcomes must not all be the same.
pub struct Problem {
    pub design: Design,
    pub family: Family,
    pub outcomes: Vec<f64>,
    /// Their mean is 1.
    pub weights: Vec<f64>,
    /// Added to each row's score: the logarithm of its exposure, or 0.
    pub offsets: Vec<f64>,
}

/// Whether a column has an estimate.
#[derive(Clone, Debug, PartialEq)]
pub enum Standing {
    Estimated,
    /// It can be worked out from these earlier columns. With none, it is 0 in every row.
    Repeats(Vec<usize>),
    /// The fit gets better for ever as it grows: the outcomes are separated.
    Unbounded,
}

/// The estimates, and what their errors are worked out from.
pub(super) struct Fit {
    pub estimates: Vec<f64>,
    pub standings: Vec<Standing>,
    pub scores: Vec<f64>,
    pub deviance: f64,
    /// The covariance of the estimates, for outcomes of the family's own variance.
    pub bread: Symmetric,
    /// Each column's variance, as a multiple of what it would be if it were unrelated to the rest.
    pub inflation: Vec<f64>,
}

impl Problem {
    pub(super) fn rows(&self) -> usize {
        self.outcomes.len()
    }

    fn scores(&self, estimates: &[f64]) -> Vec<f64> {
        let mut entries = vec![];
        let score = |row: usize| {
            self.design.row(row, &mut entries);
            let mut score = Precise::from(self.offsets[row]);
            for (column, value) in &entries {
                score.add_product(estimates[*column], *value);
            }
            score.value()
        };
        (0..self.rows()).map(score).collect()
    }

    pub(super) fn deviance(&self, scores: &[f64]) -> f64 {
        let of_row =
            |row: usize| self.weights[row] * self.family.deviance(self.outcomes[row], scores[row]);
        (0..self.rows()).map(of_row).sum()
    }

    /// The best estimates that have nothing but an intercept.
    pub(super) fn baseline(&self) -> (Vec<f64>, Vec<f64>) {
        let sum = |values: &[f64], change: fn(f64) -> f64| -> f64 {
            values
                .iter()
                .zip(&self.weights)
                .map(|(value, weight)| change(*value) * weight)
                .sum()
        };
        let mean = sum(&self.outcomes, |outcome| outcome) / sum(&self.offsets, f64::exp);
        let mut estimates = vec![0.0; self.design.width()];
        estimates[0] = match self.family {
            Family::Linear => mean,
            Family::Logistic => (mean / (1.0 - mean)).ln(),
            Family::Poisson => mean.ln(),
        };
        let scores = self
            .offsets
            .iter()
            .map(|offset| offset + estimates[0])
            .collect();
        (estimates, scores)
    }

    /// The weighted products of the columns, and last of the residuals that a step should remove.
    fn products(&self, scores: &[f64]) -> Symmetric {
        let (width, mut entries) = (self.design.width(), vec![]);
        let mut products = Symmetric::new(width + 1);
        for (row, score) in scores.iter().enumerate() {
            let variance = self.family.variance(*score);
            self.design.row(row, &mut entries);
            entries.push((
                width,
                self.family.residual(self.outcomes[row], *score) / variance,
            ));
            products.add_outer(&entries, (self.weights[row] * variance).sqrt());
        }
        products
    }

    /// The estimates after a step, which is halved until it does not make the fit worse.
    fn stepped(&self, fit: &mut Fit, step: &[f64]) {
        for size in (0..40).map(|halvings| 0.5f64.powi(halvings)) {
            let estimates = Vec::from_iter(
                fit.estimates
                    .iter()
                    .zip(step)
                    .map(|(now, step)| now + size * step),
            );
            let scores = self.scores(&estimates);
            let deviance = self.deviance(&scores);
            if deviance <= fit.deviance * (1.0 + 1e-9) {
                (fit.estimates, fit.scores, fit.deviance) = (estimates, scores, deviance);
                return;
            }
        }
    }

    pub(super) fn fit(&self) -> Fit {
        let width = self.design.width();
        // One step from nothing solves a linear problem, with no rounding of the outcomes.
        let (estimates, scores) = match self.family {
            Family::Linear => (vec![0.0; width], vec![0.0; self.rows()]),
            _ => self.baseline(),
        };
        let mut fit = Fit {
            estimates,
            standings: vec![Standing::Estimated; width],
            deviance: self.deviance(&scores),
            scores,
            bread: Symmetric::new(width),
            inflation: vec![],
        };
        let (mut growing, mut is_settled) = (vec![], false);
        for steps in 0..MOST_STEPS {
            let mut products = self.products(&fit.scores);
            let before = products.clone();
            let variation = sweep(&mut products, &mut fit.standings, steps == 0);
            let swept = Vec::from_iter(
                fit.standings
                    .iter()
                    .map(|each| *each == Standing::Estimated),
            );
            let bread = products.swept_inverse(&swept);
            growing = (0..width)
                .filter(|at| bread.value(*at, *at) > STILL_GROWING * fit.bread.value(*at, *at))
                .collect();
            fit.inflation = (0..width)
                .map(|at| bread.value(at, at) * variation[at])
                .collect();
            fit.bread = bread;
            let step = Vec::from_iter((0..width).map(|at| {
                if swept[at] {
                    products.value(at, width)
                } else {
                    0.0
                }
            }));
            self.stepped(&mut fit, &step);
            if self.family == Family::Linear {
                let (left, whole) = (products.value(width, width), before.value(width, width));
                fit.deviance = if left > whole * 1e-29 { left } else { 0.0 };
                return fit;
            }
            // One more step shows whether the variances have stopped growing.
            if is_settled {
                break;
            }
            is_settled = (0..width)
                .map(|at| step[at] * before.value(at, width))
                .sum::<f64>()
                < SETTLED;
        }
        let is_perfect = self.family == Family::Logistic && fit.deviance < 1e-6;
        for (at, standing) in fit.standings.iter_mut().enumerate() {
            if *standing == Standing::Estimated && (is_perfect || growing.contains(&at)) {
                *standing = Standing::Unbounded;
            }
        }
        fit
    }
}

/// Sweeps the columns that have an estimate, and gives each one's variation about its mean. The
/// first time, it finds those that repeat others.
fn sweep(products: &mut Symmetric, standings: &mut [Standing], is_first: bool) -> Vec<f64> {
    let diagonal = |products: &Symmetric| {
        Vec::from_iter((0..products.size()).map(|at| products.value(at, at)))
    };
    let sizes = diagonal(products);
    products.sweep(0);
    let variation = diagonal(products);
    for at in 1..standings.len() {
        let left = products.value(at, at);
        if standings[at] != Standing::Estimated {
            continue;
        }
        if is_first && left <= (sizes[at] * NOTHING_LEFT).max(variation[at] * REPEATED) {
            let varies = variation[at] > sizes[at] * NOTHING_LEFT;
            let matters = |other: &usize| match other {
                0 => sizes[at] > 0.0 && !varies,
                _ => {
                    varies
                        && products.value(at, *other).powi(2) * variation[*other]
                            > 1e-10 * variation[at]
                }
            };
            let earlier = (0..at).filter(|other| standings[*other] == Standing::Estimated);
            standings[at] = Standing::Repeats(earlier.filter(matters).collect());
        } else if left > sizes[at] * 1e-30 {
            products.sweep(at);
        } else {
            standings[at] = Standing::Unbounded;
        }
    }
    variation
}
