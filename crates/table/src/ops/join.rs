//! Matching the rows of two tables, and putting one below another.

use super::groups::Groups;
use crate::column::{Column, NO_ROW};
use crate::parse::convert::widened;
use crate::table::rows_where;
use notebook::schema::shared_kind;
use notebook::{Kind, Result, refuse};

/// Rows of the left and right tables, side by side. [`NO_ROW`] stands for no match.
#[derive(Default)]
pub struct Pairs {
    pub left: Vec<u32>,
    pub right: Vec<u32>,
}

/// End to end, in the type that they share. A part with no values fits any.
pub fn stack(parts: &[Column]) -> Option<Column> {
    let has_values = |part: &&Column| {
        !part.traits.untyped && (part.kind != Kind::Text || part.missing_count() < part.len())
    };
    let first = parts
        .iter()
        .find(has_values)
        .or(parts.iter().find(|part| !part.traits.untyped))
        .unwrap_or(&parts[0]);
    let kind = parts
        .iter()
        .filter(has_values)
        .try_fold(first.kind, |kind, part| shared_kind(kind, part.kind))?;
    Some(
        Column::stacked(
            &parts
                .iter()
                .map(|part| widened(part, kind))
                .collect::<Vec<_>>(),
        )
        .named(&parts[0].name)
        .made_from(parts),
    )
}

/// As [`stack`], with the parts' details and orders. Says whether they share no type, and are text.
pub fn stack_or_text(parts: &[Column]) -> (Column, bool) {
    let shared = stack(parts);
    let is_mixed = shared.is_none();
    let as_text = || Vec::from_iter(parts.iter().map(|part| widened(part, Kind::Text)));
    let mut stacked = shared
        .unwrap_or_else(|| Column::stacked(&as_text()))
        .made_from(parts);
    for part in parts {
        stacked = stacked.inheriting(&part.details);
    }
    let orders: Vec<Vec<String>> = parts.iter().filter_map(Column::own_order).collect();
    if stacked.kind == Kind::Text && !orders.is_empty() {
        stacked = stacked.ordered_as(&orders.concat());
    }
    (stacked, is_mixed)
}

impl Pairs {
    /// The rows that agree on every pair of keys, in the left table's order. Missing keys match
    /// nothing. `columns` is the width of the result, for refusing one that would be too large.
    pub fn matching(
        keys: &[(Column, Column)],
        (left_rows, right_rows): (usize, usize),
        columns: usize,
    ) -> Result<Self> {
        let (mut stacked, mut usable) = (vec![], vec![true; right_rows]);
        for (left, right) in keys {
            let Some(both) = stack(&[left.clone(), right.clone()]) else {
                refuse!(
                    "“{}” holds {} values and “{}” holds {} values, so they cannot match. Change \
                     the type of one first.",
                    left.name,
                    left.kind,
                    right.name,
                    right.kind
                );
            };
            for (usable, missing) in usable.iter_mut().zip(right.is_missing()) {
                *usable &= !missing;
            }
            stacked.push(both);
        }
        let groups = Groups::of(&stacked.iter().collect::<Vec<_>>(), left_rows + right_rows);
        let partners = groups.bucket(
            (0..right_rows)
                .filter(|row| usable[*row])
                .map(|row| (left_rows + row) as u32),
        );
        let of_left = || {
            groups.of_row[..left_rows]
                .iter()
                .map(|group| partners.get(*group as usize))
        };
        let size: u64 = of_left().map(|rows| rows.len() as u64).sum();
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
        for (rows, left) in of_left().zip(0..) {
            for right in rows {
                pairs.left.push(left);
                pairs.right.push(right - left_rows as u32);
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

    /// Adds left rows with no partner, each in its place.
    pub fn with_left(self, lonely: &[u32]) -> Self {
        if lonely.is_empty() {
            return self;
        }
        let mut all: Vec<(u32, u32)> = self
            .left
            .into_iter()
            .zip(self.right)
            .chain(lonely.iter().map(|row| (*row, NO_ROW)))
            .collect();
        stats::sort_by_whole(&mut all, |(left, _)| (*left).into());
        let (left, right) = all.into_iter().unzip();
        Self { left, right }
    }

    /// Adds right rows with no partner, at the end.
    pub fn with_right(mut self, lonely: &[u32]) -> Self {
        self.right.extend(lonely);
        self.left.resize(self.right.len(), NO_ROW);
        self
    }
}
