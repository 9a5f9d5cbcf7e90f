//! The bounds past which a value is an outlier.

use notebook::Result;
use notebook::schema::Accepts::Numeric;
use serde::{Deserialize, Serialize};
use table::{Column, Table};

/// The bounds of one column. NaN is no bound.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fence {
    pub column: String,
    pub low: f64,
    pub high: f64,
}

impl Fence {
    /// Whether a value lies past a bound.
    pub fn excludes(&self, value: f64) -> bool {
        value < self.low || value > self.high
    }

    pub(super) fn capped(&self, table: &Table) -> Result<Column> {
        let column = table.typed(&self.column, Numeric)?;
        let cap = |value: &f64| {
            if value.is_nan() {
                *value
            } else {
                value.max(self.low).min(self.high)
            }
        };
        Ok(Column::of_numbers(column.floats().iter().map(cap).collect()).replacing(column))
    }

    pub(super) fn flags(&self, table: &Table) -> Result<Column> {
        let column = table.typed(&self.column, Numeric)?;
        let flags = Column::of_booleans(
            column
                .floats()
                .iter()
                .map(|value| Some(self.excludes(*value))),
        );
        Ok(flags
            .replacing(column)
            .named(&format!("{}_outlier", self.column)))
    }
}
