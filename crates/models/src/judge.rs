//! A model's figures beside a naive guess, and what they mean.

use crate::job::Job;
use crate::scores::{ACCURACY, F1_WEIGHTED, MAE, Metric, R2, RMSE, ROC_AUC, Scores};
use crate::verdict_charts::{class_charts, regression_charts};
use learn::Target;
use learn::metrics::Decision;
use notebook::format::{counted, number, percent, significant};
use notebook::result::{Block, CellResult, Grid, Section};
use stats::mean;

/// A model must bring the naive guess's error below this share of it to count as better.
const USEFUL_ERROR: f64 = 0.98;
const USEFUL_AUC: f64 = 0.6;
/// A leading figure that is this much better on the training rows tells of memorising.
const MEMORISED: f64 = 0.15;

/// A model's figures, beside those that give them meaning.
struct Comparison {
    tested: Scores,
    trained: Scores,
    naive: Scores,
}

impl Comparison {
    /// An error far below the naive guess's is only rounding.
    fn error(&self, value: f64) -> String {
        number(if value < self.naive.value(RMSE) * 1e-10 {
            0.0
        } else {
            value
        })
    }

    fn grid(&self, classes: usize) -> Grid {
        let row = |metric: Metric| {
            let [tested, trained, naive] =
                [&self.tested, &self.trained, &self.naive].map(|scores| {
                    let value = scores.value(metric);
                    if [RMSE, MAE].contains(&metric) || value.is_nan() {
                        self.error(value)
                    } else {
                        format!("{:.4}", (value * 1e4).round() / 1e4 + 0.0)
                    }
                });
            vec![
                metric.title.into(),
                tested,
                trained,
                naive,
                metric.meaning.into(),
            ]
        };
        // Past two classes, F1 is the weighted one already.
        let metrics = self
            .tested
            .all
            .iter()
            .map(|score| score.metric)
            .filter(|metric| *metric != F1_WEIGHTED || classes == 2);
        Grid::new(
            &[
                "Figure",
                "Test rows",
                "Training rows",
                "Naive guess",
                "Meaning",
            ],
            metrics.map(row),
        )
    }

    fn verdict(&self, target: &str, actual: &Target) -> String {
        let Self {
            tested,
            trained,
            naive,
        } = self;
        let rows = counted(actual.values.len(), "row");
        let mut verdict;
        let beats_guess;
        if actual.classes == 0 {
            verdict = format!(
                "On {rows} that it had not seen, the model misses “{target}” by {} on average; \
                 always guessing the mean misses by {}.",
                self.error(tested.value(MAE)),
                number(naive.value(MAE))
            );
            beats_guess = tested.value(RMSE) < naive.value(RMSE) * USEFUL_ERROR;
        } else {
            verdict = format!(
                "On {rows} that it had not seen, the model is right about “{target}” {} of the \
                 time; always guessing the most common class is right {}.",
                percent(tested.value(ACCURACY)),
                percent(naive.value(ACCURACY))
            );
            beats_guess = tested.value(ACCURACY) > naive.value(ACCURACY)
                || tested.value(ROC_AUC) > USEFUL_AUC;
        }
        if !beats_guess {
            verdict += " It is no better than that guess, so do not rely on it.";
        } else if trained.leading().value - tested.leading().value > MEMORISED {
            verdict +=
                " It does much better on its training rows, so it has partly memorised them.";
        }
        verdict
    }

    fn summary(&self) -> String {
        let leading = self.tested.leading();
        let second = if leading.metric == R2 {
            format!("RMSE {}", self.error(self.tested.value(RMSE)))
        } else {
            format!("accuracy {}", percent(self.tested.value(ACCURACY)))
        };
        format!(
            "Test {} {}, {second}",
            leading.metric.title,
            significant(leading.value, 3)
        )
    }
}

pub fn report(job: &Job, predictions: &[f64], result: &mut CellResult) {
    let (prepared, stride) = (&job.prepared, job.prepared.target.stride());
    let predicted = |rows: &[u32]| -> Vec<f64> {
        rows.iter()
            .flat_map(|row| &predictions[*row as usize * stride..][..stride])
            .copied()
            .collect()
    };
    let on_test = predicted(&prepared.held_out_rows);
    let actual = &prepared.held_out_target;
    let shares = prepared
        .target
        .class_counts()
        .into_iter()
        .map(|rows| rows as f64 / prepared.data.rows as f64);
    let guess: Vec<f64> = if actual.classes == 0 {
        vec![mean(&prepared.target.values)]
    } else {
        shares.collect()
    };
    let comparison = Comparison {
        tested: Scores::of(actual, &on_test, job.decision),
        trained: Scores::of(
            &prepared.target,
            &predicted(&prepared.training_rows),
            job.decision,
        ),
        naive: Scores::of(
            actual,
            &guess.repeat(actual.values.len()),
            Decision {
                threshold: 0.5,
                ..job.decision
            },
        ),
    };
    let target = &job.setup.target;
    let mut blocks = vec![
        Block::Sentence(comparison.verdict(target, actual)),
        Block::Grid(comparison.grid(actual.classes)),
    ];
    blocks.extend(if actual.classes == 0 {
        regression_charts(target, &actual.values, &on_test)
    } else {
        class_charts(job, actual, &on_test)
    });
    result.sections.push(Section {
        title: "Verdict".into(),
        blocks,
    });
    result.summary = comparison.summary();
    result.metrics = comparison
        .tested
        .all
        .iter()
        .map(|score| (score.metric.id.into(), score.value))
        .collect();
}
