//! Least squares and ridge regression, with standard errors.

use crate::arithmetic::{add_scaled, dot};
use crate::covariance::Reduced;
use crate::data::{Data, Feature, ONLY_BLENDS};
use crate::directions::{Directions, per_unit};
use crate::linear::Linear;
use stats::Precise;

/// A fit is corrected from its residuals if it is this badly conditioned, or has so few values
/// that this costs nothing.
const NEEDS_REFINING: f64 = 1e4;
const FEW_VALUES: usize = 20_000;
const REFINEMENTS: usize = 2;
/// An effect with more than this share of itself in a flat direction cannot be told from others.
const ENTANGLED: f64 = 1e-4;

/// Minimises `‖y − Xw‖² / n + l2·|w|²`. Collinear columns share their weight, as in scikit-learn.
pub fn fit(data: &Data, y: &[f64], l2: f64) -> Result<Linear, String> {
    let reduced = Reduced::new(data, y, l2)?;
    let directions = Directions::of(data, y, &reduced, l2)?;
    let mut in_units = vec![0.0; reduced.means.len()];
    for direction in &directions.varying {
        add_scaled(&mut in_units, &direction.vector, direction.weight);
    }
    let mut weights = per_unit(&in_units, &directions.units);
    weights.push(reduced.y_mean - dot(&weights, &reduced.means));
    if directions.condition() > NEEDS_REFINING || data.rows * data.features.len() <= FEW_VALUES {
        for _ in 0..REFINEMENTS {
            let step = correction(data, y, l2, &weights, &reduced.means, &directions);
            add_scaled(&mut weights, &step, 1.0);
        }
    }
    let mut model = Linear {
        weights: vec![weights],
        converged: true,
        degrees_of_freedom: data.rows as f64 - directions.varying.len() as f64 - 1.0,
        ..Linear::default()
    };
    if l2 == 0.0 {
        let spreads: Vec<f64> = effects(data, &reduced.means)
            .iter()
            .map(|effect| spread(effect, &directions))
            .collect();
        let (of_intercept, of_columns) = spreads.split_last().expect("there is an intercept");
        model.collinear = of_columns.iter().any(|spread| spread.is_infinite());
        if model.degrees_of_freedom > 0.0 {
            let fitted = model.scores(data);
            let errors: f64 = fitted
                .iter()
                .zip(y)
                .map(|(fitted, y)| (fitted - y).powi(2))
                .sum();
            let noise =
                (errors / model.degrees_of_freedom / data.rows as f64).max(f64::MIN_POSITIVE);
            let all = of_columns.iter().copied().chain([1.0 + of_intercept]);
            model.standard_errors = all.map(|spread| (spread * noise).sqrt()).collect();
        }
    }
    Ok(model)
}

fn residuals(data: &Data, y: &[f64], weights: &[f64]) -> Vec<f64> {
    let residual = |row: usize| {
        let mut left = Precise::default();
        left.add(y[row]);
        left.add(-weights[weights.len() - 1]);
        for (at, feature) in data.placed() {
            match feature {
                Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
                Feature::Number(values) => left.add_product(-weights[at], values[row]),
                Feature::Category { codes, levels } if usize::from(codes[row]) < *levels => {
                    left.add(-weights[at + usize::from(codes[row])]);
                }
                Feature::Category { .. } => {}
            }
        }
        left.value()
    };
    (0..data.rows).map(residual).collect()
}

/// What to add to the weights and the intercept, worked out from the rows as they were given.
fn correction(
    data: &Data,
    y: &[f64],
    l2: f64,
    weights: &[f64],
    means: &[f64],
    directions: &Directions,
) -> Vec<f64> {
    let (residuals, rows) = (residuals(data, y, weights), data.rows as f64);
    let mut total = Precise::default();
    let mut sums = vec![Precise::default(); means.len()];
    for (row, residual) in residuals.iter().enumerate() {
        total.add(*residual);
        for (at, feature) in data.placed() {
            match feature {
                Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
                Feature::Number(values) => sums[at].add_product(values[row], *residual),
                Feature::Category { codes, levels } if usize::from(codes[row]) < *levels => {
                    sums[at + usize::from(codes[row])].add(*residual);
                }
                Feature::Category { .. } => {}
            }
        }
    }
    let slope = |(at, mut sum): (usize, Precise)| {
        sum.add_product(-means[at], total.value());
        (sum.value() / rows - l2 * weights[at]) / directions.units[at]
    };
    let slopes: Vec<f64> = sums.into_iter().enumerate().map(slope).collect();
    let mut in_units = vec![0.0; means.len()];
    for each in &directions.varying {
        add_scaled(
            &mut in_units,
            &each.vector,
            dot(&each.vector, &slopes) / each.deviation.powi(2),
        );
    }
    let mut step = per_unit(&in_units, &directions.units);
    step.push(total.value() / rows - dot(&step, means));
    step
}

/// A sum of weights, as each one's position and factor.
type Effect = Vec<(usize, f64)>;

/// What is reported for each column, and then what the intercept takes from the target's mean.
fn effects(data: &Data, means: &[f64]) -> Vec<Effect> {
    let mut all = vec![];
    let mut intercept: Effect = means.iter().copied().enumerate().collect();
    for (first, feature) in data.placed() {
        let reference = feature.reference().map(|level| (first + level, -1.0));
        intercept.extend(reference);
        for at in first..first + feature.width() {
            all.push([(at, 1.0)].into_iter().chain(reference).collect());
        }
    }
    all.push(intercept);
    all
}

/// An effect's variance, times the rows, for noise of variance 1.
fn spread(effect: &Effect, directions: &Directions) -> f64 {
    let parts = || {
        effect
            .iter()
            .map(|(at, factor)| (*at, factor / directions.units[*at]))
    };
    let along = |vector: &[f64]| parts().map(|(at, part)| part * vector[at]).sum::<f64>();
    let length = parts().map(|(_, part)| part * part).sum::<f64>().sqrt();
    if directions
        .flat
        .iter()
        .any(|vector| along(vector).abs() > ENTANGLED * length)
    {
        return f64::INFINITY;
    }
    let varying = directions.varying.iter();
    varying
        .map(|each| (along(&each.vector) / each.deviation).powi(2))
        .sum()
}
