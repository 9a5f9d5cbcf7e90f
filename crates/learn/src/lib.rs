//! Features in, models and metrics out. Knows nothing of tables.

mod arithmetic;
mod bayes;
mod binned;
mod boosting;
pub mod cluster;
mod covariance;
pub mod data;
mod directions;
pub mod explain;
mod forest;
pub mod intervals;
mod lasso;
pub mod least_squares;
pub mod linear;
mod logistic;
pub mod metrics;
pub mod model;
pub mod nearest;
mod neighbours;
pub mod pca;
mod recipe;
pub mod task;
pub mod tree;
mod triangle;

pub use data::{Data, Feature, Target};
pub use model::Model;
pub use recipe::{Method, Progress, Recipe};
