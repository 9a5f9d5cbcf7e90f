//! The operations that have a syntax of their own.

use crate::schema::Kind;
use serde::{Deserialize, Serialize};

/// An operation that is not written as a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// Equality in which missing equals missing.
    Same,
    /// The opposite of `Same`.
    Distinct,
    And,
    Or,
    Not,
    IsMissing,
    /// The value, then the low and the high end.
    Between,
    /// The value, then the list.
    In,
    Like,
    LikeAnyCase,
    /// Tests and results in turn, then the result for the remaining rows.
    Case,
    Cast(Kind),
}
