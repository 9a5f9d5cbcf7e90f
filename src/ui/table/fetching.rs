//! Asks the worker for the part of a table that is in sight.

use super::asking::{answer, current_key, keep_up};
use super::layout::Layout;
use crate::state::Shared;
use leptos::prelude::*;
use notebook::protocol::{Answer, Question};
use notebook::result::{Spot, WindowColumn};
use std::ops::Range;

#[derive(Clone, PartialEq)]
struct Sight {
    key: String,
    rows: Range<usize>,
    /// Each pinned column that has been scrolled past, and then the others.
    columns: Vec<Range<usize>>,
}

/// Part of a table, with the result that it is of.
pub struct Fetched {
    pub of: Shared,
    pub rows: Range<usize>,
    /// Each with its position.
    pub columns: Vec<(usize, WindowColumn)>,
}

impl Fetched {
    /// Every cell, row by row.
    pub fn spots(&self) -> impl Iterator<Item = Spot> {
        let columns = || self.columns.iter().map(|(column, _)| *column);
        self.rows
            .clone()
            .flat_map(move |row| columns().map(move |column| Spot { row, column }))
    }

    /// A cell's column and its exact text, if it is among these.
    pub fn cell(&self, spot: Spot) -> Option<(&WindowColumn, &str)> {
        let (_, column) = self.columns.iter().find(|(at, _)| *at == spot.column)?;
        let value = column.values.get(spot.row.checked_sub(self.rows.start)?)?;
        Some((column, value.as_deref().unwrap_or_default()))
    }
}

pub fn fetched(layout: Layout) -> ReadSignal<Option<Fetched>> {
    let (this, (fetched, set_fetched)) = (layout.this, signal(None));
    let sight = move || {
        let drawn = layout.columns_to_draw();
        let pins = layout
            .pins
            .get()
            .into_iter()
            .filter(|pin| *pin < drawn.start);
        Some(Sight {
            key: current_key(this)?,
            rows: layout.rows_in_sight(),
            columns: pins
                .map(|pin| pin..pin + 1)
                .chain([drawn.clone()])
                .collect(),
        })
    };
    keep_up(
        sight,
        move |Sight {
                  rows,
                  columns: ranges,
                  ..
              }| {
            let (cell, of) = (this.id(), this.result.get());
            Box::pin(async move {
                let mut columns = vec![];
                for range in ranges {
                    let question = Question::Window {
                        cell: cell.clone(),
                        rows: (rows.start, rows.end),
                        columns: (range.start, range.end),
                    };
                    let Answer::Window(window) = answer(this, question).await? else {
                        return None;
                    };
                    columns.extend(range.zip(window.columns));
                }
                set_fetched.try_set(Some(Fetched {
                    of: of?,
                    rows,
                    columns,
                }));
                Some(())
            })
        },
    );
    fetched
}
