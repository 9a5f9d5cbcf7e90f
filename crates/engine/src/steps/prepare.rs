//! Preparing a table for a model.

mod encode;
mod scale;
mod split;

pub use encode::{Categories, category_index, one_hot, ordinal};
pub use scale::{Scaler, pca, scale};
pub use split::{split, split_marker, test_rows};
