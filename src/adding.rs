//! Adding steps: from the palette, a menu or a note.

use crate::browser;
use crate::editing::Editor;
use leptos::prelude::*;
use notebook::palette::FOR_READERS;
use notebook::protocol::{Answer, Question};
use notebook::result::Action;
use notebook::starter::{self, Candidate};
use notebook::steps::{Group, Role, Spec, spec};
use notebook::{Cell, Json, Notebook, json};

/// A what-if starts with a box for so many of the model's columns.
const MOST_ASKED: usize = 12;

/// The columns for a cell at a position that reads `input`, or else the flow. That may still be
/// running, so they are those of the nearest table that is ready.
fn candidates(editor: Editor, notebook: &Notebook, input: &str, at: usize) -> Vec<Candidate> {
    let first = notebook.position(input).or(notebook.flow_into(at));
    let mut tables = std::iter::successors(first, |at| notebook.input_of(*at).ok());
    let ready = tables.find_map(|at| editor.app.good_result(&notebook.cells[at].id));
    ready.map(|table| table.candidates()).unwrap_or_default()
}

/// Has a cell read another table. If it is still as it was added, its columns are chosen afresh.
pub fn change_input(editor: Editor, id: &str, input: &str) {
    editor.edit("", |notebook| {
        let Some(at) = notebook.position(id) else {
            return;
        };
        let (cell, newest) = (&notebook.cells[at], editor.newest.get_value());
        let untouched = newest
            .filter(|(settings, _)| *settings == cell.settings)
            .zip(spec(&cell.step));
        if let Some(((_, preset), spec)) = untouched {
            let columns = candidates(editor, notebook, input, at);
            let fresh = starter::new_cell_reading(
                input,
                spec,
                preset.clone(),
                &columns,
                None,
                notebook,
                at,
            );
            editor
                .newest
                .set_value(Some((fresh.settings.clone(), preset)));
            notebook.cells[at].settings = fresh.settings;
        }
        notebook.cells[at].input = input.into();
    });
}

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
        // Below a summary each step names the one before, so that it stays with the summary if that
        // one is deleted or switched off.
        let is_main = |id: &str| {
            Some(id) == flow.as_deref()
                && notebook.cell(id).is_some_and(|cell| cell.input.is_empty())
        };
        let input = input.filter(|input| !is_main(input)).unwrap_or_default();
        let columns = candidates(editor, notebook, input, at);
        let mut cell =
            starter::new_cell_reading(input, spec, preset.clone(), &columns, picked, notebook, at);
        editor
            .newest
            .set_value(Some((cell.settings.clone(), preset)));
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
        let is_for_readers = cell.settings.shift_remove(FOR_READERS).is_some();
        id = notebook.insert_aside(at, Cell { off: true, ..cell });
        editor.change_cell(notebook, at, |cell| cell.off = false);
        if is_for_readers {
            let columns = Vec::from_iter(columns.iter().map(Candidate::info));
            notebook.let_readers_change(&id, &notebook.cells[at].changeable(), &columns);
            id.clone_from(&notebook.cells[at].id);
        }
    });
    editor.app.editing.set(id.clone());
    let question = untrack(|| editor.app.cell(&id)).and_then(|cell| cell.question());
    browser::reveal_field(&id, question);
    propose_keys(editor, &id);
}

/// Adds a step that reads the table which the user sees above its place.
pub fn add_under_what_shows(editor: Editor, spec: &Spec, preset: Json, at: usize) {
    let notebook = editor.app.notebook.get_untracked();
    let shows_table = |cell: &Cell| {
        let grid = browser::cell_element(&cell.id)
            .and_then(|cell| cell.query_selector("[role=grid]").ok()?);
        let group = notebook::steps::spec(&cell.step).map(|own| own.group);
        // Nobody means to train a model on a report about the columns, or on a result's figures.
        let is_a_report = matches!(
            group,
            Some(
                Group::Summaries | Group::Missing | Group::Charts | Group::Models | Group::Readers
            )
        );
        let is_for_a_model = matches!(spec.group, Group::Prepare | Group::Models);
        (grid.is_some() || untrack(|| editor.app.leads_with_table(cell)))
            && !(is_a_report && is_for_a_model)
    };
    let seen = notebook
        .table_seen_at(at, &shows_table)
        .filter(|_| matches!(spec.role, Role::Flow | Role::Branch));
    add(
        editor,
        spec,
        preset,
        at,
        seen.map(|seen| &*notebook.cells[seen].id),
        None,
    );
}

/// Does what a column's menu offers. Sorting a table that was just sorted changes that step.
pub fn add_for_column(editor: Editor, id: &str, spec: &Spec, preset: &Json, column: &str) {
    let is_sorted = untrack(|| editor.app.cell(id))
        .is_some_and(|cell| cell.step == "sort" && cell.title.is_empty());
    if spec.id != "sort" || !is_sorted {
        return add_below(editor, id, spec.id, preset.clone(), false, Some(column));
    }
    // The earlier keys stay, and settle ties as they would have.
    editor.edit_cell(id, "", |cell| {
        let [new, old] = [preset.get("keys"), cell.settings.get("keys")]
            .map(|keys| keys.and_then(Json::as_array).into_iter().flatten());
        let keys = new
            .chain(old.filter(|key| key["column"] != column))
            .cloned()
            .collect();
        cell.settings.insert("keys".into(), Json::Array(keys));
    });
}

/// Has a join or a comparison match on the columns whose values suit that best, unless the user is
/// quicker. It is undone with the edit that called for it.
pub fn propose_keys(editor: Editor, id: &str) -> Option<()> {
    let app = editor.app;
    let cell =
        untrack(|| app.cell(id)).filter(|cell| ["join", "compare"].contains(&&*cell.step))?;
    let (input, other) = (
        untrack(|| app.input_of(id))?,
        cell.settings.get("other")?.as_str()?.to_owned(),
    );
    leptos::task::spawn_local(async move {
        editor.engine.up_to_date(Some(&input)).await;
        editor.engine.up_to_date(Some(&other)).await;
        let columns = [&input, &other].map(|id| untrack(|| app.columns_of(id)));
        let question = Question::Keys {
            cell: input,
            other,
            same_names: cell.step == "compare",
        };
        if let Ok(Answer::Texts(names)) = editor
            .engine
            .ask(question)
            .await
            .map(|answered| answered.answer)
        {
            editor.amend(|notebook| {
                if let Some(same) = notebook.cells.iter_mut().find(|each| **each == cell) {
                    starter::take_keys(same, names.as_chunks().0, &columns);
                }
            });
        }
    });
    Some(())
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
    let notebook = editor.app.notebook.get_untracked();
    let mut steps = action.steps();
    if let Some(at) = notebook.position(id).filter(|_| steps.len() > 1) {
        let mut last = String::new();
        editor.edit("", |notebook| last = notebook.add_steps(at, steps));
        // The results above the last would push it out of sight again.
        return leptos::task::spawn_local(async move {
            editor.engine.up_to_date(Some(&last)).await;
            browser::reveal_field(&last, None);
        });
    }
    let (_, settings) = steps.remove(0);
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
