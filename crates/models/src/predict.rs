//! Scoring rows that a model has never seen.

use crate::novelty::Strictness;
use crate::replay::{CaughtUp, catch_up, model_of};
use crate::workers::in_workers;
use learn::task::Task;
use notebook::Result;
use notebook::format::counted;
use recipe::{Input, Made, Outcome};

/// Scores the input's rows with a model.
pub fn predict(input: Input) -> Result<Outcome> {
    let (trained, table) = (model_of(input)?, input.table.clone());
    let theirs = input.above.map(|above| &above.lineage);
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
            let summary = format!("{} scored", counted(table.rows, "row"));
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
