//! Where a table starts, and what its columns are called. Text files and sheets share this.

mod header;
mod heading;
mod names;
mod rows;
mod tiers;
mod titles;

pub(crate) use header::has_header;
pub use heading::{Heading, Sample};
pub use rows::{Row, filled, usual_width};
pub(crate) use rows::{is_date, is_value, is_word, is_words};
pub use titles::rows_above;
