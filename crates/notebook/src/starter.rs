//! Sensible first settings for a new step, from the columns it will see.

mod candidates;
mod cell;
mod chart;
mod keys;
mod question;
mod steps;
mod surveys;

pub use crate::field::Usual;
pub use candidates::Candidate;
pub use cell::{fill, new_cell, new_cell_reading};
pub use chart::refit_chart;
pub use keys::take_keys;
pub use steps::{follow_dates, names_a_date};
pub use surveys::suits;
