//! What stands above a notebook when its work or its data is at risk.

use super::icons::{Icon, IconButton, Picture};
use super::widgets::FilePicker;
use crate::editing::Editor;
use crate::engine::Engine;
use crate::state::Staleness;
use crate::{backup, exports};
use client::Saved;
use leptos::prelude::*;

const MAY_BE_CLEARED: &str = "This browser may clear saved notebooks by itself: Safari does so \
     after a week without a visit, and others when the disk is full.";

#[component]
pub fn Banners() -> impl IntoView {
    let app = expect_context::<Editor>().app;
    let stale = move || {
        let each = app.stale_files.get().into_iter();
        each.map(|(name, why)| view! { <StaleFile name why /> })
            .collect_view()
    };
    view! {
        <StorageWarning />
        {stale}
        <Show when=move || app.may_be_cleared.get()>
            <BackupOffer />
        </Show>
    }
}

#[component]
fn StorageWarning() -> impl IntoView {
    let engine = expect_context::<Engine>();
    move || {
        let Saved::No(reason) = engine.app.saved.get() else {
            return None;
        };
        let text = format!(
            "{reason}, so this notebook is not fully saved. You can keep working; download it to \
             keep it."
        );
        Some(view! {
            <div class="banner" role="alert">
                <Icon picture=Picture::Warning />
                <span>{text}</span>
                <button on:click=move |_| exports::bundle(engine)>"Download with data"</button>
            </div>
        })
    }
}

#[component]
fn StaleFile(name: String, why: Staleness) -> impl IntoView {
    let editor = expect_context::<Editor>();
    let text = match why {
        Staleness::ChangedOnDisk => format!(
            "“{name}” has changed on disk. These results are from the copy that Quern made before."
        ),
        Staleness::NotStored => format!(
            "The newer “{name}” could not be saved in this browser. These results are from the \
             earlier one."
        ),
    };
    let name = StoredValue::new(name);
    let take = move |files| editor.read_again(name.get_value(), files);
    let dismiss = move |_| _ = editor.app.stale_files.write().remove(&name.get_value());
    view! {
        <div class="banner" role="alert">
            <Icon picture=Picture::Warning />
            <span>{text}</span>
            <FilePicker class="button" take>"Read it again"</FilePicker>
            <IconButton picture=Picture::Close label="Keep the copy" action=dismiss />
        </div>
    }
}

#[component]
fn BackupOffer() -> impl IntoView {
    let editor = expect_context::<Editor>();
    let dismiss = move |_| editor.app.may_be_cleared.set(false);
    view! {
        <aside class="banner calm" aria-label="Backup">
            <Icon picture=Picture::Information />
            <span>{MAY_BE_CLEARED}</span>
            <button on:click=move |_| backup::download(editor)>"Download all notebooks"</button>
            <IconButton picture=Picture::Close label="Got it" action=dismiss />
        </aside>
    }
}
