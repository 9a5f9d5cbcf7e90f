//! A cell's result: what happened, its notes, and its tabs.

use super::cell::Id;
use super::table::Look;
use super::widgets::{Icon, icon, rove};
use super::{figure, form, table};
use crate::editing;
use crate::state::{Shared, app};
use leptos::prelude::*;
use notebook::result::{Block, Decisions, Note, Status, Tone};
use notebook::steps::Role;

const TABLE: &str = "Table";
const NOTES_SHOWN: usize = 4;

fn action_button(id: Id, note: &Note, class: &'static str) -> Option<AnyView> {
    let action = note.action.clone()?;
    Some(view! { <button class=class on:click={ let action = action.clone(); move |_| editing::act(&id.read_value(), &action) }>{action.label.clone()}</button> }.into_any())
}

fn notes(
    id: Id,
    result: Memo<Option<Shared>>,
    belongs: impl Fn(&Shared, &Note) -> bool + Send + 'static,
) -> impl IntoView {
    let shows_all = RwSignal::new(false);
    move || {
        let result = result.get()?;
        let mut notes: Vec<&Note> =
            result.notes.iter().filter(|note| note.tone != Tone::Suggestion && belongs(&result, note)).collect();
        notes.sort_by_key(|note| note.tone != Tone::Warning);
        // Warnings are never folded away, unless there is a flood of them.
        let most = notes.iter().filter(|note| note.tone == Tone::Warning).count().clamp(NOTES_SHOWN, 10);
        let hidden = if shows_all.get() || notes.len() <= most + 1 { 0 } else { notes.len() - most };
        let item = |note: &&Note| {
            let is_warning = note.tone == Tone::Warning;
            view! { <li class:warning=is_warning>{is_warning.then(|| icon(Icon::Warning))} <span>{note.text.clone()} " " {action_button(id, note, "link")}</span></li> }
        };
        let more = (hidden > 0).then(|| view! { <li><button class="link" on:click=move |_| shows_all.set(true)>{format!("{hidden} more notes")}</button></li> });
        (!notes.is_empty()).then(
            || view! { <ul class="notes">{notes[..notes.len() - hidden].iter().map(item).collect_view()} {more}</ul> },
        )
    }
}

fn suggestions(id: Id, result: Memo<Option<Shared>>) -> impl IntoView {
    let steps = Memo::new(|_| {
        app().notebook.with(|notebook| notebook.cells.iter().map(|cell| cell.step.clone()).collect::<Vec<_>>())
    });
    move || {
        let (result, steps) = (result.get()?, steps.get());
        let is_new = |note: &&Note| {
            note.tone == Tone::Suggestion
                && steps.len() < 8
                && note.action.as_ref().is_some_and(|action| !steps.contains(&action.step))
        };
        let offers: Vec<AnyView> =
            result.notes.iter().filter(is_new).filter_map(|note| action_button(id, note, "chip-button")).collect();
        (!offers.is_empty())
            .then(|| view! { <div class="row suggestions"><span class="quiet">"Next:"</span> {offers}</div> })
    }
}

fn blocks(id: Id, blocks: &[Block]) -> AnyView {
    let figures = blocks.iter().filter(|block| matches!(block, Block::Figure(_))).count();
    let block = |block: &Block| {
        match block {
        Block::Sentence(text) => view! { <p class="sentence">{text.clone()}</p> }.into_any(),
        Block::Grid(grid) => view! { <div class="grid" tabindex="0" role="group" aria-label=grid.names.join(", ") inner_html=notebook::html::grid(grid)></div> }.into_any(),
        Block::Figure(drawn) => figure::view(id, (**drawn).clone()),
    }
    };
    view! { <div class="blocks" class:paired={figures > 1}>{blocks.iter().map(block).collect_view()}</div> }.into_any()
}

fn threshold(id: Id, class: &str) -> impl IntoView + use<> {
    let meaning = format!("A row counts as “{class}” when its chance is above this.");
    view! { <div class="row">{form::lone_field(id, "threshold")} <span class="quiet">{meaning}</span></div> }
}

pub fn view(id: Id) -> impl IntoView {
    let result = Memo::new(move |_| {
        app().results.with(|all| {
            all.get(&*id.read_value())
                .filter(|result| result.status == Status::Ok && !result.columns.is_empty())
                .cloned()
        })
    });
    let cell = untrack(|| app().cell(&id.read_value())).unwrap_or_default();
    let role = cell.role();
    let keeps_rows = ["sql", "model", "predict", "kmeans", "dbscan"].contains(&cell.step.as_str());
    let look = if role == Role::Branch && !keeps_rows { Look::Summary } else { Look::Data };
    let usual_rows = match (role, look) {
        (Role::Flow, _) => 4,
        (_, Look::Data) => 10,
        (_, Look::Summary) => 14,
    };
    let is_answer = cell.step == "what_if";
    // Findings come first, and how they were reached after them.
    let is_footnote = move |result: &Shared, note: &Note| {
        role == Role::Branch && !result.sections.is_empty() && note.tone == Tone::Plain && note.action.is_none()
    };
    let tabs = Memo::new(move |_| {
        let mut titles: Vec<String> =
            result.read().iter().flat_map(|result| &result.sections).map(|section| section.title.clone()).collect();
        // A step in the flow is about its table; a branch is about its findings.
        titles.insert(if role == Role::Branch { titles.len() } else { 0 }, TABLE.into());
        titles
    });
    let picked = RwSignal::new(String::new());
    let current = Memo::new(move |_| {
        tabs.with(|tabs| tabs.iter().find(|tab| **tab == *picked.read()).unwrap_or(&tabs[0]).clone())
    });
    let tab = move |title: String| {
        let title = StoredValue::new(title);
        let is_current = move || *current.read() == *title.read_value();
        view! {
            <button role="tab" aria-selected=move || is_current().to_string() tabindex=move || if is_current() { "0" } else { "-1" } on:focus=move |_| picked.set(title.get_value()) on:click=move |_| picked.set(title.get_value())>
                {title.get_value()}
            </button>
        }
    };
    let tab_list = move || {
        let tabs = Some(tabs.get()).filter(|tabs| tabs.len() > 1)?;
        Some(
            view! { <div class="tabs" role="tablist" on:keydown=|event| _ = rove(&event, ".tabs", "button", ["ArrowLeft", "ArrowRight"])>{tabs.into_iter().map(tab).collect_view()}</div> },
        )
    };
    let has_result = Memo::new(move |_| result.read().is_some());
    let shows_table = Memo::new(move |_| *current.read() == TABLE);
    let positive = Memo::new(move |_| match &result.get()?.decisions {
        Decisions::Model(plan) if *current.read() == "Verdict" => plan.positive.clone(),
        _ => None,
    });
    let section = move || {
        result
            .get()?
            .sections
            .iter()
            .find(|section| section.title == *current.read())
            .map(|section| untrack(|| blocks(id, &section.blocks)))
    };
    move || {
        has_result.get().then(|| {
            view! {
                <div class="result">
                    <div class="result-bar"><p class="summary" class:answer=is_answer>{move || result.get().map(|result| result.summary.clone())}</p> {tab_list}</div>
                    {notes(id, result, move |result, note| !is_footnote(result, note))}
                    {move || positive.get().map(|class| untrack(|| threshold(id, &class)))}
                    {section}
                    {move || shows_table.get().then(|| untrack(|| table::view(id, result, usual_rows, look)))}
                    {notes(id, result, is_footnote)}
                    {suggestions(id, result)}
                </div>
            }
        })
    }
}
