//! Every change to the open notebook goes through here: it is recorded for undo, saved, and run.

use crate::browser::{self, Files};
use crate::engine::Engine;
use crate::originals;
use crate::saving::Keeper;
use crate::state::App;
use leptos::prelude::*;
use notebook::edit::History;
use notebook::steps::Role;
use notebook::{Cell, ColumnInfo, Json, Notebook, Settings};
use std::collections::HashMap;
use web_sys::Blob;

/// Changes the open notebook. Components take this from their context.
#[derive(Clone, Copy)]
pub struct Editor {
    pub app: App,
    pub engine: Engine,
    pub keeper: Keeper,
    /// The last names that each renaming cell gave without a clash, which the cells below it still
    /// use.
    names_in_use: StoredValue<HashMap<String, Vec<String>>>,
    /// The settings that the last step to be added started with, and the preset that it came of.
    pub newest: StoredValue<Option<(Settings, Json)>>,
}

impl Editor {
    pub fn new(app: App, engine: Engine) -> Self {
        Self {
            app,
            engine,
            keeper: Keeper::new(app, engine),
            names_in_use: StoredValue::default(),
            newest: StoredValue::default(),
        }
    }

    fn adopt(self, next: Notebook) {
        self.engine.drive(|client| client.edit(next.clone()));
        self.app.notebook.set(next);
        if !self.app.is_standalone {
            self.keeper.save();
        }
    }

    /// Edits that share a gesture, such as typing in one box, are undone together.
    /// The first edit of a notebook from an earlier release moves it to the newest format.
    pub fn edit(self, gesture: &str, change: impl FnOnce(&mut Notebook)) {
        let before = self.app.notebook.get_untracked();
        let mut next = before.upgraded();
        untrack(|| change(&mut next));
        next.follow_controls();
        if next != before.upgraded() {
            self.adopt(next);
            self.app.history.write().record(before, gesture);
        }
    }

    /// Completes the last edit, with no entry of its own to undo.
    pub fn amend(self, change: impl FnOnce(&mut Notebook)) {
        let mut next = self.app.notebook.get_untracked();
        change(&mut next);
        if next != *self.app.notebook.read_untracked() {
            self.adopt(next);
        }
    }

    pub fn undo(self) {
        self.travel(History::undo);
    }

    pub fn redo(self) {
        self.travel(History::redo);
    }

    fn travel(self, step: fn(&mut History, Notebook) -> Option<Notebook>) {
        let other = step(
            &mut self.app.history.write(),
            self.app.notebook.get_untracked(),
        );
        if let Some(other) = other {
            self.adopt(other);
        }
    }

    /// The columns that a renaming cell is handed.
    fn columns_before(self, notebook: &Notebook, at: usize) -> Vec<ColumnInfo> {
        let cell = &notebook.cells[at];
        if cell.role() == Role::Source {
            self.app
                .good_result(&cell.id)
                .map(|result| result.own_columns.clone())
                .unwrap_or_default()
        } else {
            notebook
                .input_of(at)
                .map(|input| self.app.columns_of(&notebook.cells[input].id))
                .unwrap_or_default()
        }
    }

    /// Within an edit, changes a cell and makes the cells below follow any columns that it renames.
    pub fn change_cell(self, notebook: &mut Notebook, at: usize, change: impl FnOnce(&mut Cell)) {
        let columns = self.columns_before(notebook, at);
        let cell = &mut notebook.cells[at];
        let before = cell
            .names_given(&columns)
            .or_else(|| self.names_in_use.read_value().get(&cell.id).cloned());
        change(cell);
        let Some(before) = before else { return };
        match cell.names_given(&columns) {
            Some(after) => {
                let renames: Vec<_> = before
                    .into_iter()
                    .zip(after)
                    .filter(|(old, new)| old != new)
                    .collect();
                notebook.follow_renames(at, &renames);
            }
            None => {
                _ = self
                    .names_in_use
                    .write_value()
                    .insert(cell.id.clone(), before)
            }
        }
    }

    pub fn edit_cell(self, id: &str, gesture: &str, change: impl FnOnce(&mut Cell)) {
        self.edit(gesture, |notebook| {
            if let Some(at) = notebook.position(id) {
                self.change_cell(notebook, at, change);
            }
        });
    }

    pub fn delete(self, id: &str) {
        self.edit("", |notebook| {
            let Some(at) = notebook.position(id) else {
                return;
            };
            if notebook.cells[at].role() == Role::Flow {
                self.change_cell(notebook, at, |cell| cell.off = true);
            }
            notebook.remove(at);
        });
        self.app.tell("Step deleted.", true);
    }

    pub fn duplicate(self, id: &str) {
        self.edit("", |notebook| {
            if let Some(at) = notebook.position(id) {
                browser::reveal(&notebook.insert(at + 1, notebook.cells[at].clone()));
            }
        });
    }

    pub fn move_to(self, id: &str, to: usize) {
        self.edit("", |notebook| {
            if let Some(at) = notebook.position(id).filter(|_| to < notebook.cells.len()) {
                let cell = notebook.cells.remove(at);
                notebook.cells.insert(to, cell);
            }
        });
        browser::reveal(id);
    }

    /// Gives the open notebook a file, in place of any of that name.
    pub fn supply(self, name: &str, file: Blob) {
        self.app
            .files
            .write_value()
            .insert(name.into(), file.clone());
        self.app.stale_files.write().remove(name);
        self.engine.drive(|client| client.supply(name, file.into()));
        self.keeper.save();
    }

    /// Points a source cell at a newly chosen file, in place of the `old` one or else its first.
    pub fn use_file(self, id: &str, old: &str, mut chosen: Files) {
        let (id, old) = (id.to_owned(), old.to_owned());
        chosen.truncate(1);
        self.with_copies(chosen, move |name, file| {
            self.supply(&name, file);
            self.edit_cell(&id, "", |cell| cell.replace_file(&old, &name));
        });
    }

    /// Has a source cell stack newly chosen files under its own.
    pub fn add_files(self, id: &str, chosen: Files) {
        let (id, gesture) = (
            id.to_owned(),
            format!("{id} {}", self.app.arriving.read_untracked().end),
        );
        self.with_copies(chosen, move |name, file| {
            self.supply(&name, file);
            self.edit_cell(&id, &gesture, |cell| cell.add_files(vec![name]));
        });
    }

    /// Puts a newly chosen file in place of the one of this name, for every cell that reads it.
    pub fn read_again(self, name: String, mut chosen: Files) {
        chosen.truncate(1);
        self.with_copies(chosen, move |_, file| self.supply(&name, file));
    }

    fn with_copies(self, chosen: Files, take: impl Fn(String, Blob) + 'static) {
        let opened = self.app.opened.get_untracked();
        originals::with_copies(self.app, chosen, async move |copies| {
            for (name, file) in copies {
                if self.app.opened.get_untracked() == opened {
                    take(name, file);
                }
            }
            Ok(())
        });
    }
}
