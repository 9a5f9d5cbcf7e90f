//! A notebook that has run, as a report, an app or a script. All that an exporter is given is plain
//! data.

pub mod app;
mod excerpt;
mod report;

pub use excerpt::{IN_PRINT, ON_SCREEN, excerpt};

use notebook::result::{CellResult, Grid};
use notebook::{Notebook, Result};
use recipe::lineage::{Graph, Key, Lineage};
use serde::{Deserialize, Serialize};
use spark::Script;
use std::rc::Rc;

/// What to make of a notebook.
#[derive(Serialize, Deserialize)]
pub enum Target {
    /// HTML, with each cell's [`excerpt`] if it shows one.
    Report(Vec<Option<Grid>>),
    Python,
    Jupyter,
    /// The Spark code of the cell at this position.
    SparkCell(usize),
    /// What has no faithful counterpart in Spark, a text for each.
    SparkGaps,
}

/// A notebook, all that running it settled, and what to make of them.
#[derive(Serialize, Deserialize)]
pub struct Export {
    pub target: Target,
    /// As a notebook file has it.
    pub notebook: String,
    pub results: Vec<CellResult>,
    pub graph: Rc<Graph>,
    /// Each cell's place in the graph, if it ran.
    pub keys: Vec<Option<Key>>,
}

impl Export {
    /// One text, but for [`Target::SparkGaps`].
    pub fn texts(&self) -> Result<Vec<String>> {
        let notebook = Notebook::from_json(&self.notebook)?;
        let lineages: Vec<_> = self
            .keys
            .iter()
            .map(|key| Lineage::within(&self.graph, (*key)?))
            .collect();
        let script = || Script::new(&notebook, &self.results, &lineages);
        Ok(match &self.target {
            Target::Report(excerpts) => vec![report::report(&notebook, &self.results, excerpts)],
            Target::Python => vec![script().python()],
            Target::Jupyter => vec![script().jupyter()],
            Target::SparkCell(at) => vec![script().cell(*at)],
            Target::SparkGaps => script().gaps(),
        })
    }
}
