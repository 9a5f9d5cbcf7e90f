//! What changed when a source's file was replaced.

use super::Session;
use notebook::ColumnInfo;
use notebook::format::listed;
use notebook::result::{CellResult, Note, Status};

impl Session {
    pub(super) fn replacement_note(&mut self, at: usize, result: &CellResult) -> Option<Note> {
        let cell = Some(&self.notebook.cells[at]).filter(|cell| result.status == Status::Ok && !cell.off)?;
        let arrival = *self.arrivals.get(cell.file()?)?;
        let now = &result.columns;
        let (_, before) = self
            .last_read
            .insert(cell.id.clone(), (arrival, now.clone()))
            .filter(|(earlier, _)| *earlier != arrival)?;
        let only_in = |these: &[ColumnInfo], those: &[ColumnInfo]| {
            these
                .iter()
                .filter(|column| those.iter().all(|other| other.name != column.name))
                .map(|column| column.name.clone())
                .collect::<Vec<_>>()
        };
        let retyped = |new: &ColumnInfo| {
            before
                .iter()
                .find(|old| old.name == new.name && old.kind != new.kind)
                .map(|old| format!("{} ({} to {})", new.name, old.kind, new.kind))
        };
        let changes = [
            ("Gone", only_in(&before, now)),
            ("New", only_in(now, &before)),
            ("Changed type", now.iter().filter_map(retyped).collect()),
        ];
        let told: String = changes
            .iter()
            .filter(|(_, names)| !names.is_empty())
            .map(|(what, names)| format!(" {what}: {}.", listed(names, 8)))
            .collect();
        Some(if told.is_empty() {
            Note::plain("The file was replaced, and its columns are the same.")
        } else {
            Note::warning(format!("The file was replaced, and its columns changed.{told}"))
        })
    }
}
