//! The folds of a cross-validation, in each of which the steps below the split learn afresh.

use crate::setup::{Prepared, Setup};
use learn::blend::Fold;
use notebook::result::Separation;
use notebook::{Result, refuse};
use recipe::lineage::Lineage;
use recipe::{Input, Kept, Outcome};
use table::ops::groups::Groups;
use table::{Apart, Column, Table, rows_where};

/// Past so many training rows, three folds are enough to choose by.
const MANY_ROWS: usize = 3000;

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

fn dealt(fold_of: &[usize], count: usize) -> Vec<Fold> {
    let fold = |fold: usize| {
        let (held, learning) =
            (0..fold_of.len() as u32).partition(|row| fold_of[*row as usize] == fold);
        Fold { learning, held }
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
    dealt(&fold_of, count)
}

/// Each group goes whole to the fold that has the fewest rows, class by class.
fn by_groups(apart: &Apart, strata: &Groups, count: usize, seed: u64) -> Vec<Fold> {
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
    dealt(&stats::pick(&fold_of, &groups.of_row), count)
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
    let between = |start: usize, end: usize| {
        rows_where(rows.rows, |row| (start..end).contains(&place_of[row]))
    };
    let fold = |cut: &[usize]| Fold {
        learning: between(0, cut[0]),
        held: between(cut[0], cut[1]),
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

fn following_the_split(setup: &Setup, rows: &Table, count: usize, seed: u64) -> Vec<Fold> {
    let classes = rows.find(&setup.target).filter(|_| setup.classes.is_some());
    let strata = Groups::sorted(classes.as_slice(), rows.rows);
    match rows.apart().filter(|_| !setup.shuffles_time()) {
        None => shuffled(rows, &strata, count, seed),
        Some(apart) if apart.by == Separation::Time => by_time(rows, apart, count),
        Some(apart) => by_groups(apart, &strata, count, seed),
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
    let folds = following_the_split(setup, &rows, count, seed);
    if folds.len() < 2 {
        refuse!(
            "The training rows have too few groups or times to make folds of. Split in another way."
        );
    }
    let table = |Fold { learning, held }: &Fold| {
        let mut own = [&learning[..], held].concat();
        own.sort_unstable();
        let held_out = Vec::from_iter(own.iter().map(|row| held.binary_search(row).is_ok()));
        let table = &rows.take(own);
        match base {
            Some(_) => relearn(
                &setup.lineage,
                &setup.kept,
                Input { table, ..input },
                &held_out,
            ),
            None => Ok(holding_out(table, &held_out)),
        }
    };
    folds.iter().map(table).collect()
}

/// Folds that hold out each of a model's training rows once, and how many of the first are like
/// the test. The steps above do not learn again.
pub fn of_the_rows(setup: &Setup, prepared: &Prepared, seed: u64) -> (Vec<Fold>, usize) {
    let rows = setup.table.take(prepared.training_rows.clone());
    let count = if rows.rows > MANY_ROWS {
        3
    } else {
        5.min(rows.rows / 2)
    };
    let mut folds = following_the_split(setup, &rows, count, seed);
    if folds.len() < 2
        || folds
            .iter()
            .any(|fold| fold.learning.is_empty() || fold.held.is_empty())
    {
        folds = shuffled(&rows, &Groups::of(&[], rows.rows), count, seed);
    }
    let mut judging = folds.len();
    // The first spell of time has no past to be predicted from.
    let learning = Vec::from_iter(folds.iter().flat_map(|fold| &fold.held).copied());
    if learning.len() < rows.rows {
        let held = folds[0].learning.clone();
        folds.reverse();
        folds.push(Fold { learning, held });
        // The early ones have too short a past to stand for the final model.
        judging = judging.div_ceil(2);
    }
    (folds, judging)
}
