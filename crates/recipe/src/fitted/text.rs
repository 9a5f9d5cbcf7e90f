//! Values of a text column that become others.

use notebook::Result;
use notebook::schema::Accepts::Textual;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use table::{Column, Table};

/// The values of a column that stay as they are.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CommonValues {
    pub column: String,
    pub values: BTreeSet<String>,
    /// What all others become.
    pub label: String,
}

/// The spellings of a column that are replaced.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Spellings {
    pub column: String,
    /// What each becomes.
    pub usual: BTreeMap<String, String>,
}

impl CommonValues {
    pub(super) fn column(&self, table: &Table) -> Result<Column> {
        let column = table.typed(&self.column, Textual)?;
        Ok(column
            .map_texts(|text| Some(self.values.get(text).unwrap_or(&self.label)))
            .replacing(column))
    }
}

impl Spellings {
    pub(super) fn column(&self, table: &Table) -> Result<Column> {
        let column = table.typed(&self.column, Textual)?;
        let usual = |text: &str| Some(self.usual.get(text).map_or(text, String::as_str).to_owned());
        Ok(column.map_texts(usual).replacing(column))
    }
}
