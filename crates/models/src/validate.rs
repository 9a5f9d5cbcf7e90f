//! Cross-validation on the training rows: for a search over parameters, and for comparing methods.

use crate::folds::folds;
use crate::recipes::check_size;
use crate::scores::Scores;
use crate::setup::{Prepared, Setup};
use crate::workers::answer;
use learn::metrics::Decision;
use learn::task::Task;
use learn::{Recipe, Target};
use notebook::Result;
use recipe::{Input, Outcome};
use std::rc::Rc;

pub struct Validation {
    tasks: Vec<Task>,
    /// For each recipe, the targets that each fold holds out, or why it cannot be tried.
    trials: Vec<Result<Vec<Target>>>,
    pub folds: usize,
}

impl Validation {
    pub fn new(
        setup: &Setup,
        input: Input,
        recipes: &[Recipe],
        count: usize,
        standardise: bool,
    ) -> Result<Self> {
        let folds = folds(setup, input, count, recipes[0].seed)?;
        table::limits::fits(
            8.0 * (setup.table.rows * count) as f64
                * (setup.features.names.len().min(50) + recipes.len()) as f64,
            "Cross-validation",
            "Sample the rows, or use fewer folds.",
        )?;
        let mut validation = Self {
            tasks: vec![],
            trials: vec![],
            folds: folds.len(),
        };
        for alike in recipes.chunk_by(|a, b| a.method == b.method) {
            let prepared: Result<Vec<Prepared>> = folds
                .iter()
                .map(|fold| setup.prepare(fold, alike[0].method, standardise))
                .collect();
            for recipe in alike {
                let trial = match &prepared {
                    Ok(folds) => validation.add(recipe, folds),
                    Err(problem) => Err(problem.clone()),
                };
                validation.trials.push(trial);
            }
        }
        Ok(validation)
    }

    fn add(&mut self, recipe: &Recipe, folds: &[Prepared]) -> Result<Vec<Target>> {
        for fold in folds {
            check_size(recipe, fold, 1)?;
        }
        self.tasks.extend(folds.iter().map(|fold| Task::Validate {
            recipe: recipe.clone(),
            data: fold.data.clone(),
            target: fold.target.clone(),
            held_out: fold.held_out.clone(),
        }));
        Ok(folds
            .iter()
            .map(|fold| fold.held_out_target.clone())
            .collect())
    }

    /// The first reason why a recipe cannot be tried.
    pub fn require_all(&self) -> Result<()> {
        self.trials
            .iter()
            .find_map(|trial| trial.as_ref().err())
            .map_or(Ok(()), |problem| Err(problem.clone()))
    }

    /// `then` gets each recipe's scores, or why it has none.
    pub fn run(
        self,
        decision: Decision,
        then: impl FnOnce(Vec<Result<Scores>>) -> Result<Outcome> + 'static,
    ) -> Result<Outcome> {
        if self.tasks.is_empty() {
            self.require_all()?;
        }
        let Self {
            tasks,
            trials,
            folds,
        } = self;
        let then = Box::new(move |answers: Vec<Rc<Vec<u8>>>| {
            let mut answers = answers.chunks(folds);
            let score = |trial: Result<Vec<Target>>| {
                let mut each = vec![];
                for (actual, bytes) in trial?
                    .iter()
                    .zip(answers.next().expect("a trial has answers"))
                {
                    each.push(Scores::of(actual, &answer::<Vec<f64>>(bytes)?, decision));
                }
                Ok(Scores::over_folds(&each))
            };
            then(trials.into_iter().map(score).collect())
        });
        Ok(Outcome::Train {
            doing: "Cross-validating".into(),
            tasks,
            then,
            provisional: None,
        })
    }
}
