//! Rows that are copies of each other, as against rows that agree because values are few.

use super::survey::{Pattern, Survey};
use table::ops::groups::{Groups, distinct_count};
use table::{Apart, Column};

/// The share of rows that are copies, before they are kept together and before they matter.
const WORTH_KEEPING_TOGETHER: f64 = 0.005;
const MATTERS: f64 = 0.03;
const FEWEST_DISTINCT: usize = 20;
/// Past so many copies of each row, they are the cells of a design.
const MOST_COPIES: usize = 25;
/// Rows that agree on all else agree on the last column this much more often than chance has it.
const COPIED: f64 = 0.5;

pub fn find(survey: &Survey) -> Option<Pattern> {
    let (features, rows) = (&survey.features, survey.table.rows);
    let same = Groups::of(features, rows);
    let share = 1.0 - same.len() as f64 / rows as f64;
    if share < WORTH_KEEPING_TOGETHER || same.len() < FEWEST_DISTINCT.max(rows / MOST_COPIES) {
        return None;
    }
    // Where rows agree by chance, many more agree on all but the finest column.
    let mut others = features.clone();
    others.sort_by_cached_key(|column| distinct_count(column));
    let finest = others.pop()?;
    let are_copies = if others.is_empty() {
        follows(survey.target, &[finest], rows)
    } else {
        follows(finest, &others, rows)
    };
    if !are_copies {
        return None;
    }
    Some(Pattern {
        apart: Apart::repeats(features, rows),
        is_strong: share >= MATTERS,
    })
}

/// Whether rows that agree on `others` mostly agree on `column` too.
fn follows(column: &Column, others: &[&Column], rows: usize) -> bool {
    let pairs = |columns: &[&Column]| {
        let sizes = Groups::of(columns, rows).sizes();
        sizes
            .iter()
            .map(|size| *size as f64 * (*size as f64 - 1.0))
            .sum::<f64>()
    };
    let by_chance = pairs(&[column]) / pairs(&[]);
    let given_the_others = pairs(&[others, &[column]].concat()) / pairs(others);
    (given_the_others - by_chance) / (1.0 - by_chance) >= COPIED
}
