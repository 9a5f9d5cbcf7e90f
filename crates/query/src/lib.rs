//! Evaluates the notebook's expressions and queries on tables.

mod bind;
mod bound;
mod formula;
mod kernels;
mod scope;
mod sql;

pub use formula::{Parser, evaluate, rows_meeting};
pub use kernels::logic::coalesce;
pub use sql::run;
