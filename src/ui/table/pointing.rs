//! Selecting cells with the mouse.

use super::selection::Selection;
use gloo::events::EventListener;
use gloo::timers::callback::Interval;
use gloo::utils::{document, window};
use leptos::prelude::*;
use notebook::result::Spot;
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{Element, MouseEvent};

/// While the pointer is held past an edge, the table moves by a cell this often.
const SCROLL_MS: u32 = 50;
const PIXELS_TO_SPEED_UP: f64 = 16.0;

/// What lasts as long as a drag.
pub type Drag = StoredValue<Option<([EventListener; 2], Interval)>, LocalStorage>;

/// The row of the cell that an element is in, and its column unless it is the row's number.
fn place_of(element: &Element) -> Option<(usize, Option<usize>)> {
    let cell = element.closest("tbody :is(td, th)").ok()??;
    let index = |of: &Element, name: &str| {
        of.get_attribute(name)?
            .parse::<usize>()
            .ok()?
            .checked_sub(2)
    };
    Some((
        index(&cell.parent_element()?, "aria-rowindex")?,
        index(&cell, "aria-colindex"),
    ))
}

/// The cell at a point, or else the next one out of sight in that direction.
fn towards(selection: Selection, [x, y]: [f64; 2], scrolls: bool) -> Option<Spot> {
    let (layout, last) = (selection.layout, selection.cells()?.to);
    let scroller = layout.scroller.get()?;
    let frame = scroller.get_bounding_client_rect();
    let (left, top) = (
        frame.left() + layout.numbers_width(),
        frame.top() + layout.look.get().header_height(),
    );
    let right = frame.left() + f64::from(scroller.client_width());
    let bottom = frame.top() + layout.view_height();
    let inside = |at: f64, low: f64, high: f64| at.max(low + 3.0).min(high - 3.0) as f32;
    let nearest = document().element_from_point(inside(x, left, right), inside(y, top, bottom));
    let (row, column) = nearest
        .filter(|it| scroller.contains(Some(it)))
        .and_then(|it| place_of(&it))?;
    // The further out the pointer is, the quicker it goes.
    let stride = |past: f64| usize::from(scrolls) * (1 + (past / PIXELS_TO_SPEED_UP) as usize);
    let step = |own: usize, last: usize, at: f64, low: f64, high: f64| match at {
        _ if at < low => own.min(last.saturating_sub(stride(low - at))),
        _ if at > high => own.max(last + stride(at - high)),
        _ => own,
    };
    Some(Spot {
        row: step(row, last.row, y, top, bottom),
        column: step(column?, last.column, x, left, right),
    })
}

/// Selects what was pressed, and then whatever the pointer is dragged over. Gives the cell.
pub fn press(selection: Selection, drag: Drag, event: &MouseEvent) -> Option<Spot> {
    let (row, column) = place_of(&event_target(event)).filter(|_| event.button() == 0)?;
    event.prevent_default();
    selection.focus();
    let active = selection
        .cells()
        .filter(|_| event.shift_key())
        .map(|cells| cells.from);
    let first_row = active.map_or(row, |active| active.row);
    match column {
        Some(column) => selection.go_to(Spot { row, column }, event.shift_key()),
        None => selection.choose_rows(first_row, row),
    }
    let point = Rc::new(Cell::new(None));
    let follow = move |point: Option<[f64; 2]>, scrolls: bool| {
        let spot = untrack(|| towards(selection, point?, scrolls))?;
        selection.go_to(spot, true);
        if column.is_none() {
            selection.choose_rows(first_row, spot.row);
        }
        Some(())
    };
    let latest = point.clone();
    let moves = EventListener::new(&window(), "mousemove", move |event| {
        let event: &MouseEvent = event.unchecked_ref();
        latest.set(Some([event.client_x().into(), event.client_y().into()]));
        follow(latest.get(), false);
    });
    // A listener cannot be dropped while it runs.
    let ends = EventListener::once(&window(), "mouseup", move |_| {
        leptos::task::spawn_local(async move { _ = drag.try_set_value(None) })
    });
    drag.set_value(Some((
        [moves, ends],
        Interval::new(SCROLL_MS, move || _ = follow(point.get(), true)),
    )));
    Some(Spot {
        row,
        column: column?,
    })
}
