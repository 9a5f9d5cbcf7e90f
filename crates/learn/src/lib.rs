//! Features in, models and metrics out. Knows nothing of tables.

mod arithmetic;
mod bayes;
mod binned;
pub mod blend;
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
pub mod margins;
pub mod metrics;
pub mod model;
pub mod nearest;
mod neighbours;
pub mod pca;
pub mod reasons;
mod recipe;
mod shapley;
mod smart;
pub mod task;
pub mod tree;
mod triangle;
pub mod words;

pub use data::{Data, Feature, Target};
pub use model::Model;
pub use recipe::{Method, Progress, Recipe};
