//! What stands under a table: its size, its download, and a way to the columns that are out of
//! sight.

use super::layout::Layout;
use crate::exports;
use crate::state::Choice;
use crate::ui::icons::{Icon, Picture};
use crate::ui::menu::open_menu;
use crate::ui::this_cell::ThisCell;
use leptos::prelude::*;
use notebook::format::{count, counted, shortened};
use notebook::protocol::TableFormat;
use std::ops::Range;

/// With more columns than this, paging through them is slow.
const MOST_TO_PAGE: usize = 20;
const LONGEST_NAME: usize = 50;

#[component]
pub fn Foot(layout: Layout) -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let size = move || {
        format!(
            "{} × {}",
            counted(layout.rows.get(), "row"),
            counted(layout.columns(), "column")
        )
    };
    let expand = move |_| {
        layout
            .is_expanded
            .update(|is_expanded| *is_expanded = !*is_expanded)
    };
    let offer = move |format: TableFormat| {
        Choice::new(format.name(), move || {
            exports::table(this.editor.engine, &this.id(), format)
        })
    };
    let download = move |event| {
        open_menu(
            this.editor.app,
            &event,
            "Download the table",
            TableFormat::ALL.map(offer).into(),
        )
    };
    let in_sight = Memo::new(move |_| layout.columns_in_sight());
    let hides_columns = move || in_sight.read().len() < layout.columns();
    view! {
        <div class="table-foot">
            <span>{size}</span>
            <Show when=move || layout.can_expand()>
                <button class="link" on:click=expand>
                    {move || if layout.is_expanded.get() { "Fewer rows" } else { "More rows" }}
                </button>
            </Show>
            <button class="link" aria-haspopup="menu" on:click=download>
                "Download table"
            </button>
            <Show when=hides_columns>
                <Pager layout in_sight />
            </Show>
        </div>
    }
}

#[component]
fn Pager(layout: Layout, in_sight: Memo<Range<usize>>) -> impl IntoView {
    let back = move |_| {
        layout
            .go_to(in_sight.with_untracked(|sight| sight.start.saturating_sub(sight.len().max(1))))
    };
    let forward =
        move |_| layout.go_to(in_sight.with_untracked(|sight| sight.end.max(sight.start + 1)));
    let place = move || match in_sight.get() {
        Range { start, end } if end > start + 1 => {
            format!("Columns {}–{}", count(start + 1), count(end))
        }
        Range { start, .. } => format!("Column {}", count(start + 1)),
    };
    let is_wide = move || layout.columns() > MOST_TO_PAGE;
    let is_at_end = move || in_sight.read().end >= layout.columns();
    view! {
        <span class="pager">
            <Show when=is_wide>
                <ColumnFinder layout />
            </Show>
            <span>{place}</span>
            <button
                class="icon-button back"
                aria-label="Earlier columns"
                disabled=move || in_sight.read().start == 0
                on:click=back
            >
                <Icon picture=Picture::Chevron />
            </button>
            <button
                class="icon-button"
                aria-label="Later columns"
                disabled=is_at_end
                on:click=forward
            >
                <Icon picture=Picture::Chevron />
            </button>
        </span>
    }
}

#[component]
fn ColumnFinder(layout: Layout) -> impl IntoView {
    let this = expect_context::<ThisCell>();
    // Hundreds of options under every table would slow a long notebook, so they are made when
    // needed.
    let is_listed = RwSignal::new(false);
    let options = move || {
        let result = this.result.get().filter(|_| is_listed.get())?;
        let names = result
            .columns
            .iter()
            .map(|column| shortened(&column.name, LONGEST_NAME))
            .enumerate();
        Some(
            names
                .map(|(at, name)| view! { <option value=at>{name}</option> })
                .collect_view(),
        )
    };
    let choose = move |event| {
        if let Ok(column) = event_target_value(&event).parse() {
            layout.go_to(column);
        }
    };
    view! {
        <select
            aria-label="Go to a column"
            on:focus=move |_| is_listed.set(true)
            on:pointerenter=move |_| is_listed.set(true)
            on:change=choose
        >
            <option value="">"Go to a column"</option>
            {options}
        </select>
    }
}
