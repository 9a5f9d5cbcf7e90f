//! Setting rows aside for testing.

use notebook::format::{count, counted};
use notebook::schema::Accepts;
use notebook::steps::{Split, Splitting};
use notebook::{Result, refuse};
use recipe::Made;
use table::ops::groups::Groups;
use table::ops::order::{Key, order};
use table::ops::split::{marks, split_marker, test_rows};
use table::{Apart, Table};

/// Marks each row for training or for testing.
pub fn split(step: &Split, table: &Table) -> Result<Made> {
    let share = step.percent / 100.0;
    let apart = match step.method {
        Splitting::Time => Some(Apart::time(table.column(&step.column)?)),
        Splitting::Groups => Some(Apart::groups(table.column(&step.column)?)),
        Splitting::Repeats => {
            let mut compared = table.several(&step.columns, Accepts::Any)?;
            compared.retain(|column| !column.traits.marks_split);
            Some(Apart::repeats(&compared, table.rows))
        }
        Splitting::Random | Splitting::Stratified | Splitting::EveryNth => None,
    };
    let is_test: Vec<bool> = match step.method {
        Splitting::Groups | Splitting::Repeats => {
            let apart = apart.as_ref().expect("these keep rows together");
            if apart.units().len() == 1 {
                refuse!(
                    "All rows are of one group, so none can be set aside. Choose another column."
                );
            }
            apart.test_rows(&Groups::of(&[], table.rows), share, step.seed as u64)
        }
        Splitting::EveryNth => (1..=table.rows)
            .map(|n| n.is_multiple_of(step.every))
            .collect(),
        Splitting::Random => test_rows(&Groups::of(&[], table.rows), share, step.seed as u64),
        Splitting::Stratified => test_rows(
            &Groups::sorted(&[table.column(&step.column)?], table.rows),
            share,
            step.seed as u64,
        ),
        Splitting::Time => {
            let key = Key {
                missing_first: true,
                ..Key::ascending(table.column(&step.column)?)
            };
            let mut is_test = vec![false; table.rows];
            for row in order(&[key], table.rows)
                .iter()
                .rev()
                .take((table.rows as f64 * share).round() as usize)
            {
                is_test[*row as usize] = true;
            }
            is_test
        }
    };
    let tested = is_test.iter().filter(|is_test| **is_test).count();
    let is_test = marks(&is_test, apart);
    let mut marked = table.with_columns(
        table
            .columns
            .iter()
            .filter(|column| !column.traits.marks_split)
            .cloned()
            .collect(),
    );
    let name = marked.add(split_marker(&is_test));
    marked.is_test = Some(is_test);
    let mut made = Made::rows(table, marked).says(format!(
        "{} for training, {} for testing",
        counted(table.rows - tested, "row"),
        count(tested)
    ));
    made.result.written = vec![name];
    if table.is_test.is_some() {
        made.warn("The table was already split. This split replaces that one.");
    }
    Ok(made)
}
