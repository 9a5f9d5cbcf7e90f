//! What reaches the page as a whole: drops, pastes, and changes of address.

use crate::browser::{self, Files, listed, on_window};
use crate::editing::Editor;
use crate::state::App;
use crate::{intake, opening, originals};
use client::Saved;
use leptos::prelude::*;
use notebook::schema::unused_name;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, DragEvent, Event};

fn dragged(event: &Event) -> Option<DataTransfer> {
    event.unchecked_ref::<DragEvent>().data_transfer()
}

fn show_dropping(is_dropping: bool) {
    _ = gloo::utils::body()
        .class_list()
        .toggle_with_force("dropping", is_dropping);
}

/// A spreadsheet copies both its text and a picture of it, and the text is what is wanted.
fn pasted(app: App, data: &DataTransfer) -> Files {
    let Some(text) = data
        .get_data("text/plain")
        .ok()
        .filter(|text| text.trim().contains('\n'))
    else {
        return listed(data.files());
    };
    let stem = unused_name("pasted", |stem| {
        app.files.read_value().contains_key(&format!("{stem}.csv"))
    });
    vec![(format!("{stem}.csv"), browser::blob(&text.into()))]
}

pub fn listen(editor: Editor) {
    let app = editor.app;
    on_window("dragover", |event| {
        event.prevent_default();
        show_dropping(dragged(event).is_some_and(|data| data.types().includes(&"Files".into(), 0)));
    });
    on_window("dragleave", |_| show_dropping(false));
    on_window("drop", move |event| {
        event.prevent_default();
        show_dropping(false);
        intake::take(editor, listed(dragged(event).and_then(|data| data.files())));
    });
    on_window("paste", move |event| {
        if let Some(data) = event.unchecked_ref::<ClipboardEvent>().clipboard_data()
            && !browser::is_typing(event)
        {
            intake::take(editor, pasted(app, &data));
        }
    });
    on_window("hashchange", move |_| {
        app.attempt(opening::follow_address(editor))
    });
    on_window("focus", move |_| {
        leptos::task::spawn_local(originals::look_for_changes(app))
    });
    on_window("pagehide", move |_| editor.engine.note_working(None));
    on_window("beforeunload", move |event| {
        if app.saved.get_untracked() != Saved::Yes {
            event.prevent_default();
        }
    });
    app.attempt(opening::follow_address(editor));
}
