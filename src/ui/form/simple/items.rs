//! A list of texts or numbers, typed one by one.

use super::{as_number, chip};
use crate::ui::form::Slot;
use crate::ui::form::suggest::{Suggestions, values};
use leptos::prelude::*;
use notebook::field::plain_text;
use notebook::{Json, json};
use web_sys::{ClipboardEvent, HtmlInputElement, KeyboardEvent};

pub fn items(slot: Slot) -> AnyView {
    let draft = RwSignal::new(String::new());
    let is_numbers = slot.scope.record.is_some_and(|(list, _)| list == "search");
    // A comma can be part of a value, but not of a name or a number.
    let splits_at_commas = is_numbers || slot.field.read_value().key == "names";
    let add = move |text: String| {
        let pieces = text
            .split(|c| "\n\r\t".contains(c) || (splits_at_commas && c == ','))
            .map(|piece| if splits_at_commas { piece.trim() } else { piece });
        let added: Vec<Json> = pieces
            .filter(|piece| !piece.is_empty())
            .map(|piece| if is_numbers { as_number(piece) } else { json!(piece) })
            .collect();
        if draft.try_set(String::new()).is_none() && !added.is_empty() {
            slot.append(added);
        }
    };
    let suggestions = Suggestions::new(add);
    let key = move |event: KeyboardEvent| match event.key().as_str() {
        _ if suggestions.key(&event) => {}
        "Enter" => add(draft.get_untracked()),
        "ArrowDown" => values(slot, draft.get_untracked(), suggestions),
        "Backspace" if draft.with_untracked(String::is_empty) => {
            slot.remove(untrack(|| slot.list()).len().wrapping_sub(1))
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
        values(slot, draft.get_untracked(), suggestions);
    };
    let leave = move |_| {
        suggestions.close();
        add(draft.try_get_untracked().unwrap_or_default());
    };
    view! {
        <div class="field wide anchor">
            <span>{slot.label()}</span>
            <div class="chips">
                {move || slot.list().iter().enumerate().map(|(at, item)| chip(plain_text(item), move || slot.remove(at))).collect_view()}
                <input
                    aria-label=slot.label()
                    autocomplete="off"
                    placeholder=move || if slot.list().is_empty() { notebook::steps::or(slot.field.read_value().hint, "Type, then Enter") } else { "Add…" }
                    prop:value=draft
                    on:input=typed
                    on:click=move |_| values(slot, String::new(), suggestions)
                    on:keydown=key
                    on:paste=paste
                    on:blur=leave
                />
            </div>
            {suggestions.view()}
        </div>
    }
    .into_any()
}
