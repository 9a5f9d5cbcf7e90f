//! The formats whose crates are large. In a browser each is a part, fetched on first use.

mod columnar;
pub mod encodings;
pub mod labelled;
mod panics;
pub mod parquet;
mod recorded;
mod unpacking;
pub mod workbook;

pub use panics::is_catching_panics;
