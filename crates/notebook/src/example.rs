//! A step's example as a notebook that can be run.

use crate::document::{Cell, Notebook};
use crate::field::form::{Control, Settings};
use crate::starter::{self, Candidate};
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

    /// The example's settings, and then those with each choice in turn, so that a test or a
    /// benchmark meets every branch.
    pub fn example_variations(&self, columns: &[Candidate]) -> Vec<Settings> {
        let usual = Cell::new("", self.id, self.example.settings()).settings;
        let fields = (self.fields)();
        let mut all = vec![usual.clone()];
        for field in &fields {
            let Control::Choice(options) = field.control else {
                continue;
            };
            for (id, _) in options {
                let mut settings = usual.clone();
                settings.insert(field.key.into(), json!(id));
                starter::fill(&fields, &mut settings, columns, &mut None);
                all.push(settings);
            }
        }
        all
    }
}
