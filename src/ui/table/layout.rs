//! Where a table is scrolled to, and so which of its rows and columns show.

use super::arrangement::Arrangement;
use super::look::Look;
use super::widths::{Room, Seen, fitted, numbers_width, rooms};
use crate::ui::this_cell::ThisCell;
use leptos::html;
use leptos::prelude::*;
use notebook::ColumnInfo;
use notebook::result::Spot;
use std::ops::Range;

pub const ROW: f64 = 28.0;
/// Browsers cap an element's height, so a longer table scrolls in proportion.
const TALLEST: f64 = 8e6;
const EXPANDED_ROWS: usize = 22;
/// So few more rows than usual are shown, not folded away.
const SPARE_ROWS: usize = 2;
/// What stands above and below a table that fills the window.
const SURROUNDINGS: f64 = 124.0;
/// Its borders and its scroll bar.
const EDGES: f64 = 14.0;
/// Taken for a table's width until that has been measured.
const FIRST_WIDTH: f64 = 1000.0;
const WIDEST_FADE: f64 = 110.0;
/// A column that is cut by no more pixels than this counts as whole.
const SLACK: f64 = 2.0;

/// Where the two edges fade, each from and to so many pixels from the left.
#[derive(Clone, Default)]
pub struct Fades {
    pub before: Range<f64>,
    pub after: Range<f64>,
}

/// Where a column is wanted.
#[derive(Clone, Copy)]
enum Aim {
    First(usize),
    Whole(usize),
    WithNeighbour(usize),
}

#[derive(Clone, Copy)]
pub struct Layout {
    pub this: ThisCell,
    pub look: Memo<Look>,
    pub scroller: NodeRef<html::Div>,
    pub rows: Memo<usize>,
    pub is_expanded: RwSignal<bool>,
    pub fills_window: RwSignal<bool>,
    /// `None` until it is on the page, where a table is as wide as its columns or else its cell.
    pub width: Memo<Option<f64>>,
    pub seen: RwSignal<Seen>,
    /// The column whose edge is being dragged, and its width.
    pub dragged: RwSignal<Option<(usize, f64)>>,
    /// The columns that stay in sight, from left to right.
    pub pins: Memo<Vec<usize>>,
    shown_rows: Memo<usize>,
    /// Where each column starts, and then where the last ends.
    starts: Memo<Vec<f64>>,
    left: RwSignal<f64>,
    first_row: RwSignal<usize>,
    /// The scroll that `first_row` goes with. In a long table a pixel is several rows.
    top: StoredValue<i32>,
    /// Columns find their widths as they come into sight, so this holds until the user scrolls.
    aim: StoredValue<Option<Aim>>,
}

fn rows_in_the_window(look: Look) -> usize {
    let height = f64::from(gloo::utils::document_element().client_height());
    ((height - SURROUNDINGS - look.header_height()) / ROW).max(1.0) as usize
}

impl Layout {
    pub fn new(this: ThisCell) -> Self {
        let (scroller, resizes) = (NodeRef::<html::Div>::new(), this.editor.app.resizes);
        let (is_expanded, fills_window) = (RwSignal::new(false), RwSignal::new(false));
        let seen = RwSignal::new(Seen::new());
        let (dragged, measured, frame) = (
            RwSignal::new(None::<(usize, f64)>),
            RwSignal::new(None),
            RwSignal::new(0.0),
        );
        let available = Memo::new(move |_| frame.get());
        let arrangement = Memo::new(move |_| Arrangement::of(&this.cell.read()));
        let rows = Memo::new(move |_| this.result.get().map_or(0, |result| result.shown_rows()));
        let look = Memo::new(move |_| {
            let has_totals = this
                .result
                .get()
                .is_some_and(|result| !result.totals.is_empty());
            Look::of(&this.cell.read(), rows.get(), has_totals)
        });
        let starts = Memo::new(move |_| {
            let Some(result) = this.result.get() else {
                return vec![0.0];
            };
            let mut rooms = rooms(&result, look.get(), &seen.read(), &arrangement.read());
            if let Some((at, width)) = dragged.get()
                && let Some(room) = rooms.get_mut(at)
            {
                *room = Room::exactly(width);
            }
            let mut starts = vec![0.0];
            for width in fitted(&rooms, available.get() - numbers_width(rows.get())) {
                starts.push(starts[starts.len() - 1] + width);
            }
            starts
        });
        let pins = Memo::new(move |_| {
            let result = this.result.get();
            result.map_or(vec![], |result| arrangement.read().pins(&result))
        });
        let shown_rows = Memo::new(move |_| {
            resizes.track();
            let usual = look.get().usual_rows(&this.cell.read());
            rows.get()
                .min(match (fills_window.get(), is_expanded.get()) {
                    (true, _) => rows_in_the_window(look.get()),
                    (_, true) => EXPANDED_ROWS,
                    _ if rows.get() > usual + SPARE_ROWS => usual,
                    _ => usual + SPARE_ROWS,
                })
        });
        let layout = Self {
            this,
            look,
            scroller,
            rows,
            is_expanded,
            fills_window,
            width: Memo::new(move |_| measured.get()),
            seen,
            dragged,
            pins,
            shown_rows,
            starts,
            left: RwSignal::new(0.0),
            first_row: RwSignal::new(0),
            top: StoredValue::new(0),
            aim: StoredValue::new(None),
        };
        layout.keep_measuring(frame, measured);
        layout
    }

