//! The steps that the notebook crate lowers to formulas.

use super::Made;
use crate::expr;
use notebook::format::{count, counted, listed};
use notebook::result::CellResult;
use notebook::steps::{Step, or};
use notebook::{Kind, Result, lower};
use table::{Column, Table};

pub fn run(step: &Step, table: &Table) -> Result<Made> {
    let assignments = lower::assignments(step, &table.schema()).expect("this step is made of formulas")?;
    Made::assigned(table, move |table| {
        let made = |(name, formula): &lower::Assignment| {
            let mut column = expr::formula(formula, table)?.evaluate(table)?.named(name);
            (column.traits.untyped, column.traits.marks_split) = (false, false);
            Ok(column)
        };
        assignments.iter().map(made).collect()
    })
}

fn changed_cells(old: &Column, new: &Column) -> usize {
    if old.kind.is_numeric() && new.kind.is_numeric() {
        return old
            .floats()
            .iter()
            .zip(new.floats().iter())
            .filter(|(old, new)| old.to_bits() != new.to_bits())
            .count();
    }
    if (old.kind, new.kind) == (Kind::Text, Kind::Text) {
        let ((old, old_texts), (new, new_texts)) = (old.codes(), new.codes());
        return old.iter().zip(new.iter()).filter(|(old, new)| old_texts.get(**old) != new_texts.get(**new)).count();
    }
    old.values().zip(new.values()).filter(|(old, new)| old != new).count()
}

/// "Added a and b", "12 cells changed in c", and how many values went missing.
pub fn changes(before: &Table, columns: &[Column]) -> CellResult {
    let (mut added, mut changed, mut unchanged) = (vec![], vec![], vec![]);
    let (mut cells, mut gaps, mut emptied) = (0, 0, 0);
    for column in columns {
        let Some(old) = before.find(&column.name) else {
            added.push(&column.name);
            gaps += column.missing_count();
            continue;
        };
        emptied += column.missing_count().saturating_sub(old.missing_count());
        match changed_cells(old, column) {
            0 => unchanged.extend((old.kind == column.kind).then(|| column.name.clone())),
            differing => {
                changed.push(&column.name);
                cells += differing;
            }
        }
    }
    let with_gaps = if gaps > 0 { format!(", with {}", counted(gaps, "missing value")) } else { String::new() };
    let parts = [
        (!added.is_empty()).then(|| format!("Added {}{with_gaps}", listed(&added, 4))),
        (cells > 0).then(|| format!("{} changed in {}", counted(cells, "cell"), listed(&changed, 4))),
        (emptied > 0).then(|| format!("{} now missing", count(emptied))),
    ];
    let summary = parts.into_iter().flatten().collect::<Vec<_>>().join("; ");
    CellResult {
        summary: or(&summary, "No cell changed").into(),
        written: columns.iter().map(|column| column.name.clone()).collect(),
        unchanged,
        ..CellResult::default()
    }
}
