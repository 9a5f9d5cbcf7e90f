//! The model cell: search, fit, assess.

use crate::classes::positive;
use crate::fit::fit;
use crate::job::Job;
use crate::recipes::{balanced, recipe};
use crate::search::search;
use crate::setup::Setup;
use crate::wish::Wish;
use learn::metrics::Decision;
use notebook::{Result, refuse, steps};
use recipe::{Input, Outcome};

/// Starts a model cell: the search, if it has one, and then the fit.
pub fn train(step: &steps::Model, input: Input) -> Result<Outcome> {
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
        validates: step.folds.is_some()
            || step.search.iter().any(|search| !search.values.is_empty()),
        is_format_1: input.format == 1,
    };
    let setup = Setup::new(&wish, input)?;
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
    };
    if wish.validates {
        search(job, input)
    } else {
        fit(job)
    }
}
