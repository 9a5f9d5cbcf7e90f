//! Which rows agree on some columns. Missing agrees with missing.

use super::order::{Key, order};
use crate::column::{Column, NO_ROW, NO_WHOLE};
use crate::value::Value;
use notebook::Kind;
use polars_buffer::Buffer;

/// Up to this many combinations, a row's group is looked up directly, with no hashing.
const DIRECT: usize = 1 << 22;
/// Rows are hashed this many at a time, so that their hashes and slots stay in the processor's
/// cache.
const BLOCK: usize = 512;

/// A table's rows, parted by the values of some columns.
#[derive(Clone)]
pub struct Groups {
    pub of_row: Vec<u32>,
    /// Each group's first row.
    pub first: Vec<u32>,
}

enum Keys {
    Codes(Buffer<u32>, usize),
    Wholes(Buffer<i64>),
    Numbers(Buffer<f64>),
}

impl Keys {
    fn of(column: &Column) -> Self {
        match column.kind {
            Kind::Text => {
                let (codes, dictionary) = column.codes();
                Self::Codes(codes, dictionary.codes())
            }
            Kind::Number => Self::Numbers(column.floats()),
            _ => Self::Wholes(column.wholes()),
        }
    }

    /// Folds the column into each row's place among `places` combinations, if there would be few
    /// enough.
    fn fold_places(&self, combined: &mut [u32], places: usize) -> Option<usize> {
        let fits = |size: u64| {
            size.checked_mul(places as u64)
                .filter(|all| *all <= DIRECT.min(1024 + 16 * combined.len()) as u64)
        };
        match self {
            Self::Codes(codes, size) => {
                let all = fits(*size as u64)?;
                for (place, code) in combined.iter_mut().zip(codes.iter()) {
                    *place = *place * *size as u32 + code;
                }
                Some(all as usize)
            }
            Self::Wholes(values) => {
                let (low, high) = values
                    .iter()
                    .filter(|value| **value != NO_WHOLE)
                    .fold((i64::MAX, i64::MIN), |(low, high), value| {
                        (low.min(*value), high.max(*value))
                    });
                let size = if low > high {
                    1
                } else {
                    high.abs_diff(low).checked_add(2)?
                };
                let all = fits(size)?;
                for (place, value) in combined.iter_mut().zip(values.iter()) {
                    *place = *place * size as u32
                        + if *value == NO_WHOLE {
                            0
                        } else {
                            (value - low) as u32 + 1
                        };
                }
                Some(all as usize)
            }
            Self::Numbers(_) => None,
        }
    }

