//! The figures that models are judged and ranked by.

use learn::Target;
use learn::metrics::{Confusion, Decision, Errors, roc_auc};
use notebook::sorting::arrange;
use stats::Moments;

/// One way to judge a model.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Metric {
    pub id: &'static str,
    pub title: &'static str,
    pub meaning: &'static str,
}

pub const R2: Metric = Metric {
    id: "r2",
    title: "R²",
    meaning: "The share of the variation explained; 1 is perfect",
};
pub const RMSE: Metric = Metric {
    id: "rmse",
    title: "RMSE",
    meaning: "The typical error, with large ones counting more",
};
pub const MAE: Metric = Metric {
    id: "mae",
    title: "MAE",
    meaning: "The average error",
};
pub const ROC_AUC: Metric = Metric {
    id: "roc_auc",
    title: "ROC AUC",
    meaning: "How well it ranks rows; 0.5 is chance, 1 is perfect",
};
pub const ACCURACY: Metric = Metric {
    id: "accuracy",
    title: "Accuracy",
    meaning: "The share of rows that it gets right",
};
pub const PRECISION: Metric = Metric {
    id: "precision",
    title: "Precision",
    meaning: "Of the rows that it picks, the share that are right",
};
pub const RECALL: Metric = Metric {
    id: "recall",
    title: "Recall",
    meaning: "Of the rows that it should pick, the share found",
};
pub const F1: Metric = Metric {
    id: "f1",
    title: "F1",
    meaning: "Precision and recall in one figure",
};
pub const F1_WEIGHTED: Metric = Metric {
    id: "f1_weighted",
    title: "Weighted F1",
    meaning: "F1 over all classes, by their sizes",
};

/// A metric's value.
#[derive(Clone, Copy)]
pub struct Score {
    pub metric: Metric,
    pub value: f64,
    /// Its deviation over the folds, if it is their mean.
    pub spread: f64,
}

/// A model's figures. The one that ranks models comes first.
#[derive(Clone)]
pub struct Scores {
    pub all: Vec<Score>,
}

impl Scores {
    /// Past two classes, precision, recall and F1 are weighted by class size.
    pub fn of(actual: &Target, predicted: &[f64], decision: Decision) -> Self {
        let values = if actual.classes == 0 {
            let Errors { r2, rmse, mae } = Errors::of(&actual.values, predicted);
            vec![(R2, r2), (RMSE, rmse), (MAE, mae)]
        } else {
            let confusion = Confusion::of(actual, predicted, decision);
            let overall = |figure: fn(&Confusion, usize) -> f64| {
                if actual.classes == 2 {
                    figure(&confusion, decision.positive)
                } else {
                    confusion.weighted(figure)
                }
            };
            vec![
                (ROC_AUC, roc_auc(actual, predicted)),
                (ACCURACY, confusion.weighted(Confusion::recall)),
                (PRECISION, overall(Confusion::precision)),
                (RECALL, overall(Confusion::recall)),
                (F1, overall(Confusion::f1)),
                (F1_WEIGHTED, confusion.weighted(Confusion::f1)),
            ]
        };
        Self {
            all: values
                .into_iter()
                .map(|(metric, value)| Score {
                    metric,
                    value,
                    spread: f64::NAN,
                })
                .collect(),
        }
    }

    /// Each figure's mean and deviation.
    pub fn over_folds(folds: &[Self]) -> Self {
        let summarised = |&Score { metric, .. }: &Score| {
            let moments = Moments::of(
                &folds
                    .iter()
                    .map(|fold| fold.value(metric))
                    .collect::<Vec<_>>(),
            );
            Score {
                metric,
                value: moments.mean,
                spread: moments.deviation(),
            }
        };
        Self {
            all: folds[0].all.iter().map(summarised).collect(),
        }
    }

    /// The figure that ranks models.
    pub fn leading(&self) -> Score {
        self.all[0]
    }

    /// NaN for a metric that does not suit the target.
    pub fn value(&self, metric: Metric) -> f64 {
        self.all
            .iter()
            .find(|score| score.metric == metric)
            .map_or(f64::NAN, |score| score.value)
    }

    /// Higher is better. If the leading figure is undefined, as with one class in a fold, another
    /// decides.
    fn merit(&self) -> f64 {
        match self.leading() {
            leading if !leading.value.is_nan() => leading.value,
            leading if leading.metric == R2 => -self.value(RMSE),
            _ => self.value(ACCURACY),
        }
    }
}

/// Positions, best first.
pub fn ranking(scores: &[Scores]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..scores.len()).collect();
    arrange(&mut order, |a, b| {
        scores[*b].merit().total_cmp(&scores[*a].merit())
    });
    order
}
