//! What the exports to Python share: the walk over a notebook's cells, what running them settled,
//! and the putting together of a script. A [`Target`] spells each step.

mod block;
pub mod charts;
mod context;
mod helpers;
pub mod joins;
pub mod models;
pub mod patterns;
mod plans;
pub mod python;
mod script;
pub mod settled;
pub mod sources;
mod target;
mod wrapping;

pub use block::{Block, INPUT, Translation};
pub use context::{Cells, Context};
pub use helpers::Runtime;
pub use plans::plan_of_query;
pub use script::Script;
pub use target::Target;
