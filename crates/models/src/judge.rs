//! A model's figures beside a naive guess, and what they mean.

use crate::classes;
use crate::job::Job;
use crate::scores::{
    ACCURACY, F1_WEIGHTED, MAE, Metric, PRECISION, R2, RECALL, RMSE, ROC_AUC, Scores,
};
use crate::setup::Doubts;
use crate::verdict_charts::{class_charts, regression_charts};
use learn::Target;
use learn::intervals::{Bounds, Units};
use learn::metrics::{Confusion, Decision};
use notebook::format::{counted, number, percent, significant};
use notebook::result::{Assessment, Block, CellResult, Grid, Interval, Note, Section, Separation};
use stats::mean;

/// Test rows in time are cut into at most so many spells, of at least so many rows, that count as
/// independent.
const MOST_SPELLS: usize = 10;
const ROWS_IN_A_SPELL: usize = 3;
/// A leading figure that is this much better on the training rows tells of memorising.
const MEMORISED: f64 = 0.15;

/// A model's figures, beside those that give them meaning.
struct Comparison {
    tested: Scores,
    trained: Scores,
    naive: Scores,
    /// Of the tested figures that have one. The leading figure's comes first.
    intervals: Vec<(Metric, Bounds)>,
}

/// Rows that a split kept together count as one, and so do those near in time.
fn units(job: &Job) -> Units {
    let tested = job.setup.table.take(job.prepared.held_out_rows.clone());
    match tested.apart() {
        None => Units::single(tested.rows),
        Some(apart) if apart.by == Separation::Time => {
            let spells = (tested.rows / ROWS_IN_A_SPELL).clamp(1, MOST_SPELLS);
            let mut of_row = vec![0; tested.rows];
            for (place, row) in apart.sequence().into_iter().enumerate() {
                of_row[row as usize] = (place * spells / tested.rows) as u32;
            }
            Units::new(of_row)
        }
        Some(apart) => Units::new(apart.units().of_row),
    }
}

fn intervals(
    units: &Units,
    actual: &Target,
    predicted: &[f64],
    decision: Decision,
) -> Vec<(Metric, Bounds)> {
    if actual.classes == 0 {
        let errors = |size: fn(f64) -> f64| -> Vec<f64> {
            actual
                .values
                .iter()
                .zip(predicted)
                .map(|(a, p)| size(a - p))
                .collect()
        };
        let Bounds { low, high } = units.mean_error(&errors(|gap| gap * gap));
        return vec![
            (R2, units.r2(&actual.values, predicted)),
            (
                RMSE,
                Bounds {
                    low: low.sqrt(),
                    high: high.sqrt(),
                },
            ),
            (MAE, units.mean_error(&errors(f64::abs))),
        ];
    }
    let right_among = |counts: &dyn Fn(usize, usize) -> bool| {
        let hit = |(class, chances): (&f64, &[f64])| {
            let (class, chosen) = (*class as usize, decision.class(chances));
            Some(class == chosen).filter(|_| counts(class, chosen))
        };
        units.share(
            &actual
                .values
                .iter()
                .zip(predicted.chunks(actual.classes))
                .map(hit)
                .collect::<Vec<_>>(),
        )
    };
    let mut all = vec![
        (ROC_AUC, units.roc_auc(actual, predicted)),
        (ACCURACY, right_among(&|_, _| true)),
    ];
    if actual.classes == 2 {
        all.push((
            PRECISION,
            right_among(&|_, chosen| chosen == decision.positive),
        ));
        all.push((RECALL, right_among(&|class, _| class == decision.positive)));
    }
    all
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

    /// No constant guess has an R² above 0, or an area above a half.
    fn beats_chance(&self) -> bool {
        let metric = self.tested.leading().metric;
        let chance = if metric == R2 { 0.0 } else { 0.5 };
        self.interval(metric)
            .is_some_and(|bounds| bounds.low > chance)
    }

    fn grid(&self, classes: usize) -> Grid {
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
                "Training rows",
                "Naive guess",
                "Meaning",
            ],
            metrics.map(row),
        )
    }

    fn verdict(&self, target: &str, actual: &Target, doubts: Doubts) -> String {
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
        if !self.beats_chance() {
            return verdict + " Chance alone could give its score, so do not rely on it.";
        }
        verdict += if actual.classes == 0 {
            " That is better than chance allows."
        } else {
            " It tells the classes apart better than chance allows."
        };
        if doubts.is_flattered {
            verdict += " But see the warnings: new rows may not score as well.";
        } else if trained.leading().value - tested.leading().value > MEMORISED {
            verdict +=
                " It does much better on its training rows, so it has partly memorised them.";
        }
        verdict
    }

    fn doubt(&self) -> Option<Note> {
        let metric = self.tested.leading().metric;
        let title = metric.title;
        Some(Note::warning(match self.range(metric) {
            _ if self.beats_chance() => return None,
            Some(range) => format!(
                "The model is not shown to beat a naive guess: its {title} may be anywhere from \
                 {range}, and a guess scores {}.",
                if metric == R2 { "0" } else { "0.5" }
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
        intervals: intervals(&units(job), actual, &on_test, job.decision),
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
    let verdict = comparison.verdict(target, actual, job.setup.doubts);
    let mut blocks = vec![
        Block::Sentence(verdict.clone()),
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
        reliable: comparison.beats_chance() && !job.setup.doubts.is_void,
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
