//! What can be said of a row of text, and of its cells.

use notebook::clock;
use notebook::sorting::arrange;
use table::parse::{date, is_missing_marker, is_typed, period};

/// A row's cells, as text.
pub type Row = Vec<String>;

/// How many of a row's cells are not empty.
pub fn filled(row: &Row) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// The commonest length; of equally common ones, the longest.
pub fn usual_width<'a>(rows: impl Iterator<Item = &'a Row>) -> usize {
    let mut widths: Vec<usize> = rows.filter(|row| filled(row) > 0).map(Vec::len).collect();
    arrange(&mut widths, Ord::cmp);
    widths
        .chunk_by(|a, b| a == b)
        .max_by_key(|same| same.len())
        .map_or(0, |same| same[0])
}

pub fn is_words(row: &Row) -> bool {
    row.iter().all(|cell| !is_typed(cell))
}

pub fn has_typed_values(rows: &[Row]) -> bool {
    rows.iter().skip(1).any(|row| !is_words(row))
}

/// Empty past the row's end.
pub fn cell(row: &Row, at: usize) -> &str {
    row.get(at).map_or("", String::as_str)
}

/// Whether a cell is missing, as people or statistical offices write that.
pub fn is_gap(cell: &str) -> bool {
    let withheld = [
        "[x]", "[c]", "[z]", "[w]", "[u]", "[low]", "(D)", "(NA)", "(X)", "(S)", "(Z)", "…",
    ];
    is_missing_marker(cell)
        || cell.starts_with(':')
        || cell.bytes().all(|c| c == b'*')
        || withheld.contains(&cell)
}

/// Whether a cell is a number, a date, a time or the like.
pub fn is_value(cell: &str) -> bool {
    let is_other = || period::parse(cell).is_some() || clock::duration(cell, clock::HOUR).is_some();
    is_typed(cell) || (cell.bytes().any(|c| c.is_ascii_digit()) && is_other())
}

/// Whether a cell is neither a value nor missing.
pub fn is_word(cell: &str) -> bool {
    !is_gap(cell) && !is_value(cell)
}

pub fn is_year(cell: &str) -> bool {
    cell.len() == 4
        && cell
            .parse()
            .is_ok_and(|year: u16| (1800..2200).contains(&year))
}

/// With the day first, or the month.
pub fn is_date(cell: &str) -> bool {
    [false, true]
        .into_iter()
        .any(|way| date::parse(cell, way).is_some())
}

/// Whether a cell is a year, a quarter, a month or a date.
pub fn names_a_time(cell: &str) -> bool {
    is_year(cell) || is_date(cell) || period::parse(cell).is_some()
}
