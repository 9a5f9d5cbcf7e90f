//! A column's values, which can be dragged into an order or moved with the keyboard.

use super::slot::Slot;
use crate::browser;
use crate::ui::icons::{Icon, Picture};
use leptos::html;
use leptos::prelude::*;
use notebook::field::plain_text;
use notebook::{Json, json};
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent, PointerEvent};

/// Where a value was picked up, and where it would land.
#[derive(Clone, Copy, PartialEq)]
struct Drag {
    from: usize,
    to: usize,
}

#[derive(Clone, Copy)]
struct List {
    place: Slot,
    values: Memo<Vec<String>>,
    drag: RwSignal<Option<Drag>>,
    element: NodeRef<html::Ol>,
    /// The latest move, for a screen reader.
    told: RwSignal<String>,
}

/// The listed values, and then the others that the cell found.
fn values(place: Slot) -> Vec<String> {
    let this = place.scope.this;
    let mut all: Vec<String> = place.list().iter().map(plain_text).collect();
    let column = this
        .cell
        .with(|cell| cell.settings.get("column").map(plain_text))
        .unwrap_or_default();
    let result = this.result.get();
    let found = result
        .as_ref()
        .and_then(|result| result.order_of(&column))
        .unwrap_or_default();
    let others: Vec<String> = found
        .iter()
        .filter(|value| !all.contains(value))
        .cloned()
        .collect();
    all.extend(others);
    all
}

impl List {
    fn put(self, from: usize, to: usize) {
        let mut all = self.values.get_untracked();
        if from == to || from.max(to) >= all.len() {
            return;
        }
        let value = all.remove(from);
        self.told
            .set(format!("{value} is now {} of {}", to + 1, all.len() + 1));
        all.insert(to, value);
        self.place.set(json!(all));
        request_animation_frame(move || {
            if let Some(list) = self.element.try_get_untracked().flatten() {
                browser::focus_within(&list, &format!("li:nth-child({}) button", to + 1));
            }
        });
    }

    fn key(self, at: usize, event: &KeyboardEvent) {
        let to = match event.key().as_str() {
            "ArrowUp" => at.saturating_sub(1),
            "ArrowDown" => at + 1,
            "Home" => 0,
            "End" => self.values.read_untracked().len() - 1,
            _ => return,
        };
        event.prevent_default();
        event.stop_propagation();
        self.put(at, to);
    }

    fn pick_up(self, at: usize, event: &PointerEvent) {
        if let Some(handle) = event
            .current_target()
            .and_then(|target| target.dyn_into::<Element>().ok())
        {
            _ = handle.set_pointer_capture(event.pointer_id());
            self.drag.set(Some(Drag { from: at, to: at }));
        }
    }

    fn follow(self, event: &PointerEvent) {
        let (Some(drag), Some(list)) = (self.drag.get_untracked(), self.element.get_untracked())
        else {
            return;
        };
        let (frame, y) = (list.get_bounding_client_rect(), f64::from(event.client_y()));
        let inside = y.clamp(frame.top(), frame.bottom());
        list.set_scroll_top(list.scroll_top() + (y - inside) as i32);
        let count = self.values.read_untracked().len();
        let share =
            (inside - frame.top() + f64::from(list.scroll_top())) / f64::from(list.scroll_height());
        let to = ((share * count as f64) as usize).min(count - 1);
        self.drag.set(Some(Drag { to, ..drag }));
    }

    fn put_down(self) {
        if let Some(Drag { from, to }) = self.drag.try_update(Option::take).flatten() {
            self.put(from, to);
        }
    }
}

#[component]
pub fn Order(place: Slot) -> impl IntoView {
    let list = List {
        place,
        values: Memo::new(move |_| values(place)),
        drag: RwSignal::new(None),
        element: NodeRef::new(),
        told: RwSignal::default(),
    };

    let reverse = move |_| place.set(list.values.get_untracked().into_iter().rev().collect());
    let count = move || 0..list.values.read().len();
    view! {
        <div class="field whole order" role="group" aria-label=place.label()>
            <span>{place.label()}</span>
            <ol node_ref=list.element>
                <For each=count key=|at| *at let:at>
                    <Entry list at />
                </For>
            </ol>
            <div class="row">
                <span class="quiet">"Drag a value, or move it with ↑ and ↓."</span>
                <button class="link" on:click=reverse>"Reverse"</button>
                <button class="link" on:click=move |_| place.set(Json::Null)>"Reset"</button>
            </div>
            <span class="unseen" role="status">{list.told}</span>
        </div>
    }
}

#[component]
fn Entry(list: List, at: usize) -> impl IntoView {
    let is = move |test: fn(Drag, usize) -> bool| {
        move || list.drag.get().is_some_and(|drag| test(drag, at))
    };
    let is_lifted = is(|drag, at| drag.from == at);
    let lands_above = is(|drag, at| drag.to == at && at < drag.from);
    let lands_below = is(|drag, at| drag.to == at && at > drag.from);
    view! {
        <li class:lifted=is_lifted class:lands-above=lands_above class:lands-below=lands_below>
            <button
                on:keydown=move |event| list.key(at, &event)
                on:pointerdown=move |event| list.pick_up(at, &event)
                on:pointermove=move |event| list.follow(&event)
                on:pointerup=move |_| list.put_down()
                on:pointercancel=move |_| list.drag.set(None)
            >
                <Icon picture=Picture::Grip />
                <span>{move || list.values.read().get(at).cloned()}</span>
            </button>
        </li>
    }
}
