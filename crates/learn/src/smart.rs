//! Methods that smartcore trains. What they learn is copied into Quern's own types, so that a saved
//! model does not depend on smartcore's version.

mod dense;
pub(crate) mod extra_trees;
pub(crate) mod lines;
pub mod machine;
