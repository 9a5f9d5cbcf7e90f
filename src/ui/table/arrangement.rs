//! The widths and pins that the user has given a table's columns, which its cell keeps.

use crate::ui::this_cell::ThisCell;
use notebook::document::VIEW;
use notebook::result::CellResult;
use notebook::{Cell, Json, json};

pub const MOST_PINS: usize = 4;
pub const NARROWEST: f64 = 40.0;
const WIDEST: f64 = 900.0;

/// Column names, each with its `width` or whether it is `pinned`.
#[derive(Clone, PartialEq)]
pub struct Arrangement(Json);

impl Arrangement {
    pub fn of(cell: &Cell) -> Self {
        Self(cell.settings.get(VIEW).cloned().unwrap_or_default())
    }

    pub fn width(&self, column: &str) -> Option<f64> {
        Some(self.0[column]["width"].as_f64()?.clamp(NARROWEST, WIDEST))
    }

    /// The positions of the pinned columns.
    pub fn pins(&self, result: &CellResult) -> Vec<usize> {
        let columns = result.shown_columns().enumerate();
        let pinned = columns.filter(|(_, column)| self.0[&column.name]["pinned"] == true);
        pinned.map(|(at, _)| at).take(MOST_PINS).collect()
    }
}

/// `None` takes the setting off, and leaves no trace of it.
fn set(this: ThisCell, column: &str, key: &str, value: Option<Json>) {
    let changed = |object: &Json, key: &str, value: Option<Json>| {
        let mut entries = object.as_object().cloned().unwrap_or_default();
        _ = match value {
            Some(value) => entries.insert(key.into(), value),
            None => entries.shift_remove(key),
        };
        (!entries.is_empty()).then_some(Json::Object(entries))
    };
    this.edit("", |cell| {
        let Arrangement(all) = Arrangement::of(cell);
        _ = match changed(&all, column, changed(&all[column], key, value)) {
            Some(all) => cell.settings.insert(VIEW.into(), all),
            None => cell.settings.shift_remove(VIEW),
        };
    });
}

/// With `None` it fits its contents again.
pub fn resize(this: ThisCell, column: &str, width: Option<f64>) {
    set(
        this,
        column,
        "width",
        width.map(|width| json!(width.clamp(NARROWEST, WIDEST) as u32)),
    );
}

pub fn pin(this: ThisCell, column: &str, is_pinned: bool) {
    set(this, column, "pinned", is_pinned.then_some(json!(true)));
}
