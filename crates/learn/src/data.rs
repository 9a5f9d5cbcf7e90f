//! What models learn from. A category stays one column of codes, and acts as its one-hot columns
//! would.

use crate::arithmetic::{add_scaled, dot};
use serde::{Deserialize, Serialize};
use stats::pick;
use std::rc::Rc;

/// One column that a model learns from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Feature {
    Number(Vec<f64>),
    /// The code `levels` is a category that training never saw: all zeros.
    Category {
        codes: Vec<u16>,
        levels: usize,
    },
    /// Free text, which only a [blend](crate::blend) takes.
    Text(Vec<Rc<str>>),
}

pub(crate) const ONLY_BLENDS: &str = "only a blend is given text";

impl Feature {
    /// The number of one-hot columns that it stands for.
    pub fn width(&self) -> usize {
        if let Self::Category { levels, .. } = self {
            *levels
        } else {
            1
        }
    }

    /// A row's number, its category's code, or its text's length.
    pub fn get(&self, row: usize) -> f64 {
        match self {
            Self::Number(values) => values[row],
            Self::Category { codes, .. } => f64::from(codes[row]),
            Self::Text(texts) => texts[row].chars().count() as f64,
        }
    }

    /// The level that a category's effects are told against: the first that occurs. `None` for a
    /// number, and where some rows have no level, since those are then the reference.
    pub fn reference(&self) -> Option<usize> {
        let Self::Category { codes, levels } = self else {
            return None;
        };
        if codes.iter().any(|code| usize::from(*code) == *levels) {
            return None;
        }
        codes.iter().min().map(|code| usize::from(*code))
    }

    /// These rows of it.
    pub fn take(&self, rows: &[u32]) -> Self {
        match self {
            Self::Number(values) => Self::Number(pick(values, rows)),
            Self::Text(texts) => Self::Text(pick(texts, rows)),
            Self::Category { codes, levels } => Self::Category {
                codes: pick(codes, rows),
                levels: *levels,
            },
        }
    }
}

/// The features of some rows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Data {
    pub rows: usize,
    pub features: Vec<Feature>,
}

impl Data {
    /// The number of columns, with categories spread out.
    pub fn width(&self) -> usize {
        self.features.iter().map(Feature::width).sum()
    }

    /// These rows of it.
    pub fn take(&self, rows: &[u32]) -> Self {
        Self {
            rows: rows.len(),
            features: self
                .features
                .iter()
                .map(|feature| feature.take(rows))
                .collect(),
        }
    }

    /// Each feature with the position of its first one-hot column.
    pub fn placed(&self) -> impl Iterator<Item = (usize, &Feature)> {
        self.features.iter().scan(0, |next, feature| {
            Some((std::mem::replace(next, *next + feature.width()), feature))
        })
    }

    pub(crate) fn row_major(&self, rows: std::ops::Range<usize>) -> Vec<f64> {
        let mut values = vec![0.0; rows.len() * self.features.len()];
        for (at, feature) in self.features.iter().enumerate() {
            for (value, row) in values
                .iter_mut()
                .skip(at)
                .step_by(self.features.len())
                .zip(rows.clone())
            {
                *value = feature.get(row);
            }
        }
        values
    }

    /// `scores = X · weights + intercept`, where the intercept is the last weight.
    pub(crate) fn times(&self, weights: &[f64], scores: &mut [f64]) {
        scores.fill(weights[weights.len() - 1]);
        for (start, feature) in self.placed() {
            match feature {
                Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
                Feature::Number(values) => add_scaled(scores, values, weights[start]),
                Feature::Category { codes, levels } => {
                    let weights = &weights[start..start + levels];
                    for (score, code) in scores.iter_mut().zip(codes) {
                        *score += weights.get(*code as usize).unwrap_or(&0.0);
                    }
                }
            }
        }
    }

