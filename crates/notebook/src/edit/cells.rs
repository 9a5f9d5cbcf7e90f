//! Collects what is typed into a table's cells in one step.

use crate::document::{Cell, Notebook};
use crate::field::Setting;
use crate::schema::{ColumnInfo, Columns};
use crate::steps::Role;
use serde_json::{Value as Json, json};

const STEP: &str = "edit_cells";
/// A row is known by its values in so many columns.
const MOST_MARKS: usize = 20;

/// A new value for one cell.
pub struct Typed {
    /// From 0.
    pub row: usize,
    pub column: String,
    pub value: String,
    /// What the cell holds before any edit.
    pub was: String,
    /// The columns that the row is known by, and what it holds there before any edit.
    pub known_by: Vec<String>,
    pub row_was: Vec<String>,
}

impl Notebook {
    /// The step that collects the edits of the table at `at`: that cell itself, or the next.
    pub fn edits_of(&self, at: usize) -> Option<usize> {
        let collects = |at: &usize| {
            self.cells
                .get(*at)
                .is_some_and(|cell| cell.step == STEP && !cell.off)
        };
        let next = Some(at + 1)
            .filter(collects)
            .filter(|next| self.input_of(*next) == Ok(at));
        Some(at).filter(collects).or(next)
    }

    /// The columns that edits of the table at `at` know its rows by.
    pub fn marks_for(&self, at: usize, columns: &[ColumnInfo]) -> Vec<String> {
        let given = self
            .edits_of(at)
            .and_then(|at| self.cells[at].settings.get("known_by"));
        match given.map(Columns::read) {
            Some(Ok(Columns::Named(names))) if !names.is_empty() => names,
            _ => Vec::from_iter(
                columns
                    .iter()
                    .take(MOST_MARKS)
                    .map(|column| column.name.clone()),
            ),
        }
    }

    /// Adds a step for edits below the cell at `at`. The cells that read that one read it instead.
    fn start_edits(&mut self, at: usize) -> usize {
        let (edited, mut cell) = (self.cells[at].id.clone(), Cell::new(STEP, STEP, json!({})));
        if self.cells[at].role() == Role::Branch || !self.cells[at].input.is_empty() {
            cell.input.clone_from(&edited);
        }
        let id = self.insert_aside(at + 1, cell);
        for reader in &mut self.cells[at + 2..] {
            if reader.input == edited {
                reader.input.clone_from(&id);
            }
            if let Some(other) = reader
                .settings
                .get_mut("other")
                .filter(|other| **other == *edited)
            {
                *other = json!(id);
            }
        }
        at + 1
    }

    /// Records an edit of the table at `at`, in place of any earlier one of that cell. Returns the
    /// id of the step that holds it.
    pub fn type_into(&mut self, at: usize, typed: Typed) -> String {
        let Typed {
            row,
            column,
            value,
            was,
            known_by,
            row_was,
        } = typed;
        let at = self.edits_of(at).unwrap_or_else(|| self.start_edits(at));
        let settings = &mut self.cells[at].settings;
        let earlier = settings.get("edits").and_then(Json::as_array);
        let mut edits = earlier.cloned().unwrap_or_default();
        let is_a_change = value != was;
        let edit = json!({
            "row": row + 1, "column": column, "was": was, "value": value, "row_was": row_was,
        });
        let agree = |other: &Json, keys: &[&str]| keys.iter().all(|key| other[key] == edit[key]);
        edits.retain(|other| !agree(other, &["row", "column", "was", "row_was"]));
        // An edit that has followed this row here is overruled, even by the first value.
        if is_a_change
            || edits.iter().any(|other| {
                agree(other, &["column", "was", "row_was"]) && other["row_was"] != json!([])
            })
        {
            edits.push(edit);
        }
        settings.insert("edits".into(), edits.into());
        settings.insert("known_by".into(), known_by.into());
        self.cells[at].id.clone()
    }
}
