//! A step's example as a notebook that can be run.

use crate::document::{Cell, Notebook};
use crate::field::form::Control;
use crate::steps::spec::Spec;
use serde_json::json;

impl Spec {
    /// The example as a notebook over `example.csv`, ending in a cell with the id `example`. A step
    /// that needs a second table reads `data` again; one that needs a model gets `y` by least
    /// squares.
    pub fn example_notebook(&self) -> Notebook {
        let mut notebook = Notebook::new(self.name);
        notebook
            .cells
            .push(Cell::new("data", "source", json!({"file": "example.csv"})));
        if (self.fields)()
            .iter()
            .any(|field| field.control == Control::Model)
        {
            notebook.cells.push(Cell::new(
                "model",
                "model",
                json!({"target": "y", "algorithm": "least_squares"}),
            ));
        }
        notebook
            .cells
            .push(Cell::new("example", self.id, self.example.settings()));
        notebook
    }
}
