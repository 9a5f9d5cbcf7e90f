//! A column whose type is not settled yet.

use notebook::Kind;
use notebook::result::ColumnReading;
use serde::{Deserialize, Serialize};
use table::Column;

/// A column, with what is known of it so far.
#[derive(Serialize, Deserialize)]
pub struct Raw {
    /// It passes between parts by itself.
    #[serde(skip, default = "no_column")]
    pub column: Column,
    /// Its text may stand for another type.
    pub open: bool,
    pub reading: ColumnReading,
    /// It has decimals that only a decimal point explains.
    pub proves_point: bool,
    /// The file gives its type, so its whole numbers are no dates.
    pub is_declared: bool,
    /// Its numbers were parsed as the file was read. These are examples of how they were written,
    /// and whether with a decimal comma.
    pub spellings: Option<(Vec<String>, bool)>,
}

fn no_column() -> Column {
    Column::missing(Kind::Text, 0)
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
            spellings: None,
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
