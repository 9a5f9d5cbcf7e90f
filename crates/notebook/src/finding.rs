//! What a test, a regression or a survey's table found.

use crate::grid::Grid;
use serde::{Deserialize, Serialize};

/// An answer, for a reader and for a paper.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Finding {
    /// In everyday words.
    pub plain: String,
    /// With its figures, as journals print them.
    pub formal: String,
    /// What a paper would show beside that.
    pub table: Grid,
}

/// What an analysis settled, for the exporters.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct AnalysisPlan {
    /// The id of the test or the family; or what parts a list of answers.
    pub method: String,
    /// The value that counts as yes.
    pub event: Option<String>,
    /// The answers of a rating scale from low to high, each with its number.
    pub points: Vec<(String, f64)>,
    /// The sum of a scale's ends, from which a reversed answer is taken.
    pub mirror: f64,
    /// Each item with its short name; or each column that explains, with its reference level if it
    /// has levels.
    pub columns: Vec<(String, Option<String>)>,
}
