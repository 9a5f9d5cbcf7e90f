//! Boxes, lists and ticks.

mod items;

pub use items::items;

use super::Slot;
use super::suggest::{Suggestions, values};
use crate::ui::widgets::{Icon, icon_button};
use leptos::prelude::*;
use notebook::field::{Options, plain_text};
use notebook::format::counted;
use notebook::{Json, json};

pub fn labelled(label: &'static str, class: &'static str, control: AnyView) -> AnyView {
    view! { <label class=format!("field {class}")><span>{label}</span> {control}</label> }.into_any()
}

/// Spaces alone would look like an empty box.
fn blanks_named(text: &str) -> Option<String> {
    (!text.is_empty() && text.chars().all(|c| c == ' ')).then(|| counted(text.len(), "space"))
}

pub fn text(slot: Slot) -> AnyView {
    let suggestions = Suggestions::new(move |value| slot.set(json!(value)));
    let offer = move |search: String| values(slot, search, suggestions);
    let typed = move |event| {
        slot.write(json!(event_target_value(&event)), true);
        offer(event_target_value(&event));
    };
    let input = view! {
        <input
            autocomplete="off"
            spellcheck="false"
            placeholder=slot.field.read_value().hint
            prop:value=move || slot.text()
            on:input=typed
            on:click=move |_| offer(String::new())
            on:blur=move |_| suggestions.close()
            on:keydown=move |event| {
                if !suggestions.key(&event) && event.key() == "ArrowDown" {
                    offer(String::new());
                }
            }
        />
    };
    let blank = move || blanks_named(&slot.text()).map(|name| view! { <span class="blanks">{name}</span> });
    view! { <div class="anchor">{labelled(slot.label(), "", input.into_any())} {blank} {suggestions.view()}</div> }
        .into_any()
}

/// What does not read as a number is kept as typed, so that the cell can say what is wrong with it.
fn as_number(text: &str) -> Json {
    match (text.trim().parse::<i64>(), text.trim().parse::<f64>()) {
        _ if text.trim().is_empty() => Json::Null,
        (Ok(whole), _) => json!(whole),
        (_, Ok(number)) if number.is_finite() => json!(number),
        _ => json!(text),
    }
}

pub fn number(slot: Slot) -> AnyView {
    // The box keeps what was typed, such as "1." or nothing, for as long as that means the same setting.
    let typed = RwSignal::new(None::<String>);
    let means = move |text: &String| {
        Some(as_number(text)).filter(|value| !value.is_null()).unwrap_or_else(|| slot.field.read_value().default())
            == slot.value.get()
    };
    let input = move |event| {
        typed.set(Some(event_target_value(&event)));
        slot.write(as_number(&event_target_value(&event)), true);
    };
    let hint = slot
        .field
        .with_value(|field| if field.hint.is_empty() { plain_text(&field.default()) } else { field.hint.into() });
    let control = view! { <input inputmode="decimal" autocomplete="off" placeholder=hint prop:value=move || typed.get().filter(means).unwrap_or_else(|| slot.text()) on:input=input /> };
    labelled(slot.label(), "narrow", control.into_any())
}

pub fn slider(slot: Slot) -> AnyView {
    let (least, most) = slot.field.read_value().range.unwrap_or((0.0, 1.0));
    let control = view! {
        <span class="row">
            <input type="range" min=least max=most step=(most - least) / 100.0 prop:value=move || slot.text() on:input=move |event| slot.write(as_number(&event_target_value(&event)), true) />
            <span aria-hidden="true">{move || slot.text()}</span>
        </span>
    };
    labelled(slot.label(), "slider", control.into_any())
}

pub fn tick(label: String, is_on: Signal<bool>, change: impl Fn(bool) + 'static) -> AnyView {
    view! { <label class="tick"><input type="checkbox" prop:checked=is_on on:change=move |event| change(event_target_checked(&event)) /> <span>{label}</span></label> }.into_any()
}

pub fn flag(slot: Slot) -> AnyView {
    tick(slot.label().into(), Signal::derive(move || slot.value.get() == true), move |is_on| slot.set(json!(is_on)))
}

/// A list with `item` added at its end, or taken out.
pub fn toggled(mut list: Vec<Json>, item: Json, is_on: bool) -> Json {
    list.retain(|other| *other != item);
    list.extend(is_on.then_some(item));
    list.into()
}

pub fn ticks(slot: Slot, options: Options) -> AnyView {
    let option = move |(id, label): &'static (&str, &str)| {
        tick((*label).into(), Signal::derive(move || slot.list().contains(&json!(id))), move |is_on| {
            slot.set(toggled(untrack(|| slot.list()), json!(id), is_on))
        })
    };
    view! { <fieldset><legend>{slot.label()}</legend> <div class="row">{options.iter().filter(|(id, _)| *id != "auto").map(option).collect_view()}</div></fieldset> }.into_any()
}

/// A value that is not among the options stays, marked, until another is chosen.
pub fn picker(
    label: &'static str,
    options: Signal<Vec<(String, String)>>,
    value: Signal<String>,
    choose: impl Fn(String) + 'static,
) -> AnyView {
    let all = Memo::new(move |_| {
        let (mut all, value) = (options.get(), value.get());
        if all.iter().all(|(id, _)| *id != value) {
            all.insert(
                0,
                (value.clone(), if value.is_empty() { "Choose…".into() } else { format!("{value} (not found)") }),
            );
        }
        all
    });
    let list = move || {
        let value = value.get();
        all.get()
            .into_iter()
            .map(|(id, label)| view! { <option prop:selected={id == value} value=id.clone()>{label}</option> })
            .collect_view()
    };
    labelled(
        label,
        "",
        view! { <select aria-label=label on:change=move |event| choose(event_target_value(&event))>{list}</select> }
            .into_any(),
    )
}

pub fn select(slot: Slot, options: Signal<Vec<(String, String)>>) -> AnyView {
    picker(slot.label(), options, Signal::derive(move || slot.text()), move |id| slot.set(json!(id)))
}

pub fn chip(text: String, remove: impl Fn() + 'static) -> AnyView {
    view! { <span class="chip"><span>{blanks_named(&text).map_or(text.clone(), |name| format!("({name})"))}</span> {icon_button(Icon::Close, format!("Remove {text}"), move |_| remove())}</span> }.into_any()
}
