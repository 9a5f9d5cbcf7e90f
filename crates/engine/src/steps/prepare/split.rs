//! Setting rows aside for testing.

use crate::ops::groups::Groups;
use crate::ops::order::{Key, order};
use crate::steps::Made;
use crate::table::{Column, Table};
use notebook::Result;
use notebook::format::{count, counted};
use notebook::result::Note;
use notebook::steps::{Split, Splitting};

/// Sets aside a share of each stratum, at random.
pub fn test_rows(strata: &Groups, share: f64, seed: u64) -> Vec<bool> {
    let rows = strata.of_row.len();
    let (mut is_test, mut owed) = (vec![false; rows], 0.0);
    for members in strata.bucket(learn::shuffled(rows, rows, seed).iter().copied()).iter() {
        // Rounding is carried over, so that many small strata still give the right total.
        owed += members.len() as f64 * share;
        let taken = (owed.round() as usize).min(members.len().saturating_sub(1));
        members[..taken].iter().for_each(|row| is_test[*row as usize] = true);
        owed -= taken as f64;
    }
    is_test
}

/// The visible column that says which rows are for training.
pub fn split_marker(is_test: &Column) -> Column {
    let mut marker = Column::of_labels(["train", "test"])
        .take(is_test.wholes().iter().map(|flag| u32::from(*flag == 1)).collect::<Vec<_>>())
        .dense()
        .named("split");
    marker.traits.marks_split = true;
    marker
}

pub fn split(step: &Split, table: &Table) -> Result<Made> {
    let share = step.percent / 100.0;
    let is_test: Vec<bool> = match step.method {
        Splitting::EveryNth => (1..=table.rows).map(|n| n.is_multiple_of(step.every)).collect(),
        Splitting::Random => test_rows(&Groups::of(&[], table.rows), share, step.seed as u64),
        Splitting::Stratified => {
            test_rows(&Groups::sorted(&[table.column(&step.column)?], table.rows), share, step.seed as u64)
        }
        Splitting::Time => {
            let key = Key { missing_first: true, ..Key::ascending(table.column(&step.column)?) };
            let mut is_test = vec![false; table.rows];
            order(&[key], table.rows)
                .iter()
                .rev()
                .take((table.rows as f64 * share).round() as usize)
                .for_each(|row| is_test[*row as usize] = true);
            is_test
        }
    };
    let tested = is_test.iter().filter(|is_test| **is_test).count();
    let is_test = Column::of_booleans(is_test.into_iter().map(Some));
    let mut marked =
        table.with_columns(table.columns.iter().filter(|column| !column.traits.marks_split).cloned().collect());
    let name = marked.add(split_marker(&is_test));
    marked.is_test = Some(is_test);
    let mut made = Made::rows(table, marked).says(format!(
        "{} for training, {} for testing",
        counted(table.rows - tested, "row"),
        count(tested)
    ));
    made.result.written = vec![name];
    Ok(made.noting(
        table.is_test.is_some().then(|| Note::warning("The table was already split. This split replaces that one.")),
    ))
}
