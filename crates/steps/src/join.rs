//! Two tables side by side, or one below the other.

use notebook::format::{count, counted, listed};
use notebook::result::Note;
use notebook::steps::{Join, JoinKind};
use notebook::{Kind, Result};
use recipe::Made;
use recipe::fitted::{Fitted, LookUp, joined, matching};
use table::ops::groups::Groups;
use table::ops::join::{Pairs, stack_or_text};
use table::ops::split::stacked_marks;
use table::{Column, Table};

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

/// Joins two tables, and tells of the rows that found no match or several.
pub fn run(step: &Join, left: &Table, right: &Table) -> Result<Made> {
    let names = step.key_names(&left.schema(), &right.schema())?;
    let right_keys: Vec<&Column> = names
        .iter()
        .map(|(_, name)| right.column(name))
        .collect::<Result<_>>()?;
    let one_each = Groups::of(&right_keys, right.rows).first;
    if step.keep == JoinKind::Anti {
        let pairs = matching(&names, left, &right.take(one_each), 1)?;
        return Ok(Made::rows(
            left,
            left.take(Pairs::unmatched(&pairs.left, left.rows)),
        ));
    }
    let columns = left.columns.len() + right.columns.len();
    let pairs = matching(&names, left, right, columns)?;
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
    let mut made = Made::rows(left, joined(&names, left, right, pairs, keeps_right)?).noting(notes);
    made.result.written = made.table.columns[left.columns.len()..]
        .iter()
        .map(|column| column.name.clone())
        .collect();
    made.result.summary += &format!(" · {} added", counted(made.result.written.len(), "column"));
    // A look-up makes columns, so new rows can be looked up too.
    if one_each.len() == right.rows {
        made.fitted = Some(Fitted::LookUp(Box::new(LookUp {
            keys: names,
            table: right.clone(),
        })));
    }
    Ok(made)
}
