//! A finished cell, as a program that drives a session sees it.

use crate::dispatch;
use notebook::Result;
use notebook::result::CellResult;
use parts::Linked;
use recipe::lineage::{Key, Lineage};
use recipe::{Input, Kept, Trained};
use std::collections::HashMap;
use std::rc::Rc;
use table::Table;

/// A finished cell.
pub struct Output {
    pub table: Table,
    pub result: CellResult,
    pub lineage: Rc<History>,
    pub model: Option<Rc<Trained>>,
}

/// How a table came to be, with what it takes to run its steps again.
pub struct History {
    pub key: Key,
    pub heading: String,
    pub graph: Lineage,
    pub kept: Kept,
}

impl From<&recipe::Output> for Output {
    fn from(output: &recipe::Output) -> Self {
        let node = output.lineage.last();
        let history = History {
            key: node.key,
            heading: node.heading.clone(),
            graph: output.lineage.clone(),
            kept: output.kept.clone(),
        };
        Self {
            table: output.table.clone(),
            result: output.result.clone(),
            lineage: history.into(),
            model: output.model.clone(),
        }
    }
}

impl History {
    /// The table where its path starts. Only programs outside the project ask for it.
    pub fn raw_table(&self) -> &Table {
        &self.kept.start
    }

    /// The table at the split, if steps below it have learned from it.
    pub fn learning_base(&self) -> Option<&Table> {
        models::learning_base(&self.graph, &self.kept)
    }

    /// Runs the steps below the split again, on `rows` of which some are held out.
    pub fn relearn(&self, rows: &Table, held_out: &[bool]) -> Result<Table> {
        let input = Input {
            controls: &[],
            table: rows,
            above: None,
            others: &[],
            model: None,
            files: &HashMap::new(),
            formats: &Linked,
            parser: &Linked,
            run: dispatch::run,
            progress: &|_| {},
            trainers: 1,
            format: notebook::document::FORMAT,
        };
        models::relearn(&self.graph, &self.kept, input, held_out)
    }
}
