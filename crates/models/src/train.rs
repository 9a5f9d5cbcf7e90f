//! The model cell: search, fit, assess.

use crate::fit::fit;
use crate::job::Job;
use crate::recipes::recipe;
use crate::search::search;
use crate::setup::{Setup, Wish};
use crate::warnings::warnings;
use learn::metrics::Decision;
use notebook::format::listed;
use notebook::steps::{self};
use notebook::{Result, refuse};
use recipe::{Input, Outcome};

/// Starts a model cell: the search, if it has one, and then the fit.
pub fn train(step: &steps::Model, input: Input) -> Result<Outcome> {
    let wish = Wish {
        target: &step.target,
        features: &step.features,
        ignore: &step.ignore,
        task: step.task,
        algorithms: &[step.algorithm],
        seed: step.seed as u64,
    };
    let mut setup = Setup::new(&wish, input)?;
    setup.notes.extend(warnings(&setup, &wish)?);
    let prepared = setup.prepare(
        &setup.table,
        recipe(step, step.algorithm, 0).method,
        step.standardise,
    )?;
    let labels = setup.labels();
    let positive = match labels.iter().position(|label| *label == step.positive) {
        None if !step.positive.is_empty() && !labels.is_empty() => {
            refuse!(
                "“{}” is not a class of “{}”. It has {}.",
                step.positive,
                step.target,
                listed(labels, 8)
            )
        }
        chosen => chosen.unwrap_or(labels.len().saturating_sub(1)),
    };
    if prepared.held_out.rows == 0 {
        refuse!(
            "No test row has a class that occurs in the training rows. Split at random, keeping \
             class shares."
        );
    }
    let recipe = recipe(step, step.algorithm, prepared.data.rows);
    let decision = Decision {
        positive,
        threshold: step.threshold,
    };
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
    if step.folds.is_some() || step.search.iter().any(|search| !search.values.is_empty()) {
        search(job, input)
    } else {
        fit(job)
    }
}
