//! Preparing a table for a model.

mod encode;
mod scale;
mod split;

pub use encode::{category_index, one_hot, ordinal};
pub use scale::{pca, scale};
pub use split::split;
