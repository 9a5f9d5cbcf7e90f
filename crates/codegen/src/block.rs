//! The code that one cell becomes.

use notebook::result::Status;

/// Stands for the step's input in [`Block::table`], so that a predict step can apply it to other
/// rows. Users' text cannot hold it, since string literals escape control characters.
pub const INPUT: &str = "\u{1}";

/// One cell's code.
#[derive(Default)]
pub struct Block {
    /// Statements that come first, such as those that learn values.
    pub setup: Vec<String>,
    /// An expression for the cell's table.
    pub table: String,
    pub metrics: Option<String>,
    /// Statements that come last.
    pub after: Vec<String>,
    /// How the result differs from Quern's.
    pub caveats: Vec<String>,
}

impl Block {
    /// One that is only an expression.
    pub fn new(table: impl Into<String>) -> Self {
        Self {
            table: table.into(),
            ..Self::default()
        }
    }

    /// With these statements first.
    pub fn with_setup(self, setup: impl IntoIterator<Item = String>) -> Self {
        Self {
            setup: setup.into_iter().collect(),
            ..self
        }
    }

    /// With a difference from Quern to tell of, if it applies.
    pub fn caveat(mut self, applies: bool, caveat: &str) -> Self {
        if applies {
            self.caveats.push(caveat.into());
        }
        self
    }
}

/// What became of a cell.
pub enum Translation {
    Code(Block),
    Prose(String),
    Off,
    /// With a status and the reason.
    LeftOut(Status, String),
}
