//! Parquet, through the parquet crate.

mod read;
mod write;

pub use read::read;
pub use write::write;
