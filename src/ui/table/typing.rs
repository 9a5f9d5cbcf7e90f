//! Typing a new value into a cell.

use super::fetching::Fetched;
use super::layout::ROW;
use super::selection::Selection;
use super::widths::box_width;
use crate::state::Handover;
use crate::ui::this_cell::ThisCell;
use crate::ui::widgets::pixels;
use leptos::html;
use leptos::prelude::*;
use notebook::details::Display;
use notebook::edit::Typed;
use notebook::protocol::{Answer, Question};
use notebook::result::Spot;
use notebook::{ColumnInfo, Result, lower, refuse};
use web_sys::{HtmlInputElement, KeyboardEvent};

/// A longer text arrives cut short.
const LONGEST: usize = 1000;

#[derive(Clone, PartialEq)]
struct Draft {
    spot: Spot,
    column: ColumnInfo,
    display: Option<Display>,
    current: String,
    /// What was typed to open the box, if anything.
    start: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Typing {
    selection: Selection,
    fetched: ReadSignal<Option<Fetched>>,
    draft: RwSignal<Option<Draft>>,
}

/// Records an edit in the step that collects them, and gives that step's id.
async fn record(
    this: ThisCell,
    id: String,
    row: usize,
    column: String,
    value: String,
) -> Result<String> {
    let editor = this.editor;
    let notebook = editor.app.notebook.get_untracked();
    let Some(at) = notebook.position(&id) else {
        refuse!("That step is gone.")
    };
    // A row is known by what it holds before any edit.
    let unedited = if notebook.edits_of(at) == Some(at) {
        notebook.input_of(at)?
    } else {
        at
    };
    let cell = notebook.cells[unedited].id.clone();
    editor.engine.up_to_date(Some(&cell)).await;
    let known_by = notebook.marks_for(at, &untrack(|| editor.app.columns_of(&cell)));
    let columns = [&known_by[..], std::slice::from_ref(&column)].concat();
    let Answer::Texts(mut row_was) = editor
        .engine
        .ask(Question::Row { cell, row, columns })
        .await?
        .answer
    else {
        refuse!("The row could not be read. Try again.");
    };
    let was = row_was.pop().unwrap_or_default();
    let (typed, mut collector) = (
        Typed {
            row,
            column,
            value,
            was,
            known_by,
            row_was,
        },
        String::new(),
    );
    editor.edit("", |notebook| {
        if let Some(at) = notebook.position(&id) {
            collector = notebook.type_into(at, typed);
        }
    });
    Ok(collector)
}

impl Typing {
    pub fn new(selection: Selection, fetched: ReadSignal<Option<Fetched>>) -> Self {
        Self {
            selection,
            fetched,
            draft: RwSignal::new(None),
        }
    }

    fn draft_at(self, spot: Spot, start: Option<String>) -> Result<Draft> {
        let (layout, fetched) = (self.selection.layout, self.fetched.read());
        let found = fetched
            .as_ref()
            .and_then(|fetched| Some((&fetched.of, fetched.cell(spot)?)));
        let (Some((result, (shown, current))), Some(column)) = (found, layout.column(spot.column))
        else {
            refuse!("That cell is still on its way. Try again.");
        };
        if !result.totals.is_empty() {
            refuse!(
                "This table and its totals are worked out from rows above. Edit those, or take \
                 the totals off."
            );
        }
        if start.is_none() && (current.chars().count() > LONGEST || current.contains('\n')) {
            refuse!("This text does not fit on a line. Type to replace it, or use “Replace text”.");
        }
        Ok(Draft {
            spot,
            column,
            display: shown.glance.details.display.clone(),
            start,
            current: current.into(),
        })
    }

    /// Opens a box over a cell, with its value or else with the first letter typed.
    pub fn start(self, spot: Spot, letter: Option<String>) {
        self.selection.go_to(spot, false);
        match untrack(|| self.draft_at(spot, letter)) {
            Ok(draft) => self.draft.set(Some(draft)),
            Err(problem) => self.selection.layout.this.editor.app.complain(problem),
        }
    }

