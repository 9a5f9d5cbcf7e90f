//! Sensible first settings for a new step, from the columns it will see.

mod candidates;
mod cell;
mod chart;

pub use crate::field::Usual;
pub use candidates::Candidate;
pub use cell::{fill, new_cell};
pub use chart::refit_chart;