    /// Measures the frame and the table whenever they may have changed, and keeps the user's place.
    fn keep_measuring(self, frame: RwSignal<f64>, width: RwSignal<Option<f64>>) {
        Effect::new(move || {
            self.this.editor.app.resizes.track();
            self.starts.track();
            self.fills_window.track();
            self.travel();
            if self.dragged.get().is_some() {
                self.aim.set_value(None);
            }
            let Some(scroller) = self.scroller.get() else {
                return;
            };
            request_animation_frame(move || {
                let (Some(aim), Some(parent)) =
                    (self.aim.try_get_value(), scroller.parent_element())
                else {
                    return;
                };
                frame.set(f64::from(parent.client_width()) - EDGES);
                width.set(Some(scroller.client_width().into()));
                if scroller.scroll_top() == self.top.get_value() {
                    self.go_to_row(self.first_row.get_untracked());
                }
                if let Some(aim) =
                    aim.filter(|_| f64::from(scroller.scroll_left()) == self.left.get_untracked())
                {
                    self.take_aim(aim);
                }
            });
        });
    }

    pub fn columns(self) -> usize {
        self.starts.read().len() - 1
    }

    pub fn column(self, at: usize) -> Option<ColumnInfo> {
        self.this.result.get()?.shown_columns().nth(at).cloned()
    }

    pub fn start_of(self, column: usize) -> f64 {
        self.starts
            .with(|starts| starts[column.min(starts.len() - 1)])
    }

    pub fn width_of(self, column: usize) -> f64 {
        self.start_of(column + 1) - self.start_of(column)
    }

    /// The width of the pinned columns before one.
    pub fn inset(self, column: usize) -> f64 {
        let pins = self.pins.get().into_iter().filter(|pin| *pin < column);
        pins.map(|pin| self.width_of(pin)).sum()
    }

    /// How far the table is scrolled when a column stands right after the pinned ones.
    fn scroll_for(self, column: usize) -> f64 {
        self.start_of(column) - self.inset(column)
    }

    pub fn can_expand(self) -> bool {
        !self.fills_window.get()
            && (self.is_expanded.get() || self.rows.get() > self.shown_rows.get())
    }

    pub fn numbers_width(self) -> f64 {
        numbers_width(self.rows.get())
    }

    pub fn whole_width(self) -> f64 {
        self.start_of(usize::MAX) + self.numbers_width()
    }

    pub fn view_height(self) -> f64 {
        self.look.get().header_height() + ROW * self.shown_rows.get() as f64
    }

    fn hidden_rows(self) -> usize {
        self.rows.get() - self.shown_rows.get()
    }

    /// How far it can scroll down.
    pub fn travel(self) -> f64 {
        (ROW * self.hidden_rows() as f64).min(TALLEST)
    }

    pub fn rows_in_sight(self) -> Range<usize> {
        let first = self.first_row.get().min(self.hidden_rows());
        first..first + self.shown_rows.get()
    }

    fn right(self) -> f64 {
        self.left.get() + self.width.get().unwrap_or(FIRST_WIDTH) - self.numbers_width()
    }

    /// The columns that show whole, apart from any pinned ones before them.
    pub fn columns_in_sight(self) -> Range<usize> {
        let left = self.left.get() - SLACK;
        let right = if self.width.get().is_some() {
            self.right() + SLACK
        } else {
            f64::MAX
        };
        let mut first = self.starts.read().partition_point(|start| *start < left);
        while first < self.columns() && self.scroll_for(first) < left {
            first += 1;
        }
        first
            ..self
                .starts
                .read()
                .partition_point(|start| *start <= right)
                .max(1)
                - 1
    }

