//! Every change to the open notebook goes through here: it is recorded for undo, saved, and run.

use crate::state::app;
use crate::{browser, client, saving};
use leptos::prelude::*;
use notebook::result::Action;
use notebook::steps::{Role, Spec, spec};
use notebook::{Cell, ColumnInfo, Json, Notebook, json, starter};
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
    let (columns, id) = (columns_before(notebook, at), notebook.cells[at].id.clone());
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

/// Adds a step at a position, reading `input` or else the flow, and opens its form.
pub fn add(spec: &Spec, preset: Json, at: usize, input: Option<&str>, picked: Option<&str>) {
    let mut id = String::new();
    edit("", |notebook| {
        let flow = notebook.flow_into(at).map(|flow| notebook.cells[flow].id.clone());
        // The input may still be running, so columns are guessed from the nearest table that is ready.
        let first = input.or(flow.as_deref()).and_then(|input| notebook.position(input));
        let table = std::iter::successors(first, |at| notebook.input_of(*at).ok())
            .find_map(|at| app().good_result(&notebook.cells[at].id));
        let columns = table.map(|table| table.candidates()).unwrap_or_default();
        let mut cell = starter::new_cell(spec, preset, &columns, picked, notebook, at);
        cell.input = input.filter(|input| Some(*input) != flow.as_deref()).unwrap_or_default().into();
        if let Some(model) = cell
            .settings
            .get("model")
            .and_then(Json::as_str)
            .and_then(|model| app().good_result(model))
            .filter(|_| spec.id == "what_if")
        {
            cell.settings.insert(
                "values".into(),
                model.own_columns.iter().take(12).map(|column| json!({"column": column.name})).collect(),
            );
        }
        id = notebook.insert_aside(at, Cell { off: true, ..cell });
        change_cell(notebook, at, |cell| cell.off = false);
    });
    app().editing.set(id.clone());
    browser::reveal(&id);
}

/// Adds a step just below a cell, reading that cell's table, or with `beside` the table that it reads.
pub fn add_below(id: &str, step: &str, preset: Json, beside: bool, picked: Option<&str>) {
    let (Some(at), Some(spec)) = (untrack(|| app().position(id)), spec(step)) else { return };
    let input = if beside { untrack(|| app().input_of(id)) } else { Some(id.into()) };
    add(spec, preset, at + 1, input.as_deref(), picked);
}

/// Does what a note offers.
pub fn act(id: &str, action: &Action) {
    let settings: Json = serde_json::from_str(&action.settings).unwrap_or_default();
    let (notebook, added) = (app().notebook.get_untracked(), spec(&action.step));
    let (Some(cell), sources) =
        (notebook.cell(id), notebook.cells.iter().filter(|cell| cell.role() == Role::Source).count())
    else {
        return;
    };
    match added {
        // A chart or a model of a lone file belongs after whatever cleans it.
        Some(spec) if cell.role() == Role::Source && spec.role == Role::Branch && sources == 1 => {
            add(spec, settings, notebook.cells.len(), None, None)
        }
        // Mends stack up: each reads what the one before it left.
        Some(spec) if cell.role() == Role::Branch && cell.input.is_empty() => {
            add(spec, settings, notebook.position(id).unwrap_or(0) + 1, None, None)
        }
        Some(spec) => add_below(id, spec.id, settings, cell.role() == Role::Branch, None),
        None => edit_cell(id, "", |cell| {
            for (key, value) in settings.as_object().cloned().unwrap_or_default() {
                match (cell.settings.get_mut(&key), value) {
                    (Some(Json::Array(records)), Json::Array(more)) if more.iter().all(Json::is_object) => {
                        records.extend(more)
                    }
                    (_, value) => _ = cell.settings.insert(key, value),
                }
            }
        }),
    }
}
