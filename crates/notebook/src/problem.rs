//! The one error type: what is wrong, and where.

use serde::{Deserialize, Serialize};

/// A value, or what went wrong.
pub type Result<T> = std::result::Result<T, Problem>;

/// What went wrong, in words for the user.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub message: String,
    pub cause: Cause,
}

/// What kind of problem it is, which decides what the page offers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cause {
    BadInput,
    /// Nothing is wrong, but a setting has yet to be chosen.
    Unfinished,
    /// The named file has not been supplied yet.
    AbsentFile(String),
    /// The user stopped the cell, or it crashed its worker. It can be run again.
    Stopped,
}

impl Cause {
    /// Whether it only asks for a setting or a file.
    pub fn is_request(&self) -> bool {
        matches!(self, Self::Unfinished | Self::AbsentFile(_))
    }
}

impl Problem {
    /// One that lies in the data or the settings.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            cause: Cause::BadInput,
        }
    }

    /// A request for a setting.
    pub fn unfinished(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            cause: Cause::Unfinished,
        }
    }

    /// A request for a file.
    pub fn absent_file(name: &str) -> Self {
        Self {
            message: format!("This step needs the file “{name}”."),
            cause: Cause::AbsentFile(name.into()),
        }
    }

    /// That of a cell which was stopped, and can be run again.
    pub fn stopped(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            cause: Cause::Stopped,
        }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}

/// Returns a [`Problem`] that asks for a setting.
#[macro_export]
macro_rules! ask {
    ($($text:tt)*) => { return Err($crate::problem::Problem::unfinished(format!($($text)*))) };
}

/// Returns a [`Problem`] with a formatted message.
#[macro_export]
macro_rules! refuse {
    ($($text:tt)*) => { return Err($crate::problem::Problem::new(format!($($text)*))) };
}
