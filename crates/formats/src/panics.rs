//! The formats' crates panic on some damaged files.

use files::damaged;
use notebook::Result;
use std::cell::Cell;

thread_local!(static CATCHING: Cell<bool> = const { Cell::new(false) });

/// Whether a panic now means a damaged file, not a fault in Quern.
pub fn is_catching_panics() -> bool {
    CATCHING.get()
}

/// Turns a panic into a problem. In a browser nothing unwinds, and the worker catches the trap
/// instead.
pub fn without_panics<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    let was_catching = CATCHING.replace(true);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(read));
    CATCHING.set(was_catching);
    outcome.unwrap_or_else(|_| Err(damaged("its contents contradict each other")))
}
