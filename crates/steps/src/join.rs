//! Two tables side by side, or one below the other.

use crate::listing::listing;
use crate::near::{Similar, latest_before, similar};
use files::Formats;
use notebook::format::{count, counted, listed};
use notebook::result::{Block, Decisions, Grid, Note};
use notebook::steps::{Join, JoinKind, KeyMatch};
use notebook::{Kind, Result, refuse};
use recipe::Made;
use recipe::fitted::{Fitted, LookUp, joined};
use std::collections::HashMap;
use table::ops::groups::Groups;
use table::ops::join::{Pairs, stack_or_text};
use table::ops::split::stacked_marks;
use table::{Column, NO_ROW, Table};

/// Puts one table's rows below another's, matching the columns by name.
pub fn append(top: &Table, bottom: &Table) -> Result<Made> {
    let mut names: Vec<&String> = top.columns.iter().map(|column| &column.name).collect();
    names.extend(
        bottom
            .columns
            .iter()
            .map(|column| &column.name)
            .filter(|name| top.find(name).is_none()),
    );
    table::limits::table_fits(
        (top.rows + bottom.rows) as f64,
        names.len(),
        "The appended table",
        "Filter the tables, or drop columns, first.",
    )?;
    let mut mixed = vec![];
    let both = |name: &&String| {
        let parts = [top, bottom].map(|table| {
            table
                .find(name)
                .cloned()
                .unwrap_or_else(|| Column::missing(Kind::Text, table.rows))
        });
        let (stacked, is_mixed) = stack_or_text(&parts);
        mixed.extend(is_mixed.then(|| (*name).clone()));
        let mut stacked = stacked.named(name);
        stacked.traits.marks_split = parts[0].traits.marks_split;
        stacked
    };
    let mut table = Table::new(names.iter().map(both).collect());
    table.is_test = stacked_marks([top, bottom]);
    names.retain(|name| top.find(name).is_none() || bottom.find(name).is_none());
    let summary = format!(
        "{} + {} = {}",
        count(top.rows),
        count(bottom.rows),
        counted(table.rows, "row")
    );
    let mut made = Made::rows(top, table).says(summary);
    if top.rows > 0 && top.allocations().eq(bottom.allocations()) {
        made.warn(
            "The table was appended to itself, so every row counts twice. Choose another table.",
        );
    }
    if !names.is_empty() {
        made.warn(format!(
            "Only one table has {}; the other's rows are missing there.",
            listed(&names, 6)
        ));
    }
    if !mixed.is_empty() {
        made.warn(format!(
            "The tables disagree on the type of {}, so it became text.",
            listed(&mixed, 6)
        ));
    }
    Ok(made)
}

/// The pairs of rows that match, and what there is to tell of the matching.
#[derive(Default)]
struct Matched {
    pairs: Pairs,
    notes: Vec<Note>,
    review: Vec<Block>,
    /// For each key that matches similar texts, those that it matched.
    spellings: Vec<(String, Vec<(String, String)>)>,
}

fn matched(
    step: &Join,
    names: &[(String, String)],
    left: &Table,
    right: &Table,
    formats: &dyn Formats,
) -> Result<Matched> {
    let (mut matched, mut keys, mut time) = (Matched::default(), vec![], None);
    for (at, (own, other)) in names.iter().enumerate() {
        let (own, other) = (left.column(own)?.clone(), right.column(other)?.clone());
        match step.matches_by(at) {
            KeyMatch::Equal => keys.push((own, other)),
            KeyMatch::Earlier if time.is_some() => {
                refuse!("Only one key can match the nearest earlier value.")
            }
            KeyMatch::Earlier => time = Some((own, other)),
            KeyMatch::Similar => {
                let Similar {
                    pairs,
                    notes,
                    review,
                } = similar(&step.keys[at], &step.accepted, &own, &other, formats)?;
                let found: HashMap<String, String> = pairs.iter().cloned().collect();
                let respelled = own
                    .map_texts(|text| Some(found.get(text).map_or(text, |found| found).to_owned()));
                matched.notes.extend(notes);
                matched.review.extend(review);
                matched.spellings.push((own.name.clone(), pairs));
                keys.push((respelled.named(&own.name), other));
            }
        }
    }
    let Some(time) = time else {
        let width = left.columns.len() + right.columns.len();
        let width = if step.keep == JoinKind::Anti {
            1
        } else {
            width
        };
        matched.pairs = Pairs::matching(&keys, (left.rows, right.rows), width)?;
        return Ok(matched);
    };
    let (found, hidden) = latest_before(&time, &keys)?;
    let pairs = (0..).zip(found).filter(|(_, other)| *other != NO_ROW);
    (matched.pairs.left, matched.pairs.right) = pairs.unzip();
    if hidden > 0 {
        matched.notes.push(Note::warning(format!(
            "In the other table, {} had the same “{}” as a later row, and the last one was used.",
            counted(hidden, "row"),
            time.1.name
        )));
    }
    Ok(matched)
}

