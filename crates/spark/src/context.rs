//! What a step's translation can see.

use crate::python::text;
use crate::{INPUT, Script, python};
use notebook::result::CellResult;
use notebook::schema::Columns;
use notebook::{ColumnInfo, Result};

/// What a step's translation can see.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub script: &'a Script<'a>,
    pub at: usize,
    /// The cell's variable, which also starts the names of those that it learns.
    pub name: &'a str,
    pub result: &'a CellResult,
    pub input: &'a CellResult,
    pub input_at: usize,
    pub others: &'a [(String, usize)],
}

impl Context<'_> {
    pub fn chosen(&self, columns: &Columns) -> Result<Vec<ColumnInfo>> {
        let mut chosen = columns.among(&self.input.columns)?;
        chosen.retain(|column| {
            !matches!(columns, Columns::Every(accepts) if accepts.id() != "all")
                || Some(&column.name) != self.input.split_marker.as_ref()
        });
        Ok(chosen)
    }

    pub fn names(&self, columns: &Columns) -> Result<Vec<String>> {
        Ok(self.chosen(columns)?.into_iter().map(|column| column.name).collect())
    }

    pub fn numeric_names(&self, columns: &Columns) -> Result<Vec<String>> {
        Ok(self
            .chosen(columns)?
            .into_iter()
            .filter(|column| column.kind.is_numeric())
            .map(|column| column.name)
            .collect())
    }

    pub fn learning_rows(&self) -> String {
        if self.input.is_split { format!("training({INPUT})") } else { INPUT.into() }
    }

    /// A column as it sorts, which for bins is in their own order.
    pub fn sortable(&self, name: &str) -> String {
        self.input.orders.iter().find(|(column, _)| column == name).map_or_else(
            || python::col(name),
            |(_, order)| format!("place_in({}, {})", text(name), python::texts(order)),
        )
    }

    pub fn sort_key(&self, name: &str, descending: bool) -> String {
        format!("{}.{}_nulls_last()", self.sortable(name), if descending { "desc" } else { "asc" })
    }
}
