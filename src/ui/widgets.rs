//! Pieces that many views share.

use crate::browser::{Files, listed};
use gloo::events::EventListener;
use leptos::prelude::*;
use notebook::result::Grid;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlInputElement, KeyboardEvent};

/// A label that opens the file picker.
#[component]
pub fn FilePicker(
    class: &'static str,
    #[prop(optional)] multiple: bool,
    take: impl Fn(Files) + 'static,
    children: Children,
) -> impl IntoView {
    let picked = move |event| {
        let input: HtmlInputElement = event_target(&event);
        take(listed(input.files()));
        // So that the same file can be picked again.
        input.set_value("");
    };
    view! {
        <label class=class>
            {children()} <input class="unseen" type="file" multiple=multiple on:change=picked />
        </label>
    }
}

/// Gives a way to pick several files through an input that is not in the page, whose one such
/// input is the one that opens files.
pub fn picker(take: impl Fn(Files) + 'static) -> impl Fn() {
    let input: HtmlInputElement = document()
        .create_element("input")
        .expect("a known tag")
        .unchecked_into();
    input.set_type("file");
    input.set_multiple(true);
    let own = input.clone();
    let listener = EventListener::new(&input, "change", move |_| {
        take(listed(own.files()));
        own.set_value("");
    });
    StoredValue::new_local(listener);
    move || input.click()
}

/// The keys that go back and forward in a row.
pub const ACROSS: [&str; 2] = ["ArrowLeft", "ArrowRight"];
pub const DOWN: [&str; 2] = ["ArrowUp", "ArrowDown"];

/// The arrow keys move the focus among the elements that match, within the one that listens.
pub fn rove(
    event: &KeyboardEvent,
    within: &str,
    selector: &str,
    [back, forward]: [&str; 2],
) -> Option<()> {
    let step = match event.key() {
        key if key == back => -1,
        key if key == forward => 1,
        _ => return None,
    };
    let target = event_target::<Element>(event);
    let all = target
        .closest(within)
        .ok()??
        .query_selector_all(selector)
        .ok()?;
    let at = (0..all.length())
        .position(|at| all.get(at).as_ref() == Some(target.as_ref()))
        .map_or(-1, |at| at as i32);
    event.prevent_default();
    all.get((at + step).rem_euclid(all.length().max(1) as i32) as u32)?
        .unchecked_into::<HtmlElement>()
        .focus()
        .ok()
}

pub fn pixels(length: f64) -> String {
    format!("{length}px")
}

/// A small table of finished text.
#[component]
pub fn GridView(grid: Grid) -> impl IntoView {
    let (label, html) = (grid.names.join(", "), notebook::html::grid(&grid));
    view! { <div class="grid" tabindex="0" role="group" aria-label=label inner_html=html></div> }
}

/// The tab that was picked, or else the first.
pub fn current_tab(tabs: Memo<Vec<String>>, picked: RwSignal<String>) -> Memo<String> {
    Memo::new(move |_| {
        let tabs = tabs.read();
        tabs.iter()
            .find(|tab| **tab == *picked.read())
            .or(tabs.first())
            .cloned()
            .unwrap_or_default()
    })
}

#[component]
pub fn Tabs(
    tabs: Memo<Vec<String>>,
    current: Memo<String>,
    picked: RwSignal<String>,
) -> impl IntoView {
    let tab = move |title: String| {
        let title = StoredValue::new(title);
        let is_current = move || *current.read() == *title.read_value();
        let pick = move || picked.set(title.get_value());
        view! {
            <button
                role="tab"
                aria-selected=move || is_current().to_string()
                tabindex=move || if is_current() { "0" } else { "-1" }
                on:focus=move |_| pick()
                on:click=move |_| pick()
            >
                {title.get_value()}
            </button>
        }
    };
    view! {
        <div
            class="tabs"
            role="tablist"
            on:keydown=|event| _ = rove(&event, ".tabs", "button", ACROSS)
        >
            {move || tabs.get().into_iter().map(tab).collect_view()}
        </div>
    }
}
