//! A model cell on its way through training.

use crate::setup::{Prepared, Setup};
use learn::blend::{Advice, Fold};
use learn::metrics::Decision;
use learn::{Model, Recipe};
use notebook::result::Block;
use notebook::steps;
use std::rc::Rc;

pub struct Job {
    pub step: steps::Model,
    pub setup: Setup,
    pub prepared: Prepared,
    pub recipe: Recipe,
    pub decision: Decision,
    pub validation: Vec<Block>,
    pub metrics: Vec<(String, f64)>,
    pub trainers: usize,
    /// For an automatic model, once its folds have been tried.
    pub advice: Option<Advice>,
    pub crossed: Option<Crossed>,
}

/// Folds that between them hold out every training row, and the model of each.
pub struct Crossed {
    pub folds: Vec<Fold>,
    /// The first so many are like the test. The others only score their rows.
    pub judging: usize,
    pub models: Vec<Rc<Model>>,
}
