//! Where something stands in the text that was typed.

use crate::format::shortened;
use crate::problem::Problem;
use serde::{Deserialize, Serialize};

/// How far along a long line a message starts to show it, and how much it shows.
const SHOWN_BEFORE: usize = 50;
const SHOWN: usize = 90;

/// Lines and columns count from 1. The default is nowhere, for a tree that was never text.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

/// A place is only for messages, so it plays no part in whether two trees are equal.
impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Place {
    /// The place that a message from [`Self::problem`] names.
    pub fn named_in(message: &str) -> Option<Self> {
        let (_, place) = message.split_once(" (line ")?;
        let (line, column) = place.split_once(")\n")?.0.split_once(", character ")?;
        Some(Self {
            line: line.parse().ok()?,
            column: column.parse().ok()?,
        })
    }

    /// The message, then the line of `source` with a caret under the place.
    pub fn problem(self, source: &str, message: &str) -> Problem {
        let Self { line, column } = self;
        let Some(text) = source.lines().nth(line.wrapping_sub(1)) else {
            return Problem::new(message);
        };
        let skipped = column.saturating_sub(SHOWN_BEFORE);
        let shown: String = text.chars().skip(skipped).take(SHOWN).collect();
        let width = column - skipped;
        Problem::new(format!(
            "{message} (line {line}, character {column})\n{shown}\n{:>width$}",
            "^"
        ))
    }
}

/// Refuses a piece of SQL by name.
pub fn unsupported(what: impl std::fmt::Display) -> Problem {
    let what = shortened(&what.to_string(), 80);
    Problem::new(format!(
        "{what} is not supported. The page on formulas and SQL lists what is."
    ))
}
