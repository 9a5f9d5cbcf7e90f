//! A model's figures beside a naive guess, and what they mean.

mod charts;

use super::train::Job;
use charts::{class_charts, regression_charts};
use learn::Target;
use learn::metrics::{Confusion, Decision, Errors, roc_auc};
use notebook::format::{counted, number, percent, significant};
use notebook::result::{Block, CellResult, Grid, Section};
use stats::mean;

/// The figure that ranks models comes first. Past two classes, precision, recall and F1 are weighted by class size.
pub fn figures(actual: &Target, predicted: &[f64], decision: Decision) -> Vec<(&'static str, f64)> {
    if actual.classes == 0 {
        let Errors { r2, rmse, mae } = Errors::of(&actual.values, predicted);
        return vec![("r2", r2), ("rmse", rmse), ("mae", mae)];
    }
    let confusion = Confusion::of(actual, predicted, decision);
    let overall = |figure: fn(&Confusion, usize) -> f64| {
        if actual.classes == 2 { figure(&confusion, decision.positive) } else { confusion.weighted(figure) }
    };
    let per_class = [
        ("precision", overall(Confusion::precision)),
        ("recall", overall(Confusion::recall)),
        ("f1", overall(Confusion::f1)),
    ];
    [
        &[("roc_auc", roc_auc(actual, predicted)), ("accuracy", confusion.weighted(Confusion::recall))],
        &per_class[..],
        &[("f1_weighted", confusion.weighted(Confusion::f1))],
    ]
    .concat()
}

const MEANINGS: &[(&str, &str, &str)] = &[
    ("r2", "R²", "The share of the variation explained; 1 is perfect"),
    ("rmse", "RMSE", "The typical error, with large ones counting more"),
    ("mae", "MAE", "The average error"),
    ("roc_auc", "ROC AUC", "How well it ranks rows; 0.5 is chance, 1 is perfect"),
    ("accuracy", "Accuracy", "The share of rows that it gets right"),
    ("precision", "Precision", "Of the rows that it picks, the share that are right"),
    ("recall", "Recall", "Of the rows that it should pick, the share found"),
    ("f1", "F1", "Precision and recall in one figure"),
    ("f1_weighted", "Weighted F1", "F1 over all classes, by their sizes"),
];

pub fn title(id: &str) -> &'static str {
    MEANINGS.iter().find(|(known, ..)| *known == id).map_or("", |(_, title, _)| title)
}

pub fn report(job: &Job, predictions: &[f64], result: &mut CellResult) {
    let (prepared, stride) = (&job.prepared, job.prepared.target.stride());
    let [on_training, on_test] = prepared.rows.each_ref().map(|rows| {
        rows.iter().flat_map(|row| &predictions[*row as usize * stride..][..stride]).copied().collect::<Vec<f64>>()
    });
    let actual = &prepared.held_out_target;
    let shares = prepared.target.class_counts().into_iter().map(|rows| rows as f64 / prepared.data.rows as f64);
    let guess: Vec<f64> = if actual.classes == 0 { vec![mean(&prepared.target.values)] } else { shares.collect() };
    let naive = figures(actual, &guess.repeat(actual.values.len()), Decision { threshold: 0.5, ..job.decision });
    let trained = figures(&prepared.target, &on_training, job.decision);
    let tested = figures(actual, &on_test, job.decision);
    // An error far below the naive guess's is only rounding.
    let error = |value: f64| number(if value < naive[1].1 * 1e-10 { 0.0 } else { value });
    let row = |(at, (id, value)): (usize, &(&str, f64))| {
        let meaning = MEANINGS.iter().find(|(known, ..)| known == id).map_or("", |(.., meaning)| meaning);
        let shown = |value: f64| {
            if ["rmse", "mae"].contains(id) || value.is_nan() {
                error(value)
            } else {
                format!("{:.4}", (value * 1e4).round() / 1e4 + 0.0)
            }
        };
        vec![title(id).into(), shown(*value), shown(trained[at].1), shown(naive[at].1), meaning.into()]
    };
    let grid = Grid::new(
        &["Figure", "Test rows", "Training rows", "Naive guess", "Meaning"],
        // Past two classes, F1 is the weighted one already.
        tested.iter().enumerate().filter(|(_, (id, _))| *id != "f1_weighted" || actual.classes == 2).map(row),
    );
    let rows = counted(actual.values.len(), "row");
    let target = &job.setup.target;
    let (mut verdict, beats_guess) = if actual.classes == 0 {
        (
            format!(
                "On {rows} that it had not seen, the model misses “{target}” by {} on average; always guessing the mean misses by {}.",
                error(tested[2].1),
                number(naive[2].1)
            ),
            tested[1].1 < naive[1].1 * 0.98,
        )
    } else {
        (
            format!(
                "On {rows} that it had not seen, the model is right about “{target}” {} of the time; always guessing the most common class is right {}.",
                percent(tested[1].1),
                percent(naive[1].1)
            ),
            tested[1].1 > naive[1].1 || tested[0].1 > 0.6,
        )
    };
    if !beats_guess {
        verdict += " It is no better than that guess, so do not rely on it.";
    } else if trained[0].1 - tested[0].1 > 0.15 {
        verdict += " It does much better on its training rows, so it has partly memorised them.";
    }
    let mut blocks = vec![Block::Sentence(verdict), Block::Grid(grid)];
    blocks.extend(if actual.classes == 0 {
        regression_charts(target, &actual.values, &on_test)
    } else {
        class_charts(job, actual, &on_test)
    });
    result.sections.push(Section { title: "Verdict".into(), blocks });
    result.summary = format!(
        "Test {} {}, {} {}",
        title(tested[0].0),
        significant(tested[0].1, 3),
        if actual.classes == 0 { "RMSE" } else { "accuracy" },
        if actual.classes == 0 { error(tested[1].1) } else { percent(tested[1].1) }
    );
    result.metrics = tested.into_iter().map(|(id, value)| (id.into(), value)).collect();
}
