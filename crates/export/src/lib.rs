//! A notebook that has run, as a report, an app or a script. All that an exporter is given is plain
//! data.

pub mod app;
mod excerpt;
mod report;

pub use excerpt::{IN_PRINT, ON_SCREEN, excerpt};

use codegen::Script;
use notebook::protocol::Library;
use notebook::result::{CellResult, Grid};
use notebook::{Notebook, Result};
use recipe::lineage::{Graph, Key, Lineage};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// What to make of a notebook.
#[derive(Serialize, Deserialize)]
pub enum Target {
    /// HTML, with each cell's [`excerpt`] if it shows one.
    Report(Vec<Option<Grid>>),
    Code(Library, Piece),
}

/// What to give of a notebook's code.
#[derive(Serialize, Deserialize)]
pub enum Piece {
    Script,
    Jupyter,
    /// The block of the cell at this position.
    Cell(usize),
    /// What has no faithful counterpart, a text for each.
    Gaps,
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
    /// One text, but for [`Piece::Gaps`].
    pub fn texts(&self) -> Result<Vec<String>> {
        let notebook = Notebook::from_json(&self.notebook)?;
        let lineages: Vec<_> = self
            .keys
            .iter()
            .map(|key| Lineage::within(&self.graph, (*key)?))
            .collect();
        let (library, piece): (&dyn codegen::Target, _) = match &self.target {
            Target::Report(excerpts) => {
                return Ok(vec![report::report(&notebook, &self.results, excerpts)]);
            }
            Target::Code(Library::Pandas, piece) => (&pandas::Pandas, piece),
            Target::Code(Library::Spark, piece) => (&spark::Spark, piece),
        };
        let script = Script::new(library, &notebook, &self.results, &lineages);
        Ok(match piece {
            Piece::Script => vec![script.python()],
            Piece::Jupyter => vec![script.jupyter()],
            Piece::Cell(at) => vec![script.cell(*at)],
            Piece::Gaps => script.gaps(),
        })
    }
}
