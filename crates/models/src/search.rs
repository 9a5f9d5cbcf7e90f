//! The search for a model's best parameters.

use crate::folds;
use crate::job::Job;
use crate::scores::{Scores, ranking};
use crate::validate::Validation;
use learn::Recipe;
use notebook::format::{exact, number, significant};
use notebook::result::{Block, Grid, Note};
use notebook::steps::{
    Algorithm, Parameter, {self},
};
use notebook::{Result, Settings, json, refuse};
use recipe::{Input, Outcome};

const USUAL_FOLDS: usize = 5;
const MOST_CANDIDATES: usize = 60;

fn varied(
    recipe: &Recipe,
    algorithm: Algorithm,
    parameter: Parameter,
    value: f64,
) -> Result<Recipe> {
    let fields = steps::Model::fields();
    let field = fields
        .iter()
        .find(|field| field.key == parameter.id())
        .expect("parameters are fields");
    let settings = Settings::from_iter([
        ("algorithm".into(), json!(algorithm.id())),
        (field.key.into(), json!(value)),
    ]);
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

/// One combination of the searched values.
struct Candidate {
    /// Each parameter with its value.
    names: Vec<String>,
    recipe: Recipe,
}

impl Candidate {
    fn label(&self) -> String {
        steps::or(&self.names.join(", "), "as set").to_owned()
    }
}

fn candidates(job: &Job) -> Result<Vec<Candidate>> {
    let mut candidates = vec![Candidate {
        names: vec![],
        recipe: job.recipe.clone(),
    }];
    for search in job
        .step
        .search
        .iter()
        .filter(|search| !search.values.is_empty())
    {
        if candidates.len() * search.values.len() > MOST_CANDIDATES {
            refuse!(
                "The search has more than {MOST_CANDIDATES} combinations, which is the limit. Try \
                 fewer values."
            );
        }
        for earlier in std::mem::take(&mut candidates) {
            for value in &search.values {
                let mut names = earlier.names.clone();
                names.push(format!("{} {}", search.parameter, exact(*value)));
                let recipe = varied(
                    &earlier.recipe,
                    job.step.algorithm,
                    search.parameter,
                    *value,
                )?;
                candidates.push(Candidate { names, recipe });
            }
        }
    }
    Ok(candidates)
}

fn grid(candidates: &[Candidate], scores: &[Scores], order: &[usize]) -> Grid {
    let row = |at: &usize| {
        let figures = scores[*at]
            .all
            .iter()
            .map(|score| format!("{} ± {}", number(score.value), significant(score.spread, 2)));
        [candidates[*at].label()]
            .into_iter()
            .chain(figures)
            .collect()
    };
    let names: Vec<&str> = ["Parameters"]
        .into_iter()
        .chain(scores[0].all.iter().map(|score| score.metric.title))
        .collect();
    Grid::new(&names, order.iter().map(row))
}

/// `fit` takes the job on, with the best recipe.
pub fn search(mut job: Job, input: Input, fit: fn(Job) -> Result<Outcome>) -> Result<Outcome> {
    let candidates = candidates(&job)?;
    let count = job.step.folds.unwrap_or(USUAL_FOLDS);
    let recipes: Vec<Recipe> = candidates
        .iter()
        .map(|candidate| candidate.recipe.clone())
        .collect();
    let validation = Validation::new(&job.setup, input, &recipes, count, job.step.standardise)?;
    validation.require_all()?;
    let count = validation.folds;
    validation.run(job.decision, move |scores| {
        let scores: Vec<Scores> = scores.into_iter().collect::<Result<_>>()?;
        let order = ranking(&scores);
        let best = order[0];
        let sentence = format!(
            "Means and deviations over {count} folds of the training rows{}. Whatever the steps \
             below the split learn was learned again in each fold.",
            folds::described(&job.setup)
        );
        job.validation = vec![
            Block::Sentence(sentence),
            Block::Grid(grid(&candidates, &scores, &order)),
        ];
        job.metrics = scores[best]
            .all
            .iter()
            .map(|score| (format!("cv_{}", score.metric.id), score.value))
            .collect();
        if order.len() > 1 {
            let chosen = format!(
                "The search chose {}, the best of {}.",
                candidates[best].label(),
                order.len()
            );
            job.setup.notes.insert(0, Note::plain(chosen));
        }
        job.recipe = candidates[best].recipe.clone();
        fit(job)
    })
}
