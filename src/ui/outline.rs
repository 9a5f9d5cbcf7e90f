//! The list of cells beside a notebook, which follows the reader.

use super::this_cell::ThisCell;
use crate::browser;
use crate::editing::Editor;
use crate::state::Shared;
use leptos::prelude::*;
use leptos::{ev, html};
use notebook::result::Status;
use web_sys::{DragEvent, HtmlElement};

/// The cell that lies this far down the window is the one being read.
const READING_LINE: f32 = 110.0;
/// The type of the data that a dragged entry carries.
const CELL_ID: &str = "text/x-quern-cell";

fn cell_being_read() -> Option<String> {
    let middle = gloo::utils::document_element().client_width() as f32 / 2.0;
    let element = gloo::utils::document().element_from_point(middle, READING_LINE)?;
    element
        .closest("[data-cell]")
        .ok()??
        .get_attribute("data-cell")
}

/// Scrolls the outline alone: scrolling the entry into view would also interrupt the page's own
/// scrolling.
fn keep_in_sight(entry: &HtmlElement) {
    const MARGIN: i32 = 80;
    let Some(outline) = entry.offset_parent() else {
        return;
    };
    let top = entry.offset_top();
    outline.set_scroll_top(
        outline
            .scroll_top()
            .max(top + MARGIN - outline.client_height())
            .min(top - MARGIN),
    );
}

/// The class that gives an entry its mark.
fn mark(this: ThisCell) -> &'static str {
    let cell = this.cell.read();
    if !cell.gives_table() {
        let text = cell.settings.get("text").and_then(|text| text.as_str());
        return if text.is_some_and(|text| text.starts_with('#')) {
            "heading"
        } else {
            "words"
        };
    }
    // A cell that only asks for a setting or a file is shown as waiting, not as broken.
    let asks = |result: &Shared| {
        result
            .problem
            .as_ref()
            .is_some_and(|problem| problem.cause.is_request())
    };
    match this.status.get() {
        Status::Error
            if this
                .editor
                .app
                .results
                .read()
                .get(&cell.id)
                .is_some_and(asks) =>
        {
            Status::Blocked.name()
        }
        status => status.name(),
    }
}

#[component]
pub fn Outline(ids: Memo<Vec<String>>) -> impl IntoView {
    let current = RwSignal::new(String::new());
    let listener = window_event_listener(ev::scroll, move |_| {
        if let Some(id) = cell_being_read() {
            current.set(id);
        }
    });
    on_cleanup(move || listener.remove());
    view! {
        <nav class="outline" aria-label="Outline">
            <ol>
                <For each=move || ids.get() key=String::clone let:id>
                    <Entry id current />
                </For>
            </ol>
        </nav>
    }
}

#[component]
fn Entry(id: String, current: RwSignal<String>) -> impl IntoView {
    let this = ThisCell::new(expect_context::<Editor>(), id);
    let is_current = Memo::new(move |_| *current.read() == this.id());
    let node = NodeRef::<html::Li>::new();
    Effect::new(move || {
        if let Some(entry) = node.get()
            && is_current.get()
        {
            keep_in_sight(&entry);
        }
    });
    let lift = move |event: DragEvent| {
        if let Some(data) = event.data_transfer() {
            _ = data.set_data(CELL_ID, &this.id());
        }
    };
    let land = move |event: DragEvent| {
        let moved = event
            .data_transfer()
            .and_then(|data| data.get_data(CELL_ID).ok())
            .unwrap_or_default();
        if let Some(to) = this.position()
            && !moved.is_empty()
        {
            this.editor.move_to(&moved, to);
        }
    };
    let class = move || {
        format!(
            "{} {}",
            mark(this),
            if this.cell.read().off { "off" } else { "" }
        )
    };
    let heading = move || this.cell.read().heading();
    view! {
        <li
            node_ref=node
            aria-current=move || is_current.get().then_some("location")
            draggable="true"
            class=class
            on:dragstart=lift
            on:drop=land
        >
            <button title=heading on:click=move |_| browser::reveal(&this.id())>
                {heading}
            </button>
        </li>
    }
}