/// How many rows of each side found a match, and those that did not.
fn matches_tab(names: &[(String, String)], tables: [&Table; 2], lonely: [&[u32]; 2]) -> Vec<Block> {
    const SIDES: [&str; 2] = ["This table", "The other table"];
    let line = |side: usize| {
        let (all, lonely) = (tables[side].rows, lonely[side].len());
        vec![
            SIDES[side].into(),
            count(all),
            count(all - lonely),
            count(lonely),
        ]
    };
    let mut blocks = vec![Block::Grid(Grid::new(
        &["Table", "Rows", "Matched", "Unmatched"],
        (0..2).map(line),
    ))];
    for side in (0..2).filter(|side| !lonely[*side].is_empty()) {
        let keys = Vec::from_iter(names.iter().map(|(own, other)| [own, other][side]));
        let about = format!("Rows of {} with no match.", SIDES[side].to_lowercase());
        blocks.extend(listing(&about, tables[side], lonely[side], &keys));
    }
    blocks
}

fn with_review(mut made: Made, matched: Matched) -> Made {
    if !matched.spellings.is_empty() {
        made.result.decisions = Decisions::Spellings(matched.spellings);
    }
    made.result.notes.splice(..0, matched.notes);
    if matched.review.is_empty() {
        made
    } else {
        made.showing("Near matches", matched.review)
    }
}

/// Joins two tables, and tells of the rows that found no match or several.
pub fn run(step: &Join, left: &Table, right: &Table, formats: &dyn Formats) -> Result<Made> {
    let names = step.key_names(&left.schema(), &right.schema())?;
    let right_keys: Vec<&Column> = names
        .iter()
        .map(|(_, name)| right.column(name))
        .collect::<Result<_>>()?;
    let one_each = Groups::of(&right_keys, right.rows).first;
    if step.keep == JoinKind::Anti {
        let matched = matched(step, &names, left, &right.take(one_each), formats)?;
        let lonely = Pairs::unmatched(&matched.pairs.left, left.rows);
        return Ok(with_review(Made::rows(left, left.take(lonely)), matched));
    }
    let mut matched = matched(step, &names, left, right, formats)?;
    let pairs = std::mem::take(&mut matched.pairs);
    let lonely_left = Pairs::unmatched(&pairs.left, left.rows);
    let lonely_right = Pairs::unmatched(&pairs.right, right.rows);
    let multiplied = pairs
        .left
        .chunk_by(|a, b| a == b)
        .filter(|same| same.len() > 1)
        .count();
    let keeps_left = matches!(step.keep, JoinKind::Left | JoinKind::Full);
    let keeps_right = matches!(step.keep, JoinKind::Right | JoinKind::Full);
    let unmatched = |rows: &[u32], whose: &str, key: &Column, kept: bool| {
        let example = rows.first().map(|row| key.get(*row as usize).label())?;
        Some(format!(
            "{} of {whose} had no match, such as “{example}” in “{}”, and {}.",
            counted(rows.len(), "row"),
            key.name,
            if kept { "stayed" } else { "dropped out" }
        ))
    };
    let mut notes = vec![];
    let (first_key, _) = &names[0];
    notes.extend(
        unmatched(
            &lonely_left,
            "this table",
            left.column(first_key)?,
            keeps_left,
        )
        .map(Note::warning),
    );
    // A look-up is expected to leave some of the other table unused.
    let tone = if step.keep == JoinKind::Left {
        Note::plain
    } else {
        Note::warning
    };
    notes.extend(unmatched(&lonely_right, "the other table", right_keys[0], keeps_right).map(tone));
    if multiplied > 0 {
        notes.push(Note::warning(format!(
            "{} matched more than one row, and came out once for each match. The other table \
             repeats values of “{}”.",
            counted(multiplied, "row"),
            right_keys[0].name
        )));
    }
    if step.keys.is_empty() {
        let own: Vec<&String> = names.iter().map(|(name, _)| name).collect();
        notes.push(Note::plain(format!("Matched on {}.", listed(&own, 6))));
    }
    let pairs = pairs
        .with_left(if keeps_left { &lonely_left } else { &[] })
        .with_right(if keeps_right { &lonely_right } else { &[] });
    // Where a key is not equal to the other's, both are kept.
    let is_equal = |at: &usize| step.matches_by(*at) == KeyMatch::Equal;
    let equal = Vec::from_iter(
        (0..names.len())
            .filter(is_equal)
            .map(|at| names[at].clone()),
    );
    let made = Made::rows(left, joined(&equal, left, right, pairs, keeps_right)?)
        .noting(notes)
        .showing(
            "Matches",
            matches_tab(&names, [left, right], [&lonely_left, &lonely_right]),
        );
    let mut made = with_review(made, matched);
    made.result.written = made.table.columns[left.columns.len()..]
        .iter()
        .map(|column| column.name.clone())
        .collect();
    made.result.summary += &format!(" · {} added", counted(made.result.written.len(), "column"));
    // A look-up makes columns, so new rows can be looked up too.
    if one_each.len() == right.rows && equal == names {
        made.fitted = Some(Fitted::LookUp(Box::new(LookUp {
            keys: names,
            table: right.clone(),
        })));
    }
    Ok(made)
}
