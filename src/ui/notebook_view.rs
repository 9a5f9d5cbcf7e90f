//! An open notebook: the top bar and the column of cells.

use super::widgets::{Icon, choice, divider, file_picker, icon, icon_button, open_menu};
use crate::opening::{self, attempt};
use crate::state::{Dialog, Saved, app};
use crate::{browser, editing, exports};
use leptos::prelude::*;

/// Cells drawn in one go while a notebook opens, so that a long one never blocks the page. The frame comes first and
/// by itself, since the browser compiles each view's code as it is first drawn.
const BATCH: usize = 3;

pub fn view() -> impl IntoView {
    let (app, drawn) = (app(), RwSignal::new(0));
    let ids = Memo::new(move |_| {
        app.notebook
            .with(|notebook| notebook.cells.iter().take(drawn.get()).map(|cell| cell.id.clone()).collect::<Vec<_>>())
    });
    Effect::new(move || {
        let so_far = drawn.get();
        let all = app.notebook.with_untracked(|notebook| notebook.cells.len());
        if so_far < usize::MAX {
            browser::soon(move || _ = drawn.try_set(if so_far < all { so_far + BATCH } else { usize::MAX }));
        }
    });
    let add_at_end =
        move |_| app.dialog.set(Some(Dialog::Palette(app.notebook.with_untracked(|notebook| notebook.cells.len()))));
    let is_empty = Memo::new(move |_| app.notebook.with(|notebook| notebook.cells.is_empty()));
    let empty = move || {
        let invitation =
            view! { {icon(Icon::Upload)} <strong>"Drop a data file here, or " <u>"choose one"</u></strong> };
        is_empty
            .get()
            .then(|| file_picker("drop-zone", invitation.into_any(), true, |files| attempt(opening::take(files))))
    };
    view! {
        {top_bar()}
        <div class="workspace">
            {super::outline::view(ids)}
            <main class="cells" aria-busy=move || (drawn.get() < usize::MAX).to_string()>
                <h1 class="unseen">{move || app.notebook.with(|notebook| notebook::steps::or(&notebook.title, "Untitled").to_owned())}</h1>
                {storage_warning}
                {empty}
                <For each=move || ids.get() key=String::clone children=super::cell::view />
                <div class="row ending">
                    <button class="primary" on:click=add_at_end>{icon(Icon::Add)} "Add a step"</button>
                    {file_picker("button", view! { {icon(Icon::Upload)} "Add a file" }.into_any(), true, |files| attempt(opening::take(files)))}
                </div>
            </main>
        </div>
    }
}

fn storage_warning() -> impl IntoView {
    let Saved::No(reason) = app().saved.get() else { return None };
    Some(view! {
        <div class="banner" role="alert">
            {icon(Icon::Warning)}
            <span>{reason} ", so this notebook is not fully saved. You can keep working; download it to keep it."</span>
            <button on:click=|_| exports::bundle()>"Download with data"</button>
        </div>
    })
}

fn top_bar() -> impl IntoView {
    let app = app();
    let saved = move || match app.saved.get() {
        Saved::Yes => "Saved in this browser",
        Saved::Underway => "Saving…",
        Saved::No(_) => "Not saved",
    };
    let export = move |event| {
        let choices = vec![
            choice("Report (HTML)", exports::report),
            divider(),
            choice("Notebook alone", exports::notebook),
            choice("Notebook with its data", exports::bundle),
            divider(),
            choice("Export to PySpark…", move || app.dialog.set(Some(Dialog::Spark))),
        ];
        open_menu(&event, "Download", choices);
    };
    let travel = move |picture: Icon, label: &'static str, forward: bool| {
        let is_possible =
            move || app.history.with(|history| if forward { history.can_redo() } else { history.can_undo() });
        view! { <button class="icon-button" title=label aria-label=label disabled=move || !is_possible() on:click=move |_| editing::travel(forward)>{icon(picture)}</button> }
    };
    view! {
        <header class="top">
            <a class="brand" href="#" aria-label="Quern: all notebooks" title="All notebooks"><img src="icon.svg" alt="" /><span>"Quern"</span></a>
            <input
                class="notebook-title"
                aria-label="Notebook title"
                placeholder="Untitled"
                prop:value=move || app.notebook.with(|notebook| notebook.title.clone())
                on:input=|event| editing::edit("title", |notebook| notebook.title = event_target_value(&event))
            />
            <span class="saved" class:unsaved=move || matches!(app.saved.get(), Saved::No(_))>{saved}</span>
            {travel(Icon::Undo, "Undo", false)}
            {travel(Icon::Redo, "Redo", true)}
            <span class="wide-only">{icon_button(Icon::Help, "Keyboard shortcuts", move |_| app.dialog.set(Some(Dialog::Shortcuts)))} {super::theme_button()}</span>
            <button aria-haspopup="menu" aria-label="Download" on:click=export>{icon(Icon::Download)} <span class="wide-only">"Download"</span></button>
        </header>
    }
}
