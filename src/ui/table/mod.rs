//! A table of any size. Only the rows and columns in sight are asked for, and drawn.

mod body;
mod fetching;
mod foot;
mod head;
mod layout;
mod look;

use super::this_cell::ThisCell;
use super::widgets::pixels;
use crate::state::Shared;
use body::body;
use fetching::{Fetched, fetched};
use foot::Foot;
use head::{Head, Header};
use layout::Layout;
use leptos::prelude::*;
use look::Look;
use notebook::Cell;
use notebook::steps::{Group, spec};

/// The column to bring into sight: the first that the step changed, or else one that it sorts or
/// filters by.
fn subject(cell: &Cell, result: &Shared) -> Option<usize> {
    let changed = result
        .columns
        .iter()
        .position(|column| result.has_changed(&column.name));
    if changed.is_some() || spec(&cell.step)?.group != Group::Rows {
        return changed;
    }
    let name = cell.mentioned_columns().into_iter().next()?;
    result.columns.iter().position(|column| column.name == name)
}

#[component]
pub fn TableView() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let layout = Layout::new(this);
    let subject = Memo::new(move |_| subject(&this.cell.read_untracked(), &this.result.get()?));
    Effect::new(move || {
        if let (Some(column), Some(width)) = (subject.get(), layout.width.get()) {
            layout.bring_into_sight(column, width);
        }
    });
    let height = move || pixels(layout.view_height());
    let whole_height = move || pixels(layout.view_height() + layout.travel());
    let fade_from = move || pixels(layout.width.get().unwrap_or(0.0) - layout.fades().after);
    view! {
        <div class="table-frame">
            <div
                class="table"
                class:brief=layout.look == Look::Summary
                node_ref=layout.scroller
                tabindex="0"
                role="group"
                aria-label="Table"
                on:scroll=move |_| layout.follow_scroll()
            >
                <div style:height=height>
                    <div style:height=whole_height style:width=move || pixels(layout.whole_width())>
                        <InSight layout />
                    </div>
                </div>
            </div>
            <div
                class="fade before"
                style:left=move || pixels(layout.numbers_width())
                style:width=move || pixels(layout.fades().before)
                style:height=height
            ></div>
            <div
                class="fade after"
                style:left=fade_from
                style:width=move || pixels(layout.fades().after)
                style:height=height
            ></div>
        </div>
        <Foot layout />
    }
}

#[component]
fn InSight(layout: Layout) -> impl IntoView {
    let (look, fetched) = (layout.look, fetched(expect_context(), layout));
    let heads = Memo::new(move |_| {
        let Some(Fetched { window, of }) = &*fetched.read() else {
            return vec![];
        };
        let columns = window
            .columns
            .iter()
            .zip(window.first_column..of.columns.len());
        columns
            .map(|(column, at)| Head {
                of: of.clone(),
                at,
                glance: column.glance.clone(),
            })
            .collect()
    });
    let left = move || {
        heads.read().first().map_or(0.0, |first| {
            (0..first.at)
                .map(|at| look.width(&first.of, at))
                .sum::<f64>()
        })
    };
    let width = move || {
        heads
            .read()
            .iter()
            .map(|head| look.width(&head.of, head.at))
            .sum::<f64>()
            + layout.numbers_width()
    };
    let rows = move || {
        fetched
            .read()
            .as_ref()
            .map(|part| body(&part.window, &part.of))
            .unwrap_or_default()
    };
    view! {
        <table style:margin-left=move || pixels(left()) style:width=move || pixels(width())>
            <thead>
                <tr>
                    <th
                        scope="col"
                        class="corner"
                        style:width=move || pixels(layout.numbers_width())
                    >
                        <span class="unseen">"Row"</span>
                    </th>
                    <For
                        each=move || heads.get()
                        key=|head| (head.at, head.of.key.clone())
                        let:head
                    >
                        <Header head look />
                    </For>
                </tr>
            </thead>
            <tbody inner_html=rows></tbody>
        </table>
    }
}
