//! The first rows of each group, without sorting the rest.

use super::groups::Groups;
use super::order::{Key, MISSING, sort_by_ranks};
use crate::table::rows_where;

/// In sorted order, at least the first so many rows of each group, and all that tie with them.
pub fn leading(key: Key, groups: &Groups, count: usize) -> Vec<u32> {
    /// Keeping more than so many in order as they come is slower than sorting all.
    const FEW: usize = 100;
    let (ranks, rows) = (key.ranks(), groups.of_row.len());
    let mut sequence = if (1..=FEW).contains(&count) && groups.len() <= rows / count {
        let mut best = vec![MISSING; groups.len() * count];
        for (rank, group) in ranks.iter().zip(&groups.of_row) {
            let own = &mut best[*group as usize * count..][..count];
            if *rank < own[count - 1] {
                let at = own.partition_point(|other| other <= rank);
                own.copy_within(at..count - 1, at + 1);
                own[at] = *rank;
            }
        }
        let last = |row: usize| best[(groups.of_row[row] as usize + 1) * count - 1];
        rows_where(rows, |row| ranks[row] <= last(row))
    } else {
        (0..rows as u32).collect()
    };
    sort_by_ranks(&mut sequence, &ranks, false);
    sequence
}
