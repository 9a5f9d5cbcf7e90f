//! Where a table is scrolled to, and so which of its rows and columns show.

use super::look::{Look, numbers_width};
use crate::ui::this_cell::ThisCell;
use leptos::html;
use leptos::prelude::*;
use std::ops::Range;

const ROW: f64 = 28.0;
/// Browsers cap an element's height, so a longer table scrolls in proportion.
const TALLEST: f64 = 8e6;
const EXPANDED_ROWS: usize = 22;
/// So few more rows than usual are shown, not folded away.
const SPARE_ROWS: usize = 2;
/// Taken for a table's width until that has been measured.
const FIRST_WIDTH: f64 = 1000.0;
const WIDEST_FADE: f64 = 110.0;
/// A column that is cut by no more pixels than this counts as whole.
const SLACK: f64 = 2.0;

/// The widths over which the two edges fade.
#[derive(Clone, Copy, Default)]
pub struct Fades {
    pub before: f64,
    pub after: f64,
}

#[derive(Clone, Copy)]
pub struct Layout {
    pub look: Look,
    pub scroller: NodeRef<html::Div>,
    pub rows: Memo<usize>,
    pub is_expanded: RwSignal<bool>,
    /// `None` until it is on the page, where a table is as wide as its columns or else its cell.
    pub width: Memo<Option<f64>>,
    usual_rows: usize,
    /// Where each column starts, and then where the last ends.
    starts: Memo<Vec<f64>>,
    left: RwSignal<f64>,
    top: RwSignal<f64>,
}

impl Layout {
    pub fn new(this: ThisCell) -> Self {
        let (look, role) = this.cell.with(|cell| (Look::of(cell), cell.role()));
        let starts = Memo::new(move |_| {
            let mut starts = vec![0.0];
            if let Some(result) = this.result.get() {
                for at in 0..result.columns.len() {
                    starts.push(starts[at] + look.width(&result, at));
                }
            }
            starts
        });
        let (scroller, measured) = (NodeRef::<html::Div>::new(), RwSignal::new(None));
        Effect::new(move || {
            this.editor.app.resizes.track();
            starts.track();
            if let Some(scroller) = scroller.get() {
                request_animation_frame(move || {
                    _ = measured.try_set(Some(scroller.client_width().into()))
                });
            }
        });
        Self {
            look,
            scroller,
            rows: Memo::new(move |_| this.result.read().as_ref().map_or(0, |result| result.rows)),
            is_expanded: RwSignal::new(false),
            width: Memo::new(move |_| measured.get()),
            usual_rows: look.usual_rows(role),
            starts,
            left: RwSignal::new(0.0),
            top: RwSignal::new(0.0),
        }
    }

    pub fn columns(self) -> usize {
        self.starts.read().len() - 1
    }

    pub fn can_expand(self) -> bool {
        self.rows.get() > self.usual_rows + SPARE_ROWS
    }

    fn shown_rows(self) -> usize {
        if self.is_expanded.get() {
            self.rows.get().min(EXPANDED_ROWS)
        } else if self.can_expand() {
            self.usual_rows
        } else {
            self.rows.get()
        }
    }

    pub fn numbers_width(self) -> f64 {
        numbers_width(self.rows.get())
    }

    pub fn whole_width(self) -> f64 {
        self.starts.read()[self.columns()] + self.numbers_width()
    }

    pub fn view_height(self) -> f64 {
        self.look.header_height() + ROW * self.shown_rows() as f64
    }

    /// How far it can scroll down.
    pub fn travel(self) -> f64 {
        (ROW * (self.rows.get() - self.shown_rows()) as f64).min(TALLEST)
    }

    pub fn rows_in_sight(self) -> Range<usize> {
        let share = (self.top.get() / self.travel().max(1.0)).clamp(0.0, 1.0);
        let first = (share * (self.rows.get() - self.shown_rows()) as f64).round() as usize;
        first..first + self.shown_rows()
    }

    /// The columns that show whole.
    pub fn columns_in_sight(self) -> Range<usize> {
        let (left, starts) = (self.left.get(), self.starts.read());
        let right = left + self.width.get().unwrap_or(f64::MAX) - self.numbers_width();
        let first = starts.partition_point(|start| *start < left - SLACK);
        first
            ..starts
                .partition_point(|start| *start <= right + SLACK)
                .max(1)
                - 1
    }

    /// Those that show at all, and one more on each side.
    pub fn columns_to_draw(self) -> Range<usize> {
        let (left, starts) = (self.left.get(), self.starts.read());
        let right = left + self.width.get().unwrap_or(FIRST_WIDTH);
        let first = starts
            .partition_point(|start| *start <= left)
            .saturating_sub(2);
        first..(starts.partition_point(|start| *start < right) + 1).min(self.columns())
    }

    /// A column that an edge cuts fades out, so that part of a number cannot pass for the whole.
    pub fn fades(self) -> Fades {
        let (left, starts, whole) = (self.left.get(), self.starts.read(), self.columns_in_sight());
        let (Some(width), Some(first)) = (self.width.get(), starts.get(whole.start)) else {
            return Fades::default();
        };
        let right = left + width - self.numbers_width();
        let after = if whole.end < self.columns() {
            right - starts[whole.end]
        } else {
            0.0
        };
        Fades {
            before: (first - left).clamp(0.0, WIDEST_FADE),
            after: after.clamp(0.0, WIDEST_FADE),
        }
    }

    pub fn follow_scroll(self) {
        if let Some(scroller) = self.scroller.get_untracked() {
            self.left.set(scroller.scroll_left().into());
            self.top.set(scroller.scroll_top().into());
        }
    }

    /// Scrolls a column to the left edge.
    pub fn go_to(self, column: usize) {
        let starts = self.starts.read_untracked();
        if let Some(scroller) = self.scroller.get_untracked() {
            scroller.set_scroll_left(starts[column.min(starts.len() - 1)] as i32);
        }
    }

    /// Brings a column into sight with its neighbour, and as few columns scrolled away as may be.
    pub fn bring_into_sight(self, column: usize, width: f64) {
        let first = {
            let starts = self.starts.read_untracked();
            let (end, room) = (
                starts[(column + 2).min(starts.len() - 1)],
                width - untrack(|| self.numbers_width()),
            );
            starts.partition_point(|start| end - start > room)
        };
        self.go_to(first.min(column));
    }
}
