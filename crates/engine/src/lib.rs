//! Tables, files, expressions, steps and the result cache. No browser API and no file system.

mod charts;
mod export;
mod expr;
mod glance;
pub mod limits;
mod models;
mod ops;
mod parse;
pub mod read;
pub mod session;
mod sketch;
mod sql;
mod steps;
pub mod table;
pub mod write;

pub use session::Session;
pub use table::{Column, Table, Value};
