//! What the page, the workers and the command line all agree on. No heavy dependencies.

pub mod answers;
mod assessment;
pub mod battery;
pub mod clock;
pub mod colouring;
pub mod controls;
pub mod decimal;
pub mod details;
pub mod document;
pub mod edit;
mod example;
pub mod expr;
pub mod field;
pub mod figure;
mod finding;
pub mod first_lines;
pub mod following;
pub mod forecasting;
pub mod format;
pub mod functions;
mod grid;
pub mod html;
pub mod idioms;
pub mod lexer;
pub mod links;
pub mod lower;
pub mod natural;
mod note;
pub mod outline;
pub mod palette;
pub mod plan;
pub mod problem;
pub mod protocol;
pub mod quoting;
pub mod readers;
mod reads;
pub mod reference;
pub mod result;
pub mod schema;
mod shown;
mod sketch;
pub mod sorting;
pub mod stacking;
pub mod starter;
pub mod steps;
mod window;

/// The outlines of US states and of countries. The engine asks for them as it does for data files.
pub const MAP_FILES: [&str; 2] = ["maps/states.json", "maps/countries.json"];

pub use document::{Cell, Notebook, Settings};
pub use problem::{Problem, Result};
pub use schema::{ColumnInfo, Kind};
pub use serde_json::{Value as Json, json};
