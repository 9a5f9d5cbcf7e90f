//! A result's notes, warnings and suggestions.

use super::icons::{Icon, Picture};
use super::this_cell::ThisCell;
use crate::adding;
use leptos::prelude::*;
use notebook::Cell;
use notebook::result::{Action, CellResult, Note, Tone};
use notebook::steps::Role;

const NOTES_SHOWN: usize = 4;
/// Warnings are never folded away, unless there is a flood of them.
const MOST_WARNINGS_SHOWN: usize = 10;
/// In a notebook of this many cells, the user needs no more ideas.
const SUGGESTS_BELOW: usize = 8;

/// Findings come first, and how they were reached after them.
fn is_footnote(role: Role, result: &CellResult, note: &Note) -> bool {
    role == Role::Branch
        && !result.sections.is_empty()
        && note.tone == Tone::Plain
        && note.action.is_none()
}

/// The notes above a result, or with `below` those under it.
#[component]
pub fn Notes(#[prop(optional)] below: bool) -> impl IntoView {
    let (this, shows_all) = (expect_context::<ThisCell>(), RwSignal::new(false));
    let role = this.cell.read().role();
    move || {
        let result = this.result.get()?;
        let belongs = |note: &&Note| {
            note.tone != Tone::Suggestion && is_footnote(role, &result, note) == below
        };
        let mut notes: Vec<Note> = result.notes.iter().filter(belongs).cloned().collect();
        if notes.is_empty() {
            return None;
        }
        notes.sort_by_key(|note| note.tone != Tone::Warning);
        let most = notes
            .iter()
            .filter(|note| note.tone == Tone::Warning)
            .count()
            .clamp(NOTES_SHOWN, MOST_WARNINGS_SHOWN);
        let hidden = if shows_all.get() || notes.len() <= most + 1 {
            0
        } else {
            notes.split_off(most).len()
        };
        Some(view! {
            <ul class="notes">
                {notes.into_iter().map(|note| view! { <OneNote note /> }).collect_view()}
                <Show when=move || hidden != 0>
                    <li>
                        <button class="link" on:click=move |_| shows_all.set(true)>
                            {format!("{hidden} more notes")}
                        </button>
                    </li>
                </Show>
            </ul>
        })
    }
}

#[component]
fn OneNote(note: Note) -> impl IntoView {
    let is_warning = note.tone == Tone::Warning;
    let offer = note
        .action
        .map(|action| view! { <ActionButton action class="link" /> });
    view! {
        <li class:warning=is_warning>
            <Show when=move || is_warning>
                <Icon picture=Picture::Warning />
            </Show>
            <span>{note.text} " " {offer}</span>
        </li>
    }
}

#[component]
fn ActionButton(action: Action, class: &'static str) -> impl IntoView {
    let (this, label) = (expect_context::<ThisCell>(), action.label.clone());
    view! {
        <button class=class on:click=move |_| adding::act(this.editor, &this.id(), &action)>
            {label}
        </button>
    }
}

/// Whether some cell does what an action would end in. Each chart counts as a step of its own.
fn is_taken(action: &Action, cells: &[Cell]) -> bool {
    let Some((step, settings)) = action.steps().pop() else {
        return false;
    };
    let keys: &[&str] = if step == "chart" { &["kind", "x"] } else { &[] };
    cells.iter().any(|cell| {
        cell.step == step
            && keys
                .iter()
                .all(|key| cell.settings.get(*key) == settings.get(key))
    })
}

/// Steps that would suit the table, and that the notebook lacks.
#[component]
pub fn NextSteps() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let untaken = Memo::new(move |_| {
        let (result, notebook) = (this.result.get()?, this.editor.app.notebook.read());
        if notebook.cells.len() >= SUGGESTS_BELOW {
            return None;
        }
        let suggested = result
            .notes
            .iter()
            .filter(|note| note.tone == Tone::Suggestion);
        let new: Vec<Action> = suggested
            .filter_map(|note| note.action.clone())
            .filter(|action| !is_taken(action, &notebook.cells))
            .collect();
        (!new.is_empty()).then_some(new)
    });
    move || {
        let new = untaken.get()?;
        let offers = new
            .into_iter()
            .map(|action| view! { <ActionButton action class="chip-button" /> })
            .collect_view();
        Some(view! {
            <div class="row suggestions">
                <span class="quiet">"Next:"</span>
                {offers}
            </div>
        })
    }
}
