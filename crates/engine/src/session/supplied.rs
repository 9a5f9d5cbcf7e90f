//! The files that the host has supplied, and what changed when one was replaced.

use files::File;
use notebook::format::listed;
use notebook::result::{CellResult, Note, Status};
use notebook::{Cell, ColumnInfo, Problem, Result};
use std::collections::HashMap;
use std::rc::Rc;

/// What a source cell read last.
struct Read {
    arrival: usize,
    columns: Vec<ColumnInfo>,
}

#[derive(Default)]
pub struct Supplied {
    pub files: HashMap<String, Rc<dyn File>>,
    /// When each file arrived, counted in files.
    arrivals: HashMap<String, usize>,
    /// By cell id.
    last_read: HashMap<String, Read>,
}

impl Supplied {
    pub fn add(&mut self, name: &str, file: Rc<dyn File>) {
        self.arrivals.insert(
            name.into(),
            self.arrivals.values().max().map_or(1, |latest| latest + 1),
        );
        self.files.insert(name.into(), file);
    }

    /// A file that has been supplied, or else a request for it.
    pub fn file(&self, name: &str) -> Result<Rc<dyn File>> {
        self.files
            .get(name)
            .cloned()
            .ok_or_else(|| Problem::absent_file(name))
    }

    /// Differs whenever a file that the cell may read has come or been replaced.
    pub fn version_for(&self, cell: &Cell) -> Vec<Option<usize>> {
        let maps = notebook::MAP_FILES
            .into_iter()
            .filter(|_| cell.step == "chart");
        cell.files()
            .chain(maps)
            .map(|name| self.arrivals.get(name).copied())
            .collect()
    }

    /// Remembers what a source read. If its file has been replaced since the last time, says what
    /// changed.
    pub fn replacement_note(&mut self, cell: &Cell, result: &CellResult) -> Option<Note> {
        if result.status != Status::Ok || cell.off {
            return None;
        }
        let arrival = *self.arrivals.get(cell.file()?)?;
        let read = Read {
            arrival,
            columns: result.columns.clone(),
        };
        let before = self
            .last_read
            .insert(cell.id.clone(), read)
            .filter(|earlier| earlier.arrival != arrival)?;
        let told = changes(&before.columns, &result.columns);
        Some(if told.is_empty() {
            Note::plain("The file was replaced, and its columns are the same.")
        } else {
            Note::warning(format!(
                "The file was replaced, and its columns changed.{told}"
            ))
        })
    }
}

fn changes(before: &[ColumnInfo], now: &[ColumnInfo]) -> String {
    let only_in = |these: &[ColumnInfo], those: &[ColumnInfo]| -> Vec<String> {
        let own = these
            .iter()
            .filter(|column| those.iter().all(|other| other.name != column.name));
        own.map(|column| column.name.clone()).collect()
    };
    let retyped = |new: &ColumnInfo| {
        let old = before
            .iter()
            .find(|old| old.name == new.name && old.kind != new.kind)?;
        Some(format!("{} ({} to {})", new.name, old.kind, new.kind))
    };
    let changes = [
        ("Gone", only_in(before, now)),
        ("New", only_in(now, before)),
        ("Changed type", now.iter().filter_map(retyped).collect()),
    ];
    let told = changes.iter().filter(|(_, names)| !names.is_empty());
    told.map(|(what, names)| format!(" {what}: {}.", listed(names, 8)))
        .collect()
}
