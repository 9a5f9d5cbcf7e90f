//! A model cell on its way through training.

use crate::setup::{Prepared, Setup};
use learn::Recipe;
use learn::metrics::Decision;
use notebook::result::Block;
use notebook::steps;

pub struct Job {
    pub step: steps::Model,
    pub setup: Setup,
    pub prepared: Prepared,
    pub recipe: Recipe,
    pub decision: Decision,
    pub validation: Vec<Block>,
    pub metrics: Vec<(String, f64)>,
    pub trainers: usize,
}
