//! Tests, intervals and regressions. Numbers with no gaps go in, and figures come out. It knows
//! nothing of tables or of words. Tests are two-sided, and intervals are of 95%.

pub mod choice;
pub mod correlation;
pub mod counts;
pub mod fisher;
mod matrix;
pub mod means;
mod outcome;
pub mod ranks;
pub mod regression;
pub mod reliability;
pub mod shares;
pub mod survival;

pub use outcome::{Contrast, Estimate, LEVEL, Test, holm, pairs};
