//! One cell: its title, its form and its result.

use super::cell_header::CellHeader;
use super::cell_state::{CellProblem, Running};
use super::control::ControlBox;
use super::form::Form;
use super::icons::{IconButton, Picture};
use super::notes::Notes;
use super::result::ResultView;
use super::this_cell::ThisCell;
use crate::editing::Editor;
use crate::state::Dialog;
use leptos::prelude::*;
use notebook::result::Status;
use notebook::steps::{or, spec};

#[component]
pub fn CellView(id: String) -> impl IntoView {
    let this = ThisCell::new(expect_context::<Editor>(), id);
    provide_context(this);
    let is_open = Memo::new(move |_| this.is_open());
    let step = Memo::new(move |_| this.cell.read().step.clone());
    let is_text = move || *step.read() == "text";
    let insert = move |_| {
        this.editor
            .app
            .dialog
            .set(this.position().map(Dialog::Palette))
    };
    let form = move || {
        spec(&step.read())
            .filter(|_| is_open.get())
            .map(|spec| view! { <Form spec /> })
    };
    view! {
        <div class="gap">
            <IconButton picture=Picture::Add label="Insert a step here" action=insert />
        </div>
        <section
            class="cell"
            class:text=is_text
            class:open=is_open
            class:off=move || this.cell.read().off
            data-cell=this.id()
            data-status=move || this.status.get().name()
        >
            <CellHeader />
            {form}
            <Show when=is_text fallback=Outcome>
                <Prose />
            </Show>
        </section>
    }
}

#[component]
fn Outcome() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let is_a_control = this.cell.read().is_a_control();
    view! {
        <Show when=move || this.status.get() == Status::Running>
            <Running />
        </Show>
        <CellProblem />
        <Show when=move || is_a_control fallback=ResultView>
            <div class="result">
                <ControlBox />
                <Notes />
            </div>
        </Show>
    }
}

#[component]
fn Prose() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let html = move || {
        let cell = this.cell.read();
        let hint = if this.is_open() {
            "*What you write shows here.*"
        } else {
            "*Double-click to write.*"
        };
        this.editor.app.prose(or(cell.text(), hint))
    };
    view! {
        <div
            class="prose"
            inner_html=html
            on:dblclick=move |_| this.editor.app.editing.set(this.id())
        ></div>
    }
}
