//! A column whose type is not settled yet.

use notebook::Kind;
use notebook::result::ColumnReading;
use serde::{Deserialize, Serialize};
use table::Column;

/// A column, with what is known of it so far.
#[derive(Serialize, Deserialize)]
pub struct Raw {
    pub column: Column,
    /// Its text may stand for another type.
    pub open: bool,
    pub reading: ColumnReading,
    /// It has decimals that only a decimal point explains.
    pub proves_point: bool,
    /// The file gives its type, so its whole numbers are no dates.
    pub is_declared: bool,
}

impl Raw {
    /// Only text can be `open`.
    pub fn new(column: Column, open: bool) -> Self {
        Self {
            open: open && column.kind == Kind::Text,
            column,
            reading: ColumnReading::default(),
            proves_point: false,
            is_declared: false,
        }
    }

    /// One whose type the file gives.
    pub fn declared(column: Column) -> Self {
        Self {
            is_declared: true,
            ..Self::new(column, false)
        }
    }
}
