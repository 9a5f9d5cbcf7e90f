//! The searchable list of steps.

use super::widgets::{close_dialog, modal};
use crate::editing;
use crate::state::app;
use leptos::prelude::*;
use notebook::palette::{Entry, search};
use notebook::steps::Group;
use web_sys::KeyboardEvent;

pub fn view(at: usize) -> AnyView {
    let (query, active) = (RwSignal::new(String::new()), RwSignal::new(0));
    let add = move |event: &web_sys::Event, entry: &Entry| {
        close_dialog(event);
        app().dialog.set(None);
        editing::add(entry.spec, entry.preset.clone(), at, None, None);
    };
    let key = move |event: KeyboardEvent| {
        let found = search(&query.get_untracked());
        match event.key().as_str() {
            "ArrowDown" => active.update(|active| *active = (*active + 1) % found.len().max(1)),
            "ArrowUp" => active.update(|active| *active = (*active + found.len().max(1) - 1) % found.len().max(1)),
            "Enter" => found.get(active.get_untracked()).into_iter().for_each(|entry| add(&event, entry)),
            _ => return,
        }
        event.prevent_default();
        if let Some(option) = active
            .try_get_untracked()
            .and_then(|active| gloo::utils::document().get_element_by_id(&format!("step-{active}")))
        {
            let options = web_sys::ScrollIntoViewOptions::new();
            options.set_block(web_sys::ScrollLogicalPosition::Nearest);
            option.scroll_into_view_with_scroll_into_view_options(&options);
        }
    };
    let option = move |(index, entry): (usize, Entry)| {
        let (name, help) = (entry.name.clone(), entry.help);
        view! {
            <div role="option" id=format!("step-{index}") aria-selected=move || (active.get() == index).to_string() on:click=move |event| add(&event, &entry)>
                <strong>{name}</strong>
                <span>{help}</span>
            </div>
        }
    };
    let list = move || {
        let found: Vec<(usize, Entry)> = search(&query.get()).into_iter().enumerate().collect();
        let is_browsing = query.with(|query| query.trim().is_empty());
        let group = |entries: &[(usize, Entry)]| {
            let title = if is_browsing { entries[0].1.group().to_string() } else { "Matching steps".into() };
            view! { <div role="group" aria-label=title.clone()><div class="group-title" id=format!("group-{}", entries[0].1.group().id()) aria-hidden="true">{title.clone()}</div> {entries.iter().cloned().map(option).collect_view()}</div> }
        };
        found.chunk_by(|a, b| !is_browsing || a.1.group() == b.1.group()).map(group).collect_view()
    };
    let jump = |group: &'static Group| {
        let scroll = move |_| {
            gloo::utils::document()
                .get_element_by_id(&format!("group-{}", group.id()))
                .iter()
                .for_each(|title| title.scroll_into_view())
        };
        view! { <button on:click=scroll>{group.to_string()}</button> }
    };
    let groups = move || {
        query
            .with(|query| query.trim().is_empty())
            .then(|| view! { <nav aria-label="Kinds of step">{Group::ALL.iter().map(jump).collect_view()}</nav> })
    };
    let contents = view! {
        <input
            role="combobox"
            aria-label="Search for a step"
            aria-expanded="true"
            aria-controls="steps"
            aria-activedescendant=move || format!("step-{}", active.get())
            placeholder="What do you want to do? Try “remove duplicates”, “average” or “predict”"
            on:input=move |event| {
                query.set(event_target_value(&event));
                active.set(0);
            }
            on:keydown=key
        />
        {move || search(&query.get()).is_empty().then(|| view! { <p class="quiet">"No step matches. Try one word, such as “filter”, “join” or “chart”."</p> })}
        <div class="palette-body">{groups} <div id="steps" role="listbox" aria-label="Steps" tabindex="0">{list}</div></div>
    };
    modal("palette", "Add a step".into(), None, || app().dialog.set(None), contents.into_any())
}