    /// `Xᵀ · diag(weights) · X`, where X ends in a column of ones, without ever building the
    /// one-hot matrix.
    pub(crate) fn cross_products(&self, weights: &[f64]) -> Vec<Vec<f64>> {
        let width = self.width();
        let mut matrix = vec![vec![0.0; width + 1]; width + 1];
        let mut set = |a: usize, b: usize, sum: f64| (matrix[a][b], matrix[b][a]) = (sum, sum);
        for (other, sum) in self.transposed_times(weights).into_iter().enumerate() {
            set(width, other, sum);
        }
        for (first, feature) in self.placed() {
            let codes = match feature {
                Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
                Feature::Category { codes, .. } => codes,
                Feature::Number(values) => {
                    let weighted: Vec<f64> = values
                        .iter()
                        .zip(weights)
                        .map(|(value, weight)| value * weight)
                        .collect();
                    for (other, sum) in self.transposed_times(&weighted).into_iter().enumerate() {
                        set(first, other, sum);
                    }
                    continue;
                }
            };
            for (second, other) in self.placed().filter(|(second, _)| *second >= first) {
                let Feature::Category {
                    codes: other_codes,
                    levels,
                } = other
                else {
                    continue;
                };
                let mut sums = vec![0.0; (feature.width() + 1) * (levels + 1)];
                for ((a, b), weight) in codes.iter().zip(other_codes).zip(weights) {
                    sums[*a as usize * (levels + 1) + *b as usize] += weight;
                }
                for (a, b) in (0..feature.width()).flat_map(|a| (0..*levels).map(move |b| (a, b))) {
                    set(first + a, second + b, sums[a * (levels + 1) + b]);
                }
            }
        }
        matrix
    }

    /// `Xᵀ · amounts`, then their sum.
    pub(crate) fn transposed_times(&self, amounts: &[f64]) -> Vec<f64> {
        let mut sums = vec![];
        for feature in &self.features {
            match feature {
                Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
                Feature::Number(values) => sums.push(dot(values, amounts)),
                Feature::Category { codes, levels } => {
                    // Two tallies a level, so that runs of one code do not wait on each other.
                    let mut tallies = vec![[0.0; 2]; levels + 1];
                    for (row, (code, amount)) in codes.iter().zip(amounts).enumerate() {
                        tallies[*code as usize][row & 1] += amount;
                    }
                    sums.extend(tallies[..*levels].iter().map(|[even, odd]| even + odd));
                }
            }
        }
        sums.push(amounts.iter().sum());
        sums
    }
}

/// What is to be predicted: numbers, or the places of classes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Target {
    /// Numbers, or the positions of classes.
    pub values: Vec<f64>,
    /// 0 for regression.
    pub classes: usize,
}

impl Target {
    /// These rows of it.
    pub fn take(&self, rows: &[u32]) -> Self {
        Self {
            values: pick(&self.values, rows),
            classes: self.classes,
        }
    }

    /// The number of rows in each class.
    pub fn class_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.classes];
        if self.classes > 0 {
            for class in &self.values {
                counts[*class as usize] += 1;
            }
        }
        counts
    }

    /// The values in one row of predictions.
    pub fn stride(&self) -> usize {
        self.classes.max(1)
    }

    /// The values that a model must learn: two classes need only one.
    pub(crate) fn outputs(&self) -> usize {
        if self.classes > 2 { self.classes } else { 1 }
    }

    /// What output `output` should be for a row.
    pub(crate) fn wanted(&self, row: usize, output: usize) -> f64 {
        if self.classes > 2 {
            f64::from(self.values[row] as usize == output)
        } else {
            self.values[row]
        }
    }

    /// A weight for each row; if balanced, every class has the same total.
    pub(crate) fn weights(&self, balanced: bool) -> Vec<f64> {
        if !balanced || self.classes == 0 {
            return vec![1.0; self.values.len()];
        }
        let counts = self.class_counts();
        let each =
            self.values.len() as f64 / counts.iter().filter(|count| **count > 0).count() as f64;
        self.values
            .iter()
            .map(|class| each / counts[*class as usize] as f64)
            .collect()
    }
}
