//! The operations that steps, SQL and charts are all made of.

pub mod aggregate;
pub mod categories;
pub mod correlation;
pub mod groups;
pub mod join;
pub mod order;
pub mod partners;
pub mod sliding;
pub mod split;
mod stack;
pub mod top;
pub mod weights;
pub mod window;
