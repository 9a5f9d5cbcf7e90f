//! Runs a notebook, and is the way into the other crates. No browser API and no file system.

mod dispatch;
pub mod read;
pub mod session;
pub mod write;

pub use session::Session;
pub use table::{
    Column, Table, Value, limits, {self},
};
