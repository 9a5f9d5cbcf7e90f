//! Which rows are set aside for testing.

use crate::column::Column;
use crate::ops::groups::Groups;

/// Sets aside a share of each stratum, at random.
pub fn test_rows(strata: &Groups, share: f64, seed: u64) -> Vec<bool> {
    let rows = strata.of_row.len();
    let (mut is_test, mut owed) = (vec![false; rows], 0.0);
    for members in strata
        .bucket(stats::shuffled(rows, rows, seed).iter().copied())
        .iter()
    {
        // Rounding is carried over, so that many small strata still give the right total.
        owed += members.len() as f64 * share;
        let taken = (owed.round() as usize).min(members.len().saturating_sub(1));
        for row in &members[..taken] {
            is_test[*row as usize] = true;
        }
        owed -= taken as f64;
    }
    is_test
}

/// The visible column that says which rows are for training.
pub fn split_marker(is_test: &Column) -> Column {
    let mut marker = Column::of_labels(["train", "test"])
        .take(
            is_test
                .wholes()
                .iter()
                .map(|flag| u32::from(*flag == 1))
                .collect::<Vec<_>>(),
        )
        .dense()
        .named("split")
        .made_from([]);
    marker.traits.marks_split = true;
    marker
}
