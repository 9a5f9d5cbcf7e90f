//! What stands under a table: its size, its tools, and a way to the columns that are out of
//! sight.

use super::find::Finder;
use super::layout::Layout;
use super::selection::{Figures, Selection};
use crate::exports;
use crate::state::Choice;
use crate::ui::icons::{Icon, Picture};
use crate::ui::menu::open_menu;
use leptos::prelude::*;
use notebook::format::{count, counted, shortened};
use notebook::protocol::TableFormat;
use std::ops::Range;

const LONGEST_NAME: usize = 50;

#[component]
pub fn Foot(selection: Selection, finder: Finder) -> impl IntoView {
    let (layout, this) = (selection.layout, selection.layout.this);
    let size = move || {
        let result = this.result.get()?;
        let totals = if result.totals.is_empty() {
            ""
        } else {
            ", and totals"
        };
        Some(format!(
            "{} × {}{totals}",
            counted(result.rows, "row"),
            counted(result.columns.len(), "column")
        ))
    };
    let fill_label = move || {
        if layout.fills_window.get() {
            "Back to the notebook"
        } else {
            "Fill the window"
        }
    };
    let fill = move |_| layout.fills_window.update(|fills| *fills = !*fills);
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
            <button class="link" on:click=move |_| finder.open()>
                "Find"
            </button>
            <Show when=move || layout.can_expand()>
                <button class="link" on:click=expand>
                    {move || if layout.is_expanded.get() { "Fewer rows" } else { "More rows" }}
                </button>
            </Show>
            <button class="link" on:click=fill>
                {fill_label}
            </button>
            <button class="link" aria-haspopup="menu" on:click=download>
                "Download table"
            </button>
            <Figures selection />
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
    let is_at_end = move || in_sight.read().end >= layout.columns();
    view! {
        <span class="pager">
            <ColumnFinder layout />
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
    let this = layout.this;
    // Hundreds of options under every table would slow a long notebook, so they are made when
    // needed.
    let is_listed = RwSignal::new(false);
    let options = move || {
        let result = this.result.get().filter(|_| is_listed.get())?;
        let names = result
            .shown_columns()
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
