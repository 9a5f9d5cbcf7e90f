//! A notebook, and what running it settled, as a PySpark script.

mod analyses;
mod charts;
mod clocks;
mod clusters;
mod columns;
mod conversions;
mod forecasts;
mod formula;
mod groups;
mod joins;
mod mending;
mod models;
mod pipeline;
mod plans;
mod predicting;
mod readers;
mod reshape;
mod rows;
mod source;
mod spelling;
mod target;
mod translate;
mod windows;

pub use target::Spark;