    /// Those that show at all and one more on each side, apart from any pinned ones before them.
    pub fn columns_to_draw(self) -> Range<usize> {
        let (left, right, starts) = (self.left.get(), self.right(), self.starts.get());
        let first = starts
            .partition_point(|start| *start <= left)
            .saturating_sub(2);
        first..(starts.partition_point(|start| *start < right) + 1).min(self.columns())
    }

    /// A column that an edge cuts fades out, so that part of a number cannot pass for the whole.
    pub fn fades(self) -> Fades {
        let (Some(width), whole) = (self.width.get(), self.columns_in_sight()) else {
            return Fades::default();
        };
        let edge = self.numbers_width() + self.inset(whole.start);
        let before = self.scroll_for(whole.start) - self.left.get();
        let after = if whole.end < self.columns() {
            self.right() - self.start_of(whole.end)
        } else {
            0.0
        };
        Fades {
            before: edge..edge + before.clamp(0.0, WIDEST_FADE),
            after: width - after.clamp(0.0, WIDEST_FADE)..width,
        }
    }

    /// A cell's top left corner in the table's frame.
    pub fn corner_of(self, spot: Spot) -> [f64; 2] {
        let across = (self.start_of(spot.column) - self.left.get()).max(self.inset(spot.column));
        let down = spot.row as f64 - self.rows_in_sight().start as f64;
        [
            self.numbers_width() + across,
            self.look.get().header_height() + ROW * down,
        ]
    }

    pub fn follow_scroll(self) {
        let Some(scroller) = self.scroller.get_untracked() else {
            return;
        };
        let left = f64::from(scroller.scroll_left());
        if left != self.left.get_untracked() {
            self.aim.set_value(None);
            self.left.set(left);
        }
        let top = scroller.scroll_top();
        if std::mem::replace(&mut *self.top.write_value(), top) != top {
            let share = untrack(|| f64::from(top) / self.travel().max(1.0));
            self.first_row
                .set((share * untrack(|| self.hidden_rows()) as f64).round() as usize);
        }
    }

    fn scroll_to_meet(self, aim: Aim) -> Option<f64> {
        let (left, room) = (self.left.get(), self.width.get()? - self.numbers_width());
        Some(match aim {
            Aim::First(column) => self.scroll_for(column),
            Aim::Whole(column) if self.start_of(column + 1) > left + room + SLACK => {
                (self.start_of(column + 1) - room).min(self.scroll_for(column))
            }
            Aim::Whole(column) if self.pins.read().contains(&column) => left,
            Aim::Whole(column) => left.min(self.scroll_for(column)),
            Aim::WithNeighbour(column) => {
                let (end, room) = (self.start_of(column + 2), room - self.inset(column));
                let first = self
                    .starts
                    .read()
                    .partition_point(|start| end - start > room + SLACK);
                self.scroll_for(first.min(column))
            }
        })
    }

    fn take_aim(self, aim: Aim) {
        self.aim.set_value(Some(aim));
        if let Some((scroller, left)) =
            untrack(|| self.scroller.get().zip(self.scroll_to_meet(aim)))
        {
            scroller.set_scroll_left(left.ceil() as i32);
            self.left.set(scroller.scroll_left().into());
        }
    }

    /// Scrolls a column to the left edge.
    pub fn go_to(self, column: usize) {
        self.take_aim(Aim::First(column));
    }

    /// Scrolls a row to the top, or as near as it goes.
    pub fn go_to_row(self, row: usize) {
        let Some(scroller) = self.scroller.get_untracked() else {
            return;
        };
        let (hidden, travel) = untrack(|| (self.hidden_rows(), self.travel()));
        let first = row.min(hidden);
        scroller.set_scroll_top((travel * first as f64 / hidden.max(1) as f64).round() as i32);
        self.top.set_value(scroller.scroll_top());
        self.first_row.set(first);
    }

    /// Scrolls no further than it takes to show a cell. One that is far off comes to the middle.
    pub fn reveal(self, Spot { row, column }: Spot) {
        untrack(|| {
            let rows = self.rows_in_sight();
            match row {
                _ if rows.contains(&row) => {}
                _ if (rows.end..rows.end + rows.len()).contains(&row) => {
                    self.go_to_row(row + 1 - rows.len())
                }
                _ if row < rows.start && row + rows.len() >= rows.start => self.go_to_row(row),
                _ => self.go_to_row(row.saturating_sub(rows.len() / 2)),
            }
        });
        self.take_aim(Aim::Whole(column));
    }

    /// Brings a column into sight with its neighbour, and as few columns scrolled away as may be.
    pub fn bring_into_sight(self, column: usize) {
        self.take_aim(Aim::WithNeighbour(column));
    }
}
