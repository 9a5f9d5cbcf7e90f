//! The searchable list of steps.

use super::modal::{Modal, close_dialog};
use crate::adding;
use crate::editing::Editor;
use gloo::utils::document;
use leptos::prelude::*;
use notebook::palette::{Entry, search};
use notebook::steps::Group;
use web_sys::{Event, KeyboardEvent};

const HINT: &str = "What do you want to do? Try “average”";
const NO_MATCH: &str = "No step matches. Try one word, such as “filter”, “join” or “chart”.";

#[derive(Clone, Copy)]
struct Finder {
    editor: Editor,
    /// Where the step will go.
    at: usize,
    query: RwSignal<String>,
    /// The entry that Enter would add.
    active: RwSignal<usize>,
    shows_all: RwSignal<bool>,
}

fn option_id(index: usize) -> String {
    format!("step-{index}")
}

fn group_id(group: Group) -> String {
    format!("group-{}", group.id())
}

impl Finder {
    fn is_browsing(self) -> bool {
        self.query.read().trim().is_empty()
    }

    fn is_folded(self) -> bool {
        self.is_browsing() && !self.shows_all.get()
    }

    fn found(self) -> Vec<Entry> {
        let mut found = search(&self.query.read());
        if self.is_folded() {
            found.retain(Entry::is_usual);
        }
        found
    }

    fn add(self, event: &Event, entry: &Entry) {
        close_dialog(event);
        self.editor.app.dialog.set(None);
        adding::add_under_what_shows(self.editor, entry.spec, entry.preset.clone(), self.at);
    }

    fn activate(self, index: usize) {
        self.active.set(index);
        if let Some(option) = document().get_element_by_id(&option_id(index)) {
            crate::browser::scroll_to_nearest(&option);
        }
    }

    fn key(self, event: &KeyboardEvent) {
        let (found, active) = (untrack(|| self.found()), self.active.get_untracked());
        match event.key().as_str() {
            _ if found.is_empty() => return,
            "ArrowDown" => self.activate((active + 1) % found.len()),
            "ArrowUp" => self.activate((active + found.len() - 1) % found.len()),
            "Enter" => self.add(event, &found[active]),
            _ => return,
        }
        event.prevent_default();
    }
}

#[component]
pub fn Palette(at: usize) -> impl IntoView {
    let editor = expect_context::<Editor>();
    let finder = Finder {
        editor,
        at,
        query: RwSignal::default(),
        active: RwSignal::new(0),
        shows_all: RwSignal::new(false),
    };
    let typed = move |event| {
        finder.query.set(event_target_value(&event));
        finder.active.set(0);
    };
    view! {
        <Modal class="palette" label="Add a step" closed=move || editor.app.dialog.set(None)>
            <input
                role="combobox"
                aria-label="Search for a step"
                aria-expanded="true"
                aria-controls="steps"
                aria-activedescendant=move || option_id(finder.active.get())
                placeholder=HINT
                on:input=typed
                on:keydown=move |event| finder.key(&event)
            />
            <Show when=move || finder.found().is_empty()>
                <p class="quiet">{NO_MATCH}</p>
            </Show>
            <div class="palette-body">
                <Show when=move || finder.is_browsing()>
                    <GroupLinks />
                </Show>
                <div id="steps" role="listbox" aria-label="Steps" tabindex="0">
                    <Found finder />
                </div>
            </div>
            <Show when=move || finder.is_folded()>
                <button class="link" on:click=move |_| finder.shows_all.set(true)>
                    "Show every step, chart and method"
                </button>
            </Show>
        </Modal>
    }
}

#[component]
fn GroupLinks() -> impl IntoView {
    let link = |&group: &Group| {
        let scroll = move |_| {
            if let Some(title) = document().get_element_by_id(&group_id(group)) {
                title.scroll_into_view();
            }
        };
        view! { <button on:click=scroll>{group.to_string()}</button> }
    };
    view! { <nav aria-label="Kinds of step">{Group::ALL.iter().map(link).collect_view()}</nav> }
}

#[component]
fn Found(finder: Finder) -> impl IntoView {
    move || {
        let (found, is_browsing) = (finder.found(), finder.is_browsing());
        let mut indexes = 0..;
        let group = |entries: &[Entry]| {
            let group = entries[0].group();
            let title = if is_browsing {
                group.to_string()
            } else {
                "Matching steps".into()
            };
            let option = |(entry, index)| view! { <StepOption finder entry index /> };
            let options = entries
                .iter()
                .cloned()
                .zip(&mut indexes)
                .map(option)
                .collect_view();
            view! {
                <div role="group" aria-label=title.clone()>
                    <div class="group-title" id=group_id(group) aria-hidden="true">
                        {title.clone()}
                    </div>
                    {options}
                </div>
            }
        };
        found
            .chunk_by(|a, b| !is_browsing || a.group() == b.group())
            .map(group)
            .collect_view()
    }
}

#[component]
fn StepOption(finder: Finder, entry: Entry, index: usize) -> impl IntoView {
    let (name, help) = (entry.name.clone(), entry.help);
    view! {
        <div
            role="option"
            id=option_id(index)
            aria-selected=move || (finder.active.get() == index).to_string()
            on:click=move |event| finder.add(&event, &entry)
        >
            <strong>{name}</strong>
            <span>{help}</span>
        </div>
    }
}
