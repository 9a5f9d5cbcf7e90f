//! L2-penalised logistic regression, multinomial past two classes, by truncated Newton steps.

use crate::arithmetic::{add_scaled, dot, probabilities};
use crate::data::{Data, Feature, Target};
use crate::linear::Linear;
use crate::recipe::Progress;

/// Past these sizes the Hessian costs more to build than it saves.
const MOST_FEATURES_FOR_HESSIAN: usize = 40;
const WIDEST_HESSIAN: usize = 500;
const MOST_STEPS: usize = 100;
const TOLERANCE: f64 = 1e-7;

struct Problem<'a> {
    data: &'a Data,
    target: &'a Target,
    row_weights: &'a [f64],
    penalty: f64,
    /// The weights of one output, intercept included.
    span: usize,
}

impl Problem<'_> {
    fn scores(&self, weights: &[f64]) -> Vec<f64> {
        let mut scores = vec![0.0; self.data.rows * self.target.outputs()];
        for (scores, weights) in scores
            .chunks_mut(self.data.rows)
            .zip(weights.chunks(self.span))
        {
            self.data.times(weights, scores);
        }
        scores
    }

    /// The loss, and the probabilities as one run of rows for each output.
    fn evaluate(&self, weights: &[f64]) -> (f64, Vec<f64>) {
        let rows = self.data.rows;
        let classes = self.target.classes;
        let outputs = self.target.outputs();
        let by_row = probabilities(&self.scores(weights), rows, outputs);
        let surprise = |(row, class): (usize, &f64)| {
            -self.row_weights[row] * by_row[row * classes + *class as usize].max(1e-300).ln()
        };
        let size: f64 = weights
            .chunks(self.span)
            .map(|each| dot(&each[..self.span - 1], &each[..self.span - 1]))
            .sum();
        let loss = self
            .target
            .values
            .iter()
            .enumerate()
            .map(surprise)
            .sum::<f64>()
            + self.penalty * size / 2.0;
        (
            loss,
            (classes - outputs..classes)
                .flat_map(|class| by_row.iter().skip(class).step_by(classes).copied())
                .collect(),
        )
    }

    /// `Xᵀ · amounts` for each output, plus the penalty on `weights`.
    fn pull_back(&self, data: &Data, amounts: &[f64], weights: &[f64]) -> Vec<f64> {
        let output = |(amounts, weights): (&[f64], &[f64])| {
            let mut sums = data.transposed_times(amounts);
            add_scaled(&mut sums, &weights[..self.span - 1], self.penalty);
            sums
        };
        amounts
            .chunks(self.data.rows)
            .zip(weights.chunks(self.span))
            .flat_map(output)
            .collect()
    }

    fn hessian_times(&self, chances: &[f64], direction: &[f64]) -> Vec<f64> {
        let rows = self.data.rows;
        let mut moves = self.scores(direction);
        let mut average = vec![0.0; rows];
        for (moves, chances) in moves.chunks(rows).zip(chances.chunks(rows)) {
            for (average, (step, chance)) in average.iter_mut().zip(moves.iter().zip(chances)) {
                *average += step * chance;
            }
        }
        for (moves, chances) in moves.chunks_mut(rows).zip(chances.chunks(rows)) {
            for ((step, chance), (average, weight)) in moves
                .iter_mut()
                .zip(chances)
                .zip(average.iter().zip(self.row_weights))
            {
                *step = weight * chance * (*step - average);
            }
        }
        self.pull_back(self.data, &moves, direction)
    }

    /// Conjugate gradients on the Newton equations, preconditioned by the Hessian's diagonal.
    fn newton_step(&self, chances: &[f64], gradient: &[f64], diagonal: &[f64]) -> Vec<f64> {
        let eased = |residual: &[f64]| -> Vec<f64> {
            residual
                .iter()
                .zip(diagonal)
                .map(|(value, size)| value / size.max(1e-12))
                .collect()
        };
        // With two classes and few features, it is cheaper to form the Hessian once than to pass
        // over the rows each time.
        let is_small =
            self.data.features.len() <= MOST_FEATURES_FOR_HESSIAN && self.span <= WIDEST_HESSIAN;
        let hessian = if self.target.outputs() == 1 && is_small {
            let curvatures: Vec<f64> = chances
                .iter()
                .zip(self.row_weights)
                .map(|(chance, weight)| weight * chance * (1.0 - chance))
                .collect();
            let mut hessian = self.data.cross_products(&curvatures);
            for (at, row) in hessian.iter_mut().enumerate().take(self.span - 1) {
                row[at] += self.penalty;
            }
            Some(hessian)
        } else {
            None
        };
        let accuracy = if hessian.is_some() { 1e-4 } else { 0.1 };
        let mut step = vec![0.0; gradient.len()];
        let mut residual: Vec<f64> = gradient.iter().map(|slope| -slope).collect();
        let mut direction = eased(&residual);
        let mut left = dot(&residual, &direction);
        let enough = left * accuracy * accuracy;
        for _ in 0..250 {
            let bent = hessian.as_ref().map_or_else(
                || self.hessian_times(chances, &direction),
                |hessian| hessian.iter().map(|row| dot(row, &direction)).collect(),
            );
            let curvature = dot(&direction, &bent);
            if left <= enough || curvature <= 0.0 {
                break;
            }
            add_scaled(&mut step, &direction, left / curvature);
            add_scaled(&mut residual, &bent, -left / curvature);
            let mut next = eased(&residual);
            let now_left = dot(&residual, &next);
            add_scaled(&mut next, &direction, now_left / left);
            (direction, left) = (next, now_left);
        }
        step
    }
}

