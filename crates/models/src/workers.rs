//! Handing tasks to the training workers.

use learn::task::Task;
use notebook::result::CellResult;
use notebook::{Problem, Result};
use recipe::Outcome;
use serde::de::DeserializeOwned;

/// What a worker answered.
pub fn answer<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    learn::task::outcome(bytes).map_err(Problem::new)
}

/// Has the training workers run tasks that all give a `T`.
pub fn in_workers<T: DeserializeOwned>(
    doing: &str,
    tasks: Vec<Task>,
    then: impl FnOnce(Vec<T>) -> Result<Outcome> + 'static,
) -> Result<Outcome> {
    Ok(Outcome::Train {
        doing: doing.into(),
        tasks,
        provisional: None,
        then: Box::new(|answers| {
            then(
                answers
                    .iter()
                    .map(|bytes| answer(bytes))
                    .collect::<Result<_>>()?,
            )
        }),
    })
}

/// Has the cell show a result while its tasks run.
pub fn showing(mut outcome: Outcome, result: Option<CellResult>) -> Outcome {
    if let Outcome::Train { provisional, .. } = &mut outcome {
        *provisional = result.map(Box::new);
    }
    outcome
}
