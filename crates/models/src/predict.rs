//! Scoring rows that a model has never seen.

use crate::novelty::Strictness;
use crate::replay::{CaughtUp, catch_up, model_of};
use crate::workers::in_workers;
use learn::task::Task;
use notebook::format::counted;
use notebook::steps::{ModelFrom, Predict};
use notebook::{Problem, Result, ask};
use recipe::{Input, Made, Outcome, Trained};
use std::rc::Rc;

fn saved(name: &str, input: Input) -> Result<Rc<Trained>> {
    if name.is_empty() {
        ask!("Choose the file of a model that was downloaded from Quern.");
    }
    let file = input.file(name)?;
    table::limits::fits(
        4.0 * file.size() as f64,
        "The model",
        "Check that the file is a model.",
    )?;
    let bytes = file
        .to_vec()
        .map_err(|error| Problem::new(format!("“{name}” could not be read: {error}.")))?;
    Ok(saved::read(name, &bytes)?.into())
}

/// Scores the input's rows with a model.
pub fn predict(step: &Predict, input: Input) -> Result<Outcome> {
    let (table, is_saved) = (input.table.clone(), step.from == ModelFrom::File);
    let trained = if is_saved {
        saved(&step.file, input)?
    } else {
        model_of(input)?
    };
    // A saved model's steps ran in another notebook, whose keys mean nothing here.
    let theirs = input
        .above
        .filter(|_| !is_saved)
        .map(|above| &above.lineage);
    let CaughtUp {
        data,
        replayed,
        notes,
    } = catch_up(input, &trained, &table, theirs, Strictness::Table)?;
    let task = Task::Predict {
        model: trained.model.clone(),
        data,
    };
    in_workers(
        "Predicting",
        vec![task],
        move |predictions: Vec<Vec<f64>>| {
            let (table, written) = trained.with_predictions(&table, &predictions[0]);
            let mut summary = format!("{} scored", counted(table.rows, "row"));
            if is_saved {
                summary += &format!(" for {}", trained.target);
            }
            let mut made = Made::table(table).says(summary).noting(notes);
            if replayed > 0 {
                made.note(format!(
                    "Replayed {} with the values learned in training.",
                    counted(replayed, "step")
                ));
            }
            made.result.written = written;
            Ok(made.into())
        },
    )
}
