//! A list of texts or numbers, typed one by one.

use super::boxes::{Chips, as_number};
use super::slot::Slot;
use super::suggest::{SuggestionList, Suggestions};
use leptos::prelude::*;
use notebook::{Json, json};
use web_sys::{ClipboardEvent, HtmlInputElement, KeyboardEvent};

#[component]
pub fn Items(place: Slot) -> impl IntoView {
    let draft = RwSignal::new(String::new());
    let is_numbers = place
        .scope
        .record
        .is_some_and(|record| record.list == "search")
        || place.field.read_value().key == "widths";
    // A comma can be part of a value, but not of a name or a number.
    let splits_at_commas = is_numbers || place.field.read_value().key == "names";
    let add = move |text: String| {
        let pieces = text
            .split(|c| "\n\r\t".contains(c) || (splits_at_commas && c == ','))
            .map(|piece| {
                if splits_at_commas {
                    piece.trim()
                } else {
                    piece
                }
            });
        let added: Vec<Json> = pieces
            .filter(|piece| !piece.is_empty())
            .map(|piece| {
                if is_numbers {
                    as_number(piece)
                } else {
                    json!(piece)
                }
            })
            .collect();
        if draft.try_set(String::new()).is_none() && !added.is_empty() {
            place.append(added);
        }
    };
    let suggestions = Suggestions::new(add);
    let key = move |event: KeyboardEvent| match event.key().as_str() {
        _ if suggestions.key(&event) => {}
        "Enter" => add(draft.get_untracked()),
        "ArrowDown" => suggestions.offer_values(place, draft.get_untracked()),
        "Backspace" if draft.with_untracked(String::is_empty) => {
            place.remove(untrack(|| place.list()).len().wrapping_sub(1))
        }
        _ => {}
    };
    let paste = move |event: ClipboardEvent| {
        if let Some(text) = event
            .clipboard_data()
            .and_then(|data| data.get_data("text/plain").ok())
            .filter(|text| text.contains(['\n', '\t']))
        {
            event.prevent_default();
            add(text);
        }
    };
    let typed = move |event| {
        draft.set(event_target::<HtmlInputElement>(&event).value());
        suggestions.offer_values(place, draft.get_untracked());
    };
    let leave = move |_| {
        suggestions.close();
        add(draft.try_get_untracked().unwrap_or_default());
    };
    let hint = move || {
        if place.list().is_empty() {
            notebook::steps::or(place.hint(), "Type, then Enter")
        } else {
            "Add…"
        }
    };
    view! {
        <div class="field wide anchor">
            <span>{place.label()}</span>
            <div class="chips">
                <Chips place />
                <input
                    aria-label=place.label()
                    autocomplete="off"
                    placeholder=hint
                    prop:value=draft
                    on:input=typed
                    on:click=move |_| suggestions.offer_values(place, String::new())
                    on:keydown=key
                    on:paste=paste
                    on:blur=leave
                />
            </div>
            <SuggestionList suggestions />
        </div>
    }
}
