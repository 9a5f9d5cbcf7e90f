//! What the page decides about its workers and its storage. These machines call no browser API:
//! they are told what happened, and say what to do.

mod client;
mod command;
mod saver;
mod trainers;

pub use client::Client;
pub use command::{Answered, Change, Command, Progress};
pub use saver::{Save, Saved, Saver, Written};
pub use trainers::MOST_TRAINERS;
