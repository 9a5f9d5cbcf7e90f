//! Models over tables: preparing, training, judging and using them. The learn crate does the arithmetic.

mod cluster;
mod encoder;
mod explain;
mod judge;
mod lineage;
mod predict;
mod setup;
mod train;
mod validate;

pub use cluster::{dbscan, k_means};
pub use lineage::Lineage;
pub use predict::{predict, what_if};
pub use train::{Trained, train};
pub use validate::compare;

use crate::steps::Outcome;
use learn::task::Task;
use notebook::{Problem, Result};
use serde::de::DeserializeOwned;

fn answer<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    learn::task::outcome(bytes).map_err(Problem::new)
}

/// Has the training workers run tasks that all give a `T`.
fn in_workers<T: DeserializeOwned>(
    doing: &str,
    tasks: Vec<Task>,
    then: impl FnOnce(Vec<T>) -> Result<Outcome> + 'static,
) -> Result<Outcome> {
    Ok(Outcome::Train {
        doing: doing.into(),
        tasks,
        then: Box::new(|answers| then(answers.iter().map(|bytes| answer(bytes)).collect::<Result<_>>()?)),
    })
}
