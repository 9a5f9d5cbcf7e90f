//! One result or text, as readers see it.

use super::arranging::Arranger;
use super::supposing::Suppositions;
use crate::editing::Editor;
use crate::ui::finding::Plain;
use crate::ui::result::{Blocks, TABLE};
use crate::ui::this_cell::ThisCell;
use crate::ui::widgets::{Tabs, current_tab};
use leptos::prelude::*;
use notebook::html;
use notebook::protocol::{Answer, Question};
use notebook::readers::{ROW, Tile};
use notebook::steps::Role;

#[component]
pub fn TileView(
    id: String,
    layout: Memo<Vec<Tile>>,
    is_arranging: RwSignal<bool>,
) -> impl IntoView {
    let this = ThisCell::new(expect_context::<Editor>(), id);
    provide_context(this);
    let (app, is_text) = (this.editor.app, this.cell.read().role() == Role::Note);
    let width = Memo::new(move |_| {
        let at = app.position(&this.id());
        layout
            .read()
            .iter()
            .find(|tile| Some(tile.at) == at)
            .map_or(ROW, |tile| tile.width)
    });
    // A chart is drawn for the width that it has.
    Effect::watch(
        move || width.get(),
        move |_, _, _| *app.resizes.write() += 1,
        false,
    );
    let class = move || {
        format!(
            "tile {} span-{}",
            if is_text { "text" } else { "card" },
            width.get()
        )
    };
    let prose = move || app.prose(this.cell.read().text());
    view! {
        <section class=class data-cell=this.id() data-status=move || this.status.get().name()>
            <Show when=move || is_arranging.get()>
                <Arranger width />
            </Show>
            <Show when=move || is_text fallback=Card>
                <div class="prose" inner_html=prose></div>
            </Show>
        </section>
    }
}

/// Its problem, or its warnings.
#[component]
pub fn Warnings() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    move || {
        let result = this.editor.app.results.read().get(&this.id())?.clone();
        let warning = |text: &String| view! { <p class="warning">{text.clone()}</p> };
        Some(result.troubles().map(warning).collect_view())
    }
}

#[component]
fn Card() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let is_a_what_if = this.cell.read().step == "what_if";
    let tabs = Memo::new(move |_| {
        let (cell, Some(result)) = (this.cell.read(), this.result.get()) else {
            return vec![];
        };
        let sections = result
            .sections
            .iter()
            .filter(|_| cell.role() != Role::Source);
        let mut titles = Vec::from_iter(sections.map(|section| section.title.clone()));
        if cell.shows_its_table(&result) && !result.is_provisional {
            let is_first = cell.role() != Role::Branch || cell.step == "reasons";
            titles.insert(if is_first { 0 } else { titles.len() }, TABLE.into());
        }
        titles
    });
    let picked = RwSignal::default();
    let current = current_tab(tabs, picked);
    let heading = move || {
        this.cell
            .read()
            .tile_heading()
            .map(|text| view! { <h2>{text}</h2> })
    };
    let summary = move || {
        let text = this
            .result
            .get()
            .filter(|_| this.cell.read().tells_its_summary())?
            .summary
            .clone();
        Some(view! { <p class="summary" class:answer=is_a_what_if>{text}</p> })
    };
    let section = move || {
        let result = this.result.get()?;
        let section = result
            .sections
            .iter()
            .find(|own| own.title == *current.read())?;
        Some(view! { <Blocks blocks=section.blocks.clone() /> })
    };
    let is_awaited = move || !this.editor.app.results.read().contains_key(&this.id());
    view! {
        {heading}
        <Show when=is_awaited>
            <p class="quiet">"Working…"</p>
        </Show>
        <Show when=move || is_a_what_if>
            <Suppositions />
        </Show>
        <Plain />
        {summary}
        <Warnings />
        <Show when=move || { tabs.read().len() > 1 }>
            <Tabs tabs current picked />
        </Show>
        {section}
        <Show when=move || *current.read() == TABLE>
            <Excerpt />
        </Show>
    }
}

/// The first rows of its table.
#[component]
fn Excerpt() -> impl IntoView {
    let (this, markup) = (expect_context::<ThisCell>(), RwSignal::new(String::new()));
    let extent = RwSignal::new(None);
    Effect::new(move || {
        let Some(result) = this.result.get() else {
            return;
        };
        let question = Question::Excerpt { cell: this.id() };
        leptos::task::spawn_local(async move {
            let answer = this
                .editor
                .engine
                .ask(question)
                .await
                .map(|answered| answered.answer);
            if let Ok(Answer::Grid(grid)) = answer {
                let table = html::grid(&grid).replacen("<table", "<table role=\"grid\"", 1);
                markup.try_set(table.replace("<td", "<td role=\"gridcell\""));
                extent.try_set(html::extent(&grid, &result));
            }
        });
    });
    let label = move || this.cell.read().heading();
    view! {
        <div class="grid" tabindex="0" role="group" aria-label=label inner_html=markup></div>
        <p class="note" hidden=move || extent.read().is_none()>
            {extent}
        </p>
    }
}
