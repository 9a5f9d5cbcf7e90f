//! Rows that are copies of each other, as against rows that agree because values are few.

use super::survey::{Pattern, Survey};
use table::ops::groups::{Groups, distinct_count};
use table::{Apart, Column, NO_ROW};

/// The share of rows that are copies, before they are kept together and before they matter.
const WORTH_KEEPING_TOGETHER: f64 = 0.005;
const MATTERS: f64 = 0.03;
const FEWEST_DISTINCT: usize = 20;
/// Past so many copies of each row, they are the cells of a design.
const MOST_COPIES: usize = 25;
/// How surely one part of a row must follow from the rest.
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
    let rows = target.len();
    let distinct = Groups::of(columns, rows).len();
    let share = 1.0 - distinct as f64 / rows as f64;
    if share < WORTH_KEEPING_TOGETHER || distinct < FEWEST_DISTINCT.max(rows / MOST_COPIES) {
        return None;
    }
    // Where rows agree by chance, many more agree on all but the finest column.
    let mut others = columns.to_vec();
    others.sort_by_cached_key(|column| distinct_count(column));
    let finest = others.pop()?;
    let are_copies = if others.is_empty() {
        follows(&[target], &[finest], rows) >= COPIED
    } else {
        // A fine target that two rows share by chance says nothing of their features.
        follows(&[finest], &others, rows) >= COPIED
            || (finest.name == target.name && follows(&others, &[finest], rows) >= COPIED)
    };
    are_copies.then_some(share)
}

/// How surely rows that agree on `given` agree on `columns` too: from 0, as by chance, to 1.
fn follows(columns: &[&Column], given: &[&Column], rows: usize) -> f64 {
    let pairs = |columns: &[&Column]| {
        let sizes = Groups::of(columns, rows).sizes();
        sizes
            .iter()
            .map(|size| *size as f64 * (*size as f64 - 1.0))
            .sum::<f64>()
    };
    let by_chance = pairs(columns) / pairs(&[]);
    let if_given = pairs(&[given, columns].concat()) / pairs(given);
    let error = (by_chance * (1.0 - by_chance) / (pairs(given) / 2.0)).sqrt();
    if if_given - by_chance < STANDARD_ERRORS * error {
        return 0.0;
    }
    (if_given - by_chance) / (1.0 - by_chance)
}
