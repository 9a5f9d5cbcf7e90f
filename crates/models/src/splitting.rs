//! The model cell's own split, and what is wrong with any split for the patterns in the rows.

use crate::patterns::{Pattern, Survey};
use crate::wish::Wish;
use notebook::format::{count, counted, percent};
use notebook::result::{Note, Separation};
use notebook::steps::HoldOut;
use notebook::steps::Rows;
use notebook::{Result, ask, json, refuse};
use recipe::Kept;
use recipe::lineage::{Lineage, Node};
use table::ops::groups::Groups;
use table::ops::split::{marks, test_rows};
use table::{Apart, Column, NO_ROW, Table};

const TEST_SHARE: f64 = 0.2;
/// A split parts a pattern if more than this share of its test rows are on the wrong side.
const PARTED: f64 = 0.04;

/// The table with the columns that steps above have dropped, where its rows can still be traced.
pub fn with_dropped_columns(table: &Table, lineage: &Lineage, kept: &Kept) -> Table {
    let traced = table
        .columns
        .iter()
        .filter(|column| column.traits.family.is_none());
    let in_use: Vec<&str> = traced
        .flat_map(|column| lineage.sources(&column.name))
        .collect();
    let mut dropped = kept.start.clone().as_ref().clone();
    dropped.columns.retain(|column| {
        table.find(&column.name).is_none() && !in_use.contains(&column.name.as_str())
    });
    if dropped.columns.is_empty() {
        return table.clone();
    }
    let stays = |node: &&Node| {
        matches!(
            node.effect.rows,
            Rows::Keeps | Rows::Splits | Rows::LooksAcross
        )
    };
    if !lineage.path()[1..].iter().all(stays) {
        let rows_of = |column: &Column| column.rows_in(kept.start.find(&column.name)?);
        match table.columns.iter().find_map(rows_of) {
            Some(rows) => dropped = dropped.take(rows),
            None => return table.clone(),
        }
    }
    table.with_set(dropped.columns)
}

/// The marks of a split of the surveyed rows, and what to say of it.
pub fn split(
    wish: &Wish,
    survey: &Survey,
    patterns: &[Pattern],
    classifying: bool,
) -> Result<(Column, Note)> {
    let rows = survey.table.rows;
    let classes = Some(survey.target).filter(|_| classifying);
    let strata = Groups::sorted(classes.as_slice(), rows);
    let column = || match wish.split_by {
        "" => ask!("Choose the column to split by."),
        name => survey.table.column(name),
    };
    let asked = match wish.split {
        HoldOut::Groups => Some(Apart::groups(column()?)),
        HoldOut::Time => Some(Apart::time(column()?)),
        HoldOut::Repeats => Some(
            match patterns
                .iter()
                .find(|pattern| pattern.apart.by == Separation::Repeats)
            {
                Some(found) => found.apart.clone(),
                None => Apart::repeats(&[&survey.features[..], &[survey.target]].concat(), rows),
            },
        ),
        HoldOut::Auto | HoldOut::Random => None,
    };
    if let Some(apart) = asked {
        let is_test = apart.test_rows(&strata, TEST_SHARE, wish.seed);
        if !is_test.contains(&true) {
            refuse!("All rows belong together, so none can be set aside. Split in another way.");
        }
        let note = Note::plain(described(&apart, &is_test));
        return Ok((marks(&is_test, Some(apart)), note));
    }
    let chooses = wish.split == HoldOut::Auto && !wish.is_format_1;
    for Pattern { apart, .. } in patterns.iter().filter(|_| chooses) {
        let is_test = apart.test_rows(&strata, TEST_SHARE, wish.seed);
        if can_be_judged(&strata, &is_test) {
            let text = format!(
                "{}. {}",
                finding(apart, wish.target),
                described(apart, &is_test)
            );
            let note =
                Note::plain(text).sets("Split at random instead", json!({"split": "random"}));
            return Ok((marks(&is_test, Some(apart.clone())), note));
        }
    }
    let shares = if classifying {
        ", keeping the classes' shares"
    } else {
        ""
    };
    let note = Note::plain(format!(
        "Set 20% of the rows aside for testing, at random{shares}."
    ));
    Ok((
        marks(&test_rows(&strata, TEST_SHARE, wish.seed), None),
        note,
    ))
}

