//! The automatic model: boosting, a linear model and a forest, blended by cross-validation.

mod booster;
mod descent;
mod fitted;
mod goal;
mod inputs;
mod level_tree;
mod line;
mod mixture;
mod plan;
mod terms;
mod trials;
mod vocabulary;

pub use fitted::Blend;
pub use goal::Link;
pub use inputs::has_many_levels;
pub use mixture::{MEMBERS, Member};
pub use plan::{Plan, is_skewed};
pub(crate) use trials::fit;
pub use trials::{Advice, Fold, Trial};
