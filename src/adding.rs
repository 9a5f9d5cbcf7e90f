//! Adding steps: from the palette, a menu or a note.

use crate::browser;
use crate::editing::Editor;
use leptos::prelude::*;
use notebook::result::Action;
use notebook::steps::{Role, Spec, spec};
use notebook::{Cell, Json, json, starter};

/// A what-if starts with a box for so many of the model's columns.
const MOST_ASKED: usize = 12;

/// Adds a step at a position, reading `input` or else the flow, and opens its form.
pub fn add(
    editor: Editor,
    spec: &Spec,
    preset: Json,
    at: usize,
    input: Option<&str>,
    picked: Option<&str>,
) {
    let mut id = String::new();
    editor.edit("", |notebook| {
        let flow = notebook
            .flow_into(at)
            .map(|flow| notebook.cells[flow].id.clone());
        // The input may still be running, so columns are guessed from the nearest table that is
        // ready.
        let first = input
            .or(flow.as_deref())
            .and_then(|input| notebook.position(input));
        let table = std::iter::successors(first, |at| notebook.input_of(*at).ok())
            .find_map(|at| editor.app.good_result(&notebook.cells[at].id));
        let columns = table.map(|table| table.candidates()).unwrap_or_default();
        let mut cell = starter::new_cell(spec, preset, &columns, picked, notebook, at);
        cell.input = input
            .filter(|input| Some(*input) != flow.as_deref())
            .unwrap_or_default()
            .into();
        if let Some(model) = cell
            .settings
            .get("model")
            .and_then(Json::as_str)
            .and_then(|model| editor.app.good_result(model))
            .filter(|_| spec.id == "what_if")
        {
            cell.settings.insert(
                "values".into(),
                model
                    .own_columns
                    .iter()
                    .take(MOST_ASKED)
                    .map(|column| json!({"column": column.name}))
                    .collect(),
            );
        }
        id = notebook.insert_aside(at, Cell { off: true, ..cell });
        editor.change_cell(notebook, at, |cell| cell.off = false);
    });
    editor.app.editing.set(id.clone());
    browser::reveal(&id);
}

/// Adds a step just below a cell, reading that cell's table, or with `beside` the table that it
/// reads.
pub fn add_below(
    editor: Editor,
    id: &str,
    step: &str,
    preset: Json,
    beside: bool,
    picked: Option<&str>,
) {
    let (Some(at), Some(spec)) = (untrack(|| editor.app.position(id)), spec(step)) else {
        return;
    };
    let input = if beside {
        untrack(|| editor.app.input_of(id))
    } else {
        Some(id.into())
    };
    add(editor, spec, preset, at + 1, input.as_deref(), picked);
}

/// Does what a note offers.
pub fn act(editor: Editor, id: &str, action: &Action) {
    let settings: Json = serde_json::from_str(&action.settings).unwrap_or_default();
    let notebook = editor.app.notebook.get_untracked();
    if let Some(step) = action.above() {
        let inputs = std::iter::successors(notebook.position(id), |at| notebook.input_of(*at).ok());
        if let Some(above) = inputs
            .map(|at| &notebook.cells[at])
            .find(|cell| cell.step == step)
        {
            change(editor, &above.id, &settings);
        }
        return;
    }
    let added = spec(&action.step);
    let (Some(cell), sources) = (
        notebook.cell(id),
        notebook
            .cells
            .iter()
            .filter(|cell| cell.role() == Role::Source)
            .count(),
    ) else {
        return;
    };
    match added {
        // A chart or a model of a lone file belongs after whatever cleans it.
        Some(spec) if cell.role() == Role::Source && spec.role == Role::Branch && sources == 1 => {
            add(editor, spec, settings, notebook.cells.len(), None, None)
        }
        // Mends stack up: each reads what the one before it left.
        Some(spec) if cell.role() == Role::Branch && cell.input.is_empty() => add(
            editor,
            spec,
            settings,
            notebook.position(id).unwrap_or(0) + 1,
            None,
            None,
        ),
        Some(spec) => add_below(
            editor,
            id,
            spec.id,
            settings,
            cell.role() == Role::Branch,
            None,
        ),
        None => change(editor, id, &settings),
    }
}

/// Sets some of a cell's settings. Records are added to those that it has.
fn change(editor: Editor, id: &str, settings: &Json) {
    editor.edit_cell(id, "", |cell| {
        for (key, value) in settings.as_object().cloned().unwrap_or_default() {
            match (cell.settings.get_mut(&key), value) {
                (Some(Json::Array(records)), Json::Array(more))
                    if more.iter().all(Json::is_object) =>
                {
                    records.extend(more)
                }
                (_, value) => _ = cell.settings.insert(key, value),
            }
        }
    });
}
