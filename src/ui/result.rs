//! A cell's result: what happened, its notes, and its tabs.

use super::figure::FigureView;
use super::finding::{PAPER, Paper, Plain};
use super::form::{AtHand, LoneField};
use super::notes::{NextSteps, Notes};
use super::sources::{OtherSheets, StackOffer};
use super::table::TableView;
use super::this_cell::ThisCell;
use super::widgets::{ACROSS, GridView, rove};
use leptos::prelude::*;
use notebook::result::{Block, Decisions};
use notebook::steps::Role;

const TABLE: &str = "Table";

#[component]
pub fn ResultView() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let (role, is_answer) = this.cell.with(|cell| (cell.role(), cell.step == "what_if"));
    let tabs = Memo::new(move |_| {
        let mut titles: Vec<String> = this
            .result
            .read()
            .iter()
            .flat_map(|result| &result.sections)
            .map(|section| section.title.clone())
            .collect();
        let has_finding = this
            .result
            .read()
            .as_ref()
            .is_some_and(|result| result.finding.is_some());
        titles.extend(has_finding.then(|| PAPER.into()));
        // A step in the flow is about its table; a branch is about its findings.
        titles.insert(
            if role == Role::Branch {
                titles.len()
            } else {
                0
            },
            TABLE.into(),
        );
        titles
    });
    let picked = RwSignal::new(String::new());
    let current = Memo::new(move |_| {
        tabs.with(|tabs| {
            tabs.iter()
                .find(|tab| **tab == *picked.read())
                .unwrap_or(&tabs[0])
                .clone()
        })
    });
    let summary = move || this.result.get().map(|result| result.summary.clone());
    let has_tabs = move || tabs.read().len() > 1;
    let section = move || {
        let result = this.result.get()?;
        let section = result
            .sections
            .iter()
            .find(|section| section.title == *current.read())?;
        Some(view! { <Blocks blocks=section.blocks.clone() /> })
    };
    view! {
        <Show when=move || this.result.read().is_some()>
            <Show when=move || role == Role::Source>
                <StackOffer />
            </Show>
            <div class="result">
                <Plain />
                <div class="result-bar">
                    <p class="summary" class:answer=is_answer>
                        {summary}
                    </p>
                    <Show when=has_tabs>
                        <Tabs tabs current picked />
                    </Show>
                </div>
                <Notes />
                <Show when=move || role == Role::Source>
                    <OtherSheets />
                </Show>
                <Show when=move || *current.read() == "Verdict">
                    <Threshold />
                </Show>
                <AtHand />
                {section}
                <Show when=move || *current.read() == PAPER>
                    <Paper />
                </Show>
                <Show when=move || *current.read() == TABLE>
                    <TableView />
                </Show>
                <Notes below=true />
                <NextSteps />
            </div>
        </Show>
    }
}

#[component]
fn Tabs(tabs: Memo<Vec<String>>, current: Memo<String>, picked: RwSignal<String>) -> impl IntoView {
    let tab = move |title: String| {
        let title = StoredValue::new(title);
        let is_current = move || *current.read() == *title.read_value();
        let pick = move || picked.set(title.get_value());
        view! {
            <button
                role="tab"
                aria-selected=move || is_current().to_string()
                tabindex=move || if is_current() { "0" } else { "-1" }
                on:focus=move |_| pick()
                on:click=move |_| pick()
            >
                {title.get_value()}
            </button>
        }
    };
    view! {
        <div
            class="tabs"
            role="tablist"
            on:keydown=|event| _ = rove(&event, ".tabs", "button", ACROSS)
        >
            {move || tabs.get().into_iter().map(tab).collect_view()}
        </div>
    }
}

/// For a model of two classes.
#[component]
fn Threshold() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let positive = Memo::new(move |_| match &this.result.get()?.decisions {
        Decisions::Model(plan) => plan.positive.clone(),
        _ => None,
    });
    move || {
        let meaning = format!(
            "A row counts as “{}” when its chance is above this.",
            positive.get()?
        );
        Some(view! {
            <div class="row">
                <LoneField key="threshold" />
                <span class="quiet">{meaning}</span>
            </div>
        })
    }
}

#[component]
fn Blocks(blocks: Vec<Block>) -> impl IntoView {
    let is_paired = blocks
        .iter()
        .filter(|block| matches!(block, Block::Figure(_)))
        .count()
        > 1;
    let block = |block: Block| match block {
        Block::Sentence(text) => view! { <p class="sentence">{text}</p> }.into_any(),
        Block::Grid(grid) => view! { <GridView grid /> }.into_any(),
        Block::Figure(figure) => view! { <FigureView figure=*figure /> }.into_any(),
    };
    view! {
        <div class="blocks" class:paired=is_paired>
            {blocks.into_iter().map(block).collect_view()}
        </div>
    }
}
