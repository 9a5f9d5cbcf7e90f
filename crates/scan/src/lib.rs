//! The loop over the records of delimited text. It is apart from the judging of a file's form, so
//! that it alone is compiled for speed.

mod cells;
pub mod guard;
mod numbers;
mod pass;
pub mod records;
pub mod syntax;

pub use cells::{Cells, Scanned};
pub use pass::{Pass, Plan};
