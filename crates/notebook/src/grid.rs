//! A table that is small enough to travel whole in a result.

use serde::{Deserialize, Serialize};

/// A small table of finished text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub names: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Grid {
    /// From its column names and its rows.
    pub fn new<S: AsRef<str>>(names: &[S], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self {
            names: names.iter().map(|name| name.as_ref().into()).collect(),
            rows: rows.into_iter().collect(),
        }
    }
}
