//! Choosing one column, or several.

use super::boxes::Chip;
use super::pickers::{Labelled, Select, Tick, toggled};
use super::slot::Slot;
use crate::browser;
use crate::ui::widgets::{DOWN, rove};
use leptos::prelude::*;
use notebook::field::Setting;
use notebook::schema::{Accepts, Columns};
use notebook::steps::or;
use notebook::{ColumnInfo, Json, json};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, FocusEvent, KeyboardEvent};

const CHIPS_SHOWN: usize = 12;
const TICKS_SHOWN: usize = 200;
const BY_TYPE: [(Accepts, &str); 4] = [
    (Accepts::Any, "All"),
    (Accepts::Numeric, "All numeric"),
    (Accepts::Textual, "All text"),
    (Accepts::Time, "All dates"),
];

#[component]
pub fn OneColumn(place: Slot) -> impl IntoView {
    let columns = place.columns();
    let options = Signal::derive(move || {
        let mut options: Vec<_> = columns
            .read()
            .iter()
            .map(|column| Labelled::new(&column.name, &column.name))
            .collect();
        if place.field.read_value().optional {
            options.insert(
                0,
                Labelled::new("", &format!("({})", or(place.hint(), "none"))),
            );
        }
        options
    });
    view! { <Select place options /> }
}

#[derive(Clone, Copy)]
struct Chooser {
    place: Slot,
    columns: Memo<Vec<ColumnInfo>>,
    chosen: Memo<Columns>,
    /// What is chosen, by name even if it was chosen by type.
    names: Memo<Vec<Json>>,
    search: RwSignal<String>,
    matching: Memo<Vec<String>>,
    is_open: RwSignal<bool>,
}

fn field_of(event: &Event) -> Option<Element> {
    event_target::<Element>(event).closest(".anchor").ok()?
}

impl Chooser {
    fn new(place: Slot) -> Self {
        let (columns, search) = (place.columns(), RwSignal::new(String::new()));
        let chosen = Memo::new(move |_| {
            Columns::read(&place.value.read()).unwrap_or(Columns::Named(vec![]))
        });
        let names = Memo::new(move |_| match chosen.get() {
            Columns::Named(names) => names.into_iter().map(Json::from).collect(),
            by_type => by_type
                .among(&columns.read())
                .unwrap_or_default()
                .into_iter()
                .map(|column| json!(column.name))
                .collect(),
        });
        let matching = Memo::new(move |_| {
            let wanted = search.read().to_lowercase();
            columns
                .get()
                .into_iter()
                .map(|column| column.name)
                .filter(|name| name.to_lowercase().contains(&wanted))
                .collect()
        });
        Self {
            place,
            columns,
            chosen,
            names,
            search,
            matching,
            is_open: RwSignal::new(false),
        }
    }

    fn switch(self, name: &str, is_on: bool) {
        self.place
            .set(toggled(self.names.get_untracked(), json!(name), is_on).into());
    }

    fn add_matching(self) {
        let mut names = self.names.get_untracked();
        for name in self.matching.get_untracked() {
            names = toggled(names, json!(name), true);
        }
        self.place.set(names.into());
    }

    fn add_best_match(self) {
        let (found, wanted) = (
            self.matching.get_untracked(),
            self.search.get_untracked().to_lowercase(),
        );
        if let Some(name) = found
            .iter()
            .find(|name| name.to_lowercase() == wanted)
            .or(found.first())
        {
            self.switch(name, true);
        }
        self.search.set(String::new());
    }

    fn key(self, event: &KeyboardEvent) {
        match event.key().as_str() {
            "Escape" if self.is_open.get_untracked() => {
                event.prevent_default();
                if let Some(field) = field_of(event) {
                    browser::focus_within(&field, ".chips input");
                }
                self.is_open.set(false);
            }
            "Enter" if !self.search.read_untracked().is_empty() => self.add_best_match(),
            "ArrowDown" if !self.is_open.get_untracked() => self.is_open.set(true),
            _ => _ = rove(event, ".anchor", "input", DOWN),
        }
    }

