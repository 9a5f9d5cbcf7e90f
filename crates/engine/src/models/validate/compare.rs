//! The cell that compares methods.

use super::{Validation, ranking};
use crate::models::encoder::Encoder;
use crate::models::setup::{Setup, Wish};
use crate::models::train::{parameters, recipe};
use crate::steps::{Input, Made, Outcome};
use learn::Recipe;
use learn::metrics::Decision;
use notebook::format::{counted, significant};
use notebook::result::Note;
use notebook::steps::{
    Algorithm, CompareModels, {self},
};
use notebook::{Result, Settings, json};
use table::Column;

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
    let defaults = steps::Model { seed: step.seed, ..steps::Model::from_settings(&Settings::new())? };
    let rows = setup.table.training().rows;
    let recipes: Vec<Recipe> = algorithms
        .iter()
        .map(|algorithm| Recipe { neighbours: (rows / 4).clamp(1, 5), ..recipe(&defaults, *algorithm, rows) })
        .collect();
    let step = step.clone();
    let decision = Decision { positive: setup.labels().len().saturating_sub(1), threshold: 0.5 };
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
        let title = crate::models::judge::title(id);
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
