//! Changing single cells, in the rows that they were meant for.

use notebook::format::{counted, listed, shortened};
use notebook::result::{Block, Decisions, Grid};
use notebook::steps::{Edit, EditCells, or};
use notebook::{Kind, Result, lower};
use recipe::Made;
use std::collections::BTreeMap;
use table::ops::join::stack;
use table::parse::convert::converted;
use table::{Column, Table, Value};

/// Those of some rows in which a column has the value that a text spells.
fn keep_holding(rows: &mut Vec<u32>, column: &Column, text: &str) {
    let spelled = Column::of_texts([Some(text).filter(|text| !text.is_empty())]);
    let typed = converted(&spelled, column.kind, Default::default(), false).unwrap_or(spelled);
    let wanted = typed.get(0);
    rows.retain(|row| match column.get(*row as usize) {
        Value::Text("") | Value::Missing => text.is_empty(),
        value => value == wanted,
    });
}

/// The row that an edit means, or why there is none.
fn row_meant(
    step: &EditCells,
    edit: &Edit,
    table: &Table,
) -> std::result::Result<u32, &'static str> {
    table.find(&edit.column).ok_or("its column is gone")?;
    let marks = step.marks_of(edit);
    let holding = |mut rows: Vec<u32>| {
        for (name, text) in &marks {
            if let Some(column) = table.find(name) {
                keep_holding(&mut rows, column, text);
            }
        }
        rows
    };
    let place = edit.row.checked_sub(1).filter(|row| *row < table.rows);
    if let [row] = holding(Vec::from_iter(place.map(|row| row as u32)))[..] {
        return Ok(row);
    }
    // The cell's own value is not enough to know a row by in another place.
    let is_known = marks
        .iter()
        .any(|(name, _)| **name != edit.column && table.find(name).is_some());
    match holding(Vec::from_iter((0..table.rows as u32).filter(|_| is_known)))[..] {
        [row] => Ok(row),
        [] => Err("that row has changed or is gone"),
        _ => Err("several rows are now like that one"),
    }
}

/// A column with new values in some rows. Whole numbers become numbers if one needs that.
fn edited(column: &Column, values: &[(u32, &String)]) -> Result<Column> {
    let (mut parts, mut rows) = (vec![column.clone()], Vec::from_iter(0..column.len() as u32));
    let one_row = Table {
        rows: 1,
        ..Table::default()
    };
    for (row, text) in values {
        rows[*row as usize] = (column.len() + parts.len() - 1) as u32;
        parts.push(match text.is_empty() {
            true => Column::missing(column.kind, 1),
            false => query::evaluate(&lower::literal(text, &column.info())?.into(), &one_row)?,
        });
    }
    let all = stack(&parts).expect("a literal suits its column");
    let mut new = all.take(rows).dense().replacing(column);
    if new.kind == Kind::Text
        && let Some(order) = column.own_order()
    {
        new = new.ordered_as(&order);
    }
    Ok(new)
}

/// Makes each edit whose row is still as it was.
pub fn run(step: &EditCells, table: &Table) -> Result<Made> {
    let mut by_column = BTreeMap::<&String, Vec<(u32, &String)>>::new();
    let (mut report, mut held_back, mut rows, mut moved) = (vec![], vec![], vec![], 0);
    for edit in &step.edits {
        let meant = row_meant(step, edit, table);
        let outcome = match meant {
            Ok(row) => {
                by_column
                    .entry(&edit.column)
                    .or_default()
                    .push((row, &edit.value));
                let has_moved = row as usize + 1 != edit.row;
                moved += usize::from(has_moved);
                if has_moved {
                    format!("Made in row {}", row + 1)
                } else {
                    "Made".into()
                }
            }
            Err(reason) => {
                held_back.push((format!("{} {}", edit.column, step.row_of(edit)), reason));
                format!("Not made: {reason}")
            }
        };
        let [was, now] = [&edit.was, &edit.value].map(|text| shortened(or(text, "missing"), 60));
        report.push(vec![
            format!("{} {}", edit.column, step.row_of(edit)),
            was,
            now,
            outcome,
        ]);
        rows.push(meant.ok());
    }
    let mut made = Made {
        table: table.clone(),
        ..Made::default()
    };
    for (name, values) in &by_column {
        let mut new = edited(table.column(name)?, values)?;
        // `set` would take an edit of every row of one value for a renaming of that value.
        new = new.inheriting(&table.column(name)?.details);
        let place = made
            .table
            .columns
            .iter_mut()
            .find(|column| column.name == **name);
        *place.expect("it was found above") = new;
        made.result.edited.extend(
            values
                .iter()
                .map(|(row, _)| (*row as usize, (*name).clone())),
        );
    }
    made.result.summary = format!("{} changed", counted(made.result.edited.len(), "cell"));
    made.result.decisions = Decisions::Rows(rows);
    if let Some((_, reason)) = held_back.first() {
        let cells = Vec::from_iter(held_back.iter().map(|(cell, _)| cell));
        made.warn(format!(
            "{} held back: {}. In the first, {reason}. Remove it from the list, and edit the row \
             again if it needs that.",
            counted(cells.len(), "edit"),
            listed(&cells, 3)
        ));
    }
    if moved > 0 {
        made.note(format!(
            "{} followed a row that had moved.",
            counted(moved, "edit")
        ));
    }
    if report.is_empty() {
        return Ok(made);
    }
    Ok(made.showing(
        "Edits",
        vec![Block::Grid(Grid::new(
            &["Cell", "Was", "Now", "Outcome"],
            report,
        ))],
    ))
}
