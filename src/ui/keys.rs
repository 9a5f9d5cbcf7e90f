//! Keyboard shortcuts.

use crate::editing::Editor;
use crate::state::Dialog;
use crate::{browser, exports};
use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

pub const SHORTCUTS: [(&str, &str); 17] = [
    ("Ctrl K", "Add a step, below the one that has the focus"),
    ("↑ ↓", "From a step's title, go to the one above or below"),
    ("Enter", "On a step's title, open or close its form"),
    ("Esc", "Close a form, a menu or a dialog"),
    ("Alt ↑ ↓", "On a step's title, move the step"),
    ("Ctrl D", "On a step's title, duplicate the step"),
    ("Delete", "On a step's title, delete the step"),
    (
        "Shift ↑ ↓ ← →",
        "In a table, select cells; with Ctrl, to the end",
    ),
    ("Ctrl C", "In a table, copy the cells"),
    ("Ctrl F", "In a table, find in all its rows"),
    ("Enter or F2", "In a table, edit the cell"),
    ("Alt ↓", "In a table, open the column's menu"),
    ("Alt Shift ← →", "In a table, resize the column"),
    ("Ctrl Z", "Undo"),
    ("Ctrl Shift Z", "Redo"),
    ("Ctrl S", "Download the notebook"),
    ("?", "Show this list"),
];

/// `None` if the key is not a shortcut here.
fn handle(editor: Editor, event: &KeyboardEvent) -> Option<()> {
    let (app, target) = (editor.app, event.target()?.dyn_into::<Element>().ok()?);
    if app.id.with(String::is_empty)
        || (app.is_reading.get() && !event.key().eq_ignore_ascii_case("z"))
        || event.default_prevented()
        || target.closest("dialog").ok()?.is_some()
    {
        return None;
    }
    let id = target
        .closest("[data-cell]")
        .ok()?
        .and_then(|cell| cell.get_attribute("data-cell"));
    let at = id.as_ref().and_then(|id| app.position(id));
    let cells = app.notebook.with(|notebook| {
        notebook
            .cells
            .iter()
            .map(|cell| cell.id.clone())
            .collect::<Vec<_>>()
    });
    let on_title = target.matches(".cell-title").ok()?;
    let is_command = event.ctrl_key() || event.meta_key();
    match event.key().to_lowercase().as_str() {
        "k" if is_command => app
            .dialog
            .set(Some(Dialog::Palette(at.map_or(cells.len(), |at| at + 1)))),
        "z" if is_command && event.shift_key() => editor.redo(),
        "z" if is_command => editor.undo(),
        "y" if is_command => editor.redo(),
        "s" if is_command => exports::notebook(editor.engine),
        "?" if !browser::is_typing(event) => app.dialog.set(Some(Dialog::Shortcuts)),
        "escape" => {
            browser::focus_within(&*browser::cell_element(&id?)?, ".cell-title");
            app.editing.set(String::new());
        }
        "d" if is_command && on_title => editor.duplicate(&id?),
        "delete" if on_title => {
            if let Some(next) = cells.get(at? + 1).or(cells.get(at?.wrapping_sub(1))) {
                browser::reveal(next);
            }
            editor.delete(&id?);
        }
        key @ ("arrowup" | "arrowdown") if on_title => {
            let to = if key == "arrowup" {
                at?.checked_sub(1)?
            } else {
                at? + 1
            };
            if event.alt_key() {
                editor.move_to(&id?, to)
            } else {
                browser::focus_within(&*browser::cell_element(cells.get(to)?)?, ".cell-title")?
            }
        }
        _ => return None,
    }
    Some(())
}

/// While an input method composes, its keys are its own. Escape ends the composition, and must not
/// close a dialog too.
fn leave_keys_to_input_methods() {
    /// What Safari gives for the key that has just ended a composition.
    const COMPOSING: u32 = 229;
    let options = EventListenerOptions {
        phase: EventListenerPhase::Capture,
        passive: false,
    };
    let shield = |event: &web_sys::Event| {
        let Some(key) = event
            .dyn_ref::<KeyboardEvent>()
            .filter(|key| key.is_composing() || key.key_code() == COMPOSING)
        else {
            return;
        };
        event.stop_propagation();
        if key.key() == "Escape" || key.code() == "Escape" {
            event.prevent_default();
        }
    };
    EventListener::new_with_options(&gloo::utils::window(), "keydown", options, shield).forget();
}

pub fn listen(editor: Editor) {
    leave_keys_to_input_methods();
    browser::on_window("keydown", move |event| {
        // A browser's autofill sends this event without a key.
        if event
            .dyn_ref()
            .and_then(|event| untrack(|| handle(editor, event)))
            .is_some()
        {
            event.prevent_default();
        }
    });
    browser::on_window("focusout", move |_| {
        editor.app.history.write_untracked().end_gesture()
    });
}
