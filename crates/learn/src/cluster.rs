//! Clusters of numeric features.

mod agglomerative;
mod clustering;
mod dbscan;
mod k_means;

pub use agglomerative::agglomerative;
pub(crate) use clustering::squared_distance;
pub use clustering::{Clustering, NOISE, SILHOUETTE_ROWS, nearest_centre};
pub use dbscan::dbscan;
pub use k_means::k_means;
