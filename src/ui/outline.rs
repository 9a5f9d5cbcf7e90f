//! The list of cells beside a notebook, which follows the reader.

use crate::state::{Shared, app};
use crate::{browser, editing};
use leptos::prelude::*;
use leptos::{ev, html};
use notebook::result::Status;
use web_sys::{DragEvent, HtmlElement};

/// The cell that lies this far down the window is the one being read.
const READING_LINE: f32 = 110.0;

fn cell_being_read() -> Option<String> {
    let middle = gloo::utils::document_element().client_width() as f32 / 2.0;
    let element = gloo::utils::document().element_from_point(middle, READING_LINE)?;
    element.closest("[data-cell]").ok()??.get_attribute("data-cell")
}

/// Scrolls the outline alone: scrolling the entry into view would also interrupt the page's own scrolling.
fn keep_in_sight(entry: &HtmlElement) {
    const MARGIN: i32 = 80;
    let Some(outline) = entry.offset_parent() else { return };
    let top = entry.offset_top();
    outline.set_scroll_top(outline.scroll_top().max(top + MARGIN - outline.client_height()).min(top - MARGIN));
}

pub fn view(ids: Memo<Vec<String>>) -> impl IntoView {
    let current = RwSignal::new(String::new());
    let listener =
        window_event_listener(ev::scroll, move |_| cell_being_read().into_iter().for_each(|id| current.set(id)));
    on_cleanup(move || listener.remove());
    view! { <nav class="outline" aria-label="Outline"><ol><For each=move || ids.get() key=String::clone children=move |id| entry(id, current) /></ol></nav> }
}

/// A cell that only asks for a setting or a file is shown as waiting, not as broken.
fn state_of(id: &str) -> Status {
    let asks = |result: &Shared| result.problem.as_ref().is_some_and(|problem| problem.cause.is_request());
    match app().status(id) {
        Status::Error if app().results.with(|results| results.get(id).is_some_and(asks)) => Status::Blocked,
        status => status,
    }
}

fn is_heading(cell: &notebook::Cell) -> bool {
    cell.settings.get("text").and_then(|text| text.as_str()).is_some_and(|text| text.starts_with('#'))
}

fn entry(id: String, current: RwSignal<String>) -> impl IntoView {
    let (app, id) = (app(), StoredValue::new(id));
    let cell = super::cell::memo(id);
    let is_current = Memo::new(move |_| *current.read() == *id.read_value());
    let node = NodeRef::<html::Li>::new();
    Effect::new(move || node.get().filter(|_| is_current.get()).into_iter().for_each(|entry| keep_in_sight(&entry)));
    let drop = move |event: DragEvent| {
        let moved = event
            .data_transfer()
            .and_then(|data| data.get_data("text/x-quern-cell").ok())
            .filter(|moved| !moved.is_empty());
        moved
            .zip(untrack(|| app.position(&id.read_value())))
            .into_iter()
            .for_each(|(moved, to)| editing::move_to(&moved, to));
    };
    view! {
        <li
            node_ref=node
            aria-current=move || is_current.get().then_some("location")
            draggable="true"
            class=move || cell.with(|cell| format!("{} {}", if cell.gives_table() { state_of(&cell.id).name() } else if is_heading(cell) { "heading" } else { "words" }, if cell.off { "off" } else { "" }))
            on:dragstart=move |event: DragEvent| _ = event.data_transfer().map(|data| data.set_data("text/x-quern-cell", &id.read_value()))
            on:drop=drop
        >
            <button title=move || cell.with(|cell| cell.heading()) on:click=move |_| browser::reveal(&id.read_value())>{move || cell.with(|cell| cell.heading())}</button>
        </li>
    }
}