/// Both sides need two classes, if there are classes, and training needs those of most test rows.
fn can_be_judged(strata: &Groups, is_test: &[bool]) -> bool {
    let mut sides = [vec![0usize; strata.len()], vec![0; strata.len()]];
    for (stratum, is_test) in strata.of_row.iter().zip(is_test) {
        sides[usize::from(*is_test)][*stratum as usize] += 1;
    }
    let [trained, tested] = sides;
    let known = tested
        .iter()
        .zip(trained)
        .filter(|(tested, trained)| **tested > 0 && *trained > 0);
    let known: Vec<usize> = known.map(|(tested, _)| *tested).collect();
    known.len() >= strata.len().min(2) && 2 * known.iter().sum::<usize>() > tested.iter().sum()
}

fn finding(Apart { by, column, .. }: &Apart, target: &str) -> String {
    match by {
        Separation::Groups => format!("“{column}” names a subject with several rows"),
        Separation::Time => format!("“{target}” drifts with “{column}”"),
        Separation::Repeats => "Some rows are repeated".into(),
    }
}

fn described(apart: &Apart, is_test: &[bool]) -> String {
    let tested = is_test.iter().filter(|is_test| **is_test).count();
    let (share, column) = (percent(tested as f64 / is_test.len() as f64), &apart.column);
    match apart.by {
        Separation::Groups => {
            let units = apart.units();
            let tested = units
                .first
                .iter()
                .filter(|row| is_test[**row as usize])
                .count();
            format!(
                "The test rows are those of {} of the {} of “{column}”, which training never saw.",
                count(tested),
                counted(units.len(), "value")
            )
        }
        Separation::Time => format!("The test rows are the latest {share} by “{column}”."),
        Separation::Repeats => {
            format!("Set {share} of the rows aside for testing, each with all its copies.")
        }
    }
}

/// The test rows that have a fellow among the training rows, or a later one.
fn parted_rows(apart: &Apart, marks: &Column) -> Vec<u32> {
    let is_test = marks.wholes();
    let trained = apart
        .keys
        .iter()
        .zip(is_test.iter())
        .filter(|(key, mark)| **key != NO_ROW && **mark != 1);
    let (mut is_trained, mut latest) = (vec![false; apart.keys.len()], 0);
    for (key, _) in trained {
        is_trained[*key as usize] = true;
        latest = latest.max(*key);
    }
    let is_parted = |key: u32| match apart.by {
        Separation::Time => key < latest,
        Separation::Groups | Separation::Repeats => key != NO_ROW && is_trained[key as usize],
    };
    table::rows_where(apart.keys.len(), |row| {
        is_test[row] == 1 && is_parted(apart.keys[row])
    })
}

/// Where a split parts copies: the rows that have one in training, or one before them. In order.
pub fn copied_rows(repeats: &Apart, marks: &Column) -> Vec<u32> {
    let (parted, units) = (parted_rows(repeats, marks), repeats.units());
    let is_copied = |row: usize| {
        units.first[units.of_row[row] as usize] != row as u32
            || parted.binary_search(&(row as u32)).is_ok()
    };
    if parted.is_empty() {
        vec![]
    } else {
        table::rows_where(marks.len(), is_copied)
    }
}

/// What parting a share of a pattern's test rows does, and the name of the cure.
fn harm(by: Separation, share: f64) -> (String, &'static str) {
    let share = percent(share);
    match by {
        Separation::Groups => (
            format!(
                "{share} of the test rows are of subjects that training saw, so the score does not \
                 hold for new ones"
            ),
            "Keep each subject together",
        ),
        Separation::Time => (
            "the test rows lie among the training rows in time, so the score does not hold for the \
             future"
                .into(),
            "Split by time",
        ),
        Separation::Repeats => (
            format!(
                "{share} of the test rows have a copy among the training rows, which flatters the \
                 score"
            ),
            "Keep the copies together",
        ),
    }
}

