//! What a step is given.

use crate::kept::Other;
use crate::made::Outcome;
use crate::output::Output;
use crate::trained::Trained;
use files::{File, Formats};
use notebook::controls::Given;
use notebook::steps::Step;
use notebook::{Problem, Result};
use query::Parser;
use std::collections::HashMap;
use std::rc::Rc;
use table::Table;

/// Runs any step. Those below the dispatcher are handed one, to run other steps with.
pub type Runner = fn(&Step, Input) -> Result<Outcome>;

/// All that a step can see.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub table: &'a Table,
    /// The cell that made the table. `None` for a source, and in a fold of a cross-validation.
    pub above: Option<&'a Output>,
    /// The other tables that the settings name.
    pub others: &'a [Other],
    /// The model that the settings name, if that cell has one.
    pub model: Option<&'a Rc<Trained>>,
    pub files: &'a HashMap<String, Rc<dyn File>>,
    pub formats: &'a dyn Formats,
    pub parser: &'a dyn Parser,
    /// The values of the controls above the step.
    pub controls: &'a [Given],
    pub run: Runner,
    /// Told the share of a file that has been read.
    pub progress: &'a dyn Fn(f64),
    /// The number of training workers.
    pub trainers: usize,
    /// The format whose automatic choices the cell keeps.
    pub format: u64,
}

impl Input<'_> {
    /// A file that has been supplied, or else a request for it.
    pub fn file(&self, name: &str) -> Result<Rc<dyn File>> {
        self.files
            .get(name)
            .cloned()
            .ok_or_else(|| Problem::absent_file(name))
    }
}
