//! What to fit, and with which parameters.

use serde::{Deserialize, Serialize};

/// A way to train a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    LeastSquares,
    Ridge,
    ElasticNet,
    Logistic,
    Tree,
    Forest,
    Boosting,
    NaiveBayes,
    Neighbours,
    Automatic,
    Machine,
    ExtraTrees,
    Discriminant,
    Multinomial,
}

/// The parameters mean what they mean in scikit-learn. Each method reads its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    pub method: Method,
    pub alpha: f64,
    pub l1_ratio: f64,
    pub c: f64,
    pub trees: usize,
    pub depth: usize,
    pub min_leaf: usize,
    pub learning_rate: f64,
    pub neighbours: usize,
    pub balance: bool,
    pub seed: u64,
}

/// Told the share of the work that is done, from 0 to 1.
pub type Progress<'a> = &'a mut dyn FnMut(f64);
