//! A cell's result: what happened, its notes, and its tabs.

use super::figure::FigureView;
use super::finding::{PAPER, Paper, Plain};
use super::form::{AtHand, LoneField};
use super::notes::{NextSteps, Notes};
use super::sources::{OtherSheets, StackOffer};
use super::table::TableView;
use super::this_cell::ThisCell;
use super::widgets::{GridView, Tabs, current_tab};
use leptos::prelude::*;
use notebook::format::percent;
use notebook::result::{Block, Decisions};
use notebook::steps::Role;

pub const TABLE: &str = "Table";

#[component]
pub fn ResultView() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let (role, is_answer) = this.cell.with(|cell| (cell.role(), cell.step == "what_if"));
    // A step in the flow is about its table; a branch is about its findings.
    let leads_with_table = role != Role::Branch || this.cell.read().step == "reasons";
    let is_provisional = Memo::new(move |_| {
        this.result
            .read()
            .as_ref()
            .is_some_and(|result| result.is_provisional)
    });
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
        if !is_provisional.get() {
            titles.insert(
                if leads_with_table { 0 } else { titles.len() },
                TABLE.into(),
            );
        }
        titles
    });
    let picked = RwSignal::new(String::new());
    let current = current_tab(tabs, picked);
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
            <div class="result" class:provisional=is_provisional>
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
                <Show when=move || *current.read() == "Method">
                    <LoneField key="roles" />
                </Show>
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

/// For a model of two classes.
#[component]
fn Threshold() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let plan = Memo::new(move |_| match &this.result.get()?.decisions {
        Decisions::Model(plan) => Some((plan.positive.clone()?, plan.threshold)),
        _ => None,
    });
    let meaning = move || {
        let (positive, by_costs) = plan.get()?;
        let above = by_costs.map_or("the threshold".into(), percent);
        Some(format!(
            "A row counts as “{positive}” when its chance is above {above}."
        ))
    };
    view! {
        <Show when=move || plan.read().is_some()>
            <div class="row threshold">
                <Show when=move || matches!(*plan.read(), Some((_, None)))>
                    <LoneField key="threshold" />
                </Show>
                <LoneField key="false_alarm_cost" />
                <LoneField key="miss_cost" />
                <span class="quiet">{meaning}</span>
            </div>
        </Show>
    }
}

#[component]
pub fn Blocks(blocks: Vec<Block>) -> impl IntoView {
    let is_paired = blocks
        .iter()
        .filter(|block| matches!(block, Block::Figure(_)))
        .count()
        > 1;
    let block = |block: Block| match block {
        Block::Sentence(text) => view! { <p class="sentence">{text}</p> }.into_any(),
        Block::Headline(figure) => {
            view! { <div inner_html=notebook::html::headline(&figure)></div> }.into_any()
        }
        Block::Grid(grid) => view! { <GridView grid /> }.into_any(),
        Block::Figure(figure) => view! { <FigureView figure=*figure /> }.into_any(),
    };
    view! {
        <div class="blocks" class:paired=is_paired>
            {blocks.into_iter().map(block).collect_view()}
        </div>
    }
}
