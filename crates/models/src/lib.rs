//! Models over tables: preparing, training, judging and using them. The learn crate does the
//! arithmetic.

mod cluster;
mod cluster_charts;
mod cluster_subject;
mod compare;
mod explain;
mod fit;
mod folds;
mod job;
mod judge;
mod predict;
mod recipes;
mod scores;
mod search;
mod setup;
mod train;
mod tree_drawing;
mod validate;
mod verdict_charts;
mod warnings;
mod workers;

pub use cluster::{dbscan, k_means};
pub use compare::compare;
pub use folds::{learning_base, relearn};
pub use predict::{predict, what_if};
pub use train::train;
