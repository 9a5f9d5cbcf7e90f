//! Matching the rows of two tables.

use super::partners::{Partners, Sides};
pub use super::stack::{stack, stack_or_text};
use crate::column::{Column, NO_ROW};
use crate::table::rows_where;
use notebook::Result;

/// Rows of the left and right tables, side by side. [`NO_ROW`] stands for no match.
#[derive(Default)]
pub struct Pairs {
    pub left: Vec<u32>,
    pub right: Vec<u32>,
}

impl Pairs {
    /// The rows that agree on every pair of keys, in the left table's order. Missing keys match
    /// nothing. `columns` is the width of the result, for refusing one that would be too large.
    pub fn matching(
        keys: &[(Column, Column)],
        rows: (usize, usize),
        columns: usize,
    ) -> Result<Self> {
        let sides = |(left, right): &(Column, Column)| Sides {
            left: left.clone(),
            right: right.clone(),
            missing_matches: false,
        };
        Self::of(
            &Partners::of(&Vec::from_iter(keys.iter().map(sides)), rows)?,
            columns,
        )
    }

    /// Each row with each of its partners. `columns` is as in [`Self::matching`].
    pub fn of(partners: &Partners, columns: usize) -> Result<Self> {
        let size = partners.pairs();
        crate::limits::table_fits(
            size as f64,
            columns,
            "The join",
            "Its keys repeat on both sides. Match on more columns, or remove duplicates from one \
             table first.",
        )?;
        let mut pairs = Self {
            left: Vec::with_capacity(size as usize),
            right: Vec::with_capacity(size as usize),
        };
        for (left, rows) in partners.iter() {
            for right in rows {
                pairs.left.push(left);
                pairs.right.push(*right);
            }
        }
        Ok(pairs)
    }

    /// The rows of one side that are in no pair.
    pub fn unmatched(side: &[u32], rows: usize) -> Vec<u32> {
        let mut matched = vec![false; rows];
        for row in side.iter().filter(|row| **row != NO_ROW) {
            matched[*row as usize] = true;
        }
        rows_where(rows, |row| !matched[row])
    }

    /// Whether some pair's rows both have other partners too.
    pub fn is_many_to_many(&self) -> bool {
        let mut partners = vec![0u32; self.right.iter().max().map_or(0, |last| *last as usize + 1)];
        for row in &self.right {
            partners[*row as usize] += 1;
        }
        let mut neighbours = self.left.windows(2).zip(&self.right);
        neighbours.any(|(left, right)| left[0] == left[1] && partners[*right as usize] > 1)
    }

    /// Adds left rows with no partner, each in its place. Both must be in the left table's order.
    pub fn with_left(self, lonely: &[u32]) -> Self {
        if lonely.is_empty() {
            return self;
        }
        let size = self.left.len() + lonely.len();
        let mut all = Self {
            left: Vec::with_capacity(size),
            right: Vec::with_capacity(size),
        };
        let mut done = 0;
        for row in lonely {
            let before = done
                + self.left[done..]
                    .iter()
                    .take_while(|other| *other < row)
                    .count();
            all.left.extend(self.left[done..before].iter().chain([row]));
            all.right
                .extend(self.right[done..before].iter().chain([&NO_ROW]));
            done = before;
        }
        all.left.extend(&self.left[done..]);
        all.right.extend(&self.right[done..]);
        all
    }

    /// Adds right rows with no partner, at the end.
    pub fn with_right(mut self, lonely: &[u32]) -> Self {
        self.right.extend(lonely);
        self.left.resize(self.right.len(), NO_ROW);
        self
    }
}
