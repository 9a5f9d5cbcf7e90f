//! Boxes for a text, a number or a file.

use super::slot::Slot;
use super::suggest::{SuggestionList, Suggestions};
use crate::ui::icons::{Icon, IconButton, Picture};
use crate::ui::widgets::{FilePicker, picker};
use leptos::prelude::*;
use notebook::field::plain_text;
use notebook::format::counted;
use notebook::steps::or;
use notebook::{Json, json};
use web_sys::KeyboardEvent;

const SLIDER_STEPS: f64 = 100.0;

/// Spaces alone would look like an empty box.
fn blanks_named(text: &str) -> Option<String> {
    let is_blank = !text.is_empty() && text.chars().all(|c| c == ' ');
    if is_blank {
        Some(counted(text.len(), "space"))
    } else {
        None
    }
}

/// What does not read as a number is kept as typed, so that the cell can say what is wrong with it.
pub fn as_number(text: &str) -> Json {
    match (text.trim().parse::<i64>(), text.trim().parse::<f64>()) {
        _ if text.trim().is_empty() => Json::Null,
        (Ok(whole), _) => json!(whole),
        (_, Ok(number)) if number.is_finite() => json!(number),
        _ => json!(text),
    }
}

#[component]
pub fn Captioned(
    #[prop(into)] label: String,
    #[prop(optional)] class: &'static str,
    children: Children,
) -> impl IntoView {
    view! {
        <label class=format!("field {class}")>
            <span>{label}</span>
            {children()}
        </label>
    }
}

/// A setting that is only shown.
#[component]
pub fn Fixed(place: Slot) -> impl IntoView {
    view! {
        <div class="field fixed">
            <span>{place.label()}</span>
            <span>{move || or(&place.text(), place.hint()).to_owned()}</span>
        </div>
    }
}

#[component]
pub fn TextBox(place: Slot) -> impl IntoView {
    let suggestions = Suggestions::new(move |value| place.set(json!(value)));
    let typed = move |event| {
        place.write(json!(event_target_value(&event)), true);
        suggestions.offer_values(place, event_target_value(&event));
    };
    let offer_all = move || suggestions.offer_values(place, String::new());
    let key = move |event: KeyboardEvent| {
        if !suggestions.key(&event) && event.key() == "ArrowDown" {
            offer_all();
        }
    };
    let blanks = move || {
        blanks_named(&place.text()).map(|name| view! { <span class="blanks">{name}</span> })
    };
    view! {
        <div class="anchor">
            <Captioned label=place.label()>
                <input
                    autocomplete="off"
                    spellcheck="false"
                    placeholder=place.hint()
                    prop:value=move || place.text()
                    on:input=typed
                    on:click=move |_| offer_all()
                    on:blur=move |_| suggestions.close()
                    on:keydown=key
                />
            </Captioned>
            {blanks}
            <SuggestionList suggestions />
        </div>
    }
}

#[component]
pub fn NumberBox(place: Slot) -> impl IntoView {
    // The box keeps what was typed, such as "1." or nothing, for as long as that means the same
    // setting.
    let typed = RwSignal::new(None::<String>);
    let means_the_setting = move |text: &String| match as_number(text) {
        Json::Null => place.field.read_value().default() == place.value.get(),
        number => number == place.value.get(),
    };
    let text = move || {
        typed
            .get()
            .filter(means_the_setting)
            .unwrap_or_else(|| place.text())
    };
    let input = move |event| {
        typed.set(Some(event_target_value(&event)));
        place.write(as_number(&event_target_value(&event)), true);
    };
    let hint = or(
        place.hint(),
        &plain_text(&place.field.read_value().default()),
    )
    .to_owned();
    view! {
        <Captioned label=place.label() class="narrow">
            <input
                inputmode="decimal"
                autocomplete="off"
                placeholder=hint
                prop:value=text
                on:input=input
            />
        </Captioned>
    }
}

#[component]
pub fn Slider(place: Slot) -> impl IntoView {
    let (least, most) = place.field.read_value().range.unwrap_or((0.0, 1.0));
    let slide = move |event| place.write(as_number(&event_target_value(&event)), true);
    view! {
        <Captioned label=place.label() class="slider">
            <span class="row">
                <input
                    type="range"
                    min=least
                    max=most
                    step=(most - least) / SLIDER_STEPS
                    prop:value=move || place.text()
                    on:input=slide
                />
                <span aria-hidden="true">{move || place.text()}</span>
            </span>
        </Captioned>
    }
}

#[component]
pub fn FileBox(place: Slot) -> impl IntoView {
    let this = place.scope.this;
    let label = move || {
        if place.text().is_empty() {
            "File"
        } else {
            "File (choose another to replace it)"
        }
    };
    let take = move |files| this.editor.use_file(&this.id(), "", files);
    view! {
        <div class="field">
            <span>{label}</span>
            <FilePicker class="button" take>
                <Icon picture=Picture::Upload />
                <span>{move || or(&place.text(), "Choose a file").to_owned()}</span>
            </FilePicker>
        </div>
    }
}

#[component]
pub fn FilesBox(place: Slot) -> impl IntoView {
    let this = place.scope.this;
    let pick = picker(move |files| this.editor.add_files(&this.id(), files));
    view! {
        <div class="field" class:whole=move || !place.list().is_empty()>
            <span>{place.label()}</span>
            <div class="row">
                <Chips place />
                <button on:click=move |_| pick()>
                    <Icon picture=Picture::Add />
                    "Add files"
                </button>
            </div>
        </div>
    }
}

/// Each entry of a field's list.
#[component]
pub fn Chips(place: Slot) -> impl IntoView {
    let chip =
        move |(at, item)| view! { <Chip text=plain_text(&item) remove=move || place.remove(at) /> };
    move || {
        place
            .list()
            .into_iter()
            .enumerate()
            .map(chip)
            .collect_view()
    }
}

/// One entry of a list, which can be taken out.
#[component]
pub fn Chip(text: String, remove: impl Fn() + 'static) -> impl IntoView {
    let shown = blanks_named(&text).map_or(text.clone(), |name| format!("({name})"));
    view! {
        <span class="chip">
            <span>{shown}</span>
            <IconButton
                picture=Picture::Close
                label=format!("Remove {text}")
                action=move |_| remove()
            />
        </span>
    }
}
