//! What is declared of every step, whatever its settings.

use crate::field::form::Field;
use crate::field::macros::choice;
use serde_json::Value as Json;

/// How a step stands to the table that flows down the notebook.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Starts the flow.
    Source,
    /// Its table flows on to the cells below.
    Flow,
    /// Reads the flow and leaves it as it is.
    Branch,
    Note,
}

choice!(Group {
    Basics "basics" "Files and notes",
    Rows "rows" "Rows",
    Columns "columns" "Columns",
    Missing "missing" "Missing values",
    Text "text" "Text",
    Numbers "numbers" "Numbers and dates",
    Reshape "reshape" "Group and combine",
    Summaries "summaries" "Summaries",
    Statistics "statistics" "Test and explain",
    Surveys "surveys" "Surveys",
    Charts "charts" "Charts and maps",
    Readers "readers" "For readers",
    Prepare "prepare" "Prepare for a model",
    Models "models" "Models",
});

/// A step's declaration.
#[derive(Debug)]
pub struct Spec {
    pub id: &'static str,
    pub name: &'static str,
    pub group: Group,
    pub role: Role,
    pub help: &'static str,
    /// Other words that people search for.
    pub words: &'static str,
    pub fields: fn() -> Vec<Field>,
    pub example: Example,
}

/// CSV in, settings, CSV out.
#[derive(Debug)]
pub struct Example {
    pub input: &'static str,
    settings: &'static str,
    pub output: &'static str,
}

impl Example {
    /// Only tests and the manual read examples, so the site is spared their download.
    pub(super) const fn new(
        input: &'static str,
        settings: &'static str,
        output: &'static str,
    ) -> Self {
        let (input, settings, output) = match cfg!(target_arch = "wasm32") {
            true => ("", "{}", ""),
            false => (input, settings, output),
        };
        Self {
            input,
            settings,
            output,
        }
    }

    /// The settings that it chooses.
    pub fn settings(&self) -> Json {
        serde_json::from_str(self.settings).expect("an example's settings are JSON")
    }
}
