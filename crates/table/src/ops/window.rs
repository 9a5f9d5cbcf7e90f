//! Each row beside the others of its partition: ranks, neighbours and frames.

use super::groups::Groups;
use super::order::{Key, order};
use super::stack::stack;
use crate::column::{Column, NO_ROW};
use notebook::Kind;
use std::ops::Range;

/// Some places in a [`Sequence`].
pub type Span = Range<u32>;

/// A table's rows, partition by partition, and in order within each. A row's position here is its
/// place.
pub struct Sequence {
    pub rows: Vec<u32>,
    /// For each place, its partition, and the rows that tie with it.
    partitions: Vec<Span>,
    ties: Vec<Span>,
}

/// Where a row stands in its partition. All but `size` count from 0.
#[derive(Clone, Copy)]
pub struct Standing {
    pub row: u32,
    /// The rows before those that tie with it.
    pub before: u32,
    /// The rows up to the last that ties with it.
    pub through: u32,
    /// The distinct values before its own.
    pub values_before: u32,
    pub size: u32,
}

impl Standing {
    /// Which of so many parts it falls in, from 1. The first parts take the spare rows.
    pub fn tile(self, parts: u32) -> u32 {
        let (least, spare) = (self.size / parts, self.size % parts);
        match self.row.checked_sub(spare * (least + 1)) {
            None => self.row / (least + 1) + 1,
            Some(later) => spare + later / least + 1,
        }
    }
}

impl Sequence {
    /// Ties keep the table's order.
    pub fn new(per: &[&Column], by: &[Key], count: usize) -> Self {
        let buckets = Groups::of(per, count).bucket(order(by, count).iter().copied());
        let ranks = Vec::from_iter(by.iter().map(|key| key.ranks()));
        let agree = |a: &u32, b: &u32| ranks.iter().all(|all| all[*a as usize] == all[*b as usize]);
        let (mut rows, mut partitions, mut ties) = (vec![], vec![], vec![]);
        let extend = |spans: &mut Vec<Span>, size: usize| {
            let (start, end) = (spans.len(), spans.len() + size);
            spans.resize(end, start as u32..end as u32);
        };
        for partition in buckets.iter() {
            rows.extend_from_slice(partition);
            extend(&mut partitions, partition.len());
            for tie in partition.chunk_by(agree) {
                extend(&mut ties, tie.len());
            }
        }
        Self {
            rows,
            partitions,
            ties,
        }
    }

    /// A column with a value for each place, in the order of the table's rows.
    pub fn unsorted(&self, by_place: &Column) -> Column {
        let mut places = vec![0; self.rows.len()];
        for (row, place) in self.rows.iter().zip(0..) {
            places[*row as usize] = place;
        }
        by_place.take(places).dense()
    }

    /// For each row, a figure of where it stands.
    pub fn standings(&self, kind: Kind, figure: &dyn Fn(Standing) -> f64) -> Column {
        let (mut figures, mut values_before) = (vec![0.0; self.rows.len()], 0);
        for (place, (partition, tie)) in (0..).zip(self.partitions.iter().zip(&self.ties)) {
            values_before = if place == partition.start {
                0
            } else {
                values_before + u32::from(place == tie.start)
            };
            figures[self.rows[place as usize] as usize] = figure(Standing {
                row: place - partition.start,
                before: tie.start - partition.start,
                through: tie.end - partition.start,
                values_before,
                size: partition.len() as u32,
            });
        }
        crate::parse::convert::widened(&Column::of_numbers(figures), kind)
    }

    /// For each place, the start or the end of the row so many after it, kept within its partition.
    /// With no distance it is the partition's own.
    pub fn edges_by_rows(&self, distance: Option<i64>, is_end: bool) -> Vec<u32> {
        let distance = distance.unwrap_or(if is_end { i64::MAX } else { i64::MIN });
        let edge = |(place, all): (i64, &Span)| {
            distance
                .saturating_add(place + i64::from(is_end))
                .clamp(all.start.into(), all.end.into()) as u32
        };
        (0..).zip(&self.partitions).map(edge).collect()
    }

    /// For each place, the start or the end of its ties.
    pub fn edges_of_ties(&self, is_end: bool) -> Vec<u32> {
        self.ties
            .iter()
            .map(|tie| if is_end { tie.end } else { tie.start })
            .collect()
    }

    /// For each place, where the values of the key that it is sorted by reach its row's bound, or
    /// pass it. `None` if the two cannot be compared.
    pub fn edges_by_value(&self, key: Key, bounds: &Column, is_end: bool) -> Option<Vec<u32>> {
        let both = stack(&[key.column.clone(), bounds.clone()])?;
        let ranks = Key {
            column: &both,
            ..key
        }
        .ranks();
        let (values, bounds) = ranks.split_at(self.rows.len());
        let mut edges = self.edges_of_ties(is_end);
        for ((edge, row), all) in edges.iter_mut().zip(&self.rows).zip(&self.partitions) {
            let bound = bounds[*row as usize];
            let is_before = |other: &u32| match values[*other as usize] {
                u64::MAX => key.missing_first,
                value => value < bound || (is_end && value == bound),
            };
            if bound != u64::MAX {
                *edge = all.start
                    + self.rows[all.start as usize..all.end as usize].partition_point(is_before)
                        as u32;
            }
        }
        Some(edges)
    }

    /// For each place, the rows between two distances after it.
    pub fn frames_by_rows(&self, from: Option<i64>, to: Option<i64>) -> Vec<Span> {
        frames(
            self.edges_by_rows(from, false),
            self.edges_by_rows(to, true),
        )
    }

    /// For each row, the nth row of its frame, from 1 or from -1 at the end, or else [`NO_ROW`].
    /// Rows that `skipping` has no value in do not count.
    pub fn nth(&self, frames: &[Span], n: i64, skipping: Option<&Column>) -> Vec<u32> {
        let is_skipped = skipping.map(Column::is_missing);
        let (mut counted, mut before) = (vec![], vec![0]);
        for row in &self.rows {
            if is_skipped.as_ref().is_none_or(|all| !all[*row as usize]) {
                counted.push(*row);
            }
            before.push(counted.len() as i64);
        }
        let mut found = vec![NO_ROW; self.rows.len()];
        for (row, frame) in self.rows.iter().zip(frames) {
            let within = before[frame.start as usize]..before[frame.end as usize];
            let at = n.saturating_add(if n > 0 { within.start - 1 } else { within.end });
            if within.contains(&at) {
                found[*row as usize] = counted[at as usize];
            }
        }
        found
    }

    /// For each row, the row so many after it, or before it if that is negative.
    pub fn shifted(&self, by: i64, skipping: Option<&Column>) -> Vec<u32> {
        match by {
            0 => (0..self.rows.len() as u32).collect(),
            1.. => self.nth(&self.frames_by_rows(Some(1), None), by, skipping),
            _ => self.nth(&self.frames_by_rows(None, Some(-1)), by, skipping),
        }
    }
}

/// The spans between some starts and ends. One that ends before it starts is empty.
pub fn frames(starts: Vec<u32>, ends: Vec<u32>) -> Vec<Span> {
    starts
        .into_iter()
        .zip(ends)
        .map(|(start, end)| start..end.max(start))
        .collect()
}
