//! What a model cell or a comparison asks for.

use crate::free_text::is_free_text;
use notebook::document::{FORMAT, MADE_IN};
use notebook::result::Note;
use notebook::schema::Columns;
use notebook::steps::{Algorithm, ColumnRole, HoldOut, Reading, Task};
use notebook::{Kind, Result, json, refuse};
use table::Column;
use table::ops::groups::distinct_count;

pub struct Wish<'a> {
    pub target: &'a str,
    pub features: &'a Columns,
    pub ignore: &'a Columns,
    pub as_categories: &'a Columns,
    pub as_numbers: &'a Columns,
    pub task: Task,
    pub split: HoldOut,
    pub split_by: &'a str,
    /// Empty for all that suit.
    pub algorithms: &'a [Algorithm],
    pub seed: u64,
    /// Whether there will be folds.
    pub validates: bool,
    /// Whether the cell keeps the automatic choices of format 1.
    pub is_format_1: bool,
    /// Whether it is for a blend alone, which can learn from free text.
    pub is_rich: bool,
    pub roles: &'a [ColumnRole],
}

impl Wish<'_> {
    /// What the user has said that a column is to be taken as.
    pub fn role(&self, column: &Column) -> Option<Reading> {
        let own = self
            .roles
            .iter()
            .rfind(|role| self.is_rich && role.column == column.name)?;
        Some(own.taken_as)
    }

    pub fn takes_as_free_text(&self, column: &Column) -> bool {
        self.role(column).map_or_else(
            || self.is_rich && is_free_text(column),
            |role| role == Reading::Words,
        )
    }
}

/// Offers a cell of format 1 the newest automatic choices.
pub fn offering_the_newest(note: Note, label: &str) -> Note {
    note.sets(label, json!({MADE_IN: FORMAT}))
}

/// Whether the target is predicted as classes.
pub fn is_classification(wish: &Wish, target: &Column) -> Result<bool> {
    let possible = |classifying: bool| {
        wish.algorithms
            .iter()
            .all(|algorithm| algorithm.suits(classifying))
    };
    let few = || {
        distinct_count(target)
            <= if target.kind == Kind::Integer {
                (target.len() / 10).clamp(2, 5)
            } else {
                2
            }
    };
    let classifying = match wish.task {
        Task::Auto if target.kind.is_numeric() => !possible(false) || (possible(true) && few()),
        Task::Auto => true,
        task => task == Task::Classification,
    };
    if target.kind.is_time()
        || target.kind.is_clock()
        || (!classifying && target.kind == Kind::Text)
    {
        refuse!(
            "“{}” holds {} values, which cannot be predicted as {}. Choose another column, or \
             convert it above.",
            target.name,
            target.kind,
            if classifying { "classes" } else { "numbers" }
        );
    }
    if let Some(unfit) = wish
        .algorithms
        .iter()
        .find(|algorithm| !algorithm.suits(classifying))
    {
        let (is, cure) = if classifying {
            ("classes", "logistic regression")
        } else {
            ("numbers", "least squares")
        };
        refuse!(
            "“{}” holds {is}, which {unfit} cannot predict. Choose another method, such as {cure} \
             or a random forest.",
            target.name
        );
    }
    Ok(classifying)
}
