//! Stable sorting, by radix.

use crate::collation;
use crate::column::{Column, NO_WHOLE};
use notebook::Kind;

pub(super) const MISSING: u64 = u64::MAX;

/// A column to sort by.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    pub column: &'a Column,
    pub descending: bool,
    pub missing_first: bool,
}

impl<'a> Key<'a> {
    /// In either direction.
    pub fn new(column: &'a Column, descending: bool) -> Self {
        Self {
            column,
            descending,
            missing_first: false,
        }
    }

    /// The least first.
    pub fn ascending(column: &'a Column) -> Self {
        Self::new(column, false)
    }

    /// The greatest first.
    pub fn descending(column: &'a Column) -> Self {
        Self::new(column, true)
    }

    /// Numbers that sort as the values do. Missing is [`u64::MAX`].
    pub fn ranks(self) -> Vec<u64> {
        // No rank is all zeros before it is flipped, and only a whole one can be all ones.
        let flip = if self.descending { u64::MAX } else { 0 };
        match self.column.kind {
            Kind::Text if self.column.traits.sorts_naturally && !self.column.is_ordered() => {
                collation::ranks(self.column, self.descending)
            }
            Kind::Text => {
                let (codes, dictionary) = self.column.codes();
                let ranks = dictionary.ranks();
                codes
                    .iter()
                    .map(|code| {
                        if *code == 0 {
                            MISSING
                        } else {
                            u64::from(ranks[*code as usize]) ^ flip
                        }
                    })
                    .collect()
            }
            Kind::Number => {
                let rank = |bits: u64| bits ^ ((bits as i64 >> 63) as u64 | 1 << 63);
                self.column
                    .floats()
                    .iter()
                    .map(|value| {
                        if value.is_nan() {
                            MISSING
                        } else {
                            rank(value.to_bits()) ^ flip
                        }
                    })
                    .collect()
            }
            _ => self
                .column
                .wholes()
                .iter()
                .map(|value| {
                    if *value == NO_WHOLE {
                        MISSING
                    } else {
                        ((*value as u64 ^ 1 << 63) ^ flip) - u64::from(!self.descending)
                    }
                })
                .collect(),
        }
    }
}

/// So many bits of a rank are sorted by radix.
const RADIX_BITS: u32 = 32;

/// The least and the greatest rank that is not missing.
fn extent(ranks: &[u64]) -> (u64, u64) {
    let present = ranks.iter().filter(|rank| **rank != MISSING);
    present.fold((u64::MAX, 0), |(low, high), rank| {
        (low.min(*rank), high.max(*rank))
    })
}

/// The rows in sorted order.
pub fn order(keys: &[Key], rows: usize) -> Vec<u32> {
    let mut sequence: Vec<u32> = (0..rows as u32).collect();
    if let [key] = keys {
        sort_by_ranks(&mut sequence, &key.ranks(), key.missing_first);
        return sequence;
    }
    // Keys of few values share one sort, each in its own bits.
    let (mut shared, mut used): (Vec<u64>, u32) = (vec![], 0);
    for key in keys.iter().rev() {
        let ranks = key.ranks();
        let (low, high) = extent(&ranks);
        // The first place and the last are for missing.
        let last = high.saturating_sub(low).saturating_add(2);
        let bits = last.ilog2() + 1;
        if used > 0 && used + bits > RADIX_BITS {
            sort_by_ranks(&mut sequence, &shared, false);
            shared.clear();
            used = 0;
        }
        if bits > RADIX_BITS {
            sort_by_ranks(&mut sequence, &ranks, key.missing_first);
            continue;
        }
        let missing = if key.missing_first { 0 } else { last };
        shared.resize(rows, 0);
        for (all, rank) in shared.iter_mut().zip(ranks) {
            let place = if rank == MISSING {
                missing
            } else {
                rank - low + 1
            };
            *all |= place << used;
        }
        used += bits;
    }
    if used > 0 {
        sort_by_ranks(&mut sequence, &shared, false);
    }
    sequence
}

/// Sorts on the 32 bits that vary most, then settles the runs that those leave tied.
pub(super) fn sort_by_ranks(sequence: &mut Vec<u32>, ranks: &[u64], missing_first: bool) {
    const DIGIT: u32 = 11;
    let (low, high) = extent(ranks);
    let bits = 64 - high.saturating_sub(low).leading_zeros();
    let dropped = bits.saturating_sub(RADIX_BITS);
    let mut packed = Vec::with_capacity(sequence.len());
    let mut missing = vec![];
    for row in sequence.drain(..) {
        match ranks[row as usize] {
            MISSING => missing.push(row),
            rank => packed.push((rank - low) >> dropped << 32 | u64::from(row)),
        }
    }
    let mut spare = vec![0; packed.len()];
    for shift in (32..32 + bits - dropped).step_by(DIGIT as usize) {
        let digit = |item: &u64| (item >> shift) as usize & ((1 << DIGIT) - 1);
        let mut starts = [0u32; 1 << DIGIT];
        for item in &packed {
            starts[digit(item)] += 1;
        }
        starts
            .iter_mut()
            .fold(0, |total, start| total + std::mem::replace(start, total));
        for item in &packed {
            let start = &mut starts[digit(item)];
            spare[*start as usize] = *item;
            *start += 1;
        }
        std::mem::swap(&mut packed, &mut spare);
    }
    if dropped > 0 {
        for run in packed
            .chunk_by_mut(|a, b| a >> 32 == b >> 32)
            .filter(|run| run.len() > 1)
        {
            run.sort_by_key(|item| ranks[*item as u32 as usize]);
        }
    }
    let (before, after) = missing.split_at(if missing_first { missing.len() } else { 0 });
    sequence.extend(before);
    sequence.extend(packed.iter().map(|item| *item as u32));
    sequence.extend(after);
}
