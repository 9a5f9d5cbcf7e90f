//! Every step's one declaration: permanent id, effect, settings, form, sentence, help and example.

mod basics;
mod chart;
mod columns;
mod conditions;
mod declare;
pub(crate) mod effect;
mod missing;
mod models;
mod numbers;
mod prepare;
pub(crate) mod registry;
mod reshape;
mod rows;
pub(crate) mod spec;
mod summaries;
mod text;
pub(crate) mod wording;

pub use basics::*;
pub use chart::*;
pub use columns::*;
pub use conditions::*;
pub use effect::{Effect, Learns, Makes, Reads, Rows};
pub use missing::*;
pub use models::*;
pub use numbers::*;
pub use prepare::*;
pub use registry::{SPECS, Step, spec};
pub use reshape::*;
pub use rows::*;
pub use spec::{Example, Group, Role, Spec};
pub use summaries::*;
pub use text::*;
pub use wording::or;
