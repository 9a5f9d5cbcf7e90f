//! Cross-validation on the training rows: for a search over parameters, and for comparing methods.

use crate::folds::folds;
use crate::recipes::check_size;
use crate::scores::Scores;
use crate::setup::{Prepared, Setup};
use crate::workers::in_workers;
use learn::metrics::Decision;
use learn::task::Task;
use learn::{Recipe, Target};
use notebook::Result;
use recipe::{Input, Outcome};

pub struct Validation {
    tasks: Vec<Task>,
    actual: Vec<Target>,
}

impl Validation {
    pub fn new(
        setup: &Setup,
        input: Input,
        recipes: &[Recipe],
        count: usize,
        standardise: bool,
    ) -> Result<Self> {
        let mut validation = Self {
            tasks: vec![],
            actual: vec![],
        };
        let folds = folds(setup, input, count, recipes[0].seed)?;
        table::limits::fits(
            8.0 * (setup.table.rows * count) as f64
                * (setup.features.len().min(50) + recipes.len()) as f64,
            "Cross-validation",
            "Sample the rows, or use fewer folds.",
        )?;
        let mut prepared: Vec<Prepared> = vec![];
        let mut prepared_for = None;
        for recipe in recipes {
            if prepared_for.replace(recipe.method) != Some(recipe.method) {
                prepared = folds
                    .iter()
                    .map(|fold| setup.prepare(fold, recipe.method, standardise))
                    .collect::<Result<_>>()?;
            }
            for fold in &prepared {
                check_size(recipe, fold)?;
                validation.tasks.push(Task::Validate {
                    recipe: recipe.clone(),
                    data: fold.data.clone(),
                    target: fold.target.clone(),
                    held_out: fold.held_out.clone(),
                });
                validation.actual.push(fold.held_out_target.clone());
            }
        }
        Ok(validation)
    }

    pub fn run(
        self,
        count: usize,
        decision: Decision,
        then: impl FnOnce(Vec<Scores>) -> Result<Outcome> + 'static,
    ) -> Result<Outcome> {
        in_workers(
            "Cross-validating",
            self.tasks,
            move |predictions: Vec<Vec<f64>>| {
                let each: Vec<_> = self
                    .actual
                    .iter()
                    .zip(&predictions)
                    .map(|(actual, predicted)| Scores::of(actual, predicted, decision))
                    .collect();
                then(each.chunks(count).map(Scores::over_folds).collect())
            },
        )
    }
}
