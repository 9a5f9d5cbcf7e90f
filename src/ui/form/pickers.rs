//! Lists to pick from, and ticks.

use super::boxes::Captioned;
use super::slot::Slot;
use crate::ui::this_cell::ThisCell;
use leptos::prelude::*;
use notebook::field::Options;
use notebook::format::shortened;
use notebook::{Cell, Json, json};

const LONGEST_HEADING: usize = 50;

/// A value, and what a list calls it.
#[derive(Clone, PartialEq)]
pub struct Labelled {
    value: String,
    label: String,
}

impl Labelled {
    pub fn new(value: &str, label: &str) -> Self {
        Self {
            value: value.into(),
            label: label.into(),
        }
    }
}

/// The cells above that suit, after an option for none.
pub fn earlier_cells(
    this: ThisCell,
    suits: fn(&Cell) -> bool,
    none: &'static str,
) -> Signal<Vec<Labelled>> {
    let list = Memo::new(move |_| {
        let (notebook, id) = (this.editor.app.notebook.read(), this.id());
        let mut options = vec![Labelled::new("", none)];
        for cell in notebook
            .cells
            .iter()
            .take_while(|cell| cell.id != id)
            .filter(|cell| suits(cell))
        {
            let label = format!(
                "{} ({})",
                shortened(&cell.heading(), LONGEST_HEADING),
                cell.id
            );
            options.push(Labelled::new(&cell.id, &label));
        }
        options
    });
    list.into()
}

/// A list with `item` added at its end, or taken out.
pub fn toggled(mut list: Vec<Json>, item: Json, is_on: bool) -> Vec<Json> {
    list.retain(|other| *other != item);
    if is_on {
        list.push(item);
    }
    list
}

/// A value that is not among the options stays, marked, until another is chosen.
#[component]
pub fn Picker(
    #[prop(into)] label: String,
    options: Signal<Vec<Labelled>>,
    value: Signal<String>,
    choose: impl Fn(String) + Send + 'static,
) -> impl IntoView {
    let all = Memo::new(move |_| {
        let (mut all, value) = (options.get(), value.get());
        if all.iter().all(|option| option.value != value) {
            let label = if value.is_empty() {
                "Choose…".into()
            } else {
                format!("{value} (not found)")
            };
            all.insert(0, Labelled { value, label });
        }
        all
    });
    let list = move || {
        let chosen = value.get();
        let option = |Labelled { value, label }| {
            let is_chosen = value == chosen;
            view! {
                <option prop:selected=is_chosen value=value>
                    {label}
                </option>
            }
        };
        all.get().into_iter().map(option).collect_view()
    };
    view! {
        <Captioned label=label.clone()>
            <select aria-label=label on:change=move |event| choose(event_target_value(&event))>
                {list}
            </select>
        </Captioned>
    }
}

#[component]
pub fn Select(place: Slot, options: Signal<Vec<Labelled>>) -> impl IntoView {
    let value = Signal::derive(move || place.text());
    let choose = move |value| place.set(json!(value));
    view! { <Picker label=place.label() options value choose /> }
}

/// A choice that takes one click.
#[component]
pub fn Buttons(place: Slot, options: Options) -> impl IntoView {
    let button = move |&(id, label): &(&'static str, &'static str)| {
        view! {
            <button
                aria-pressed=move || (place.text() == id).to_string()
                on:click=move |_| place.set(json!(id))
            >
                {label}
            </button>
        }
    };
    view! {
        <div class="switch" role="group" aria-label=place.label()>
            {options.iter().map(button).collect_view()}
        </div>
    }
}

#[component]
pub fn Tick(
    #[prop(into)] label: String,
    is_on: Signal<bool>,
    change: impl Fn(bool) + 'static,
) -> impl IntoView {
    view! {
        <label class="tick">
            <input
                type="checkbox"
                prop:checked=is_on
                on:change=move |event| change(event_target_checked(&event))
            />
            <span>{label}</span>
        </label>
    }
}

#[component]
pub fn Flag(place: Slot) -> impl IntoView {
    let is_on = Signal::derive(move || place.value.get() == true);
    view! { <Tick label=place.label() is_on change=move |is_on| place.set(json!(is_on)) /> }
}

#[component]
pub fn Ticks(place: Slot, options: Options) -> impl IntoView {
    let tick = move |&(id, label): &(&'static str, &'static str)| {
        let is_on = Signal::derive(move || place.list().contains(&json!(id)));
        let change =
            move |is_on| place.set(toggled(untrack(|| place.list()), json!(id), is_on).into());
        view! { <Tick label is_on change /> }
    };
    let ticks = options
        .iter()
        .filter(|(id, _)| *id != "auto")
        .map(tick)
        .collect_view();
    view! {
        <fieldset>
            <legend>{place.label()}</legend>
            <div class="row">{ticks}</div>
        </fieldset>
    }
}
