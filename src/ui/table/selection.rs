//! The cells that are selected, and what can be done with them.

use super::asking::{answer, current_key, keep_up};
use super::fetching::Fetched;
use super::layout::Layout;
use crate::browser;
use leptos::html;
use leptos::prelude::*;
use notebook::format::{count, counted};
use notebook::protocol::{Answer, Question};
use notebook::result::{Rectangle, Selected, Spot};
use wasm_bindgen::JsCast;
use web_sys::{Element, FocusOptions};

#[derive(Clone, Copy)]
pub struct Selection {
    pub layout: Layout,
    pub grid: NodeRef<html::Table>,
    /// It starts `from` the active cell.
    chosen: RwSignal<Option<Rectangle>>,
    /// Whole columns were selected, so their names are copied too.
    with_names: StoredValue<bool>,
}

impl Selection {
    pub fn new(layout: Layout) -> Self {
        Self {
            layout,
            grid: NodeRef::new(),
            chosen: RwSignal::new(None),
            with_names: StoredValue::new(false),
        }
    }

    /// The table's last cell, if it has any.
    pub fn last(self) -> Option<Spot> {
        Some(Spot {
            row: self.layout.rows.get().checked_sub(1)?,
            column: self.layout.columns().checked_sub(1)?,
        })
    }

    fn within(self, spot: Spot) -> Option<Spot> {
        let last = self.last()?;
        Some(Spot {
            row: spot.row.min(last.row),
            column: spot.column.min(last.column),
        })
    }

    pub fn cells(self) -> Option<Rectangle> {
        let Rectangle { from, to } = self.chosen.get()?;
        Some(Rectangle {
            from: self.within(from)?,
            to: self.within(to)?,
        })
    }

    /// `None` too once the table has left the page.
    pub fn active(self) -> Option<Spot> {
        Some(self.chosen.try_get_untracked()??.from)
    }

    /// Selects a cell, or with `extends` all from the active one to it, and scrolls there.
    pub fn go_to(self, spot: Spot, extends: bool) {
        let Some(to) = untrack(|| self.within(spot)) else {
            return;
        };
        let from = untrack(|| self.cells())
            .filter(|_| extends)
            .map_or(to, |cells| cells.from);
        self.choose(Rectangle { from, to }, false);
        self.layout.reveal(to);
    }

    pub fn choose(self, cells: Rectangle, with_names: bool) {
        self.with_names.set_value(with_names);
        if self.chosen.get_untracked() != Some(cells) {
            self.chosen.set(Some(cells));
        }
    }

    pub fn choose_columns(self, first: usize, last: usize) {
        let to = Spot {
            row: usize::MAX,
            column: last,
        };
        self.choose(
            Rectangle {
                from: Spot {
                    row: 0,
                    column: first,
                },
                to,
            },
            true,
        );
    }

    pub fn choose_rows(self, first: usize, last: usize) {
        let to = Spot {
            row: last,
            column: usize::MAX,
        };
        self.choose(
            Rectangle {
                from: Spot {
                    row: first,
                    column: 0,
                },
                to,
            },
            false,
        );
    }

    pub fn focus(self) {
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        if let Some(grid) = self.grid.try_get_untracked().flatten() {
            _ = grid.focus_with_options(&options);
        }
    }

    /// Marks the cells where they stand, since a double click needs them to stay.
    pub fn paint(self, fetched: &Fetched, active_id: &str) -> Option<()> {
        let (cells, grid) = (self.cells(), self.grid.get()?);
        let elements = grid.query_selector_all("td").ok()?;
        grid.remove_attribute("aria-activedescendant").ok()?;
        for (spot, at) in fetched.spots().zip(0..) {
            let element: Element = elements.get(at)?.unchecked_into();
            let is_selected = cells.is_some_and(|cells| cells.contains(spot));
            element
                .set_attribute("aria-selected", if is_selected { "true" } else { "false" })
                .ok()?;
            if cells.is_some_and(|cells| cells.from == spot) {
                element.set_id(active_id);
                grid.set_attribute("aria-activedescendant", active_id)
                    .ok()?;
            } else {
                element.remove_attribute("id").ok()?;
            }
        }
        Some(())
    }

    /// Puts the cells on the clipboard, as a spreadsheet pastes them.
    pub fn copy(self) {
        let (this, Some(cells)) = (self.layout.this, untrack(|| self.cells())) else {
            return;
        };
        let (editor, with_names) = (this.editor, self.with_names.get_value());
        let question = Question::Copy {
            cell: this.id(),
            cells,
            with_names,
        };
        let copied = browser::copy(async move {
            Ok(editor.engine.ask(question).await?.bytes.unwrap_or_default())
        });
        editor.app.attempt(async move {
            copied.await?;
            let size = cells.rows().len() * cells.columns().len();
            editor
                .app
                .tell(format!("{} copied.", counted(size, "cell")), false);
            Ok(())
        });
    }
}

fn told(
    Selected {
        count: cells,
        figures,
        skips_totals,
    }: Selected,
) -> String {
    let figures = figures.map(|(sum, mean)| format!(" · Sum {sum} · Mean {mean}"));
    let aside = if skips_totals {
        " (without totals)"
    } else {
        ""
    };
    format!(
        "Count {}{}{aside}",
        count(cells),
        figures.unwrap_or_default()
    )
}

/// The count, the sum and the mean of several cells, and a way to copy them.
#[component]
pub fn Figures(selection: Selection) -> impl IntoView {
    let (this, said) = (selection.layout.this, RwSignal::new(String::new()));
    let several = move || selection.cells().filter(|cells| cells.from != cells.to);
    keep_up(
        move || current_key(this).zip(several()),
        move |(_, cells)| {
            let question = Question::Selection {
                cell: this.id(),
                cells,
            };
            Box::pin(async move {
                if let Answer::Selected(selected) = answer(this, question).await? {
                    said.try_set(told(selected));
                }
                Some(())
            })
        },
    );
    Effect::new(move || {
        if several().is_none() {
            said.set(String::new());
        }
    });
    view! {
        <span class="figures" aria-live="polite">{move || several().map(|_| said.get())}</span>
        <button class="link" hidden=move || several().is_none() on:click=move |_| selection.copy()>
            "Copy"
        </button>
    }
}
