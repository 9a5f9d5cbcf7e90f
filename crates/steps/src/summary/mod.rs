//! Groups and pivots, with their periods, percentages and totals.

mod figures;
mod group;
mod lines;
mod pivot;
mod totals;

pub use group::group;
pub use pivot::pivot;
