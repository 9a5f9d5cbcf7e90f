//! A notebook, and what running it settled, as a PySpark script.

mod analyses;
mod block;
mod charts;
mod clocks;
mod clusters;
mod columns;
mod context;
mod forecasts;
mod formula;
mod groups;
mod helpers;
mod joins;
mod mending;
mod models;
mod pipeline;
mod plans;
mod predicting;
mod python;
mod readers;
mod reshape;
mod rows;
mod script;
mod source;
mod translate;
mod windows;

pub use script::Script;
