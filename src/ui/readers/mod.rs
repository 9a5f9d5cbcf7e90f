//! The view for readers: controls, then results and text in rows and columns, then the method.

mod arranging;
mod supposing;
mod tile;

use super::banners::Banners;
use super::control::ControlBox;
use super::this_cell::ThisCell;
use super::top_bar::ThemeButton;
use crate::editing::Editor;
use crate::state::Dialog;
use arranging::Others;
use leptos::prelude::*;
use notebook::Notebook;
use notebook::steps::or;
use tile::{TileView, Warnings};

fn ids(notebook: &Notebook, positions: impl IntoIterator<Item = usize>) -> Vec<String> {
    positions
        .into_iter()
        .map(|at| notebook.cells[at].id.clone())
        .collect()
}

#[component]
pub fn ReadersView() -> impl IntoView {
    let app = expect_context::<Editor>().app;
    let is_arranging = RwSignal::new(false);
    let layout = Memo::new(move |_| app.notebook.read().tiles());
    let tiles = move || {
        ids(
            &app.notebook.read(),
            layout.read().iter().map(|tile| tile.at),
        )
    };
    let controls = Memo::new(move |_| {
        app.notebook
            .with(|notebook| ids(notebook, notebook.shown_controls()))
    });
    let method = Memo::new(move |_| {
        let results = app.results_in_order();
        notebook::html::method(&app.notebook.read().method(&|at| results[at].as_deref()))
    });
    view! {
        <main class="readers" class:arranging=is_arranging>
            <div class="row tools">
                <Show when=move || !app.is_standalone fallback=ThemeButton>
                    <button
                        aria-pressed=move || is_arranging.get().to_string()
                        on:click=move |_| is_arranging.update(|is_on| *is_on = !*is_on)
                    >
                        "Arrange"
                    </button>
                    <button class="primary" on:click=move |_| app.dialog.set(Some(Dialog::App))>
                        "Send as an app"
                    </button>
                </Show>
            </div>
            <h1>{move || or(&app.notebook.read().title, "Untitled").to_owned()}</h1>
            <Banners />
            <div class="controls">
                <For each=move || controls.get() key=String::clone let:id>
                    <OneControl id />
                </For>
            </div>
            <div class="tiles">
                <For each=tiles key=String::clone let:id>
                    <TileView id layout is_arranging />
                </For>
            </div>
            <Show when=move || is_arranging.get()>
                <Others />
            </Show>
            <details class="method" inner_html=move || method.get()></details>
            <footer>"Made with Quern"</footer>
        </main>
    }
}

#[component]
fn OneControl(id: String) -> impl IntoView {
    let this = ThisCell::new(expect_context::<Editor>(), id);
    provide_context(this);
    view! {
        <div data-cell=this.id() data-status=move || this.status.get().name()>
            <ControlBox />
            <Warnings />
        </div>
    }
}
