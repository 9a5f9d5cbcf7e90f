//! The numbers that a blend's trees ask about. A category becomes the mean of the target in it.

use crate::data::{Data, Feature};
use serde::{Deserialize, Serialize};
use stats::{mean, shuffled};

/// A category's mean starts as if from so many rows of the usual kind.
const PRIOR_ROWS: f64 = 8.0;
/// With more levels, or fewer rows in each, a row's own target would show in its level's mean.
const FEW_LEVELS: usize = 24;
const MANY_ROWS: usize = 20;
const INNER_FOLDS: usize = 5;
/// Of many classes, the first so many get a mean.
const MOST_MEANS: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Input {
    pub feature: usize,
    /// The number for each code. Empty if the feature is taken as it is.
    table: Vec<f64>,
}

/// Whether a category's training rows get their means from other rows only.
pub fn has_many_levels(levels: usize, rows: usize) -> bool {
    levels > 2 && (levels > FEW_LEVELS || rows < MANY_ROWS * levels)
}

impl Input {
    pub(super) fn values(&self, data: &Data) -> Vec<f64> {
        match &data.features[self.feature] {
            Feature::Number(values) => values.clone(),
            Feature::Category { codes, .. } if !self.table.is_empty() => codes
                .iter()
                .map(|code| self.table[usize::from(*code)])
                .collect(),
            other => (0..data.rows).map(|row| other.get(row)).collect(),
        }
    }
}

/// Each level's mean over the rows that count. One more stands for a level that is new.
fn means(codes: &[u16], levels: usize, wanted: &[f64], counts: impl Fn(usize) -> bool) -> Vec<f64> {
    let mut tallies = vec![(PRIOR_ROWS * mean(wanted), PRIOR_ROWS); levels + 1];
    for row in (0..codes.len()).filter(|row| counts(*row)) {
        let (sum, rows) = &mut tallies[usize::from(codes[row])];
        *sum += wanted[row];
        *rows += 1.0;
    }
    tallies.iter().map(|(sum, rows)| sum / rows).collect()
}

/// The inputs, and their values in the training rows.
pub(super) fn learn(data: &Data, wanted: &[f64], seed: u64) -> (Vec<Input>, Data) {
    let order = shuffled(data.rows, data.rows, seed);
    let fold_of = |row: usize| order[row] as usize % INNER_FOLDS;
    let (mut inputs, mut features) = (vec![], vec![]);
    let mut add = |feature: usize, table: Vec<f64>, values: Option<Vec<f64>>| {
        let input = Input { feature, table };
        features.push(Feature::Number(
            values.unwrap_or_else(|| input.values(data)),
        ));
        inputs.push(input);
    };
    for (at, feature) in data.features.iter().enumerate() {
        let &Feature::Category {
            ref codes,
            levels: levels @ 3..,
        } = feature
        else {
            add(at, vec![], None);
            continue;
        };
        let is_large = has_many_levels(levels, data.rows);
        for wanted in wanted.chunks(data.rows).take(MOST_MEANS) {
            let from_other_folds = || {
                let without =
                    |fold: usize| means(codes, levels, wanted, |row| fold_of(row) != fold);
                let tables = Vec::from_iter((0..INNER_FOLDS).map(without));
                (0..data.rows)
                    .map(|row| tables[fold_of(row)][usize::from(codes[row])])
                    .collect()
            };
            add(
                at,
                means(codes, levels, wanted, |_| true),
                is_large.then(from_other_folds),
            );
        }
        if is_large {
            let mut sizes = vec![0.0; levels + 1];
            for code in codes {
                sizes[usize::from(*code)] += 1.0;
            }
            // A new row is not among those that were counted, so no training row counts itself.
            let others = codes
                .iter()
                .map(|code| sizes[usize::from(*code)] - 1.0)
                .collect();
            add(at, sizes, Some(others));
        }
    }
    (
        inputs,
        Data {
            rows: data.rows,
            features,
        },
    )
}
