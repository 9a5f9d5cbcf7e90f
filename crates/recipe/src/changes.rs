//! What a step did to a table's columns, in words.

use notebook::Kind;
use notebook::format::{count, counted, listed};
use notebook::result::CellResult;
use notebook::steps::or;
use table::{Column, Table};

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
        return old
            .iter()
            .zip(new.iter())
            .filter(|(old, new)| old_texts.get(**old) != new_texts.get(**new))
            .count();
    }
    old.values()
        .zip(new.values())
        .filter(|(old, new)| old != new)
        .count()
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
            0 if old.kind == column.kind => unchanged.push(column.name.clone()),
            0 => {}
            differing => {
                changed.push(&column.name);
                cells += differing;
            }
        }
    }
    let mut parts = vec![];
    if !added.is_empty() {
        let with_gaps = if gaps > 0 {
            format!(", with {}", counted(gaps, "missing value"))
        } else {
            String::new()
        };
        parts.push(format!("Added {}{with_gaps}", listed(&added, 4)));
    }
    if cells > 0 {
        parts.push(format!(
            "{} changed in {}",
            counted(cells, "cell"),
            listed(&changed, 4)
        ));
    }
    if emptied > 0 {
        parts.push(format!("{} now missing", count(emptied)));
    }
    let summary = parts.join("; ");
    CellResult {
        summary: or(&summary, "No cell changed").into(),
        written: columns.iter().map(|column| column.name.clone()).collect(),
        unchanged,
        ..CellResult::default()
    }
}
