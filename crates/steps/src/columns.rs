//! Choosing and naming columns.

use notebook::format::{counted, listed};
use notebook::result::{Block, Grid, Note};
use notebook::schema::Accepts::Any;
use notebook::steps::{
    DropColumns, DropUseless, KeepColumns, Place, RenameByRule, RenameColumns, ReorderColumns,
};
use notebook::{Result, refuse};
use recipe::Made;
use recipe::fitted::{Fitted, Rename};
use table::ids::is_id_like;
use table::ops::groups::distinct_count;

use table::{Column, Table, require_distinct};

fn names<'a>(columns: impl IntoIterator<Item = &'a Column>) -> Vec<String> {
    columns
        .into_iter()
        .map(|column| column.name.clone())
        .collect()
}

fn select(table: &Table, kept: Vec<String>) -> Result<Made> {
    if kept.is_empty() {
        refuse!("That would leave no column. Keep at least one.");
    }
    Made::transformed(table, Fitted::Select(kept))
}

fn others(table: &Table, chosen: &[String]) -> Vec<String> {
    names(
        table
            .columns
            .iter()
            .filter(|column| !chosen.contains(&column.name)),
    )
}

/// Keeps the chosen columns.
pub fn keep(step: &KeepColumns, table: &Table) -> Result<Made> {
    select(table, names(table.several(&step.columns, Any)?))
}

/// Drops the chosen columns.
pub fn drop(step: &DropColumns, table: &Table) -> Result<Made> {
    select(table, others(table, &names(table.chosen(&step.columns)?)))
}

/// Moves columns.
pub fn reorder(step: &ReorderColumns, table: &Table) -> Result<Made> {
    let moved = names(table.several(&step.columns, Any)?);
    let mut all = others(table, &moved);
    let at = match step.place {
        Place::Start => 0,
        Place::End => all.len(),
        Place::After => match table
            .column(&step.after)
            .map(|after| all.iter().position(|name| *name == after.name))?
        {
            Some(at) => at + 1,
            None => refuse!(
                "“{}” is among the columns that move. Choose one that stays.",
                step.after
            ),
        },
    };
    let summary = format!("{} moved", counted(moved.len(), "column"));
    all.splice(at..at, moved);
    Ok(select(table, all)?.says(summary))
}

fn renamed(table: &Table, new_names: Vec<String>) -> Result<Made> {
    require_distinct(&new_names)?;
    let all = names(&table.columns)
        .into_iter()
        .zip(new_names)
        .map(|(old, new)| Rename { old, new });
    let renames: Vec<Rename> = all.filter(|rename| rename.old != rename.new).collect();
    let changed: Vec<String> = renames.iter().map(|rename| rename.new.clone()).collect();
    let mut made = Made::transformed(table, Fitted::Rename(renames))?;
    made.result.summary = format!("{} renamed", counted(changed.len(), "column"));
    made.result.written = changed;
    Ok(made)
}

/// Renames columns one by one.
pub fn rename(step: &RenameColumns, table: &Table) -> Result<Made> {
    for each in &step.renames {
        table.column(&each.column)?;
    }
    renamed(table, step.new_names(&table.schema()))
}

/// Renames columns by one rule.
pub fn rename_by_rule(step: &RenameByRule, table: &Table) -> Result<Made> {
    table.chosen(&step.columns)?;
    renamed(table, step.new_names(&table.schema()))
}

/// Drops the columns that say nothing about the training rows.
pub fn drop_useless(step: &DropUseless, table: &Table) -> Result<Made> {
    let training = table.training();
    let reason = |column: &Column| {
        let missing = column.missing_count();
        if column.traits.marks_split || training.rows < 2 {
            None
        } else if missing == training.rows {
            (step.empty || step.missing_over.is_some()).then_some("empty")
        } else if step.constant && missing == 0 && distinct_count(column) == 1 {
            Some("constant")
        } else if step
            .missing_over
            .is_some_and(|most| missing as f64 * 100.0 > most * training.rows as f64)
        {
            Some("mostly missing")
        } else if step.ids && is_id_like(column) {
            Some("different in every row")
        } else {
            None
        }
    };
    let dropped: Vec<Vec<String>> = training
        .columns
        .iter()
        .filter_map(|column| Some(vec![column.name.clone(), reason(column)?.into()]))
        .collect();
    let gone: Vec<String> = dropped.iter().map(|row| row[0].clone()).collect();
    if gone.len() == table.columns.len() {
        return Ok(select(table, gone)?.noting([Note::warning(
            "Every column looks useless, so none was dropped.",
        )]));
    }
    let made = select(table, others(table, &gone))?;
    Ok(if gone.is_empty() {
        made.says("No column dropped")
    } else {
        made.says(format!("Dropped {}", listed(&gone, 8))).showing(
            "Why",
            vec![Block::Grid(Grid::new(&["Column", "Reason"], dropped))],
        )
    })
}
