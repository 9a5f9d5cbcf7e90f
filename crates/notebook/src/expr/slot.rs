//! A column of a plan.

use crate::expr::place::Place;
use crate::schema::Kind;
use serde::{Deserialize, Serialize};

/// A column, known by a number that no other in its table has.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Slot {
    pub id: u32,
    /// For messages, and for the result.
    pub name: String,
    /// `None` where the values have no type of their own, or it is not known.
    pub kind: Option<Kind>,
    /// The most decimal places that its values have, if they are exact decimals.
    pub places: Option<u8>,
    pub holds: Holds,
    /// Where the query names it.
    pub place: Place,
}

/// Where a slot's values are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Holds {
    /// In the rows at hand.
    #[default]
    Rows,
    /// In the one row of this part of the plan.
    Constant(usize),
    /// In all the rows of this part. It is the list of an IN.
    List(usize),
}

impl PartialEq for Slot {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}
