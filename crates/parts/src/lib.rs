//! The code that is large and seldom used. A native program links it in; a browser fetches each
//! part on first use.

mod linked;
mod part;
mod remote;
pub mod serve;
mod wire;

pub use linked::Linked;
pub use part::{Part, Parts};
pub use remote::{Host, Readiness, Remote};
pub use wire::Queue;