/// The id of the setting that keeps such rows apart, in a model cell and in a split step.
pub fn setting(by: Separation) -> &'static str {
    match by {
        Separation::Groups => HoldOut::Groups,
        Separation::Repeats => HoldOut::Repeats,
        Separation::Time => HoldOut::Time,
    }
    .id()
}

/// Offers to split by a pattern: in the split step above, whose table is given, or else here.
fn with_cure(note: Note, label: &str, pattern: &Pattern, above: Option<&Table>) -> Note {
    let method = setting(pattern.apart.by);
    let Some(above) = above else {
        return note.sets(
            label,
            json!({"split": method, "split_by": pattern.apart.column}),
        );
    };
    // Steps between may have renamed or encoded the columns.
    let is_behind = |there: &&Column| {
        let sources = &there.traits.sources;
        let has_them = |own: &Column| {
            sources
                .iter()
                .all(|source| own.traits.sources.contains(source))
        };
        !sources.is_empty() && pattern.columns.iter().any(has_them)
    };
    let names: Vec<&String> = above
        .columns
        .iter()
        .filter(is_behind)
        .map(|column| &column.name)
        .collect();
    let same = names.iter().find(|name| ***name == pattern.apart.column);
    match (pattern.apart.by, same.or(names.first())) {
        (_, None) => note,
        (Separation::Repeats, _) => {
            note.sets_above(label, "split", json!({"method": method, "columns": names}))
        }
        (_, Some(name)) => {
            note.sets_above(label, "split", json!({"method": method, "column": name}))
        }
    }
}

/// Tells of the patterns that the split, with these marks, does not heed. `above` is the table of
/// the step that made it, unless the model cell did.
pub fn unheeded(
    target: &str,
    patterns: &[Pattern],
    marks: &Column,
    above: Option<&Table>,
) -> Vec<Note> {
    let tested = marks.wholes().iter().filter(|mark| **mark == 1).count();
    let (mut notes, mut asked) = (vec![], marks.traits.apart.as_ref().map(|apart| apart.by));
    for pattern in patterns.iter().filter(|pattern| pattern.is_strong) {
        let (by, share) = (
            pattern.apart.by,
            parted_rows(&pattern.apart, marks).len() as f64 / tested as f64,
        );
        // New subjects and later times are two questions, and one split answers one.
        let answers_another =
            asked.is_some_and(|other| other != by && other != Separation::Repeats);
        if share <= PARTED || share.is_nan() {
            continue;
        }
        let (harm, label) = harm(by, share);
        let text = format!("{}, and {harm}.", finding(&pattern.apart, target));
        let is_cured_above = by == Separation::Repeats && !notes.is_empty();
        if !is_cured_above {
            let is_aside = answers_another && by != Separation::Repeats;
            let note = if is_aside {
                Note::plain(text)
            } else {
                Note::warning(text)
            };
            notes.push(with_cure(note, label, pattern, above));
        }
        asked = asked.or(Some(by));
    }
    notes
}

/// Marks for all rows, from those for the `known` ones. The others are for training.
pub fn spread_out(of_known: Column, known: &[u32], rows: usize) -> Column {
    if known.len() == rows {
        return of_known;
    }
    let (mut is_test, mut keys) = (vec![false; rows], vec![NO_ROW; rows]);
    for (at, (row, mark)) in known.iter().zip(of_known.wholes().iter()).enumerate() {
        is_test[*row as usize] = *mark == 1;
        if let Some(apart) = &of_known.traits.apart {
            keys[*row as usize] = apart.keys[at];
        }
    }
    marks(
        &is_test,
        of_known.traits.apart.map(|apart| Apart {
            keys: keys.into(),
            ..apart
        }),
    )
}
