//! Models over tables: preparing, training, judging and using them. The learn crate does the
//! arithmetic.

mod classes;
mod cluster;
mod cluster_charts;
mod cluster_subject;
mod coefficients;
mod compare;
mod explain;
mod features;
mod fit;
mod folds;
mod job;
mod judge;
mod leaks;
mod likeness;
mod novelty;
mod patterns;
mod predict;
mod recipes;
mod replay;
mod scores;
mod search;
mod setup;
mod splitting;
mod train;
mod tree_drawing;
mod uncertainty;
mod validate;
mod verdict_charts;
mod what_if;
mod wish;
mod words;
mod workers;

pub use cluster::{dbscan, k_means};
pub use compare::compare;
pub use folds::{learning_base, relearn};
pub use predict::predict;
pub use train::train;
pub use what_if::what_if;
