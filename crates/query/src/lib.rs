//! Evaluates the notebook's expressions and queries on tables.

mod bind;
mod bound;
mod doubts;
mod formula;
mod guard;
mod kernels;
mod remarks;
mod scope;
mod sql;

pub use formula::{Parser, evaluate, evaluate_remarking, rows_meeting};
pub use kernels::logic::coalesce;
pub use remarks::Remarks;
pub use sql::run;
