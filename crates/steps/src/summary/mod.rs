//! Groups and pivots, with their periods, percentages and totals.

mod figures;
mod group;
mod lines;
mod pivot;
mod running;
mod totals;

pub use figures::{Condensed, Figure, Figures};
pub use group::group;
pub use pivot::pivot;
pub use running::{Running, RunningGroups};
