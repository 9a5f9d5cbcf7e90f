//! The keys of a table, which are a spreadsheet's.

use super::arrangement::resize;
use super::find::Finder;
use super::selection::Selection;
use super::typing::Typing;
use leptos::prelude::*;
use notebook::result::Spot;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

const WIDTH_STEP: f64 = 24.0;

/// Where a key takes the selection's moving corner.
fn moved(key: &str, Spot { row, column }: Spot, is_command: bool, page: usize) -> Option<Spot> {
    let far = if is_command { usize::MAX } else { 1 };
    let (row, column) = match key {
        "ArrowUp" => (row.saturating_sub(far), column),
        "ArrowDown" => (row.saturating_add(far), column),
        "ArrowLeft" => (row, column.saturating_sub(far)),
        "ArrowRight" => (row, column.saturating_add(far)),
        "PageUp" => (row.saturating_sub(page), column),
        "PageDown" => (row + page, column),
        "Home" => (if is_command { 0 } else { row }, 0),
        "End" => (if is_command { usize::MAX } else { row }, usize::MAX),
        _ => return None,
    };
    Some(Spot { row, column })
}

fn open_column_menu(selection: Selection, column: usize) -> Option<()> {
    let selector = format!("thead [aria-colindex='{}'] button", column + 2);
    selection
        .grid
        .get()?
        .query_selector(&selector)
        .ok()??
        .unchecked_into::<HtmlElement>()
        .click();
    Some(())
}

/// `None` if the key is not for the table.
pub fn handle(
    event: &KeyboardEvent,
    selection: Selection,
    typing: Typing,
    finder: Finder,
) -> Option<()> {
    let (layout, key) = (selection.layout, event.key());
    let (is_command, is_alt) = (event.ctrl_key() || event.meta_key(), event.alt_key());
    if is_command && key.eq_ignore_ascii_case("f") {
        finder.open();
        return Some(());
    }
    // A header's button keeps its own keys.
    event_target::<HtmlElement>(event)
        .matches("table")
        .ok()
        .filter(|is_grid| *is_grid)?;
    let Some(cells) = selection.cells() else {
        let first = Spot {
            row: layout.rows_in_sight().start,
            column: layout.columns_in_sight().start,
        };
        let selects_all = is_command && key.eq_ignore_ascii_case("a");
        match moved(&key, first, is_command, 0) {
            _ if selects_all => selection.choose_columns(0, usize::MAX),
            Some(spot) => selection.go_to(if is_command { spot } else { first }, false),
            None if key == "Enter" => selection.go_to(first, false),
            None => return None,
        }
        return Some(());
    };
    let (active, extends) = (cells.from, event.shift_key());
    match key.as_str() {
        "ArrowDown" if is_alt => open_column_menu(selection, active.column)?,
        "ArrowLeft" | "ArrowRight" if is_alt && extends => {
            let step = if key == "ArrowLeft" {
                -WIDTH_STEP
            } else {
                WIDTH_STEP
            };
            resize(
                layout.this,
                &layout.column(active.column)?.name,
                Some(layout.width_of(active.column) + step),
            );
        }
        "a" | "A" if is_command => selection.choose_columns(0, usize::MAX),
        "c" | "C" if is_command => selection.copy(),
        " " if is_command => selection.choose_columns(active.column, cells.to.column),
        " " if extends => selection.choose_rows(active.row, cells.to.row),
        "Enter" | "F2" => typing.start(active, None),
        "Delete" | "Backspace" if active == cells.to => typing.clear(active),
        // AltGr, which some keyboards type signs with, counts as both Ctrl and Alt.
        _ if key.chars().count() == 1 && key != " " && is_command == is_alt => {
            typing.start(active, Some(key))
        }
        _ if is_alt => return None,
        _ => {
            let corner = if extends { cells.to } else { active };
            selection.go_to(
                moved(&key, corner, is_command, layout.rows_in_sight().len())?,
                extends,
            );
        }
    }
    Some(())
}
