//! Runs the forecast step. `series` has the arithmetic; this turns rows into evenly spaced periods,
//! and puts the result in words and charts.

mod calendar;
mod charts;
mod clock;
mod edges;
mod grids;
mod history;
mod moments;
mod names;
mod report;
mod rhythm;
mod step;
mod study;
mod subject;
mod totals;
mod verdict;

pub use step::forecast;
