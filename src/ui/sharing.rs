//! What is asked before an app or a workbook is downloaded.

use super::form::Tick;
use super::modal::close_dialog;
use super::sheet::Sheet;
use crate::engine::Engine;
use crate::exports;
use leptos::prelude::*;
use notebook::protocol::{Answer, Question};
use notebook::result::Status;
use web_sys::MouseEvent;

#[component]
pub fn AppDialog() -> impl IntoView {
    let engine = expect_context::<Engine>();
    let (is_trimmed, contents) = (RwSignal::new(true), RwSignal::new(None));
    Effect::new(move || {
        let asked = is_trimmed.get();
        contents.set(None);
        leptos::task::spawn_local(async move {
            engine.up_to_date(None).await;
            let outcome = engine
                .ask(Question::AppContents { is_trimmed: asked })
                .await;
            if is_trimmed.try_get_untracked() == Some(asked) {
                contents.set(Some(outcome.map(|answered| answered.answer)));
            }
        });
    });
    let inside = move || match contents.get() {
        Some(Ok(Answer::AppContents { data, .. })) => {
            let lines = data.into_iter().map(|line| view! { <li>{line}</li> });
            view! { <ul class="inside">{lines.collect_view()}</ul> }.into_any()
        }
        Some(Err(problem)) => view! { <p class="problem">{problem.message}</p> }.into_any(),
        _ => view! { <p class="quiet">"Working out what it needs…"</p> }.into_any(),
    };
    let download = move |event: MouseEvent| {
        if let Some(Ok(Answer::AppContents { assets, .. })) = contents.get_untracked() {
            exports::app(engine, is_trimmed.get_untracked(), assets);
        }
        close_dialog(&event);
    };
    let about = "The readers’ view as one HTML file, with its controls working. It opens in a \
                 browser, with no server, no network and no account.";
    view! {
        <Sheet title="App in one file">
            <p>{about}</p>
            <div>
                <strong>"Whoever has the file can read all of this"</strong>
                {inside}
                <p class="quiet">"It also names each step, with its settings and its notes."</p>
            </div>
            <Tick
                label="Leave out the rows and columns that no shown result needs"
                is_on=is_trimmed.into()
                change=move |is_on| is_trimmed.set(is_on)
            />
            <div class="row">
                <button
                    class="primary"
                    disabled=move || !matches!(*contents.read(), Some(Ok(_)))
                    on:click=download
                >
                    "Download the app"
                </button>
            </div>
        </Sheet>
    }
}

/// The tables that readers see are ticked at first.
#[component]
pub fn WorkbookDialog() -> impl IntoView {
    let engine = expect_context::<Engine>();
    let (notebook, mut tables) = (engine.app.notebook.get_untracked(), vec![]);
    let tiles = notebook.tiles();
    for (at, cell) in notebook.cells.iter().enumerate() {
        let is_sound = matches!(
            untrack(|| engine.app.status(&cell.id)),
            Status::Ok | Status::Running
        );
        if cell.gives_table() && !cell.off && cell.control().is_none() && is_sound {
            let is_shown = tiles.iter().any(|tile| tile.at == at);
            tables.push((cell.id.clone(), cell.heading(), RwSignal::new(is_shown)));
        }
    }
    let tick = |(_, heading, is_on): &(String, String, RwSignal<bool>)| {
        let is_on = *is_on;
        view! { <Tick label=heading.clone() is_on=is_on.into() change=move |on| is_on.set(on) /> }
    };
    let ticks = tables.iter().map(tick).collect_view();
    let download = move |event: MouseEvent| {
        let chosen = tables.iter().filter(|(.., is_on)| is_on.get_untracked());
        exports::workbook(engine, chosen.map(|(id, ..)| id.clone()).collect());
        close_dialog(&event);
    };
    view! {
        <Sheet title="Tables as one workbook">
            <p>"Each table that is ticked gets a sheet, with all its rows."</p>
            <div class="ticks">{ticks}</div>
            <div class="row">
                <button class="primary" on:click=download>
                    "Download the workbook"
                </button>
            </div>
        </Sheet>
    }
}
