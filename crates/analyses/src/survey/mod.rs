//! The kinds of question that surveys have.

mod items;
mod options;
mod ratings;
mod score;
mod ticks;

pub use ratings::ratings;
pub use score::scale_score;
pub use ticks::tick_all;
