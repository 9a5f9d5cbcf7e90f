//! Evaluates the notebook's expressions on tables.

mod bind;
mod bound;
mod doubts;
mod formula;
mod guard;
mod kernels;
mod remarks;

pub use bind::bind;
pub use bound::Bound;
pub use formula::{Parser, evaluate, evaluate_remarking, rows_meeting};
pub use kernels::logic::{coalesce, comparable};
pub use remarks::Remarks;
