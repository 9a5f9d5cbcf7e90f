//! Cross-validation on the training rows: for a search over parameters, and for comparing methods.

mod compare;
mod search;

pub(super) use search::search;

pub use compare::compare;

use super::in_workers;
use super::judge::figures;
use super::setup::{Prepared, Setup};
use super::train::check_size;
use crate::steps::Outcome;
use learn::metrics::Decision;
use learn::task::Task;
use learn::{Method, Recipe, Target};
use notebook::{Result, refuse};
use stats::Moments;
use table::ops::groups::Groups;
use table::{Column, Table};

/// The training rows once for each fold, with that fold held out and the steps below the split learned afresh.
fn folds(setup: &Setup, count: usize, seed: u64) -> Result<Vec<Table>> {
    let base = setup.lineage.learning_base();
    let rows = base.unwrap_or(&setup.table).training();
    if rows.rows < 2 * count {
        refuse!(
            "{count} folds need at least {} training rows, and there are {}. Use fewer folds.",
            2 * count,
            rows.rows
        );
    }
    let strata = Groups::sorted(rows.find(&setup.target).filter(|_| setup.classes.is_some()).as_slice(), rows.rows);
    let mut fold_of = vec![0; rows.rows];
    strata
        .bucket(stats::shuffled(rows.rows, rows.rows, seed).iter().copied())
        .iter()
        .flatten()
        .enumerate()
        .for_each(|(dealt, row)| fold_of[*row as usize] = dealt % count);
    let fold = |fold: usize| {
        let held_out: Vec<bool> = fold_of.iter().map(|own| *own == fold).collect();
        if base.is_some() {
            setup.lineage.relearn(&rows, &held_out)
        } else {
            Ok(Table { is_test: Some(Column::of_booleans(held_out.into_iter().map(Some))), ..rows.clone() })
        }
    };
    (0..count).map(fold).collect()
}

/// One recipe's figures, each as its mean and deviation over the folds. The first is the one to rank by.
type Scores = Vec<(&'static str, f64, f64)>;

struct Validation {
    tasks: Vec<Task>,
    actual: Vec<Target>,
}

impl Validation {
    fn new(setup: &Setup, recipes: &[Recipe], count: usize, standardise: bool) -> Result<Self> {
        let mut validation = Self { tasks: vec![], actual: vec![] };
        let folds = folds(setup, count, recipes[0].seed)?;
        table::limits::fits(
            8.0 * (setup.table.rows * count) as f64 * (setup.features.len().min(50) + recipes.len()) as f64,
            "Cross-validation",
            "Sample the rows, or use fewer folds.",
        )?;
        let mut prepared: Vec<(Method, Vec<Prepared>)> = vec![];
        for recipe in recipes {
            if prepared.last().is_none_or(|(method, _)| *method != recipe.method) {
                prepared = vec![(
                    recipe.method,
                    folds.iter().map(|fold| setup.prepare(fold, recipe.method, standardise)).collect::<Result<_>>()?,
                )];
            }
            for fold in &prepared[0].1 {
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

    fn run(
        self,
        count: usize,
        decision: Decision,
        then: impl FnOnce(Vec<Scores>) -> Result<Outcome> + 'static,
    ) -> Result<Outcome> {
        in_workers("Cross-validating", self.tasks, move |predictions: Vec<Vec<f64>>| {
            let each: Vec<_> = self
                .actual
                .iter()
                .zip(&predictions)
                .map(|(actual, predicted)| figures(actual, predicted, decision))
                .collect();
            let over_folds = |folds: &[Vec<(&'static str, f64)>]| {
                let spread = |at: usize| Moments::of(&folds.iter().map(|fold| fold[at].1).collect::<Vec<_>>());
                (0..folds[0].len()).map(|at| (folds[0][at].0, spread(at).mean, spread(at).deviation())).collect()
            };
            then(each.chunks(count).map(over_folds).collect())
        })
    }
}

/// Best first. If the first figure is undefined, as with one class in a fold, the second decides.
fn ranking(scores: &[Scores]) -> Vec<usize> {
    let merit = |at: &usize| {
        Some(scores[*at][0].1)
            .filter(|score| !score.is_nan())
            .unwrap_or(scores[*at][1].1 * if scores[*at][1].0 == "rmse" { -1.0 } else { 1.0 })
    };
    let mut order: Vec<usize> = (0..scores.len()).collect();
    order.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
    order
}
