//! Text as numbers, dates and booleans, one format for each column.

pub mod convert;
pub mod date;
pub mod number;
pub mod period;
mod words;
pub mod zones;

pub use words::{MISSING, boolean, is_missing_marker, is_typed};
