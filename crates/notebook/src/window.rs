//! The parts of a table that the page asks for. Rows and columns count from 0, totals included.

use crate::details::Details;
use crate::schema::{ColumnInfo, Kind};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// A rectangle of a table, with each value's exact text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Window {
    pub first_row: usize,
    pub first_column: usize,
    pub columns: Vec<WindowColumn>,
}

/// One column of a [`Window`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WindowColumn {
    pub kind: Kind,
    pub values: Vec<Option<String>>,
    pub glance: Glance,
}

/// What a column's header shows, and how its values are shown.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Glance {
    pub missing: usize,
    /// Heights from 0 to 1.
    pub bars: Vec<f64>,
    pub caption: String,
    /// With the format that suits its numbers, if none was chosen.
    #[serde(default)]
    pub details: Details,
    /// The length of its longest number, as shown.
    #[serde(default)]
    pub letters: usize,
}

/// Where a summary's totals stand.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Totals {
    /// Their places among the rows that show, in order.
    pub rows: Vec<usize>,
    /// They follow the table's own.
    pub columns: Vec<ColumnInfo>,
}

impl Totals {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.columns.is_empty()
    }
}

/// The place of one cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Spot {
    pub row: usize,
    pub column: usize,
}

/// The cells between two corners, both included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rectangle {
    pub from: Spot,
    pub to: Spot,
}

impl Rectangle {
    /// From the top down.
    pub fn rows(self) -> Range<usize> {
        self.from.row.min(self.to.row)..self.from.row.max(self.to.row) + 1
    }

    /// From left to right.
    pub fn columns(self) -> Range<usize> {
        self.from.column.min(self.to.column)..self.from.column.max(self.to.column) + 1
    }

    /// Whether a cell is one of them.
    pub fn contains(self, spot: Spot) -> bool {
        self.rows().contains(&spot.row) && self.columns().contains(&spot.column)
    }
}

/// A cell that shows what was looked for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    pub spot: Spot,
    /// Which of them it is, from 1, row by row.
    pub number: usize,
    pub count: usize,
}

/// What some cells come to.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Selected {
    /// The cells that have a value.
    pub count: usize,
    /// The sum and the mean as shown, if there are numbers or durations.
    pub figures: Option<(String, String)>,
    /// Totals were among them, and were left out.
    pub skips_totals: bool,
}
