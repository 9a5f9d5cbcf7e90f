//! For each row of one table, the rows of another that agree with it on some keys.

use super::groups::{Buckets, Groups};
use super::stack::stack;
use crate::column::{Column, NO_WHOLE};
use crate::table::rows_where;
use notebook::{Kind, Result, refuse};

/// A sieve may take so many bits for each row that passes through it.
const BITS_A_ROW: u64 = 256;

/// One key, in each table.
pub struct Sides {
    pub left: Column,
    pub right: Column,
    /// Whether a missing value matches another.
    pub missing_matches: bool,
}

/// The matches of a join, before they are spelled out as pairs.
pub struct Partners {
    /// The left rows that may have some, and the group of each.
    left: Vec<u32>,
    groups: Vec<u32>,
    right: Buckets,
}

/// Some rows of a column. `None` stands for all of them.
fn some(column: &Column, rows: Option<&Vec<u32>>) -> Column {
    rows.map_or_else(|| column.clone(), |rows| column.take(rows.clone()))
}

/// The places of the many values that are among the few, if that is quick to tell. Most joins set
/// a large table against a few ids, and then little is left to group.
fn sieved(many: &Column, few: &Column) -> Option<Vec<u32>> {
    let is_whole =
        |side: &Column| !matches!(side.kind, Kind::Number | Kind::Text) && !side.has_stand_ins();
    if many.kind != few.kind || !is_whole(many) || !is_whole(few) {
        return None;
    }
    let few = few.wholes();
    let present = || few.iter().copied().filter(|value| *value != NO_WHOLE);
    let Some((low, high)) = present().min().zip(present().max()) else {
        return Some(vec![]);
    };
    // All that lies outside the range shares the bit after it, which is never set.
    let outside = high
        .abs_diff(low)
        .checked_add(1)
        .filter(|size| *size <= BITS_A_ROW * many.len() as u64)?;
    let mut bits = vec![0u32; usize::try_from(outside / 32 + 1).ok()?];
    let place = |value: i64| (value.wrapping_sub(low) as u64).min(outside);
    for at in present().map(place) {
        bits[(at / 32) as usize] |= 1 << (at % 32);
    }
    let many = many.wholes();
    let many = many.as_slice();
    Some(rows_where(many.len(), |row| {
        let at = place(many[row]);
        bits[(at / 32) as usize] >> (at % 32) & 1 == 1
    }))
}

impl Partners {
    /// With no keys, every row is a partner of every other.
    pub fn of(keys: &[Sides], (left_rows, right_rows): (usize, usize)) -> Result<Self> {
        let mut kept: [Option<Vec<u32>>; 2] = [None, None];
        let larger = usize::from(right_rows > left_rows);
        for key in keys.iter().filter(|key| !key.missing_matches) {
            let both = [&key.left, &key.right];
            let rows = &mut kept[larger];
            if let Some(places) = sieved(&some(both[larger], rows.as_ref()), both[1 - larger]) {
                *rows = Some(
                    rows.as_ref()
                        .map_or_else(|| places.clone(), |rows| stats::pick(rows, &places)),
                );
            }
        }
        let count = |at: usize, all: usize| kept[at].as_ref().map_or(all, Vec::len);
        let (left_rows, right_rows) = (count(0, left_rows), count(1, right_rows));
        let (mut stacked, mut usable) = (vec![], vec![true; right_rows]);
        for Sides {
            left,
            right,
            missing_matches,
        } in keys
        {
            let both = [some(left, kept[0].as_ref()), some(right, kept[1].as_ref())];
            let Some(all) = stack(&both) else {
                refuse!(
                    "“{}” holds {} values and “{}” holds {} values, so they cannot match. Change \
                     the type of one first.",
                    left.name,
                    left.kind,
                    right.name,
                    right.kind
                );
            };
            for (usable, missing) in usable.iter_mut().zip(both[1].is_missing()) {
                *usable &= !missing || *missing_matches;
            }
            stacked.push(all);
        }
        let mut groups = Groups::of(&Vec::from_iter(&stacked), left_rows + right_rows);
        let [left, right] = kept;
        let places = (0..right_rows)
            .filter(|row| usable[*row])
            .map(|row| (left_rows + row) as u32);
        let right = groups.bucket(places).renumbered(|place| {
            let row = place - left_rows as u32;
            right.as_ref().map_or(row, |rows| rows[row as usize])
        });
        groups.of_row.truncate(left_rows);
        Ok(Self {
            left: left.unwrap_or_else(|| (0..left_rows as u32).collect()),
            groups: groups.of_row,
            right,
        })
    }

    /// Each left row that has partners, in order, with them.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &[u32])> {
        let all = self.left.iter().zip(&self.groups);
        all.map(|(row, group)| (*row, self.right.get(*group as usize)))
            .filter(|(_, rows)| !rows.is_empty())
    }

    /// The number of pairs.
    pub fn pairs(&self) -> u64 {
        self.iter().map(|(_, rows)| rows.len() as u64).sum()
    }
}
