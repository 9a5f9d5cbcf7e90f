//! Setups that will train, but whose figures may mislead.

use crate::setup::{Setup, Wish};
use learn::Target;
use notebook::format::{listed, percent};
use notebook::result::Note;
use notebook::{Kind, Result, json};
use recipe::lineage::{Lineage, Replay};
use stats::{Line, ranks};
use table::Column;
use table::ids::is_id_like;
use table::ops::groups::{Groups, distinct_count};

/// Rows that are looked at for ids and leaks.
const SAMPLED_ROWS: usize = 3000;
/// With fewer rows, any column may look like an id or a leak.
const LEAST_TO_JUDGE: usize = 20;

pub fn warnings(setup: &Setup, wish: &Wish) -> Result<Vec<Note>> {
    let mut notes = Vec::from_iter(early_learning(&setup.lineage));
    let missing = setup.table.column(&setup.target)?.is_missing();
    let training = setup.table.keep(|row| !missing[row]).training();
    let sample = training.take(stats::shuffled(training.rows, SAMPLED_ROWS, 1));
    let can_judge = sample.rows >= LEAST_TO_JUDGE;
    let target = setup.target_of(&sample)?;
    let ignored = training.chosen(wish.ignore)?;
    let leave_out = |text: String, name: &String| {
        let names: Vec<&String> = ignored
            .iter()
            .map(|column| &column.name)
            .chain([name])
            .collect();
        Note::warning(text).sets("Leave it out", json!({"ignore": names}))
    };
    let target_sources = setup.lineage.sources(&setup.target);
    for column in setup
        .columns(&sample)
        .into_iter()
        .filter(|column| column.traits.family.is_none())
    {
        let name = &column.name;
        let hardly_repeats =
            column.kind == Kind::Text && distinct_count(column) * 10 > sample.rows * 9;
        let shares_sources =
            !target_sources.is_empty() && target_sources.is_subset(&setup.lineage.sources(name));
        if can_judge
            && (hardly_repeats || (is_id_like(column) && is_id_like(training.column(name)?)))
        {
            notes.push(leave_out(
                format!("“{name}” looks like an id, which says nothing about new rows."),
                name,
            ));
        } else if shares_sources || (can_judge && gives_away(column, &target)) {
            notes.push(leave_out(
                format!(
                    "“{name}” may give “{}” away: it is made from the same column, or predicts it \
                     almost perfectly alone. Would it be known in time?",
                    setup.target
                ),
                name,
            ));
        }
    }
    Ok(notes)
}

/// Tells of steps that learned before the test rows were set aside.
fn early_learning(lineage: &Lineage) -> Option<Note> {
    let before = lineage.around_split().before;
    let learners = before
        .iter()
        .filter(|node| node.replay != Replay::Start && node.effect.learns.can_leak());
    let headings: Vec<String> = learners.map(|node| format!("“{}”", node.heading)).collect();
    if headings.is_empty() {
        return None;
    }
    Some(Note::warning(format!(
        "{} learned from all rows, test rows included, so the test figures may be a little \
         hopeful. To be strict, split above it.",
        listed(&headings, 2)
    )))
}

pub fn skew_warning(setup: &Setup, target: &Target) -> Option<Note> {
    let counts = target.class_counts();
    let (rarest, rows) = counts.iter().enumerate().min_by_key(|(_, rows)| **rows)?;
    if rows * 4 >= *counts.iter().max()? {
        return None;
    }
    let text = format!(
        "The classes are skewed: only {} of the training rows are “{}”, so accuracy flatters. \
         Watch that class's recall.",
        percent(*rows as f64 / target.values.len() as f64),
        setup.labels()[rarest]
    );
    Some(Note::warning(text).sets("Balance the classes", json!({"balance": true})))
}

fn gives_away(column: &Column, target: &Target) -> bool {
    if target.classes == 0 && column.kind != Kind::Text {
        return Line::through(&ranks(&column.floats()), &ranks(&target.values))
            .correlation
            .abs()
            > 0.995;
    }
    // Taken in the column's order, the class changes hardly more often than it must.
    let groups = Groups::sorted(&[column], column.len());
    let classes: Vec<f64> = groups
        .members()
        .iter()
        .flatten()
        .map(|row| target.values[*row as usize])
        .collect();
    let pure = groups.members().iter().all(|rows| {
        rows.iter()
            .all(|row| target.values[*row as usize] == target.values[rows[0] as usize])
    });
    pure && (groups.len() * 5 <= column.len()
        || (column.kind != Kind::Text && classes.chunk_by(|a, b| a == b).count() <= target.classes))
}
