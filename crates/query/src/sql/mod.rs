//! SQL queries, lowered to the operations that the other steps use.

mod context;
mod from;
mod grouping;
mod ordering;
mod query;
mod select;

pub use query::run;
