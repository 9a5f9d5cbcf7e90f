//! A table of any size. Only the rows and columns in sight are asked for, and drawn.

mod arrangement;
mod asking;
mod body;
mod fetching;
mod find;
mod foot;
mod grid;
mod head;
mod keyboard;
mod layout;
mod look;
mod pointing;
mod selection;
mod typing;
mod widths;

use super::this_cell::ThisCell;
use super::widgets::pixels;
use crate::browser;
use crate::state::Shared;
use asking::current_key;
use find::{FindBar, Finder};
use foot::Foot;
use grid::Grid;
use layout::Layout;
use leptos::prelude::*;
use look::Look;
use notebook::Cell;
use notebook::steps::{Group, spec};
use selection::Selection;
use std::ops::Range;
use typing::{CellBox, Typing};
use web_sys::KeyboardEvent;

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

/// Takes over from the table that an edit was typed into.
fn take_handover(selection: Selection) {
    let (layout, this) = (selection.layout, selection.layout.this);
    Effect::new(move || {
        let waiting = this
            .editor
            .app
            .handover
            .get()
            .filter(|handover| handover.cell == this.id());
        let Some(handover) =
            waiting.filter(|_| current_key(this).is_some() && layout.width.get().is_some())
        else {
            return;
        };
        this.editor.app.handover.set(None);
        // Someone who has gone on typing is not interrupted. Their next edit hands over again.
        if document()
            .active_element()
            .is_some_and(|focused| focused.matches("input, textarea") == Ok(true))
        {
            return;
        }
        layout.fills_window.set(handover.fills_window);
        browser::soon(move || {
            if let Some(element) = browser::cell_element(&handover.cell) {
                browser::scroll_to_nearest(&element);
                layout.reveal(handover.spot);
                selection.go_to(handover.next, false);
                selection.focus();
            }
        });
    });
}

#[component]
pub fn TableView() -> impl IntoView {
    let layout = Layout::new(expect_context::<ThisCell>());
    let (selection, fetched) = (Selection::new(layout), fetching::fetched(layout));
    let (typing, finder) = (Typing::new(selection, fetched), Finder::new(selection));
    take_handover(selection);
    let subject = Memo::new(move |_| {
        subject(
            &layout.this.cell.read_untracked(),
            &layout.this.result.get()?,
        )
    });
    Effect::new(move || {
        if let Some(column) = subject.get() {
            layout.bring_into_sight(column);
        }
    });
    let key = move |event: KeyboardEvent| {
        if event.key() == "Escape"
            && !event.default_prevented()
            && layout.fills_window.get_untracked()
        {
            event.prevent_default();
            layout.fills_window.set(false);
        }
    };
    let name = move || {
        layout
            .fills_window
            .get()
            .then(|| layout.this.cell.read().heading())
    };
    let height = move || pixels(layout.view_height());
    let whole_height = move || pixels(layout.view_height() + layout.travel());
    let fade = move |class: &'static str, span: fn(layout::Fades) -> Range<f64>| {
        view! {
            <div
                class=class
                style:left=move || pixels(span(layout.fades()).start)
                style:width=move || pixels(span(layout.fades()).end - span(layout.fades()).start)
                style:height=height
            ></div>
        }
    };
    view! {
        <div
            class="table-view"
            class:full=move || layout.fills_window.get()
            on:keydown=key
        >
            <p class="table-name">{name}</p>
            <Show when=move || finder.is_open.get()>
                <FindBar finder />
            </Show>
            <div class="table-frame">
                <div
                    class="table"
                    class:brief=move || layout.look.get() == Look::Summary
                    node_ref=layout.scroller
                    tabindex="-1"
                    on:scroll=move |_| layout.follow_scroll()
                >
                    <div style:height=height>
                        <div
                            style:height=whole_height
                            style:width=move || pixels(layout.whole_width())
                        >
                            <Grid selection fetched typing finder />
                        </div>
                    </div>
                </div>
                {fade("fade before", |fades| fades.before)}
                {fade("fade after", |fades| fades.after)}
                <CellBox typing />
            </div>
            <Foot selection finder />
        </div>
    }
}