    fn fold_hashes(&self, first_row: usize, hashes: &mut [u64]) {
        let mix = |hash: &mut u64, bits: u64| {
            *hash = (hash.rotate_left(29) ^ bits ^ (bits >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        match self {
            Self::Codes(codes, _) => {
                for (hash, code) in hashes.iter_mut().zip(&codes[first_row..]) {
                    mix(hash, u64::from(*code));
                }
            }
            Self::Wholes(values) => {
                for (hash, value) in hashes.iter_mut().zip(&values[first_row..]) {
                    mix(hash, *value as u64);
                }
            }
            Self::Numbers(values) => {
                for (hash, value) in hashes.iter_mut().zip(&values[first_row..]) {
                    mix(hash, value.to_bits());
                }
            }
        }
    }

    fn agree(&self, a: usize, b: usize) -> bool {
        match self {
            Self::Codes(codes, _) => codes[a] == codes[b],
            Self::Wholes(values) => values[a] == values[b],
            // A column has one zero and one NaN.
            Self::Numbers(values) => values[a].to_bits() == values[b].to_bits(),
        }
    }
}

impl Groups {
    /// Groups are numbered as they first appear. With no columns there is one, even if there are no
    /// rows.
    pub fn of(columns: &[&Column], rows: usize) -> Self {
        if columns.is_empty() {
            return Self {
                of_row: vec![0; rows],
                first: vec![0],
            };
        }
        let keys: Vec<Keys> = columns.iter().map(|column| Keys::of(column)).collect();
        let mut groups = Self {
            of_row: vec![0; rows],
            first: vec![],
        };
        match keys.iter().try_fold(1, |places, keys| {
            keys.fold_places(&mut groups.of_row, places)
        }) {
            Some(places) => groups.number_places(places),
            None => groups.number_hashes(&keys),
        }
        groups
    }

    /// Groups are numbered in the order of their keys.
    pub fn sorted(columns: &[&Column], rows: usize) -> Self {
        let groups = Self::of(columns, rows);
        let keys: Vec<Column> = groups.keys(columns);
        let sequence = order(
            &keys.iter().map(Key::ascending).collect::<Vec<_>>(),
            groups.len(),
        );
        let mut renumbered = vec![0; groups.len()];
        for (old, new) in sequence.iter().zip(0..) {
            renumbered[*old as usize] = new;
        }
        let Self { mut of_row, first } = groups;
        for group in &mut of_row {
            *group = renumbered[*group as usize];
        }
        Self {
            of_row,
            first: stats::pick(&first, &sequence),
        }
    }

    fn number_places(&mut self, places: usize) {
        let mut group_at = vec![NO_ROW; places];
        for (place, row) in self.of_row.iter_mut().zip(0..) {
            let group = &mut group_at[*place as usize];
            if *group == NO_ROW {
                *group = self.first.len() as u32;
                self.first.push(row);
            }
            *place = *group;
        }
    }

    fn number_hashes(&mut self, keys: &[Keys]) {
        let rows = self.of_row.len();
        let bits = (rows * 3 / 2 + 2).next_power_of_two().trailing_zeros();
        // A slot holds a row's number plus one in its low bits, and more of the hash in those that
        // remain.
        let (mut slots, mask) = (vec![0u32; 1 << bits], (1u32 << bits) - 1);
        let home = |hash: &u64| (hash >> (64 - bits)) as u32;
        for first_row in (0..rows).step_by(BLOCK) {
            let hashes = &mut [0; BLOCK][..BLOCK.min(rows - first_row)];
            for keys in keys {
                keys.fold_hashes(first_row, hashes);
            }
            // Reading the slots ahead, with no branch between them, overlaps the waits for memory.
            std::hint::black_box(
                hashes
                    .iter()
                    .fold(0, |all, hash| all ^ slots[home(hash) as usize]),
            );
            for (row, hash) in (first_row..).zip(&*hashes) {
                let mut at = home(hash);
                let tag = (*hash >> 8) as u32 & !mask;
                self.of_row[row] = loop {
                    let slot = slots[at as usize];
                    if slot == 0 {
                        slots[at as usize] = tag | (row as u32 + 1);
                        self.first.push(row as u32);
                        break self.first.len() as u32 - 1;
                    }
                    let other = (slot & mask) as usize - 1;
                    if slot & !mask == tag && keys.iter().all(|keys| keys.agree(row, other)) {
                        break self.of_row[other];
                    }
                    at = (at + 1) & mask;
                };
            }
        }
    }

    /// Whether there are no groups.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of groups.
    pub fn len(&self) -> usize {
        self.first.len()
    }

    /// Each group's values of the columns that made it.
    pub fn keys(&self, columns: &[&Column]) -> Vec<Column> {
        columns
            .iter()
            .map(|column| column.take(self.first.clone()).dense())
            .collect()
    }

    /// The number of rows in each group.
    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.len()];
        for group in &self.of_row {
            sizes[*group as usize] += 1;
        }
        sizes
    }

    /// The given rows, bucketed by group and otherwise in their order.
    pub fn bucket(&self, rows: impl Iterator<Item = u32> + Clone) -> Buckets {
        let mut ends = vec![0u32; self.len() + 1];
        for row in rows.clone() {
            ends[self.of_row[row as usize] as usize + 1] += 1;
        }
        for at in 1..ends.len() {
            ends[at] += ends[at - 1];
        }
        let mut next = ends.clone();
        let mut bucketed = vec![0; ends[self.len()] as usize];
        for row in rows {
            let place = &mut next[self.of_row[row as usize] as usize];
            bucketed[*place as usize] = row;
            *place += 1;
        }
        Buckets {
            ends,
            rows: bucketed,
        }
    }

    /// Each group's rows, in their order.
    pub fn members(&self) -> Buckets {
        self.bucket(0..self.of_row.len() as u32)
    }
}

/// Rows, listed group by group.
pub struct Buckets {
    ends: Vec<u32>,
    rows: Vec<u32>,
}

impl Buckets {
    /// The same, with another number for each row.
    pub fn renumbered(mut self, number: impl Fn(u32) -> u32) -> Self {
        for row in &mut self.rows {
            *row = number(*row);
        }
        self
    }

    /// One group's rows.
    pub fn get(&self, group: usize) -> &[u32] {
        &self.rows[self.ends[group] as usize..self.ends[group + 1] as usize]
    }

    /// Each group's rows.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.ends.len() - 1).map(|group| self.get(group))
    }
}

/// A column's distinct values, missing included, from the most common down. Ties are in sorted
/// order.
pub struct Tally {
    pub values: Column,
    pub counts: Vec<usize>,
}

impl Tally {
    /// Counts a column's values.
    pub fn of(column: &Column) -> Self {
        let groups = Groups::of(&[column], column.len());
        let values = groups.keys(&[column]).remove(0);
        let counts = Column::of_counts(groups.sizes());
        let sequence = order(
            &[Key::descending(&counts), Key::ascending(&values)],
            groups.len(),
        );
        Self {
            counts: stats::pick(&groups.sizes(), &sequence),
            values: values.take(sequence).dense(),
        }
    }

    /// Each value that is not missing, with its number of rows.
    pub fn present(&self) -> impl Iterator<Item = (Value<'_>, usize)> {
        self.values
            .values()
            .zip(self.counts.iter().copied())
            .filter(|(value, _)| !value.is_missing())
    }
}

/// The number of distinct values, not counting missing.
pub fn distinct_count(column: &Column) -> usize {
    Groups::of(&[column], column.len()).len() - usize::from(column.missing_count() > 0)
}

/// For each row of `wanted`, the first row of `known` that agrees with it, or [`NO_ROW`]. The
/// columns' types must pair up.
pub fn look_up(wanted: &[&Column], known: &[&Column]) -> Vec<u32> {
    let stacked: Vec<Column> = known
        .iter()
        .zip(wanted)
        .map(|(known, wanted)| Column::stacked(&[(*known).clone(), (*wanted).clone()]))
        .collect();
    let groups = Groups::of(&stacked.iter().collect::<Vec<_>>(), stacked[0].len());
    let count = known[0].len();
    groups.of_row[count..]
        .iter()
        .map(|group| {
            Some(groups.first[*group as usize])
                .filter(|row| (*row as usize) < count)
                .unwrap_or(NO_ROW)
        })
        .collect()
}