    fn leave(self, event: &FocusEvent) {
        let next = event.related_target();
        if !field_of(event)
            .is_some_and(|field| field.contains(next.as_ref().and_then(|next| next.dyn_ref())))
        {
            self.is_open.try_set(false);
            self.search.try_set(String::new());
        }
    }
}

#[component]
pub fn SeveralColumns(place: Slot) -> impl IntoView {
    let chooser = Chooser::new(place);
    let typed = move |event| {
        chooser.search.set(event_target_value(&event));
        chooser.is_open.set(true);
    };
    let hint = move || {
        if chooser.chosen.read().is_empty() {
            or(place.hint(), "Choose columns")
        } else {
            "Add…"
        }
    };
    view! {
        <div
            class="field wide anchor"
            role="group"
            aria-label=place.label()
            on:focusout=move |event| chooser.leave(&event)
            on:keydown=move |event| chooser.key(&event)
        >
            <span>{place.label()}</span>
            <div class="chips">
                <Chosen chooser />
                <input
                    aria-label=place.label()
                    autocomplete="off"
                    placeholder=hint
                    prop:value=chooser.search
                    on:input=typed
                    on:click=move |_| chooser.is_open.set(true)
                />
            </div>
            <Show when=move || chooser.is_open.get()>
                <Panel chooser />
            </Show>
        </div>
    }
}

#[component]
fn Chosen(chooser: Chooser) -> impl IntoView {
    move || match chooser.chosen.get() {
        Columns::Named(names) => {
            let more = match names.len().saturating_sub(CHIPS_SHOWN) {
                0 => None,
                more => Some(view! { <span class="quiet">{format!("and {more} more")}</span> }),
            };
            let chip = |name: String| {
                let text = name.clone();
                view! { <Chip text remove=move || chooser.switch(&name, false) /> }
            };
            (
                names.into_iter().take(CHIPS_SHOWN).map(chip).collect_view(),
                more,
            )
                .into_any()
        }
        by_type => {
            view! { <Chip text=by_type.to_string() remove=move || chooser.place.set(json!([])) /> }
                .into_any()
        }
    }
}

#[component]
fn Panel(chooser: Chooser) -> impl IntoView {
    let (place, own) = (chooser.place, chooser.place.field.read_value().accepts);
    let is_offered = |&(accepts, _): &(Accepts, &str)| {
        (own == Accepts::Any || own.id() == accepts.id())
            && chooser
                .columns
                .read()
                .iter()
                .any(|column| accepts.takes(column.kind))
    };
    let by_type = |(accepts, label): (Accepts, &'static str)| {
        view! {
            <button class="link" on:click=move |_| place.set(json!(accepts.id()))>
                {label}
            </button>
        }
    };
    let tick = move |name: String| {
        let item = json!(name);
        let is_on = Signal::derive(move || chooser.names.read().contains(&item));
        view! { <Tick label=name.clone() is_on change=move |is_on| chooser.switch(&name, is_on) /> }
    };
    let remark = move || {
        let text = match chooser.matching.read().len() {
            0 => "No column fits.",
            1..=TICKS_SHOWN => return None,
            _ => "Type to find the others.",
        };
        Some(view! { <p class="quiet">{text}</p> })
    };
    let shown = move || chooser.matching.get().into_iter().take(TICKS_SHOWN);
    view! {
        <div class="popover" tabindex="-1">
            <div class="row">
                {BY_TYPE.into_iter().filter(is_offered).map(by_type).collect_view()}
                <Show when=move || !chooser.search.read().is_empty()>
                    <button class="link" on:click=move |_| chooser.add_matching()>
                        "Add all found"
                    </button>
                </Show> <button class="link" on:click=move |_| place.set(json!([]))>
                    "None"
                </button>
            </div>
            <div class="ticks">
                <For each=shown key=String::clone children=tick />
            </div>
            {remark}
        </div>
    }
}
