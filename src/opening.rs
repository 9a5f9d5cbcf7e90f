//! Getting notebooks and files into the page: dropped, picked, pasted, from storage or from the examples.

mod intake;

pub use intake::{listed, supply, take};

use crate::state::{Saved, app};
use crate::{browser, client, saving, storage};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::window;
use leptos::prelude::*;
use leptos::task::spawn_local;
use notebook::schema::unused_name;
use notebook::{Notebook, Result};
use std::collections::HashMap;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, ClipboardEvent, DragEvent};

pub type Files = Vec<(String, Blob)>;

/// Runs something that may fail, and shows why if it does.
pub fn attempt(work: impl Future<Output = Result<()>> + 'static) {
    spawn_local(async { work.await.unwrap_or_else(|problem| app().complain(problem)) });
}

pub fn listen() {
    let on = |name: &'static str, handle: fn(&web_sys::Event)| {
        EventListener::new_with_options(&window(), name, EventListenerOptions::enable_prevent_default(), handle)
            .forget()
    };
    on("dragover", |event| {
        event.prevent_default();
        let has_files = event
            .unchecked_ref::<DragEvent>()
            .data_transfer()
            .is_some_and(|data| data.types().includes(&"Files".into(), 0));
        _ = gloo::utils::body().class_list().toggle_with_force("dropping", has_files);
    });
    on("dragleave", |_| _ = gloo::utils::body().class_list().remove_1("dropping"));
    on("drop", |event| {
        event.prevent_default();
        _ = gloo::utils::body().class_list().remove_1("dropping");
        attempt(take(listed(event.unchecked_ref::<DragEvent>().data_transfer().and_then(|data| data.files()))));
    });
    on("paste", |event| {
        let Some(data) =
            event.unchecked_ref::<ClipboardEvent>().clipboard_data().filter(|_| !browser::is_typing(event))
        else {
            return;
        };
        // A spreadsheet copies both its text and a picture of it.
        let text = data.get_data("text/plain").ok().filter(|text| text.trim().contains('\n'));
        let name =
            unused_name("pasted", |stem| app().files.with_value(|files| files.contains_key(&format!("{stem}.csv"))));
        attempt(take(
            text.map_or_else(
                || listed(data.files()),
                |text| vec![(format!("{name}.csv"), browser::blob(&text.into()))],
            ),
        ));
    });
    on("hashchange", |_| attempt(follow_address()));
    on("pagehide", |_| client::forget_working());
    on("beforeunload", |event| {
        if matches!(app().saved.get_untracked(), Saved::No(_)) {
            event.prevent_default();
        }
    });
    attempt(follow_address());
}

pub fn show_address(id: &str, replace: bool) {
    let (history, address) = (gloo::utils::history(), format!("#{id}"));
    _ = if replace {
        history.replace_state_with_url(&JsValue::NULL, "", Some(&address))
    } else {
        history.push_state_with_url(&JsValue::NULL, "", Some(&address))
    };
    app().id.set(id.into());
}

/// False if the user would rather stay with a notebook that could not be saved.
async fn may_leave() -> bool {
    saving::settled().await;
    app().saved.get_untracked() == Saved::Yes
        || window()
            .confirm_with_message("This notebook is not fully saved in the browser. Leave it anyway?")
            .unwrap_or(false)
}

async fn follow_address() -> Result<()> {
    let id = window().location().hash().unwrap_or_default().trim_start_matches('#').to_owned();
    let current = app().id.get_untracked();
    if id == current {
        return Ok(());
    }
    if !may_leave().await {
        show_address(&current, true);
        return Ok(());
    }
    let stored = if id.is_empty() { Ok(None) } else { storage::load(&id).await };
    let found = stored
        .ok()
        .flatten()
        .map(|(record, files)| Notebook::from_json(&record.text).map(|notebook| (notebook, files, record.revision)));
    if let Some(Ok((notebook, files, revision))) = found {
        show(&id, notebook, files.clone());
        saving::begin(revision, files.into_iter().collect());
        return Ok(());
    }
    show("", Notebook::new(""), vec![]);
    saving::begin(0, HashMap::new());
    show_address("", true);
    match found {
        Some(refusal) => refusal.map(drop),
        None if id.is_empty() => Ok(()),
        None => notebook::refuse!(
            "That notebook is not in this browser's storage. A link does not carry a notebook: download it, and drop it here."
        ),
    }
}

fn show(id: &str, notebook: Notebook, files: Files) {
    let (app, had_notebook) = (app(), !app().id.get_untracked().is_empty());
    client::forget_working();
    app.files.set_value(files.iter().cloned().collect());
    if had_notebook {
        client::restart()
    } else {
        files.iter().for_each(|(name, file)| client::add_file(name, file))
    }
    app.pending.set(notebook.cells.iter().map(|cell| cell.id.clone()).collect());
    app.notebook.set(notebook);
    app.id.set(id.into());
    app.opened.update(|count| *count += 1);
    app.stopped.set_value(vec![]);
    [app.results, app.last_good].iter().for_each(|results| results.set(HashMap::new()));
    app.history.set(Default::default());
    app.editing.set(String::new());
    app.notice.set(None);
    client::hold_tab_killer();
    client::run_now();
    window().scroll_to_with_x_and_y(0.0, 0.0);
}

/// Opens a notebook as a new one in storage.
pub async fn create(notebook: Notebook, files: Files) -> Result<()> {
    if may_leave().await {
        let id = storage::new_id();
        show(&id, notebook, files);
        show_address(&id, false);
        saving::begin(0, HashMap::new());
        saving::save();
    }
    Ok(())
}

pub async fn example(path: &str, with_data: bool) -> Result<()> {
    let notebook =
        Notebook::from_json(&browser::text_of(&browser::fetch(&format!("examples/{path}.quern.json")).await?).await?)?;
    let mut files = vec![];
    for name in notebook.files().into_iter().filter(|_| with_data) {
        files.push((name.clone(), browser::fetch(&format!("examples/data/{name}")).await?));
    }
    create(notebook, files).await
}
