//! What a step takes and makes. Fitted steps and lineage are plain data, for replays, checks and
//! exporters.

mod changes;
pub mod encoder;
pub mod fitted;
mod input;
mod kept;
pub mod lineage;
mod made;
mod output;
pub mod ready;
pub mod sampled;
pub mod time_parts;
mod trained;
pub mod words;

pub use input::{Input, Runner};
pub use kept::{Kept, Other, Stage};
pub use made::{Continuation, Made, Outcome};
pub use output::{Finished, Output, traced};
pub use trained::{FoldModels, Trained};
