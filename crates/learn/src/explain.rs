//! What any model leans on, found by changing its input.

use crate::data::{Data, Feature, Target};
use crate::metrics::score;
use crate::model::Model;
use serde::{Deserialize, Serialize};
use stats::{mean, quantile, shuffled};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dependence {
    pub feature: usize,
    /// Values of the feature, or its levels, each with the mean prediction when every row has it.
    pub curve: Vec<[f64; 2]>,
}

/// How far the score falls when one feature's values are shuffled among the rows.
pub fn permutation_importance(
    model: &Model,
    data: &Data,
    target: &Target,
    feature: usize,
    intact: f64,
    repeats: usize,
    seed: u64,
) -> f64 {
    let mut changed = data.clone();
    let fall = |repeat: usize| {
        changed.features[feature] =
            data.features[feature].take(&shuffled(data.rows, data.rows, seed + repeat as u64));
        intact - score(target, &model.predict(&changed))
    };
    mean(&(0..repeats).map(fall).collect::<Vec<_>>())
}

/// For a classifier, the curve is of the probability of `class`.
pub fn partial_dependence(model: &Model, data: &Data, feature: usize, class: usize) -> Dependence {
    const POINTS: usize = 10;
    let grid: Vec<f64> = match &data.features[feature] {
        Feature::Text(_) => vec![],
        Feature::Number(values) => {
            let mut values = values.clone();
            let mut grid: Vec<f64> = (0..POINTS)
                .map(|at| quantile(&mut values, 0.02 + 0.96 * at as f64 / (POINTS - 1) as f64))
                .collect();
            grid.dedup();
            // Where most rows share one value, the quantiles leave a gap that a line would hide.
            let (low, high) = (grid[0], grid[grid.len() - 1]);
            if grid.len() < POINTS / 2 {
                values.retain(|value| (low..=high).contains(value));
                values.sort_unstable_by(f64::total_cmp);
                values.dedup();
                grid = (0..POINTS)
                    .filter_map(|at| {
                        values
                            .get(at * values.len().saturating_sub(1) / (POINTS - 1))
                            .copied()
                    })
                    .collect();
                grid.dedup();
            }
            grid
        }
        Feature::Category { codes, levels } => {
            let mut common = Vec::from_iter((0..=*levels as u16).map(|level| (0usize, level)));
            for code in codes {
                common[usize::from(*code)].0 += 1;
            }
            common.pop();
            stats::sort_by_whole(&mut common, |(count, _)| -(*count as i64));
            common
                .iter()
                .take(6)
                .map(|(_, level)| f64::from(*level))
                .collect()
        }
    };
    let mut changed = data.clone();
    let point = |value: f64| {
        match &mut changed.features[feature] {
            Feature::Number(values) => values.fill(value),
            Feature::Category { codes, .. } => codes.fill(value as u16),
            Feature::Text(_) => {}
        }
        [
            value,
            mean(
                &model
                    .predict(&changed)
                    .into_iter()
                    .skip(class)
                    .step_by(model.classes.max(1))
                    .collect::<Vec<_>>(),
            ),
        ]
    };
    Dependence {
        feature,
        curve: grid.into_iter().map(point).collect(),
    }
}
