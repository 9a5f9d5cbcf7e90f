//! What the workers' modules share.

mod host;
mod messages;
mod queue;

pub use host::BrowserHost;
pub use messages::{listen, send};
pub use queue::serve;
