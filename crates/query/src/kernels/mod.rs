//! Functions and operators on whole columns. A column of one row stands for all rows.

mod allowance;
pub mod arguments;
pub mod call;
mod clocks;
mod dates;
pub mod logic;
mod numbers;
mod text;
