//! Leaks that only the values show: ids, near copies of the target, and exact formulas.

use super::leak::{Leak, Suspects, shown_name};
use crate::features::quoted;
use crate::likeness::Variable;
use crate::wish::Wish;
use learn::Target;
use notebook::Kind;
use notebook::result::Separation;
use stats::{Line, Moments, pick, ranks};
use table::ids::is_id_like;
use table::ops::groups::{Groups, distinct_count};
use table::{Column, Table};

/// With fewer rows, any column may look like an id or a leak.
const LEAST_TO_JUDGE: usize = 20;
/// The share of the classes that a near copy explains: a category, and a number cut into ranges.
const COPYING_CATEGORY: f64 = 0.7;
const COPYING_NUMBER: f64 = 0.95;
const RANGES: usize = 100;
/// A number with at most so many values is judged as a category.
const FEW_VALUES: usize = 10;
/// The correlation of a near copy of a number.
const COPYING_CORRELATION: f64 = 0.985;
/// The share that bands of a number explain, of what such bands can.
const BANDED: f64 = 0.97;
/// A formula leaves less than this share unexplained, and each of its parts adds more.
const EXACT: f64 = 3e-4;
const MOST_PARTS: usize = 60;
const ROWS_FOR_A_FORMULA: usize = 600;

pub fn find(wish: &Wish, suspects: &mut Suspects, target: &Target) -> Vec<Leak> {
    let (mut notes, name_of_target) = (vec![], wish.target);
    if suspects.sample.rows < LEAST_TO_JUDGE {
        return vec![];
    }
    let outcome = match target.classes {
        0 => Variable::Amounts(ranks(&target.values)),
        count => Variable::Classes {
            of_row: target.values.iter().map(|class| *class as u32).collect(),
            count,
        },
    };
    let features = suspects.features.clone();
    for columns in features.chunk_by(|a, b| shown_name(a) == shown_name(b)) {
        let name = shown_name(columns[0]);
        let text = if columns.len() == 1
            && !suspects.free_texts.contains(&columns[0].name)
            && is_an_id(columns[0], suspects.training)
        {
            format!("“{name}” looks like an id, which says nothing about new rows.")
        } else if copies(columns, target, &outcome) {
            format!(
                "“{name}” may give “{name_of_target}” away: it predicts it almost perfectly alone. \
                 Would it be known in time?"
            )
        } else {
            continue;
        };
        notes.push(suspects.accuse(wish, &[name], text));
    }
    let as_it_is = |value: f64| value;
    let parts = formula(suspects, target, as_it_is).or_else(|| formula(suspects, target, f64::ln));
    if let Some(parts) = parts {
        let text = format!(
            "“{name_of_target}” is all but exactly a formula of {}, so the model only learns that \
             formula. Leave out what would not be known in time.",
            quoted(&parts)
        );
        notes.push(suspects.accuse(wish, &parts, text));
    }
    notes.into_iter().map(Leak::from).collect()
}

fn is_an_id(column: &Column, training: &Table) -> bool {
    if training
        .apart()
        .is_some_and(|apart| apart.column == column.name && apart.by == Separation::Time)
    {
        return false;
    }
    let in_all_rows = || training.find(&column.name).is_some_and(is_id_like);
    (is_id_like(column) && in_all_rows())
        || (column.kind == Kind::Text && distinct_count(column) * 10 > column.len() * 9)
}

/// `columns` is one feature: a column, or a one-hot family. `outcome` is the target's classes or
/// ranks.
fn copies(columns: &[&Column], target: &Target, outcome: &Variable) -> bool {
    let (first, rows) = (columns[0], target.values.len());
    let groups = Groups::of(columns, rows);
    let is_category = columns.len() > 1 || first.kind == Kind::Text || groups.len() <= FEW_VALUES;
    let explained = |groups: &Groups| {
        if 3 * groups.len() > rows {
            0.0
        } else {
            outcome.likeness(groups).explained
        }
    };
    match (target.classes, is_category) {
        (0, true) => {
            // Ranks cut into bands of these sizes keep this share of their variation.
            let cubes = groups
                .sizes()
                .into_iter()
                .map(|size| (size as f64 / rows as f64).powi(3));
            let most = 1.0 - cubes.sum::<f64>();
            most > 0.5 && explained(&groups) >= BANDED * most
        }
        (0, false) => {
            let values = first.floats();
            let closest = Line::through(&ranks(&values), &ranks(&target.values))
                .correlation
                .abs();
            2 * stats::present(&values).count() > rows && closest >= COPYING_CORRELATION
        }
        (_, true) => explained(&groups) >= COPYING_CATEGORY,
        (_, false) => {
            let gaps = Column::of_booleans(first.is_missing().into_iter().map(Some));
            let width = (rows / RANGES).max(3) as f64;
            let ranked = ranks(&first.floats())
                .into_iter()
                .map(|rank| (rank / width).floor());
            let ranges = Column::of_numbers(ranked.collect());
            explained(&Groups::of(&[&gaps], rows)) >= COPYING_CATEGORY
                || explained(&Groups::of(&[&ranges], rows)) >= COPYING_NUMBER
        }
    }
}

/// The features of which the target is a weighted sum on some scale. With logarithms that is a
/// product or a ratio.
fn formula<'a>(
    suspects: &Suspects<'a>,
    target: &Target,
    scale: fn(f64) -> f64,
) -> Option<Vec<&'a str>> {
    if target.classes > 0 {
        return None;
    }
    let scaled = |values: &[f64]| -> Vec<f64> {
        values
            .iter()
            .take(ROWS_FOR_A_FORMULA)
            .map(|value| scale(*value))
            .collect()
    };
    let is_usable = |values: &[f64]| {
        10 * values.iter().filter(|value| !value.is_finite()).count() < values.len()
    };
    let numbers = suspects
        .features
        .iter()
        .filter(|column| column.kind.is_numeric() && column.traits.family.is_none());
    let (names, columns): (Vec<&str>, Vec<Vec<f64>>) = numbers
        .map(|column| (column.name.as_str(), scaled(&column.floats())))
        .filter(|(_, values)| is_usable(values))
        .take(MOST_PARTS)
        .unzip();
    let y = scaled(&target.values);
    let rows = table::rows_where(y.len(), |row| {
        columns
            .iter()
            .chain([&y])
            .all(|values| values[row].is_finite())
    });
    if names.len() < 2 || rows.len() < LEAST_TO_JUDGE + 2 * names.len() {
        return None;
    }
    let y = pick(&y, &rows);
    let columns: Vec<Vec<f64>> = columns.iter().map(|values| pick(values, &rows)).collect();
    let weights = stats::best_weights(&columns, &y);
    let variance = |values: &[f64]| Moments::of(values).variance();
    let residual = |row: usize| {
        y[row]
            - columns
                .iter()
                .zip(&weights)
                .map(|(values, weight)| values[row] * weight)
                .sum::<f64>()
    };
    let left = variance(&(0..rows.len()).map(residual).collect::<Vec<_>>());
    let least = EXACT * variance(&y);
    let parts =
        (0..names.len()).filter(|at| weights[*at].powi(2) * variance(&columns[*at]) > least);
    Some(parts.map(|at| names[at]).collect::<Vec<_>>())
        .filter(|parts| left < least && !parts.is_empty())
}
