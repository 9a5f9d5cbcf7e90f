//! The notebooks that are stored in this browser.

use super::icons::{IconButton, Picture};
use super::menu::open_menu;
use crate::backup;
use crate::editing::Editor;
use crate::state::{App, Choice};
use crate::storage::{self, Record, failed};
use gloo::utils::window;
use leptos::prelude::*;
use notebook::format::{bytes, counted};
use notebook::{Notebook, Result};

fn age(modified: f64) -> String {
    let minutes = (js_sys::Date::now() - modified) / 60_000.0;
    let units = [(1440.0, "day"), (60.0, "hour"), (1.0, "minute")];
    units
        .into_iter()
        .find(|(size, _)| minutes >= *size)
        .map_or("just now".into(), |(size, unit)| {
            counted((minutes / size) as usize, unit) + " ago"
        })
}

fn size(record: &Record) -> f64 {
    record.files.iter().map(|(_, size)| size).sum::<f64>() + record.text.len() as f64
}

/// Saves a stored notebook under another title: in place, or as a copy.
async fn retitle(id: String, title: String, as_copy: bool) -> Result<()> {
    let Some((record, files)) = storage::load(&id).await.map_err(failed)? else {
        return Ok(());
    };
    let text = Notebook {
        title: title.clone(),
        ..Notebook::from_json(&record.text)?
    }
    .to_json();
    let (id, revision) = if as_copy {
        (storage::new_id(), 1)
    } else {
        (id, record.revision + 1)
    };
    let record = Record {
        id,
        title,
        text,
        revision,
        modified: js_sys::Date::now(),
        ..record
    };
    let copies = if as_copy { &files[..] } else { &[] };
    if !storage::put(&record, copies, &[]).await.map_err(failed)? {
        notebook::refuse!("Another tab has just changed that notebook. Try again.");
    }
    Ok(())
}

/// Makes a change in storage, and lists what is there afterwards.
fn relist(
    app: App,
    records: RwSignal<Vec<Record>>,
    change: impl Future<Output = Result<()>> + 'static,
) {
    app.attempt(async move {
        let outcome = change.await;
        records.try_set(storage::list().await.unwrap_or_default());
        outcome
    });
}

/// Each owns what it needs, since the list may be drawn again while the menu is open.
fn choices(app: App, records: RwSignal<Vec<Record>>, record: &Record) -> Vec<Choice> {
    let choice = |label: &str, act: fn(App, RwSignal<Vec<Record>>, Record)| {
        let record = record.clone();
        Choice::new(label, move || act(app, records, record.clone()))
    };
    vec![
        choice("Rename", rename),
        choice("Duplicate", duplicate),
        choice("Delete", delete),
    ]
}

fn rename(app: App, records: RwSignal<Vec<Record>>, Record { id, title, .. }: Record) {
    if let Ok(Some(title)) = window().prompt_with_message_and_default("New name", &title) {
        relist(app, records, retitle(id, title, false));
    }
}

fn duplicate(app: App, records: RwSignal<Vec<Record>>, Record { id, title, .. }: Record) {
    relist(app, records, retitle(id, title + " (copy)", true));
}

fn delete(app: App, records: RwSignal<Vec<Record>>, Record { id, title, .. }: Record) {
    let question = format!(
        "Delete “{title}” and its copy of the data from this browser? This cannot be undone."
    );
    if window().confirm_with_message(&question).unwrap_or(false) {
        relist(app, records, async move {
            storage::delete(&id).await.map_err(failed)
        });
    }
}

#[component]
pub fn Shelf() -> impl IntoView {
    let records = RwSignal::new(vec![]);
    let editor = expect_context::<Editor>();
    Effect::new(move || {
        editor.app.restored.track();
        relist(editor.app, records, async { Ok(()) });
    });
    move || {
        let all = Some(records.get()).filter(|all| !all.is_empty())?;
        let used = format!("{} used in this browser", bytes(all.iter().map(size).sum()));
        let rows = all
            .into_iter()
            .map(|record| view! { <Stored record records /> })
            .collect_view();
        Some(view! {
            <h2>"Your notebooks" <small>{used}</small></h2>
            <ul class="shelf">{rows}</ul>
            <p class="backup">
                <button class="link" on:click=move |_| backup::download(editor)>
                    "Download all notebooks"
                </button>
                <span class="quiet">"To restore them, drop that file on this page."</span>
            </p>
        })
    }
}

#[component]
fn Stored(record: Record, records: RwSignal<Vec<Record>>) -> impl IntoView {
    let app = expect_context::<App>();
    let own = record.clone();
    let menu = move |event| open_menu(app, &event, "Notebook", choices(app, records, &own));
    let shown = notebook::steps::or(&record.title, "Untitled").to_owned();
    let about = format!("{} · {}", age(record.modified), bytes(size(&record)));
    view! {
        <li>
            <a href=format!("#{}", record.id)>{shown.clone()}</a>
            <span class="quiet">{about}</span>
            <IconButton picture=Picture::More label=format!("Actions for {shown}") action=menu />
        </li>
    }
}
