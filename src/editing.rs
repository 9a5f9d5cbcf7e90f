//! Every change to the open notebook goes through here: it is recorded for undo, saved, and run.

mod adding;

pub use adding::{act, add, add_below};

use crate::state::app;
use crate::{browser, client, saving};
use leptos::prelude::*;
use notebook::steps::Role;
use notebook::{Cell, ColumnInfo, Notebook};
use std::cell::RefCell;
use std::collections::HashMap;

thread_local! {
    /// The last names that each renaming cell gave without a clash, which the cells below it still use.
    static NAMES_IN_USE: RefCell<HashMap<String, Vec<String>>> = RefCell::default();
}

fn adopt(next: Notebook, before: &Notebook) {
    let (app, changed) = (app(), next.changed_since(before));
    app.stopped.update_value(|stopped| stopped.retain(|(id, _)| !changed.contains(id)));
    app.pending.update(|pending| pending.extend(changed));
    app.notebook.set(next);
    saving::save();
    client::run_soon();
}

/// Edits that share a gesture, such as typing in one box, are undone together.
pub fn edit(gesture: &str, change: impl FnOnce(&mut Notebook)) {
    let before = app().notebook.get_untracked();
    let mut next = before.clone();
    untrack(|| change(&mut next));
    if next != before {
        adopt(next, &before);
        app().history.update(|history| history.record(before, gesture));
    }
}

pub fn travel(forward: bool) {
    let current = app().notebook.get_untracked();
    let other = app()
        .history
        .try_update(|history| if forward { history.redo(current.clone()) } else { history.undo(current.clone()) });
    if let Some(other) = other.flatten() {
        adopt(other, &current);
    }
}

/// The columns that a renaming cell is handed.
fn columns_before(notebook: &Notebook, at: usize) -> Vec<ColumnInfo> {
    let cell = &notebook.cells[at];
    let own = || app().good_result(&cell.id).map(|result| result.own_columns.clone()).unwrap_or_default();
    if cell.role() == Role::Source {
        own()
    } else {
        notebook.input_of(at).map(|input| app().columns_of(&notebook.cells[input].id)).unwrap_or_default()
    }
}

/// Changes a cell, and makes the cells below follow any columns that it renames.
fn change_cell(notebook: &mut Notebook, at: usize, change: impl FnOnce(&mut Cell)) {
    let columns = columns_before(notebook, at);
    let id = notebook.cells[at].id.clone();
    let before =
        notebook.cells[at].names_given(&columns).or_else(|| NAMES_IN_USE.with_borrow(|names| names.get(&id).cloned()));
    change(&mut notebook.cells[at]);
    match (before, notebook.cells[at].names_given(&columns)) {
        (Some(before), Some(after)) => notebook
            .follow_renames(at, &before.into_iter().zip(after).filter(|(old, new)| old != new).collect::<Vec<_>>()),
        (Some(before), None) => NAMES_IN_USE.with_borrow_mut(|names| _ = names.insert(id, before)),
        _ => {}
    }
}

pub fn edit_cell(id: &str, gesture: &str, change: impl FnOnce(&mut Cell)) {
    edit(gesture, |notebook| {
        notebook.position(id).into_iter().zip(Some(change)).for_each(|(at, change)| change_cell(notebook, at, change))
    });
}

pub fn delete(id: &str) {
    edit("", |notebook| {
        let Some(at) = notebook.position(id) else { return };
        if notebook.cells[at].role() == Role::Flow {
            change_cell(notebook, at, |cell| cell.off = true);
        }
        notebook.remove(at);
    });
    app().tell("Step deleted.", true);
}

pub fn duplicate(id: &str) {
    let mut copy = String::new();
    edit("", |notebook| {
        copy.extend(notebook.position(id).map(|at| notebook.insert(at + 1, notebook.cells[at].clone())))
    });
    browser::reveal(&copy);
}

pub fn move_to(id: &str, to: usize) {
    edit("", |notebook| {
        if let Some(at) = notebook.position(id).filter(|_| to < notebook.cells.len()) {
            let cell = notebook.cells.remove(at);
            notebook.cells.insert(to, cell);
        }
    });
    browser::reveal(id);
}
