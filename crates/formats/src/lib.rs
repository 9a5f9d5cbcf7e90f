//! The formats whose crates are large. In a browser each is a part, fetched on first use.

pub mod encodings;
mod panics;
pub mod parquet;
mod recorded;
pub mod workbook;

pub use panics::is_catching_panics;
