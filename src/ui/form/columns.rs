//! Choosing one column, or several.

use super::Slot;
use super::simple::{chip, select, tick, toggled};
use crate::ui::widgets::rove;
use leptos::prelude::*;
use notebook::field::Setting;
use notebook::schema::{Accepts, Columns};
use notebook::{Json, json};
use wasm_bindgen::JsCast;
use web_sys::{Element, FocusEvent, KeyboardEvent};

const CHIPS_SHOWN: usize = 12;
const TICKS_SHOWN: usize = 200;

pub fn one(slot: Slot) -> AnyView {
    let columns = slot.columns();
    let none = slot.field.with_value(|field| {
        field.optional.then(|| (String::new(), format!("({})", notebook::steps::or(field.hint, "none"))))
    });
    select(
        slot,
        Signal::derive(move || {
            none.clone()
                .into_iter()
                .chain(columns.get().into_iter().map(|column| (column.name.clone(), column.name)))
                .collect()
        }),
    )
}

pub fn several(slot: Slot) -> AnyView {
    let columns = slot.columns();
    let is_open = RwSignal::new(false);
    let search = RwSignal::new(String::new());
    let chosen = Memo::new(move |_| Columns::read(&slot.value.read()).unwrap_or(Columns::Named(vec![])));
    let names = Memo::new(move |_| match chosen.get() {
        Columns::Named(names) => names.into_iter().map(Json::from).collect::<Vec<Json>>(),
        by_type => {
            by_type.among(&columns.read()).unwrap_or_default().into_iter().map(|column| json!(column.name)).collect()
        }
    });
    let switch = move |name: Json, is_on: bool| slot.set(toggled(names.get_untracked(), name, is_on));
    let chips = move || match chosen.get() {
        Columns::Named(all) => {
            let more = (all.len() > CHIPS_SHOWN)
                .then(|| view! { <span class="quiet">{format!("and {} more", all.len() - CHIPS_SHOWN)}</span> });
            view! { {all.into_iter().take(CHIPS_SHOWN).map(|name| chip(name.clone(), move || switch(json!(name), false))).collect_view()} {more} }.into_any()
        }
        by_type => chip(by_type.to_string(), move || slot.set(json!([]))),
    };
    let matching = Memo::new(move |_| {
        columns
            .get()
            .into_iter()
            .map(|column| column.name)
            .filter(|name| name.to_lowercase().contains(&search.read().to_lowercase()))
            .collect::<Vec<_>>()
    });
    let by_type = move |(accepts, label): (Accepts, &'static str)| {
        let own = slot.field.read_value().accepts;
        let is_offered = (own == Accepts::Any || own == accepts)
            && columns.with_untracked(|columns| columns.iter().any(|column| accepts.takes(column.kind)));
        is_offered
            .then(|| view! { <button class="link" on:click=move |_| slot.set(json!(accepts.id()))>{label}</button> })
    };
    let option = move |name: String| {
        let name = StoredValue::new(name);
        tick(
            name.get_value(),
            Signal::derive(move || names.read().contains(&json!(*name.read_value()))),
            move |is_on| switch(json!(*name.read_value()), is_on),
        )
    };
    let add_matching = move |_| {
        slot.set(matching.get_untracked().into_iter().fold(json!(names.get_untracked()), |list, name| {
            toggled(list.as_array().cloned().unwrap_or_default(), json!(name), true)
        }))
    };
    let panel = move || {
        is_open.get().then(|| {
            view! {
                <div class="popover" tabindex="-1">
                    <div class="row">
                        {[(Accepts::Any, "All"), (Accepts::Numeric, "All numeric"), (Accepts::Textual, "All text"), (Accepts::Time, "All dates")].map(by_type)}
                        {move || (!search.read().is_empty()).then(|| view! { <button class="link" on:click=add_matching>"Add all found"</button> })}
                        <button class="link" on:click=move |_| slot.set(json!([]))>"None"</button>
                    </div>
                    <div class="ticks"><For each=move || matching.get().into_iter().take(TICKS_SHOWN) key=String::clone children=option /></div>
                    {move || match matching.read().len() {
                        0 => Some("No column fits."),
                        found => (found > TICKS_SHOWN).then_some("Type to find the others."),
                    }.map(|text| view! { <p class="quiet">{text}</p> })}
                </div>
            }
        })
    };
    let leave = move |event: FocusEvent| {
        let field = event_target::<Element>(&event).closest(".anchor").ok().flatten();
        let next = event.related_target();
        if !field.is_some_and(|field| field.contains(next.as_ref().and_then(|next| next.dyn_ref()))) {
            is_open.try_set(false);
            search.try_set(String::new());
        }
    };
    let key = move |event: KeyboardEvent| match event.key().as_str() {
        "Escape" if is_open.get_untracked() => {
            event.prevent_default();
            event_target::<Element>(&event)
                .closest(".anchor")
                .ok()
                .flatten()
                .and_then(|field| crate::browser::focus_within(&field, ".chips input"));
            is_open.set(false);
        }
        "Enter" if search.with_untracked(|search| !search.is_empty()) => {
            let found = matching.get_untracked();
            let exact = found.iter().find(|name| name.to_lowercase() == search.get_untracked().to_lowercase());
            exact.or(found.first()).into_iter().for_each(|name| switch(json!(name), true));
            search.set(String::new());
        }
        "ArrowDown" if !is_open.get_untracked() => is_open.set(true),
        _ => _ = rove(&event, ".anchor", "input", ["ArrowUp", "ArrowDown"]),
    };
    let typed = move |event| {
        search.set(event_target_value(&event));
        is_open.set(true);
    };
    let hint = move || {
        if chosen.read().is_empty() {
            notebook::steps::or(slot.field.read_value().hint, "Choose columns")
        } else {
            "Add…"
        }
    };
    view! {
        <div class="field wide anchor" role="group" aria-label=slot.label() on:focusout=leave on:keydown=key>
            <span>{slot.label()}</span>
            <div class="chips">{chips} <input aria-label=slot.label() autocomplete="off" placeholder=hint prop:value=search on:input=typed on:click=move |_| is_open.set(true) /></div>
            {panel}
        </div>
    }
    .into_any()
}
