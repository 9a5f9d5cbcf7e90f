//! The cell that compares methods.

use crate::recipes::{parameters, recipe};
use crate::scores::{Metric, Score, Scores, ranking};
use crate::setup::{Setup, Wish};
use crate::validate::Validation;
use crate::warnings::warnings;
use learn::Recipe;
use learn::metrics::Decision;
use notebook::format::{counted, significant};
use notebook::result::Note;
use notebook::steps::{
    Algorithm, CompareModels, {self},
};
use notebook::{Result, Settings, json};
use recipe::encoder::Encoder;
use recipe::{Input, Made, Outcome};
use table::Column;

/// Ranks methods by cross-validation on the training rows.
pub fn compare(step: &CompareModels, input: Input) -> Result<Outcome> {
    let wish = Wish {
        target: &step.target,
        features: &step.features,
        ignore: &step.ignore,
        task: step.task,
        algorithms: &step.algorithms,
        seed: step.seed as u64,
    };
    let mut setup = Setup::new(&wish, input)?;
    setup.notes.extend(warnings(&setup, &wish)?);
    let all = Algorithm::ALL[1..]
        .iter()
        .copied()
        .filter(|algorithm| algorithm.suits(setup.classes.is_some()));
    let algorithms: Vec<Algorithm> = if step.algorithms.is_empty() {
        all.collect()
    } else {
        step.algorithms.clone()
    };
    let defaults = steps::Model {
        seed: step.seed,
        ..steps::Model::from_settings(&Settings::new())?
    };
    let rows = setup.table.training().rows;
    let recipes: Vec<Recipe> = algorithms
        .iter()
        .map(|algorithm| Recipe {
            neighbours: (rows / 4).clamp(1, 5),
            ..recipe(&defaults, *algorithm, rows)
        })
        .collect();
    let step = step.clone();
    let decision = Decision {
        positive: setup.labels().len().saturating_sub(1),
        threshold: 0.5,
    };
    let prefixed = algorithms
        .iter()
        .zip(&recipes)
        .flat_map(|(algorithm, recipe)| {
            parameters(recipe)
                .into_iter()
                .map(move |(name, value)| (format!("{}.{name}", algorithm.id()), value))
        });
    let plan = setup.plan(
        &Encoder::learn(&setup.columns(&setup.table.training()), true)?,
        decision.positive,
        prefixed.collect(),
    );
    Validation::new(&setup, input, &recipes, step.folds, true)?.run(
        step.folds,
        decision,
        move |scores| {
            let ranked: Vec<(Algorithm, &Scores)> = ranking(&scores)
                .into_iter()
                .map(|at| (algorithms[at], &scores[at]))
                .collect();
            let (best, best_scores) = ranked[0];
            let Score {
                metric: Metric { title, .. },
                value: score,
                ..
            } = best_scores.leading();
            let bars = figures::ranked_bars(
                &format!("{title}, the mean over the folds"),
                title,
                ranked
                    .iter()
                    .map(|(algorithm, scores)| (algorithm.to_string(), scores.leading().value))
                    .collect(),
            );
            let settings = json!({
                "target": step.target,
                "algorithm": best.id(),
                "features": setup.features,
                "task": step.task.id(),
            });
            let advice =
                Note::plain("The test rows were not used. Train the winner to judge it on them.")
                    .adds(&format!("Train {best}"), "model", settings);
            let mut made = Made::of_columns(columns(&ranked)).says(format!(
                "Best over {}: {best}, with {title} {}",
                counted(step.folds, "fold"),
                significant(score, 3)
            ));
            made.result.decisions = plan;
            Ok(made
                .noting([advice])
                .noting(setup.notes)
                .showing("Ranking", vec![bars.into()])
                .into())
        },
    )
}

/// A row for each method: its figures, and the deviation of the one that ranks it.
fn columns(ranked: &[(Algorithm, &Scores)]) -> Vec<Column> {
    let numbers = |of: &dyn Fn(&Scores) -> f64| {
        Column::of_numbers(ranked.iter().map(|(_, scores)| of(scores)).collect())
    };
    let mut columns = vec![
        Column::of_labels(ranked.iter().map(|(algorithm, _)| algorithm.to_string()))
            .named("method"),
    ];
    let (_, best) = ranked[0];
    for &Score { metric, .. } in &best.all {
        columns.push(numbers(&|scores| scores.value(metric)).named(metric.id));
        if metric == best.leading().metric {
            columns.push(
                numbers(&|scores| scores.leading().spread).named(&format!("{}_std", metric.id)),
            );
        }
    }
    columns
}
