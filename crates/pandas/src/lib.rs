//! A notebook, and what running it settled, as a script for pandas and scikit-learn.

mod analyses;
mod casts;
mod charts;
mod clusters;
mod code;
mod columns;
mod comparing;
mod controls;
mod drawing;
mod explaining;
mod figures;
mod forecasts;
mod formula;
mod functions;
mod groups;
mod joins;
mod models;
mod operands;
mod operators;
mod pipeline;
mod plans;
mod predicting;
mod preparing;
mod reshape;
mod rows;
mod source;
mod spelling;
mod target;
mod translate;
mod windows;

pub use target::Pandas;
