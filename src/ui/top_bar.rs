//! The bar above an open notebook.

use super::icons::{Icon, IconButton, Picture};
use super::menu::open_menu;
use crate::editing::Editor;
use crate::state::{App, Choice, Dialog};
use crate::{backup, browser, exports};
use client::Saved;
use leptos::prelude::*;

#[component]
pub fn TopBar() -> impl IntoView {
    let editor = expect_context::<Editor>();
    let app = editor.app;
    let retitle = move |event| {
        editor.edit("title", |notebook| {
            notebook.title = event_target_value(&event)
        })
    };
    let cannot_undo = move || !app.history.read().can_undo();
    let cannot_redo = move || !app.history.read().can_redo();
    let show_shortcuts = move |_| app.dialog.set(Some(Dialog::Shortcuts));
    view! {
        <header class="top">
            <a class="brand" href="#" aria-label="Quern: all notebooks" title="All notebooks">
                <img src="icon.svg" alt="" />
                <span>"Quern"</span>
            </a>
            <input
                class="notebook-title"
                aria-label="Notebook title"
                placeholder="Untitled"
                prop:value=move || app.notebook.read().title.clone()
                on:input=retitle
            />
            <SavedState />
            <IconButton
                picture=Picture::Undo
                label="Undo"
                disabled=cannot_undo
                action=move |_| editor.undo()
            />
            <IconButton
                picture=Picture::Redo
                label="Redo"
                disabled=cannot_redo
                action=move |_| editor.redo()
            />
            <span class="wide-only">
                <IconButton
                    picture=Picture::Help
                    label="Keyboard shortcuts"
                    action=show_shortcuts
                />
                <ThemeButton />
            </span>
            <ViewButton />
            <DownloadButton />
        </header>
    }
}

#[component]
fn SavedState() -> impl IntoView {
    let saved = expect_context::<App>().saved;
    let text = move || match saved.get() {
        Saved::Yes => "Saved in this browser",
        Saved::Underway => "Saving…",
        Saved::No(_) => "Not saved",
    };
    view! {
        <span class="saved" class:unsaved=move || matches!(saved.get(), Saved::No(_))>
            {text}
        </span>
    }
}

#[component]
fn ViewButton() -> impl IntoView {
    let app = expect_context::<App>();
    let label = move || {
        if app.is_reading.get() {
            "Edit"
        } else {
            "Readers’ view"
        }
    };
    let picture = move || {
        if app.is_reading.get() {
            Picture::Pencil
        } else {
            Picture::Eye
        }
    };
    view! {
        <button aria-label=label on:click=move |_| app.set_reading(!app.is_reading.get_untracked())>
            {move || view! { <Icon picture=picture() /> }}
            <span class="wide-only">{label}</span>
        </button>
    }
}

#[component]
fn DownloadButton() -> impl IntoView {
    let editor = expect_context::<Editor>();
    let engine = editor.engine;
    let open = move |event| {
        let choices = vec![
            Choice::new("App in one file…", move || {
                engine.app.dialog.set(Some(Dialog::App))
            }),
            Choice::new("Report (HTML)", move || exports::report(engine)),
            Choice::new("Tables as one workbook…", move || {
                engine.app.dialog.set(Some(Dialog::Workbook))
            }),
            Choice::Divider,
            Choice::new("Notebook alone", move || exports::notebook(engine)),
            Choice::new("Notebook with its data", move || exports::bundle(engine)),
            Choice::new("All notebooks, as a backup", move || {
                backup::download(editor)
            }),
            Choice::Divider,
            Choice::new("Python: pandas or PySpark…", move || {
                engine.app.dialog.set(Some(Dialog::Export))
            }),
        ];
        open_menu(engine.app, &event, "Download", choices);
    };
    view! {
        <button aria-haspopup="menu" aria-label="Download" on:click=open>
            <Icon picture=Picture::Download />
            <span class="wide-only">"Download"</span>
        </button>
    }
}

#[component]
pub fn ThemeButton() -> impl IntoView {
    let is_dark = expect_context::<App>().is_dark;
    let switch = move |_| {
        is_dark.update(|is_dark| *is_dark = !*is_dark);
        browser::remember(
            "theme",
            Some(if is_dark.get_untracked() {
                "dark"
            } else {
                "light"
            }),
        );
    };
    view! {
        <IconButton picture=Picture::Theme label="Switch between light and dark" action=switch />
    }
}