pub(crate) fn fit(
    data: &Data,
    target: &Target,
    row_weights: &[f64],
    c: f64,
    progress: Progress,
) -> Linear {
    let problem = Problem {
        data,
        target,
        row_weights,
        penalty: 1.0 / c,
        span: data.width() + 1,
    };
    let square = |feature: &Feature| match feature {
        Feature::Number(values) => {
            Feature::Number(values.iter().map(|value| value * value).collect())
        }
        category => category.clone(),
    };
    let squares = Data {
        rows: data.rows,
        features: data.features.iter().map(square).collect(),
    };
    let mut weights = vec![0.0; problem.span * target.outputs()];
    let (mut loss, mut chances) = problem.evaluate(&weights);
    let (ones, mut converged) = (vec![1.0; weights.len()], false);
    for _ in 0..MOST_STEPS {
        let per_row = |amount: &dyn Fn(usize, usize, f64) -> f64| -> Vec<f64> {
            let outputs = chances.chunks(data.rows).enumerate();
            outputs
                .flat_map(|(output, run)| {
                    run.iter()
                        .enumerate()
                        .map(move |(row, chance)| row_weights[row] * amount(row, output, *chance))
                })
                .collect()
        };
        let gradient = problem.pull_back(
            data,
            &per_row(&|row, output, chance| chance - target.wanted(row, output)),
            &weights,
        );
        let diagonal = problem.pull_back(
            &squares,
            &per_row(&|_, _, chance| chance * (1.0 - chance)),
            &ones,
        );
        // Scaled by the curvature, so that the features' units do not matter.
        let slope = (gradient
            .iter()
            .zip(&diagonal)
            .map(|(slope, size)| slope * slope / size.max(1e-12))
            .sum::<f64>()
            / data.rows as f64)
            .sqrt();
        progress((slope.ln() / TOLERANCE.ln()).clamp(0.0, 1.0));
        converged = slope < TOLERANCE * 100.0;
        if slope < TOLERANCE {
            break;
        }
        let step = problem.newton_step(&chances, &gradient, &diagonal);
        let better = (0..30)
            .map(|halvings| 0.5f64.powi(halvings))
            .find_map(|length| {
                let mut trial = weights.clone();
                add_scaled(&mut trial, &step, length);
                let (trial_loss, trial_chances) = problem.evaluate(&trial);
                (trial_loss < loss + 1e-4 * length * dot(&gradient, &step)).then_some((
                    trial,
                    trial_loss,
                    trial_chances,
                ))
            });
        let Some(better) = better else { break };
        (weights, loss, chances) = better;
    }
    let mut weights: Vec<Vec<f64>> = weights.chunks(problem.span).map(<[f64]>::to_vec).collect();
    if weights.len() > 1 {
        // Only the intercepts' differences matter; centring makes them unique.
        let centre = weights
            .iter()
            .map(|each| each[problem.span - 1])
            .sum::<f64>()
            / weights.len() as f64;
        for each in &mut weights {
            each[problem.span - 1] -= centre;
        }
    }
    Linear {
        weights,
        converged,
        ..Linear::default()
    }
}
