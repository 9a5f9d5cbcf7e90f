//! The folds of a cross-validation, in each of which the steps below the split learn afresh.

use crate::setup::Setup;
use notebook::result::Separation;
use notebook::{Result, refuse};
use recipe::lineage::Lineage;
use recipe::{Input, Kept, Outcome};
use table::ops::groups::Groups;
use table::{Apart, Column, Table};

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

/// The rows that a fold trains on or holds out, and which of them it holds out.
struct Fold {
    rows: Table,
    held_out: Vec<bool>,
}

fn dealt(rows: &Table, fold_of: &[usize], count: usize) -> Vec<Fold> {
    let fold = |fold: usize| Fold {
        rows: rows.clone(),
        held_out: fold_of.iter().map(|own| *own == fold).collect(),
    };
    (0..count).map(fold).collect()
}

/// Rows are dealt in turn, class by class.
fn shuffled(rows: &Table, strata: &Groups, count: usize, seed: u64) -> Vec<Fold> {
    let by_class = strata.bucket(stats::shuffled(rows.rows, rows.rows, seed).iter().copied());
    let mut fold_of = vec![0; rows.rows];
    for (turn, row) in by_class.iter().flatten().enumerate() {
        fold_of[*row as usize] = turn % count;
    }
    dealt(rows, &fold_of, count)
}

/// Each group goes whole to the fold that has the fewest rows, class by class.
fn by_groups(rows: &Table, apart: &Apart, strata: &Groups, count: usize, seed: u64) -> Vec<Fold> {
    let groups = apart.units();
    let (sizes, count) = (groups.sizes(), count.min(groups.len()));
    let firsts = stats::pick(
        &groups.first,
        &stats::shuffled(groups.len(), groups.len(), seed),
    );
    let (mut fold_of, mut filled) = (vec![0; groups.len()], vec![0; count]);
    for row in strata.bucket(firsts.iter().copied()).iter().flatten() {
        let group = groups.of_row[*row as usize] as usize;
        fold_of[group] = (0..count)
            .min_by_key(|fold| filled[*fold])
            .expect("there are folds");
        filled[fold_of[group]] += sizes[group];
    }
    dealt(rows, &stats::pick(&fold_of, &groups.of_row), count)
}

/// Time is cut into one more spell than there are folds. Each but the first is held out in turn,
/// and predicted from those before it.
fn by_time(rows: &Table, apart: &Apart, count: usize) -> Vec<Fold> {
    let sequence = apart.sequence();
    let breaks = apart.breaks(&sequence);
    let nearest = |spell: usize| {
        let wanted = rows.rows - (count - spell) * (rows.rows / (count + 1));
        breaks.iter().copied().min_by_key(|at| at.abs_diff(wanted))
    };
    let mut cuts: Vec<usize> = (0..count).filter_map(nearest).chain([rows.rows]).collect();
    cuts.dedup();
    let mut place_of = vec![0; rows.rows];
    for (place, row) in sequence.iter().enumerate() {
        place_of[*row as usize] = place;
    }
    let fold = |cut: &[usize]| {
        let places = place_of.iter().filter(|place| **place < cut[1]);
        Fold {
            rows: rows.keep(|row| place_of[row] < cut[1]),
            held_out: places.map(|place| *place >= cut[0]).collect(),
        }
    };
    cuts.windows(2).map(fold).collect()
}

/// How the folds are made, to follow “folds of the training rows”.
pub fn described(setup: &Setup) -> String {
    match setup.table.apart().filter(|_| !setup.shuffles_time()) {
        None => String::new(),
        Some(Apart { by, column, .. }) => match by {
            Separation::Groups => format!(", keeping each “{column}” together"),
            Separation::Repeats => ", keeping repeated rows together".into(),
            Separation::Time => format!(", each predicted from rows with an earlier “{column}”"),
        },
    }
}

/// The training rows once for each fold, with that fold held out. Folds keep apart what the split
/// does, so there are fewer than `count` if the groups or times are too few.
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
    let folds = match rows.apart().filter(|_| !setup.shuffles_time()) {
        None => shuffled(&rows, &strata, count, seed),
        Some(apart) if apart.by == Separation::Time => by_time(&rows, apart, count),
        Some(apart) => by_groups(&rows, apart, &strata, count, seed),
    };
    if folds.len() < 2 {
        refuse!(
            "The training rows have too few groups or times to make folds of. Split in another way."
        );
    }
    let table = |Fold { rows, held_out }: &Fold| match base {
        Some(_) => relearn(
            &setup.lineage,
            &setup.kept,
            Input {
                table: rows,
                ..input
            },
            held_out,
        ),
        None => Ok(holding_out(rows, held_out)),
    };
    folds.iter().map(table).collect()
}
