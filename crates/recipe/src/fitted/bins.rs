//! Numbers into labelled ranges.

use notebook::Result;
use notebook::decimal::noise;
use notebook::schema::Accepts::Numeric;
use serde::{Deserialize, Serialize};
use table::{Column, Table};

/// Where two bins meet.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    pub at: f64,
    /// Whether a value on it goes in the bin above.
    pub opens_above: bool,
}

/// The bins of one column.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bins {
    pub column: String,
    /// Of the new column.
    pub name: String,
    /// From the lowest up.
    pub edges: Vec<Edge>,
    /// One more than the edges.
    pub labels: Vec<String>,
}

impl Bins {
    /// The position of a value's bin. `None` if it is missing.
    pub fn bin_of(&self, value: f64) -> Option<usize> {
        if value.is_nan() {
            return None;
        }
        Some(self.edges.partition_point(|edge| {
            if (value - edge.at).abs() <= noise(edge.at) {
                edge.opens_above
            } else {
                value > edge.at
            }
        }))
    }

    pub(super) fn column(&self, table: &Table) -> Result<Column> {
        let column = table.typed(&self.column, Numeric)?;
        let values = column.floats();
        let bins = values.iter().map(|value| self.bin_of(*value));
        Ok(Column::of_levels(&self.labels, bins)
            .replacing(column)
            .named(&self.name))
    }
}
