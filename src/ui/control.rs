//! What a reader sets a control with.

use super::form::{Captioned, Labelled, Picker, Tick, toggled};
use super::this_cell::ThisCell;
use leptos::prelude::*;
use notebook::field::plain_text;
use notebook::format::{listed, readable};
use notebook::result::Offer;
use notebook::steps::{Widget, or};
use notebook::{Json, json};

/// A longer list of ticks has a box to search it.
const LONGEST_UNSEARCHED: usize = 12;
const MOST_TICKS: usize = 200;

fn text(this: ThisCell, key: &str) -> String {
    this.cell
        .read()
        .settings
        .get(key)
        .map(plain_text)
        .unwrap_or_default()
}

/// One drag or one spell of typing is undone together.
fn set(this: ThisCell, key: &str, value: Json, is_gradual: bool) {
    let gesture = if is_gradual {
        format!("{} {key}", this.id())
    } else {
        String::new()
    };
    this.edit(&gesture, |cell| _ = cell.settings.insert(key.into(), value));
}

fn typed(this: ThisCell, key: &str, event: &web_sys::Event) {
    set(this, key, json!(event_target_value(event)), true);
}

#[component]
pub fn ControlBox() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    // A new value leaves this as it is, so that the box keeps the keyboard and the pointer.
    let look = Memo::new(move |_| {
        let control = this.cell.read().control()?;
        let offer = this.editor.app.good_result(&this.id())?.offer()?.clone();
        Some((
            control.kind,
            control.caption().to_owned(),
            control.all,
            offer,
        ))
    });
    move || {
        let (kind, label, has_all, offer) = look.get()?;
        Some(match kind {
            Widget::One => drop_down(this, label, has_all, offer),
            Widget::Several => ticks(this, label, offer),
            Widget::Slider => slider(this, label, offer),
            Widget::Dates => dates(this, label, offer),
            Widget::Text => view! {
                <Captioned label>
                    <input
                        autocomplete="off"
                        prop:value=move || text(this, "value")
                        on:input=move |event| typed(this, "value", &event)
                    />
                </Captioned>
            }
            .into_any(),
        })
    }
}

fn drop_down(this: ThisCell, label: String, has_all: bool, offer: Offer) -> AnyView {
    let each = offer
        .options
        .iter()
        .map(|(value, label)| Labelled::new(value, label));
    let options = Signal::stored(
        has_all
            .then(|| Labelled::new("", "All"))
            .into_iter()
            .chain(each)
            .collect(),
    );
    let value = Signal::derive(move || text(this, "value"));
    let choose = move |value| set(this, "value", json!(value), false);
    view! { <Picker label options value choose /> }.into_any()
}

fn ticks(this: ThisCell, label: String, offer: Offer) -> AnyView {
    let chosen = move || {
        this.cell
            .read()
            .control()
            .map(|control| control.values)
            .unwrap_or_default()
    };
    let (search, is_open) = (RwSignal::new(String::new()), RwSignal::new(false));
    let is_long = offer.options.len() > LONGEST_UNSEARCHED;
    let tick = move |(value, label): &(String, String)| {
        let value = StoredValue::new(value.clone());
        let is_on = Signal::derive(move || chosen().contains(&value.read_value()));
        let change = move |is_on| {
            let before = untrack(chosen).into_iter().map(Json::from).collect();
            set(
                this,
                "values",
                toggled(before, value.get_value().into(), is_on).into(),
                false,
            );
        };
        view! { <Tick label=label.clone() is_on change /> }
    };
    let list = move || {
        let wanted = search.read().to_lowercase();
        let found = offer
            .options
            .iter()
            .filter(|(_, label)| label.to_lowercase().contains(&wanted));
        found.take(MOST_TICKS).map(tick).collect_view()
    };
    let summary = move || match chosen() {
        none if none.is_empty() => "All".into(),
        some => listed(&some, 2),
    };
    let leave = move |event: web_sys::FocusEvent| {
        let own = event_target::<web_sys::Element>(&event)
            .closest(".anchor")
            .ok()
            .flatten();
        let next = event
            .related_target()
            .map(wasm_bindgen::JsCast::unchecked_into);
        if !own.is_some_and(|own| own.contains(next.as_ref())) {
            is_open.try_set(false);
        }
    };
    let key = move |event: web_sys::KeyboardEvent| {
        if event.key() == "Escape" {
            is_open.set(false);
        }
    };
    view! {
        <div
            class="field anchor"
            role="group"
            aria-label=label.clone()
            on:focusout=leave
            on:keydown=key
        >
            <span>{label.clone()}</span>
            <button
                class="chooser"
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.update(|is_open| *is_open = !*is_open)
            >
                <span>{summary}</span>
            </button>
            <div class="popover" tabindex="-1" hidden=move || !is_open.get()>
                <input
                    aria-label="Search the values"
                    placeholder="Search"
                    hidden=!is_long
                    on:input=move |event| search.set(event_target_value(&event))
                />
                <div class="row">
                    <button class="link" on:click=move |_| set(this, "values", json!([]), false)>
                        "Clear"
                    </button>
                </div>
                <div class="ticks">{list}</div>
            </div>
        </div>
    }
    .into_any()
}

fn slider(this: ThisCell, label: String, offer: Offer) -> AnyView {
    let [least, most] = offer.ends;
    let start = least.clone();
    view! {
        <Captioned label class="slider">
            <span class="row">
                <input
                    type="range"
                    min=least
                    max=most
                    step=offer.step
                    prop:value=move || or(&text(this, "value"), &start).to_owned()
                    on:input=move |event| typed(this, "value", &event)
                />
                <span aria-hidden="true">
                    {move || or(&readable(&text(this, "value")), "Any").to_owned()}
                </span>
            </span>
        </Captioned>
    }
    .into_any()
}

/// An end that is not set shows the data's own.
fn dates(this: ThisCell, label: String, offer: Offer) -> AnyView {
    let end = |key: &'static str, word: &str, usual: &String| {
        let usual = usual.clone();
        view! {
            <input
                type="date"
                aria-label=format!("{label} {word}")
                prop:value=move || or(&text(this, key), &usual).to_owned()
                on:change=move |event| typed(this, key, &event)
            />
        }
    };
    let (from, to) = (
        end("value", "from", &offer.ends[0]),
        end("upper", "to", &offer.ends[1]),
    );
    view! {
        <div class="field range">
            <span>{label}</span>
            <div class="row">{from} "to" {to}</div>
        </div>
    }
    .into_any()
}
