//! A model's figures beside a naive guess, and what they mean.

use crate::classes;
use crate::job::Job;
use crate::scorers::predictions_of;
use crate::scores::{ACCURACY, F1_WEIGHTED, MAE, Metric, R2, RMSE, Scores};
use crate::uncertainty::{beats_chance, chance, intervals};
use crate::verdict_charts::{class_charts, regression_charts};
use learn::Target;
use learn::intervals::Bounds;
use learn::metrics::{Confusion, Decision};
use notebook::format::{counted, number, percent, significant};
use notebook::result::{Assessment, Block, CellResult, Grid, Interval, Note, Section};
use stats::mean;
use table::rows_where;

/// A leading figure that is this much better on the training rows tells of memorising.
const MEMORISED: f64 = 0.15;

/// A model's figures, beside those that give them meaning.
struct Comparison {
    tested: Scores,
    trained: Scores,
    naive: Scores,
    intervals: Vec<(Metric, Bounds)>,
    /// Whether it beats chance, on the test rows that have no copy in training too.
    beats_chance: bool,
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

    fn shown(&self, metric: Metric, value: f64) -> String {
        if [RMSE, MAE].contains(&metric) || value.is_nan() {
            self.error(value)
        } else {
            format!("{:.4}", (value * 1e4).round() / 1e4 + 0.0)
        }
    }

    fn interval(&self, metric: Metric) -> Option<Bounds> {
        let (_, bounds) = self.intervals.iter().find(|(own, _)| *own == metric)?;
        Some(*bounds).filter(|bounds| bounds.low.is_finite() && bounds.high.is_finite())
    }

    /// An interval has fewer digits to its name than its figure.
    fn range(&self, metric: Metric) -> Option<String> {
        let Bounds { low, high } = self.interval(metric)?;
        let [low, high] = [low, high].map(|end| match metric {
            RMSE | MAE => self.error(end),
            _ => format!("{:.3}", (end * 1e3).round() / 1e3 + 0.0),
        });
        Some(format!("{low} to {high}"))
    }

    fn grid(&self, classes: usize, is_crossed: bool) -> Grid {
        let row = |metric: Metric| {
            let [tested, trained, naive] = [&self.tested, &self.trained, &self.naive]
                .map(|scores| self.shown(metric, scores.value(metric)));
            let range = self.range(metric).unwrap_or("–".into());
            vec![
                metric.title.into(),
                tested,
                range,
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
                "95% interval",
                if is_crossed {
                    "In folds"
                } else {
                    "Training rows"
                },
                "Naive guess",
                "Meaning",
            ],
            metrics.map(row),
        )
    }

    fn verdict(&self, job: &Job, actual: &Target) -> String {
        let (target, doubts) = (&job.setup.target, &job.setup.doubts);
        let Self {
            tested,
            trained,
            naive,
            ..
        } = self;
        let rows = counted(actual.values.len(), "row");
        let mut verdict = if actual.classes == 0 {
            format!(
                "On {rows} that it had not seen, the model misses “{target}” by {} on average; \
                 always guessing the mean misses by {}.",
                self.error(tested.value(MAE)),
                number(naive.value(MAE))
            )
        } else {
            format!(
                "On {rows} that it had not seen, the model is right about “{target}” {} of the \
                 time; always guessing the most common class is right {}.",
                percent(tested.value(ACCURACY)),
                percent(naive.value(ACCURACY))
            )
        };
        if doubts.is_void {
            return verdict + " It had been shown their answers, so do not rely on it.";
        }
        if !self.beats_chance {
            return verdict + " Chance alone could give its score, so do not rely on it.";
        }
        verdict += if actual.classes == 0 {
            " That is better than chance allows."
        } else {
            " It tells the classes apart better than chance allows."
        };
        if doubts.is_flattered {
            verdict += " But see the warnings: new rows may not score as well.";
        } else if job.crossed.is_none()
            && trained.leading().value - tested.leading().value > MEMORISED
        {
            verdict +=
                " It does much better on its training rows, so it has partly memorised them.";
        }
        verdict
    }

    fn doubt(&self) -> Option<Note> {
        let metric = self.tested.leading().metric;
        let title = metric.title;
        Some(Note::warning(match self.range(metric) {
            _ if self.beats_chance => return None,
            _ if beats_chance(&self.intervals) => {
                "The model beats a naive guess only on the test rows that have a copy in training."
                    .into()
            }
            Some(range) => format!(
                "The model is not shown to beat a naive guess: its {title} may be anywhere from \
                 {range}, and a guess scores {}.",
                chance(metric)
            ),
            None => {
                "The test rows are too few, or too alike, to show that the model beats a naive \
             guess."
                    .into()
            }
        }))
    }

    fn summary(&self) -> String {
        let leading = self.tested.leading();
        let second = if leading.metric == R2 {
            format!("RMSE {}", self.error(self.tested.value(RMSE)))
        } else {
            format!("accuracy {}", percent(self.tested.value(ACCURACY)))
        };
        let range = self
            .range(leading.metric)
            .map_or(String::new(), |range| format!(" ({range})"));
        // A perfect score needs none.
        let range = if leading.metric == R2 && significant(leading.value, 3) == "1" {
            ""
        } else {
            &range
        };
        format!(
            "Test {} {}{range}, {second}",
            leading.metric.title,
            significant(leading.value, 3)
        )
    }
}

pub fn report(job: &Job, predictions: &[f64], result: &mut CellResult) {
    let (prepared, stride) = (&job.prepared, job.prepared.target.stride());
    let predicted = |rows: &[u32]| predictions_of(predictions, stride, rows);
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
    let intervals_at = |places: &[u32]| {
        let rows = stats::pick(&prepared.held_out_rows, places);
        intervals(
            &job.setup.table.take(rows.clone()),
            &actual.take(places),
            &predicted(&rows),
            job.decision,
        )
    };
    let (tested, copied) = (&prepared.held_out_rows, &job.setup.doubts.copied);
    let on_all = intervals_at(&rows_where(tested.len(), |_| true));
    let new_rows = rows_where(tested.len(), |place| {
        copied.binary_search(&tested[place]).is_err()
    });
    let comparison = Comparison {
        beats_chance: beats_chance(&on_all)
            && (copied.is_empty() || beats_chance(&intervals_at(&new_rows))),
        intervals: on_all,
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
    let verdict = comparison.verdict(job, actual);
    let mut blocks = vec![
        Block::Sentence(verdict.clone()),
        Block::Grid(comparison.grid(actual.classes, job.crossed.is_some())),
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
    result.notes.extend(comparison.doubt());
    if actual.classes > 0 {
        result.notes.extend(classes::notes(
            job,
            &Confusion::of(actual, &on_test, job.decision),
        ));
    }
    let known = comparison
        .intervals
        .iter()
        .filter(|(metric, _)| comparison.interval(*metric).is_some());
    result.assessment = Some(Assessment {
        reliable: comparison.beats_chance && !job.setup.doubts.is_void,
        verdict,
        intervals: known
            .map(|(metric, Bounds { low, high })| Interval {
                metric: metric.id.into(),
                low: *low,
                high: *high,
            })
            .collect(),
        coefficients: vec![],
    });
    result.metrics = comparison
        .tested
        .all
        .iter()
        .map(|score| (score.metric.id.into(), score.value))
        .collect();
}
