//! The order that a person would give to a column of text.

mod calendar;
mod place;
mod quantities;
mod scales;
mod sequence;

pub use calendar::month_number;
pub use quantities::are_dotted_codes;
pub use sequence::{Sequence, in_order, is_aside, ranks};
