//! Two tables side by side, or one below the other.

use super::{Made, Replay};
use crate::expr::coalesce;
use notebook::format::{count, counted, listed};
use notebook::result::Note;
use notebook::steps::{Join, JoinKind};
use notebook::{Kind, Result};
use std::rc::Rc;
use table::ops::groups::Groups;
use table::ops::join::{Pairs, stack};
use table::parse::convert::widened;
use table::{Column, Table};

pub fn append(top: &Table, bottom: &Table) -> Result<Made> {
    let mut names: Vec<&String> = top.columns.iter().map(|column| &column.name).collect();
    names.extend(bottom.columns.iter().map(|column| &column.name).filter(|name| top.find(name).is_none()));
    table::limits::table_fits(
        (top.rows + bottom.rows) as f64,
        names.len(),
        "The appended table",
        "Filter the tables, or drop columns, first.",
    )?;
    let mut mixed = vec![];
    let both = |name: &&String| {
        let parts = [top, bottom]
            .map(|table| table.find(name).cloned().unwrap_or_else(|| Column::missing(Kind::Text, table.rows)));
        let stacked = stack(&parts).unwrap_or_else(|| {
            mixed.push((*name).clone());
            Column::stacked(&parts.each_ref().map(|part| widened(part, Kind::Text)))
        });
        let mut stacked = stacked.replacing(&parts[0]).named(name);
        stacked.traits.marks_split = parts[0].traits.marks_split;
        stacked
    };
    let mut table = Table::new(names.iter().map(both).collect());
    if top.is_test.is_some() || bottom.is_test.is_some() {
        table.is_test = Some(Column::stacked(
            &[top, bottom]
                .map(|part| part.is_test.clone().unwrap_or_else(|| Column::missing(Kind::Boolean, part.rows))),
        ));
    }
    names.retain(|name| top.find(name).is_none() || bottom.find(name).is_none());
    let notes = [
        (!names.is_empty()).then(|| {
            Note::warning(format!("Only one table has {}; the other's rows are missing there.", listed(&names, 6)))
        }),
        (!mixed.is_empty()).then(|| {
            Note::warning(format!("The tables disagree on the type of {}, so it became text.", listed(&mixed, 6)))
        }),
    ];
    let summary = format!("{} + {} = {}", count(top.rows), count(bottom.rows), counted(table.rows, "row"));
    Ok(Made::rows(top, table).says(summary).noting(notes.into_iter().flatten()))
}

fn matching(names: &[(String, String)], left: &Table, right: &Table, columns: usize) -> Result<Pairs> {
    let keys = names
        .iter()
        .map(|(a, b)| Ok((left.column(a)?.clone(), right.column(b)?.clone())))
        .collect::<Result<Vec<_>>>()?;
    Pairs::matching(&keys, (left.rows, right.rows), columns)
}

fn joined(names: &[(String, String)], left: &Table, right: &Table, pairs: Pairs, keeps_right: bool) -> Result<Table> {
    let in_place = pairs.left.len() == left.rows && pairs.left.iter().zip(0..).all(|(row, at)| *row == at);
    let mut table = if in_place { left.clone() } else { left.take_or_missing(pairs.left) };
    let other = right.take_or_missing(pairs.right);
    let keys: Vec<Column> = names.iter().map(|(name, _)| table.column(name).cloned()).collect::<Result<_>>()?;
    for (key, (_, other_name)) in keys.iter().zip(names).filter(|_| keeps_right) {
        table.set(coalesce(&[key.clone(), other.column(other_name)?.clone()])?.replacing(key));
    }
    for column in other.columns.into_iter().filter(|column| names.iter().all(|(_, key)| *key != column.name)) {
        table.add(column.made_from(&keys));
    }
    Ok(table)
}

pub fn run(step: &Join, left: &Table, right: &Table) -> Result<Made> {
    let names = step.key_names(&left.schema(), &right.schema())?;
    let right_keys: Vec<&Column> = names.iter().map(|(_, name)| right.column(name)).collect::<Result<_>>()?;
    let one_each = Groups::of(&right_keys, right.rows).first;
    if step.keep == JoinKind::Anti {
        let pairs = matching(&names, left, &right.take(one_each), 1)?;
        return Ok(Made::rows(left, left.take(Pairs::unmatched(&pairs.left, left.rows))));
    }
    let columns = left.columns.len() + right.columns.len();
    let pairs = matching(&names, left, right, columns)?;
    let lonely_left = Pairs::unmatched(&pairs.left, left.rows);
    let lonely_right = Pairs::unmatched(&pairs.right, right.rows);
    let multiplied = pairs.left.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).count();
    let keeps_left = matches!(step.keep, JoinKind::Left | JoinKind::Full);
    let keeps_right = matches!(step.keep, JoinKind::Right | JoinKind::Full);
    let unmatched = |rows: &[u32], whose: &str, key: &Column, kept: bool| {
        let example = rows.first().map(|row| key.get(*row as usize).label())?;
        Some(format!(
            "{} of {whose} had no match, such as “{example}”, and {}.",
            counted(rows.len(), "row"),
            if kept { "stayed" } else { "dropped out" }
        ))
    };
    let notes = [
        unmatched(&lonely_left, "this table", left.column(&names[0].0)?, keeps_left).map(Note::warning),
        unmatched(&lonely_right, "the other table", right_keys[0], keeps_right).map(Note::plain),
        (multiplied > 0).then(|| {
            Note::warning(format!(
                "{} matched more than one row, and came out once for each match.",
                counted(multiplied, "row")
            ))
        }),
        step.keys.is_empty().then(|| {
            Note::plain(format!("Matched on {}.", listed(&names.iter().map(|(name, _)| name).collect::<Vec<_>>(), 6)))
        }),
    ];
    let pairs = pairs.with_left(if keeps_left { &lonely_left } else { &[] }).with_right(if keeps_right {
        &lonely_right
    } else {
        &[]
    });
    let mut made =
        Made::rows(left, joined(&names, left, right, pairs, keeps_right)?).noting(notes.into_iter().flatten());
    made.result.written = made.table.columns[left.columns.len()..].iter().map(|column| column.name.clone()).collect();
    made.result.summary += &format!(" · {} added", counted(made.result.written.len(), "column"));
    // A look-up makes columns, so new rows can be looked up too.
    let (is_look_up, right) = (one_each.len() == right.rows, right.clone());
    let look_up = move |left: &Table| {
        let pairs = matching(&names, left, &right, columns)?;
        let lonely = Pairs::unmatched(&pairs.left, left.rows);
        joined(&names, left, &right, pairs.with_left(&lonely), false)
    };
    made.replay = if is_look_up { Replay::Apply(Rc::new(look_up)) } else { Replay::Restart };
    Ok(made)
}
