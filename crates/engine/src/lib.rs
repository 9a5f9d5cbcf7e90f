//! Tables, files, expressions, steps and the result cache. No browser API and no file system.

mod charts;
mod export;
mod expr;
mod linked;
mod models;
pub mod read;
pub mod session;
mod sql;
mod steps;
pub mod write;

pub use session::Session;
pub use table::{
    Column, Table, Value, limits, {self},
};
