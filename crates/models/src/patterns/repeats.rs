//! Rows that are copies of each other, as against rows that agree because values are few.

use super::survey::{Pattern, Survey};
use table::ops::groups::Groups;
use table::{Apart, Column, NO_ROW};

/// The share of rows that are copies, before they are kept together and before they matter.
const WORTH_KEEPING_TOGETHER: f64 = 0.005;
const MATTERS: f64 = 0.03;
const FEWEST_DISTINCT: usize = 20;
/// Past so many copies of each row, they are the cells of a design.
const MOST_COPIES: usize = 25;
/// How many of the finest columns must follow from the rest of a row.
const TRIED: usize = 3;
/// How closely: from 0, as by chance, to 1.
const COPIED: f64 = 0.5;
/// How far beyond chance it must be, as a few pairs agree by luck.
const STANDARD_ERRORS: f64 = 3.0;

/// Copies may differ in their target, as repeated measurements do. Where the features are coarse,
/// only the target tells a copy.
pub fn find(survey: &Survey) -> Option<Pattern> {
    let with_target = [&survey.features[..], &[survey.target]].concat();
    let crowd = crowd(&survey.features, survey.table.rows);
    copies(&survey.features, survey.target, &crowd)
        .or_else(|| copies(&with_target, survey.target, &crowd))
}

/// Marks the commonest row, if it is very common: that is gaps or zeros, not copies of one record.
fn crowd(features: &[&Column], rows: usize) -> Vec<bool> {
    let groups = Groups::of(features, rows);
    let largest = groups.sizes().into_iter().zip(0..).max();
    let crowd = largest
        .filter(|(size, _)| *size > MOST_COPIES)
        .map(|(_, group)| group);
    groups
        .of_row
        .iter()
        .map(|group| Some(*group) == crowd)
        .collect()
}

fn copies(columns: &[&Column], target: &Column, crowd: &[bool]) -> Option<Pattern> {
    let share = if crowd.contains(&true) {
        let others = table::rows_where(crowd.len(), |row| !crowd[row]);
        let taken: Vec<Column> = columns
            .iter()
            .map(|column| column.take(others.clone()))
            .collect();
        share_of_copies(&taken.iter().collect::<Vec<_>>(), &target.take(others))
    } else {
        share_of_copies(columns, target)
    }?;
    let apart = Apart::repeats(columns, crowd.len());
    let keys = apart
        .keys
        .iter()
        .zip(crowd)
        .map(|(key, is_alone)| if *is_alone { NO_ROW } else { *key });
    Some(Pattern {
        apart: Apart {
            keys: keys.collect(),
            ..apart
        },
        columns: columns.iter().copied().cloned().collect(),
        is_strong: share >= MATTERS,
    })
}

/// None if they are few, or agree by chance.
fn share_of_copies(columns: &[&Column], target: &Column) -> Option<f64> {
    let dense = Vec::from_iter(columns.iter().map(|column| (*column).clone().dense()));
    let (columns, rows) = (&Vec::from_iter(&dense), target.len());
    let distinct = Groups::of(columns, rows).len();
    let share = 1.0 - distinct as f64 / rows as f64;
    if share < WORTH_KEEPING_TOGETHER || distinct < FEWEST_DISTINCT.max(rows / MOST_COPIES) {
        return None;
    }
    // Where rows agree by chance, many more agree on all but one fine column. One that follows
    // from another, as °F from °C, does not show it, so several are tried.
    let mut finest_first = columns.to_vec();
    finest_first.sort_by_cached_key(|column| pairs(&[column], rows));
    // The coarser columns are only ever used together, so one can stand for them all.
    let coarser = finest_first.split_off(TRIED.min(columns.len()));
    let coarser = Groups::of(&coarser, rows).of_row.into_iter();
    let coarser = Column::of_counts(coarser.map(|group| group as usize));
    let finest = *finest_first.first()?;
    finest_first.push(&coarser);
    let but_for = |at: usize| [&finest_first[..at], &finest_first[at + 1..]].concat();
    let follows_the_rest = |at: usize| Agreement::of(&[finest_first[at]], &but_for(at), rows);
    let are_copies = if columns.len() == 1 {
        Agreement::of(&[target], &[finest], rows).is_sure()
    } else if follows_the_rest(0).is_sure() {
        (1..columns.len().min(TRIED)).all(|at| follows_the_rest(at).is_close())
    } else {
        // A fine target that two rows share by chance says nothing of their features.
        finest.name == target.name && Agreement::of(&but_for(0), &[finest], rows).is_sure()
    };
    are_copies.then_some(share)
}

/// How many pairs of rows agree on the columns.
fn pairs(columns: &[&Column], rows: usize) -> u64 {
    let sizes = Groups::of(columns, rows).sizes();
    sizes
        .iter()
        .map(|size| *size as u64 * (*size as u64 - 1) / 2)
        .sum()
}

/// The share of pairs of rows that agree on some columns.
struct Agreement {
    by_chance: f64,
    /// Among the pairs that agree on the given columns.
    if_given: f64,
    pairs_given: f64,
}

impl Agreement {
    fn of(columns: &[&Column], given: &[&Column], rows: usize) -> Self {
        let pairs = |columns: &[&Column]| pairs(columns, rows) as f64;
        let pairs_given = pairs(given);
        Self {
            by_chance: pairs(columns) / pairs(&[]),
            if_given: pairs(&[given, columns].concat()) / pairs_given,
            pairs_given,
        }
    }

    fn is_close(&self) -> bool {
        self.if_given - self.by_chance >= COPIED * (1.0 - self.by_chance)
    }

    fn is_sure(&self) -> bool {
        let error = (self.by_chance * (1.0 - self.by_chance) / self.pairs_given).sqrt();
        self.is_close() && self.if_given - self.by_chance > STANDARD_ERRORS * error
    }
}
