//! The search for a model's best parameters.

use super::{Validation, ranking};
use crate::models::train::Job;
use crate::steps::Outcome;
use learn::Recipe;
use notebook::format::{exact, number, significant};
use notebook::result::{Block, Grid, Note};
use notebook::steps::{self, Algorithm, Parameter};
use notebook::{Result, Settings, json, refuse};

const MOST_CANDIDATES: usize = 60;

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

pub fn search(mut job: Job) -> Result<Outcome> {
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
    let count = job.step.folds.unwrap_or(5);
    let recipes: Vec<Recipe> = candidates.iter().map(|(_, recipe)| recipe.clone()).collect();
    Validation::new(&job.setup, &recipes, count, job.step.standardise)?.run(count, job.decision, move |scores| {
        let order = ranking(&scores);
        let settings = |at: usize| steps::or(&candidates[at].0.join(", "), "as set").to_owned();
        let row = |at: &usize| [settings(*at)].into_iter().chain(scores[*at].iter().map(|(_, mean, spread)| format!("{} ± {}", number(*mean), significant(*spread, 2)))).collect();
        let names: Vec<&str> = ["Parameters"].into_iter().chain(scores[0].iter().map(|(id, ..)| crate::models::judge::title(id))).collect();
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
