//! The results of the steps for readers.

use crate::schema::Kind;
use serde::{Deserialize, Serialize};

/// What a control offers, once it has seen its column.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    /// The type of its values. `None` is text.
    pub kind: Option<Kind>,
    /// Each value's exact text, and how it is shown.
    pub options: Vec<(String, String)>,
    /// The ends of a slider or of a date range.
    pub ends: [String; 2],
    /// A slider's.
    pub step: f64,
}

/// One figure, to be shown large.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Headline {
    pub text: String,
    /// Empty if it is of all rows.
    pub period: String,
    /// Such as "▲ 21.4%". Empty if there is none.
    pub change: String,
    /// What the change is from, or why there is none.
    pub before: String,
    /// `None` if the change is neither good nor bad.
    pub is_good: Option<bool>,
}
