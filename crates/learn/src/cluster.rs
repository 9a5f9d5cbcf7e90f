//! Clusters of numeric features.

mod clustering;
mod dbscan;
mod k_means;

pub use clustering::{Clustering, NOISE, SILHOUETTE_ROWS, nearest_centre};
pub use dbscan::dbscan;
pub use k_means::k_means;
