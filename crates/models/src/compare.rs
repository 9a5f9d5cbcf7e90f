//! The cell that compares methods.

use crate::classes::automatic_positive;
use crate::features::with_more;
use crate::recipes::{parameters, recipe};
use crate::scores::{Score, Scores, ranking};
use crate::setup::Setup;
use crate::uncertainty::chance;
use crate::validate::Validation;
use crate::wish::Wish;
use crate::{folds, splitting};
use learn::Recipe;
use learn::metrics::Decision;
use notebook::document::MADE_IN;
use notebook::format::{counted, significant};
use notebook::result::{Decisions, Note};
use notebook::steps::{self, Algorithm, CompareModels};
use notebook::{Json, Problem, Result, Settings, json};
use recipe::{Input, Made, Outcome};
use table::Column;

/// The best of several methods must lie this many standard errors above chance.
const CLEAR: f64 = 2.5;

/// Ranks methods by cross-validation on the training rows.
pub fn compare(step: &CompareModels, input: Input) -> Result<Outcome> {
    let wish = Wish {
        target: &step.target,
        features: &step.features,
        ignore: &step.ignore,
        as_categories: &step.as_categories,
        as_numbers: &step.as_numbers,
        task: step.task,
        split: step.split,
        split_by: &step.split_by,
        algorithms: &step.algorithms,
        seed: step.seed as u64,
        validates: true,
        is_format_1: input.format == 1,
        is_rich: false,
        roles: &[],
    };
    let setup = Setup::new(&wish, input)?;
    let mut algorithms = step.algorithms.clone();
    if algorithms.is_empty() {
        let all = Algorithm::USUAL.into_iter();
        algorithms.extend(all.filter(|algorithm| algorithm.suits(setup.classes.is_some())));
    }
    let defaults = steps::Model {
        seed: step.seed,
        ..steps::Model::from_settings(&Settings::new())?
    };
    let training = setup.table.training();
    let recipes: Vec<Recipe> = algorithms
        .iter()
        .map(|algorithm| Recipe {
            neighbours: (training.rows / 4).clamp(1, 5),
            ..recipe(&defaults, algorithm.in_format(input.format), training.rows)
        })
        .collect();
    let decision = Decision {
        positive: automatic_positive(&setup)?,
        threshold: 0.5,
    };
    let mut prefixed = vec![];
    for (algorithm, recipe) in algorithms.iter().zip(&recipes) {
        for (name, value) in parameters(recipe) {
            prefixed.push((format!("{}.{name}", algorithm.id()), value));
        }
    }
    let plan = setup.plan(
        &setup.encoder(&training, true, false)?,
        decision.positive,
        prefixed,
    );
    let validation = Validation::new(&setup, input, &recipes, step.folds, true)?;
    let (step, folds) = (step.clone(), validation.folds);
    validation.run(decision, move |outcomes| {
        let standing = Standing::of(&algorithms, outcomes)?;
        let mut made = standing.report(&step, &setup, folds);
        made.result.decisions = Decisions::Model(plan);
        Ok(made.noting(setup.notes).into())
    })
}

struct Standing {
    /// Best first. Never empty.
    ranked: Vec<(Algorithm, Scores)>,
    failed: Vec<(Algorithm, Problem)>,
}

impl Standing {
    fn of(algorithms: &[Algorithm], outcomes: Vec<Result<Scores>>) -> Result<Self> {
        let (mut tried, mut scores, mut failed) = (vec![], vec![], vec![]);
        for (algorithm, outcome) in algorithms.iter().zip(outcomes) {
            match outcome {
                Ok(own) => {
                    tried.push(*algorithm);
                    scores.push(own);
                }
                Err(problem) => failed.push((*algorithm, problem)),
            }
        }
        if scores.is_empty() {
            let (_, problem) = failed.remove(0);
            return Err(problem);
        }
        let ranked = ranking(&scores)
            .into_iter()
            .map(|at| (tried[at], scores[at].clone()))
            .collect();
        Ok(Self { ranked, failed })
    }

    fn report(&self, step: &CompareModels, setup: &Setup, folds: usize) -> Made {
        let (best, scores) = &self.ranked[0];
        let Score {
            metric,
            value,
            spread,
        } = scores.leading();
        let title = metric.title;
        let bars = self
            .ranked
            .iter()
            .map(|(algorithm, scores)| (algorithm.to_string(), scores.leading().value));
        let bars = figures::ranked_bars(
            &format!("{title}, the mean over the folds"),
            title,
            bars.collect(),
        );
        let mut made = Made::of_columns(self.columns()).says(format!(
            "Best over {}: {best}, with {title} {}",
            counted(folds, "fold"),
            significant(value, 3)
        ));
        for (algorithm, problem) in &self.failed {
            made.warn(format!(
                "The method {algorithm} has no score. {}",
                problem.message
            ));
        }

        if value - CLEAR * spread / (folds as f64).sqrt() <= chance(metric) {
            made.warn(
                "Even the best method does not clearly beat a naive guess, so the order may \
             be chance.",
            );
        }
        let advice = Note::plain(format!(
            "The folds are of the training rows{}. Train the winner to judge it on the test rows.",
            folds::described(setup)
        ));
        made.noting([advice.adds(
            &format!("Train {best}"),
            "model",
            winner(step, setup, *best),
        )])
        .showing("Ranking", vec![bars.into()])
    }

    /// A row for each method: its figures, and the deviation of the one that ranks it.
    fn columns(&self) -> Vec<Column> {
        let numbers = |of: &dyn Fn(&Scores) -> f64| {
            let ranked = self.ranked.iter().map(|(_, scores)| of(scores));
            Column::of_numbers(ranked.chain(self.failed.iter().map(|_| f64::NAN)).collect())
        };
        let ranked = self.ranked.iter().map(|(algorithm, _)| algorithm);
        let methods = ranked.chain(self.failed.iter().map(|(algorithm, _)| algorithm));
        let mut columns =
            vec![Column::of_labels(methods.map(Algorithm::to_string)).named("method")];
        let (_, best) = &self.ranked[0];
        for &Score { metric, .. } in &best.all {
            columns.push(numbers(&|scores| scores.value(metric)).named(metric.id));
            if metric == best.leading().metric {
                columns.push(
                    numbers(&|scores| scores.leading().spread).named(&format!("{}_std", metric.id)),
                );
            }
        }
        if !self.failed.is_empty() {
            let reasons = self
                .failed
                .iter()
                .map(|(_, problem)| Some(&problem.message));
            columns.push(
                Column::of_texts(self.ranked.iter().map(|_| None).chain(reasons)).named("failure"),
            );
        }
        columns
    }
}

/// The settings of a model cell that has the comparison's features, seed and test rows.
fn winner(step: &CompareModels, setup: &Setup, algorithm: Algorithm) -> Json {
    let mut settings = json!({
        "target": step.target,
        "algorithm": algorithm.id(),
        "features": setup.features.names,
        "task": if setup.classes.is_some() { "classification" } else { "regression" },
        "seed": step.seed,
    });

    for (key, setting) in [
        ("as_categories", &step.as_categories),
        ("as_numbers", &step.as_numbers),
    ] {
        if !setting.is_empty() {
            settings[key] = with_more(setting, &setup.table, &[]);
        }
    }
    if setup.made_split {
        settings["split"] = json!(
            setup
                .table
                .apart()
                .map_or("random", |apart| splitting::setting(apart.by))
        );
        if let Some(apart) = setup.table.apart() {
            settings["split_by"] = json!(apart.column);
        }
    }
    if setup.is_format_1 {
        settings[MADE_IN] = json!(1);
    }
    settings
}
