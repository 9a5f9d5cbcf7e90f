//! What the page knows of a column's values without seeing them.

use serde::{Deserialize, Serialize};

/// A rough idea of a column, from a sample.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Sketch {
    pub nature: Nature,
    /// The length of its longest text, if it is text.
    pub letters: Option<usize>,
    #[serde(default)]
    pub numbering: Numbering,
    #[serde(default)]
    pub has_gaps: bool,
    /// What parts its texts into pieces, if anything does.
    #[serde(default)]
    pub marker: Option<char>,
    /// The most pieces that the marker makes of one text.
    #[serde(default)]
    pub pieces: usize,
    /// It was worked out from several columns, as sales are from a quantity and a price.
    #[serde(default)]
    pub is_combined: bool,
    #[serde(default)]
    pub answers: Answers,
}

/// The kind of survey question that a column could hold the answers to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Answers {
    #[default]
    Other,
    /// One value or a gap; or a yes and a no.
    Ticks,
    /// Words such as "agree", or a few small whole numbers.
    Ratings,
}

/// What a column seems to hold, for choosing defaults.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Nature {
    /// A few values that repeat, as categories do.
    Few,
    #[default]
    Varied,
    /// Text that hardly repeats, or a row number.
    Id,
    /// A constant, or a column that a split or an encoding made.
    Uninformative,
}

/// What a column's numbers stand for. Only amounts have separators, or are added up unasked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Numbering {
    #[default]
    Amounts,
    Ids,
    Years,
}
