//! The folds of a cross-validation, in each of which the steps below the split learn afresh.

use crate::setup::Setup;
use notebook::{Result, refuse};
use recipe::lineage::Lineage;
use recipe::{Input, Kept, Outcome};
use table::ops::groups::Groups;
use table::{Column, Table};

/// The table at the split, if steps below it have learned from it.
pub fn learning_base<'a>(lineage: &Lineage, kept: &'a Kept) -> Option<&'a Table> {
    let has_learned = lineage
        .around_split()
        .after
        .iter()
        .any(|node| node.effect.learns.can_leak());
    kept.split.as_deref().filter(|_| has_learned)
}

fn holding_out(rows: &Table, held_out: &[bool]) -> Table {
    Table {
        is_test: Some(Column::of_booleans(held_out.iter().copied().map(Some))),
        ..rows.clone()
    }
}

/// Runs the steps below the split again, on the input's rows, of which some are held out.
pub fn relearn(lineage: &Lineage, kept: &Kept, input: Input, held_out: &[bool]) -> Result<Table> {
    let mut table = holding_out(input.table, held_out);
    for node in lineage.around_split().after {
        let stage = kept.stage(node.key);
        let input = Input {
            table: &table,
            above: None,
            others: &stage.others,
            model: None,
            ..input
        };
        let Outcome::Done(made) = (input.run)(&stage.step, input)? else {
            unreachable!("a step that trains starts a new table")
        };
        table = made.table;
    }
    Ok(table)
}

/// The training rows once for each fold, with that fold held out.
pub fn folds(setup: &Setup, input: Input, count: usize, seed: u64) -> Result<Vec<Table>> {
    let base = learning_base(&setup.lineage, &setup.kept);
    let rows = base.unwrap_or(&setup.table).training();
    if rows.rows < 2 * count {
        refuse!(
            "{count} folds need at least {} training rows, and there are {}. Use fewer folds.",
            2 * count,
            rows.rows
        );
    }
    let classes = rows.find(&setup.target).filter(|_| setup.classes.is_some());
    let strata = Groups::sorted(classes.as_slice(), rows.rows);
    let by_class = strata.bucket(stats::shuffled(rows.rows, rows.rows, seed).iter().copied());
    let mut fold_of = vec![0; rows.rows];
    for (dealt, row) in by_class.iter().flatten().enumerate() {
        fold_of[*row as usize] = dealt % count;
    }
    let fold = |fold: usize| {
        let held_out: Vec<bool> = fold_of.iter().map(|own| *own == fold).collect();
        match base {
            Some(_) => relearn(
                &setup.lineage,
                &setup.kept,
                Input {
                    table: &rows,
                    ..input
                },
                &held_out,
            ),
            None => Ok(holding_out(&rows, &held_out)),
        }
    };
    (0..count).map(fold).collect()
}
