//! Steps that are formulas in disguise. The engine evaluates these trees and the exporters print
//! them, so the two cannot drift apart.

mod assignments;
mod conditions;
mod literals;
mod numbers;
mod text;

pub use assignments::{Lower, named};
pub use conditions::filter;
pub use literals::literal;
