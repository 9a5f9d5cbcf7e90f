//! What the search for patterns looks at, and what it finds.

use crate::likeness::Variable;
use table::{Apart, Column, Table};

/// The rows that have a target.
pub struct Survey<'a> {
    /// With the columns that steps above have dropped.
    pub table: &'a Table,
    pub target: &'a Column,
    pub outcome: Variable,
    pub features: Vec<&'a Column>,
}

impl Survey<'_> {
    /// Every column but the target and what a split or an encoding made.
    pub fn candidates(&self) -> impl Iterator<Item = &Column> {
        self.table.columns.iter().filter(|column| {
            column.name != self.target.name
                && !column.traits.marks_split
                && column.traits.family.is_none()
        })
    }
}

/// Rows that belong together.
pub struct Pattern {
    pub apart: Apart,
    /// The columns that make its keys.
    pub columns: Vec<Column>,
    /// Whether they are so alike that parting them is sure to matter.
    pub is_strong: bool,
}
