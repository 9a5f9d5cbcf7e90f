//! Cross-validation on the training rows: for a search over parameters, and for comparing methods.

use super::encoder::Encoder;
use super::in_workers;
use super::judge::figures;
use super::setup::{Prepared, Setup, Wish};
use super::train::{Job, check_size, parameters, recipe};
use crate::ops::groups::Groups;
use crate::steps::{Input, Made, Outcome};
use crate::table::{Column, Table};
use learn::metrics::Decision;
use learn::stats::Moments;
use learn::task::Task;
use learn::{Method, Recipe, Target};
use notebook::format::{counted, exact, number, significant};
use notebook::result::{Block, Grid, Note};
use notebook::steps::{self, Algorithm, CompareModels, Parameter};
use notebook::{Result, Settings, json, refuse};

const MOST_CANDIDATES: usize = 60;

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
        .bucket(learn::shuffled(rows.rows, rows.rows, seed).iter().copied())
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
        let (mut validation, folds) = (Self { tasks: vec![], actual: vec![] }, folds(setup, count, recipes[0].seed)?);
        crate::limits::fits(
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

fn varied(recipe: &Recipe, algorithm: Algorithm, parameter: Parameter, value: f64) -> Result<Recipe> {
    let fields = steps::Model::fields();
    let field = fields.iter().find(|field| field.key == parameter.id()).expect("parameters are fields");
    let algorithm = if algorithm == Algorithm::Auto { Algorithm::Forest } else { algorithm };
    let settings = Settings::from_iter([("algorithm".into(), json!(algorithm.id())), (field.key.into(), json!(value))]);
    if !field.is_shown(&fields, &settings) {
        refuse!("The method {algorithm} has no parameter “{parameter}” to search. Choose another.");
    }
    // Reading it as a setting applies the form's own limits.
    steps::Model::from_settings(&settings)?;
    let mut recipe = recipe.clone();
    match parameter {
        Parameter::Depth => recipe.depth = value as usize,
        Parameter::MinLeaf => recipe.min_leaf = value as usize,
        Parameter::Trees => recipe.trees = value as usize,
        Parameter::Neighbours => recipe.neighbours = value as usize,
        Parameter::LearningRate => recipe.learning_rate = value,
        Parameter::Alpha => recipe.alpha = value,
        Parameter::L1Ratio => recipe.l1_ratio = value,
        Parameter::C => recipe.c = value,
    }
    Ok(recipe)
}

pub(super) fn search(mut job: Job) -> Result<Outcome> {
    let mut candidates: Vec<(Vec<String>, Recipe)> = vec![(vec![], job.recipe.clone())];
    for search in job.step.search.iter().filter(|search| !search.values.is_empty()) {
        if candidates.len() * search.values.len() > MOST_CANDIDATES {
            refuse!("The search has more than {MOST_CANDIDATES} combinations, which is the limit. Try fewer values.");
        }
        let next = candidates
            .iter()
            .flat_map(|candidate| search.values.iter().map(move |value| (candidate, *value)))
            .map(|((names, recipe), value)| {
                Ok((
                    [&names[..], &[format!("{} {}", search.parameter, exact(value))]].concat(),
                    varied(recipe, job.step.algorithm, search.parameter, value)?,
                ))
            });
        candidates = next.collect::<Result<_>>()?;
    }
    let (count, recipes): (_, Vec<Recipe>) =
        (job.step.folds.unwrap_or(5), candidates.iter().map(|(_, recipe)| recipe.clone()).collect());
    Validation::new(&job.setup, &recipes, count, job.step.standardise)?.run(count, job.decision, move |scores| {
        let order = ranking(&scores);
        let settings = |at: usize| steps::or(&candidates[at].0.join(", "), "as set").to_owned();
        let row = |at: &usize| [settings(*at)].into_iter().chain(scores[*at].iter().map(|(_, mean, spread)| format!("{} ± {}", number(*mean), significant(*spread, 2)))).collect();
        let names: Vec<&str> = ["Parameters"].into_iter().chain(scores[0].iter().map(|(id, ..)| super::judge::title(id))).collect();
        let sentence = format!("Means and deviations over {count} folds of the training rows. Whatever the steps below the split learn was learned again in each fold.");
        job.validation = vec![Block::Sentence(sentence), Block::Grid(Grid::new(&names, order.iter().map(row)))];
        job.metrics = scores[order[0]].iter().map(|(id, mean, _)| (format!("cv_{id}"), *mean)).collect();
        if order.len() > 1 {
            job.setup.notes.insert(0, Note::plain(format!("The search chose {}, the best of {}.", settings(order[0]), order.len())));
        }
        job.recipe = recipes[order[0]].clone();
        job.fit()
    })
}

pub fn compare(step: &CompareModels, input: Input) -> Result<Outcome> {
    let wish = Wish {
        target: &step.target,
        features: &step.features,
        ignore: &step.ignore,
        task: step.task,
        algorithms: &step.algorithms,
        seed: step.seed as u64,
    };
    let setup = Setup::new(&wish, input)?;
    let all = Algorithm::ALL[1..].iter().copied().filter(|algorithm| algorithm.suits(setup.classes.is_some()));
    let algorithms: Vec<Algorithm> = if step.algorithms.is_empty() { all.collect() } else { step.algorithms.clone() };
    let (defaults, rows) = (
        steps::Model { seed: step.seed, ..steps::Model::from_settings(&Settings::new())? },
        setup.table.training().rows,
    );
    let recipes: Vec<Recipe> = algorithms
        .iter()
        .map(|algorithm| Recipe { neighbours: (rows / 4).clamp(1, 5), ..recipe(&defaults, *algorithm, rows) })
        .collect();
    let (step, decision) =
        (step.clone(), Decision { positive: setup.labels().len().saturating_sub(1), threshold: 0.5 });
    let prefixed = algorithms.iter().zip(&recipes).flat_map(|(algorithm, recipe)| {
        parameters(recipe).into_iter().map(move |(name, value)| (format!("{}.{name}", algorithm.id()), value))
    });
    let plan = setup.plan(
        &Encoder::learn(&setup.columns(&setup.table.training()), true)?,
        decision.positive,
        prefixed.collect(),
    );
    Validation::new(&setup, &recipes, step.folds, true)?.run(step.folds, decision, move |scores| {
        let order = ranking(&scores);
        let (best, (id, score, _)) = (algorithms[order[0]], scores[order[0]][0]);
        let mut columns = vec![Column::of_labels(order.iter().map(|at| algorithms[*at].to_string())).named("method")];
        columns.extend((0..scores[0].len()).map(|figure| {
            Column::of_numbers(order.iter().map(|at| scores[*at][figure].1).collect()).named(scores[0][figure].0)
        }));
        columns.insert(
            2,
            Column::of_numbers(order.iter().map(|at| scores[*at][0].2).collect()).named(&format!("{id}_std")),
        );
        let title = super::judge::title(id);
        let bars = crate::charts::ranked_bars(
            &format!("{title}, the mean over the folds"),
            title,
            order.iter().map(|at| (algorithms[*at].to_string(), scores[*at][0].1)).collect(),
        );
        let settings =
            json!({"target": step.target, "algorithm": best.id(), "features": setup.features, "task": step.task.id()});
        let advice = Note::plain("The test rows were not used. Train the winner to judge it on them.").adds(
            &format!("Train {best}"),
            "model",
            settings,
        );
        let mut made = Made::of_columns(columns).says(format!(
            "Best over {}: {best}, with {title} {}",
            counted(step.folds, "fold"),
            significant(score, 3)
        ));
        made.result.decisions = plan;
        Ok(made.noting([advice]).noting(setup.notes).showing("Ranking", vec![bars.into()]).into())
    })
}
