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

impl Operator {
    /// The type that arithmetic on dates, times or durations gives. `None` if it has no meaning.
    pub fn on_times(self, a: Kind, b: Kind) -> Option<Kind> {
        use Kind::{Date, Datetime, Duration, Integer, Number, Time};
        Some(match (self, a, b) {
            (Self::Add | Self::Subtract, Date | Datetime, Duration | Time)
            | (Self::Add, Duration | Time, Date | Datetime) => Datetime,
            (Self::Add | Self::Subtract, Time, Duration) | (Self::Add, Duration, Time) => Time,
            (Self::Add | Self::Subtract | Self::Remainder, Duration, Duration)
            | (Self::Subtract, Time, Time)
            | (Self::Subtract, Datetime, Date | Datetime)
            | (Self::Subtract, Date, Datetime)
            | (Self::Multiply | Self::Divide, Duration, Integer | Number)
            | (Self::Multiply, Integer | Number, Duration) => Duration,
            (Self::Divide, Duration, Duration) => Number,
            (Self::Add | Self::Subtract, Date, Integer) | (Self::Add, Integer, Date) => Date,
            (Self::Subtract, Date, Date) => Integer,
            _ => return None,
        })
    }

    /// The comparison that is true where this one is false, if it is one of the six plain ones.
    pub fn opposite(self) -> Option<Self> {
        Some(match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
            _ => return None,
        })
    }

    /// Whether it sets its first argument against the others.
    pub fn is_comparison(self) -> bool {
        use Operator::*;
        matches!(
            self,
            Equal | NotEqual | Less | AtMost | Greater | AtLeast | Same | Distinct | Between | In
        )
    }
}