    pub fn clear(self, spot: Spot) {
        let cleared = untrack(|| self.draft_at(spot, Some(String::new())))
            .and_then(|draft| self.commit(&draft, ""));
        cleared.unwrap_or_else(|problem| self.selection.layout.this.editor.app.complain(problem));
    }

    /// Fails if the text does not suit the column.
    fn commit(self, draft: &Draft, typed: &str) -> Result<()> {
        let value = draft
            .display
            .as_ref()
            .map_or(typed.into(), |display| display.bare(typed));
        if value == draft.current {
            return Ok(());
        }
        if !value.is_empty() {
            lower::literal(&value, &draft.column)?;
        }
        let (layout, spot, column) = (self.selection.layout, draft.spot, draft.column.name.clone());
        let (this, id, fills_window) = (
            layout.this,
            layout.this.id(),
            layout.fills_window.get_untracked(),
        );
        this.editor.app.attempt(async move {
            let cell = record(this, id.clone(), spot.row, column, value).await?;
            // This table stays as it was, so the work goes on in the one that shows the edit.
            if cell != id {
                layout.fills_window.try_set(false);
                let next = self.selection.active().unwrap_or(spot);
                this.editor.app.handover.set(Some(Handover {
                    cell,
                    spot,
                    next,
                    fills_window,
                }));
            }
            Ok(())
        });
        Ok(())
    }

    /// Closes the box, unless it holds a value that does not fit.
    fn finish(self, typed: &str) -> Option<Spot> {
        let draft = self.draft.try_get_untracked()??;
        if let Err(problem) = self.commit(&draft, typed) {
            self.selection.layout.this.editor.app.complain(problem);
            return None;
        }
        self.draft.set(None);
        Some(draft.spot)
    }

    fn key(self, event: &KeyboardEvent) -> Option<()> {
        let (down, across) = match event.key().as_str() {
            "Enter" => (1, 0),
            "Tab" => (0, 1),
            "Escape" => (0, 0),
            _ => return None,
        };
        event.prevent_default();
        if down + across == 0 {
            self.draft.set(None);
        } else {
            let Spot { row, column } = self.finish(&event_target_value(event))?;
            let step = |at: usize, by: usize| {
                if event.shift_key() {
                    at.saturating_sub(by)
                } else {
                    at + by
                }
            };
            self.selection.go_to(
                Spot {
                    row: step(row, down),
                    column: step(column, across),
                },
                false,
            );
        }
        self.selection.focus();
        Some(())
    }
}

#[component]
pub fn CellBox(typing: Typing) -> impl IntoView {
    let layout = typing.selection.layout;
    move || {
        let Draft {
            spot,
            column,
            current,
            start,
            ..
        } = typing.draft.get()?;
        let narrowest = box_width(&current);
        let node = NodeRef::<html::Input>::new();
        node.on_load(move |input: HtmlInputElement| {
            input.set_value(start.as_ref().unwrap_or(&current));
            _ = input.focus();
            if start.is_none() {
                input.select();
            }
        });
        let leave = move |event| {
            if typing.finish(&event_target_value(&event)).is_none() {
                typing.draft.try_set(None);
            }
        };
        let lowest = move || layout.view_height() - ROW;
        Some(view! {
            <input
                class="cell-box"
                class:right=column.kind.is_measured()
                aria-label=format!("{} in row {}", column.name, spot.row + 1)
                autocomplete="off"
                spellcheck="false"
                node_ref=node
                style:left=move || pixels(layout.corner_of(spot)[0])
                style:top=move || pixels(layout.corner_of(spot)[1].min(lowest()).max(0.0))
                style:width=move || pixels(layout.width_of(spot.column).max(narrowest))
                on:keydown=move |event| _ = typing.key(&event)
                on:blur=leave
            />
        })
    }
}
