//! Columns that say yes or no.

use crate::levels::{Levels, position};
use notebook::answers::{is_no, is_yes};
use notebook::{Kind, Result};
use table::Column;
use table::ops::groups::distinct_count;

/// The value that counts as yes.
pub struct Event {
    pub label: String,
    /// All the values that there are.
    pub among: Vec<String>,
    /// Neither the user nor the words themselves said so.
    pub is_a_guess: bool,
}

/// Whether a column has two words, or nothing but 0 and 1.
pub fn is_yes_or_no(column: &Column) -> bool {
    match column.kind {
        Kind::Boolean => true,
        Kind::Text => distinct_count(column) <= 2,
        kind => {
            kind.is_numeric()
                && stats::present(&column.floats()).all(|value| value == 0.0 || value == 1.0)
        }
    }
}

impl Event {
    /// The one that was typed; or else a word for yes, the value beside a word for no, or the last.
    /// The columns have rows, and no gaps.
    pub fn of(columns: &[&Column], typed: &str) -> Result<Self> {
        let mut among = Levels::of(columns[0]).labels;
        for more in columns[1..]
            .iter()
            .flat_map(|column| Levels::of(column).labels)
        {
            if !among.contains(&more) {
                among.push(more);
            }
        }
        let told = match typed {
            // In a column of 1 and 2, either may be yes.
            "" if among == ["1", "2"] => None,
            "" => among.iter().position(|label| is_yes(label)).or_else(|| {
                Some(
                    1 - among
                        .iter()
                        .position(|label| is_no(label))
                        .filter(|_| among.len() == 2)?,
                )
            }),
            _ => Some(position(&among, typed, &columns[0].name)?),
        };
        Ok(Self {
            label: among[told.unwrap_or(among.len() - 1)].clone(),
            is_a_guess: told.is_none(),
            among,
        })
    }

    /// 1 for each row that has it, and 0 for the others.
    pub fn marks(&self, column: &Column) -> Vec<f64> {
        let levels = Levels::of(column);
        let of_level = Vec::from_iter(
            levels
                .labels
                .iter()
                .map(|label| f64::from(*label == self.label)),
        );
        stats::pick(&of_level, &levels.groups.of_row)
    }
}
