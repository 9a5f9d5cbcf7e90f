//! What a step does with rows and columns. Replays, checks and exporters reason from this.

use serde::{Deserialize, Serialize};

/// What a step does with rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rows {
    /// Its rows come from outside the notebook's tables.
    Brings,
    /// Every row stays in its place, and depends on no other.
    Keeps,
    /// Some rows stay, unchanged.
    Picks,
    /// Every row stays, in another order.
    Reorders,
    /// Every row stays in its place, and is marked for training or for testing.
    Splits,
    /// Every row stays in its place, and its new values depend on other rows.
    LooksAcross,
    /// Every row stays in its place, and particular ones get other values. New rows get none.
    Mends,
    /// Another table's rows are put below.
    Appends,
    /// Each row is paired with those of another table that match it, if any.
    Matches,
    /// Its rows are not the input's: each is made of several, or several of each.
    Combines,
}

/// What a step learns from the rows that it sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Learns {
    Nothing,
    /// Which columns to keep, or how their text is written. No value carries over.
    Layout,
    /// Figures such as means, bounds and edges.
    Statistics,
    /// Which values occur, and how often.
    Categories,
    Model,
}

impl Learns {
    /// Whether learning it from test rows would let them shape the training rows.
    pub fn can_leak(self) -> bool {
        !matches!(self, Self::Nothing | Self::Layout)
    }
}

/// Which of its input's columns a step reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reads {
    /// Those that its form names.
    Chosen,
    /// Those too, but only for where they have gaps or repeat, and not for what their values are.
    Pattern,
    /// Any of them.
    All,
}

/// Which columns a step makes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Makes {
    /// No new values. Columns may be dropped, moved or renamed.
    Nothing,
    /// New values in columns that it reads.
    InPlace,
    /// Stand-ins for the missing values of columns that it reads.
    Fills,
    /// The column of this name.
    Named(String),
    /// For columns that it reads, one named after each with each of these endings.
    Suffixed(Vec<String>),
    /// Columns beside the input's, whose names depend on the data.
    Others,
    /// A table of its own.
    Table,
}

/// What a step does, given its settings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Effect {
    pub rows: Rows,
    pub learns: Learns,
    pub reads: Reads,
    pub makes: Makes,
}

impl Effect {
    /// It learns nothing, and reads the columns that its form names.
    pub fn new(rows: Rows, makes: Makes) -> Self {
        Self {
            rows,
            learns: Learns::Nothing,
            reads: Reads::Chosen,
            makes,
        }
    }

    /// The same, with something learned.
    pub fn learning(self, learns: Learns) -> Self {
        Self { learns, ..self }
    }

    /// The same, looking only for gaps or repeats.
    pub fn reading_the_pattern(self) -> Self {
        Self {
            reads: Reads::Pattern,
            ..self
        }
    }

    /// The same, reading columns that its form does not name.
    pub fn reading_all(self) -> Self {
        Self {
            reads: Reads::All,
            ..self
        }
    }
}
