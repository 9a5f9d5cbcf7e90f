//! What a column remembers of how it was made.

use crate::scaler::Scaler;
use notebook::result::Separation;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Where a column came from, which models need to know.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Traits {
    /// The columns that it was made from, where its table started. Filled in from the lineage when
    /// a cell finishes.
    pub sources: Vec<Rc<str>>,
    /// Its place in the step that is running.
    #[serde(skip)]
    pub origin: Origin,
    pub family: Option<Family>,
    /// How a step scaled it, so that a model can speak of it in its first units.
    pub scaled: Option<Scaler>,
    pub marks_split: bool,
    /// A bare NULL in a formula, which takes whichever type is needed.
    pub untyped: bool,
    /// While a step runs that sorts text as a person would, and not by code point.
    #[serde(skip)]
    pub sorts_naturally: bool,
    /// Only on [`Table::is_test`](crate::Table::is_test), where rows were not set aside one by one.
    pub apart: Option<Apart>,
}

/// What a split kept apart, and its folds must keep apart too.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Apart {
    pub by: Separation,
    /// The column that it went by. Empty for repeats.
    pub column: String,
    /// Each row's group, or the rank of its time. `NO_ROW` where it has none.
    pub keys: Rc<[u32]>,
}

/// The column and category that a one-hot column stands for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Family {
    pub column: Rc<str>,
    pub category: String,
}

/// Which rows of a parent a row's value depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Reach {
    /// The row itself.
    Own,
    /// The row itself, but only to find other values by.
    Key,
    /// Rows before it, and never the row itself.
    Earlier,
    /// The row itself, or those around it in a sequence.
    Nearby,
    /// Any of the training rows.
    Training,
    /// Any row.
    All,
}

/// A column of one of the tables that a step reads, by position. Table 0 is the step's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parent {
    pub table: usize,
    pub column: usize,
    pub reach: Reach,
}

/// How a column stands to those that the running step was given. Lineage is drawn from this.
#[derive(Clone, Debug, Default)]
pub enum Origin {
    /// The step has not said, so it may come from anything that the step reads.
    #[default]
    Untraced,
    /// The same values, though perhaps of other rows.
    Given(Parent),
    Made(Vec<Parent>),
}

impl Origin {
    /// The given columns that the values come from, as far as they are known.
    pub fn parents(&self) -> &[Parent] {
        match self {
            Self::Untraced => &[],
            Self::Given(parent) => std::slice::from_ref(parent),
            Self::Made(parents) => parents,
        }
    }
}
