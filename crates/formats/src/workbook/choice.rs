//! Which sheet of a workbook holds the data.

use super::book::Book;
use super::cells::{Cell, Cells};
use files::{Reader, is_about_the_data};
use notebook::Result;
use table::parse::is_typed;

/// A longer sheet is data, whatever it is called.
const LONGEST_COVER: usize = 200;
const FEWEST_ROWS: usize = 3;

/// Whether a sheet is a title page, a list of contents or notes.
fn is_cover(name: &str, cells: &Cells, names: &[String]) -> bool {
    if cells.rows.len() > LONGEST_COVER {
        return false;
    }
    let all = || {
        cells
            .rows
            .iter()
            .flat_map(|(_, cells)| cells)
            .map(|(_, cell)| cell)
    };
    let texts = || all().filter_map(Cell::text).filter(|text| !is_typed(text));
    let widest = cells
        .rows
        .iter()
        .map(|(_, cells)| cells.len())
        .max()
        .unwrap_or(0);
    let full_rows = cells
        .rows
        .iter()
        .filter(|(_, cells)| cells.len() * 2 > widest)
        .count();
    let is_whole = full_rows == cells.rows.len() && texts().count() < all().count();
    let is_long = full_rows >= FEWEST_ROWS && full_rows * 3 >= cells.rows.len() * 2;
    let is_table = widest > 1 && (is_whole || is_long);
    let words = || texts().count() as f64 / all().count() as f64;
    let lists_sheets =
        || texts().any(|text| text != name && names.iter().any(|other| other == text));
    let starts_as_notes = || {
        texts()
            .take(1)
            .any(|text| is_about_the_data(text) && widest < 3)
    };
    if is_about_the_data(name) {
        words() > 0.5
    } else {
        words() > 0.66 && (!is_table || lists_sheets() || starts_as_notes())
    }
}

/// The first visible sheet that is no cover, or else the fullest. Of a page, the fullest table.
fn best(book: &mut Book, names: &[String]) -> Option<(usize, Cells)> {
    let mut fullest: Option<(usize, Cells)> = None;
    for (at, name) in names.iter().enumerate() {
        if book.is_hidden(name) {
            continue;
        }
        // A sheet that is a chart has no cells to read.
        let Ok(cells) = book.cells(name) else {
            continue;
        };
        let is_fuller = fullest.as_ref().map_or(0, |(_, other)| other.count()) < cells.count();
        let follows_notes = fullest
            .as_ref()
            .is_some_and(|(other, _)| is_about_the_data(&names[*other]));
        if (is_fuller || follows_notes)
            && cells.count() > 0
            && !book.is_page()
            && !is_cover(name, &cells, names)
        {
            return Some((at, cells));
        }
        if is_fuller {
            fullest = Some((at, cells));
        }
    }
    fullest
}

/// The sheet that the settings name, or else the likeliest, with its cells.
pub fn choose(
    book: &mut Book,
    mut names: Vec<String>,
    reader: &mut Reader,
) -> Result<(String, Cells)> {
    let is_open =
        names.len() > 1 && (reader.step.sheet.is_empty() || !reader.reading.sheets.is_empty());
    if is_open && reader.format == 1 {
        let is_filled = |name: &String| book.cells(name).is_ok_and(|cells| cells.count() > 0);
        let first_filled = names.iter().position(is_filled);
        names.rotate_left(first_filled.unwrap_or(0));
    }
    let found = if is_open { best(book, &names) } else { None };
    let noun = if book.is_page() { "table" } else { "sheet" };
    let at = reader.choose_inner_part(&names, found.as_ref().map_or(0, |(at, _)| *at), noun)?;
    let cells = match found {
        Some((best, cells)) if best == at => cells,
        _ => book.cells(&names[at])?,
    };
    Ok((names.swap_remove(at), cells))
}
