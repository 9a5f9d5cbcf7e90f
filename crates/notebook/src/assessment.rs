//! What a model's score is worth, and what a linear model found.

use serde::{Deserialize, Serialize};

/// What a split keeps apart, where rows are not set aside one by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Separation {
    Groups,
    Repeats,
    Time,
}

/// The findings of a model cell.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Assessment {
    /// Whether it beats the naive guess by more than chance allows.
    pub reliable: bool,
    /// The same in words.
    pub verdict: String,
    pub intervals: Vec<Interval>,
    /// Empty unless the model is linear.
    pub coefficients: Vec<Coefficient>,
}

/// Where a metric lies, with 95% confidence.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Interval {
    pub metric: String,
    pub low: f64,
    pub high: f64,
}

/// The effect of one term, in its column's own units.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Coefficient {
    /// Such as `(intercept)`, `size` or `town = Ely`.
    pub term: String,
    /// For a category, the level that it is measured against.
    pub reference: Option<String>,
    /// Past two classes, the one that it is for.
    pub class: Option<String>,
    pub estimate: f64,
    pub std_error: Option<f64>,
    pub p_value: Option<f64>,
}
