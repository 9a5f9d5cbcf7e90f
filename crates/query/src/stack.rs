//! The deepest formula that is allowed needs more stack than a thread may have.

const NEARLY_FULL: usize = 256 * 1024;
const MORE: usize = 4 * 1024 * 1024;

/// Does one level of a walk down a tree, on a new stack if this one is nearly full. A worker's is large enough from the start.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
if cfg!(target_arch = "wasm32") { work() } else { stacker::maybe_grow(NEARLY_FULL, MORE, work) }
}
