//! Parquet, through the parquet crate.

mod flat;
mod pages;
mod read;
mod values;
mod write;

pub use read::read;
pub use write::write;
