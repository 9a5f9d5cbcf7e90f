//! The model cell: search, fit, assess.

use crate::automatic;
use crate::classes::positive;
use crate::fit::fit;
use crate::job::Job;
use crate::recipes::{balanced, recipe};
use crate::search::search;
use crate::setup::Setup;
use crate::wish::Wish;
use learn::metrics::Decision;
use notebook::result::Note;
use notebook::steps::Algorithm;
use notebook::{Result, json, refuse, steps};
use recipe::{Input, Outcome};

/// Starts a model cell: the search, if it has one, and then the fit.
pub fn train(step: &steps::Model, input: Input) -> Result<Outcome> {
    let searches = step.search.iter().any(|search| !search.values.is_empty());
    let is_tuned = input.format > 1
        && step.algorithm == Algorithm::Auto
        && (searches || step.min_leaf.is_some());
    let algorithm = if is_tuned {
        Algorithm::Forest
    } else {
        step.algorithm.in_format(input.format)
    };
    let step = &steps::Model {
        algorithm,
        ..step.clone()
    };
    let wish = Wish {
        target: &step.target,
        features: &step.features,
        ignore: &step.ignore,
        as_categories: &step.as_categories,
        as_numbers: &step.as_numbers,
        task: step.task,
        split: step.split,
        split_by: &step.split_by,
        algorithms: &[step.algorithm],
        seed: step.seed as u64,
        validates: step.folds.is_some() || searches,
        is_format_1: input.format == 1,
        is_rich: step.algorithm == Algorithm::Auto,
        roles: &step.roles,
    };
    let mut setup = Setup::new(&wish, input)?;
    if is_tuned {
        let text =
            "A blend chooses its own parameters. Since some were given, this is a random forest.";
        setup.notes.push(
            Note::plain(text).sets("Use the blend", json!({"search": null, "min_leaf": null})),
        );
    }
    let method = recipe(step, step.algorithm, 0).method;
    let prepared = setup.prepare(&setup.table, method, step.standardise)?;
    let decision = Decision {
        positive: positive(&setup, &step.positive)?,
        threshold: step.threshold,
    };
    if prepared.held_out.rows == 0 {
        refuse!(
            "No test row has a class that occurs in the training rows. Split at random, keeping \
             class shares."
        );
    }
    let mut recipe = recipe(step, step.algorithm, prepared.data.rows);
    if step.balance && !wish.is_format_1 {
        recipe = balanced(recipe, step, &prepared.target.class_counts());
    }
    let job = Job {
        step: step.clone(),
        setup,
        prepared,
        recipe,
        decision,
        validation: vec![],
        metrics: vec![],
        trainers: input.trainers,
        advice: None,
        crossed: None,
    };
    let train = if wish.is_rich { automatic::start } else { fit };
    if wish.validates {
        search(job, input, train)
    } else {
        train(job)
    }
}
