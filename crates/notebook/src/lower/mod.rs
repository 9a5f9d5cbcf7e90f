//! Steps that are formulas in disguise. The engine evaluates these trees and the exporters print
//! them, so the two cannot drift apart.

mod assignments;
mod conditions;
mod dates;
mod extraction;
mod literals;
mod meanings;
mod numbers;
mod plain;
mod text;

pub use assignments::{Lower, named};
pub use conditions::{filter, filter_tests, kept_by, rules};
pub use extraction::FIRST_NUMBER_DOUBTS;
pub use literals::literal;
pub use meanings::{Interpreter, Meaning, Purpose};
