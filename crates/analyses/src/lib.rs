//! Runs the steps that test, explain and tabulate surveys. `inference` has the arithmetic; this
//! chooses the rows and the method, and puts the result in words and charts.

mod charts;
mod compare;
mod correlation;
mod cross_table;
mod events;
mod levels;
mod regression;
mod report;
mod rows;
mod scale;
mod survey;
mod survival;
mod wording;

pub use compare::compare_groups;
pub use correlation::correlation;
pub use cross_table::cross_table;
pub use regression::regression;
pub use survey::{ratings, scale_score, tick_all};
pub use survival::survival;
