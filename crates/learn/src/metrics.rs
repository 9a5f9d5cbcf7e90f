//! How good predictions are, as scikit-learn defines it.

use crate::data::Target;
use serde::{Deserialize, Serialize};
use stats::{Moments, ranks};

/// How far predicted numbers are from the actual ones.
#[derive(Clone, Copy, Debug)]
pub struct Errors {
    pub r2: f64,
    pub rmse: f64,
    pub mae: f64,
}

impl Errors {
    /// Compares them row by row.
    pub fn of(actual: &[f64], predicted: &[f64]) -> Self {
        let average = |size: fn(f64) -> f64| {
            actual
                .iter()
                .zip(predicted)
                .map(|(a, p)| size(a - p))
                .sum::<f64>()
                / actual.len() as f64
        };
        let squared = average(|gap| gap * gap);
        let variance = Moments::of(actual).population_variance();
        Self {
            r2: if variance > 0.0 {
                1.0 - squared / variance
            } else {
                f64::NAN
            },
            rmse: squared.sqrt(),
            mae: average(f64::abs),
        }
    }
}

/// How probabilities become a class.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Decision {
    pub positive: usize,
    /// With two classes, the positive one is chosen above this probability.
    pub threshold: f64,
}

impl Decision {
    /// The class that a row with these chances is given.
    pub fn class(self, chances: &[f64]) -> usize {
        if chances.len() == 2 {
            return if chances[self.positive] > self.threshold {
                self.positive
            } else {
                1 - self.positive
            };
        }
        (0..chances.len()).fold(0, |best, class| {
            if chances[class] > chances[best] {
                class
            } else {
                best
            }
        })
    }
}

/// Rows are the actual classes, and columns the predicted ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Confusion {
    pub counts: Vec<Vec<usize>>,
}

fn ratio(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

impl Confusion {
    /// Counts the rows by their actual and predicted class.
    pub fn of(actual: &Target, chances: &[f64], decision: Decision) -> Self {
        let mut counts = vec![vec![0; actual.classes]; actual.classes];
        for (class, chances) in actual.values.iter().zip(chances.chunks(actual.classes)) {
            counts[*class as usize][decision.class(chances)] += 1;
        }
        Self { counts }
    }

    /// The number of rows that are of this class.
    pub fn support(&self, class: usize) -> usize {
        self.counts[class].iter().sum()
    }

    fn predicted(&self, class: usize) -> usize {
        self.counts.iter().map(|row| row[class]).sum()
    }

    /// Of the rows given this class, the share that are of it.
    pub fn precision(&self, class: usize) -> f64 {
        ratio(self.counts[class][class], self.predicted(class))
    }

    /// Of the rows of this class, the share that are given it.
    pub fn recall(&self, class: usize) -> f64 {
        ratio(self.counts[class][class], self.support(class))
    }

    /// The harmonic mean of precision and recall.
    pub fn f1(&self, class: usize) -> f64 {
        ratio(
            2 * self.counts[class][class],
            self.support(class) + self.predicted(class),
        )
    }

    /// The mean of a per-class figure, weighted by the classes' sizes. That of recall is the
    /// accuracy.
    pub fn weighted(&self, figure: fn(&Self, usize) -> f64) -> f64 {
        let classes = 0..self.counts.len();
        classes
            .clone()
            .map(|class| figure(self, class) * self.support(class) as f64)
            .sum::<f64>()
            / classes.map(|class| self.support(class)).sum::<usize>() as f64
    }
}

pub(crate) fn chances_of(actual: &Target, chances: &[f64], class: usize) -> Vec<f64> {
    chances
        .iter()
        .skip(class)
        .step_by(actual.classes)
        .copied()
        .collect()
}

/// One class against the rest.
pub fn class_auc(actual: &Target, chances: &[f64], class: usize) -> f64 {
    let ranked = ranks(&chances_of(actual, chances, class));
    let (members, sum) = ranked
        .iter()
        .zip(&actual.values)
        .filter(|(_, own)| **own == class as f64)
        .fold((0.0, 0.0), |(n, sum), (rank, _)| (n + 1.0, sum + rank));
    (sum - members * (members + 1.0) / 2.0) / (members * (ranked.len() as f64 - members))
}

/// Past two classes, the plain mean over the classes that occur.
pub fn roc_auc(actual: &Target, chances: &[f64]) -> f64 {
    let classes = usize::from(actual.classes == 2)..actual.classes;
    stats::mean(
        &classes
            .map(|class| class_auc(actual, chances, class))
            .collect::<Vec<_>>(),
    )
}

/// The ROC and precision-recall curves.
#[derive(Clone, Debug)]
pub struct Curves {
    /// False positive rate and true positive rate.
    pub roc: Vec<[f64; 2]>,
    /// Recall and precision.
    pub precision_recall: Vec<[f64; 2]>,
    pub average_precision: f64,
}

impl Curves {
    /// For one class against the others.
    pub fn of(actual: &Target, chances: &[f64], class: usize) -> Self {
        let mut rows: Vec<(f64, bool)> = chances_of(actual, chances, class)
            .into_iter()
            .zip(actual.values.iter().map(|own| *own == class as f64))
            .collect();
        rows.sort_unstable_by(|(a, _), (b, _)| b.total_cmp(a));
        let members = rows.iter().filter(|(_, member)| *member).count();
        let mut curves = Self {
            roc: vec![[0.0, 0.0]],
            precision_recall: vec![[0.0, 1.0]],
            average_precision: 0.0,
        };
        let (mut hits, mut taken) = (0, 0);
        for tie in rows.chunk_by(|(a, _), (b, _)| a == b) {
            let new_hits = tie.iter().filter(|(_, member)| *member).count();
            (hits, taken) = (hits + new_hits, taken + tie.len());
            curves.roc.push([
                ratio(taken - hits, rows.len() - members),
                ratio(hits, members),
            ]);
            curves
                .precision_recall
                .push([ratio(hits, members), ratio(hits, taken)]);
            curves.average_precision += ratio(new_hits, members) * ratio(hits, taken);
        }
        curves
    }
}

/// The one figure that ranks models: R² for numbers, ROC AUC for classes.
pub fn score(actual: &Target, predictions: &[f64]) -> f64 {
    if actual.classes == 0 {
        Errors::of(&actual.values, predictions).r2
    } else {
        roc_auc(actual, predictions)
    }
}
