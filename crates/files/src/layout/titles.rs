//! The titles and notes above a table.

use super::header::has_header;
use super::rows::{Row, filled, has_typed_values, is_value, is_words, usual_width};
use crate::reader::Reader;
use std::collections::HashSet;

/// How many rows stand above the table.
pub fn rows_above(rows: &[Row], reader: &mut Reader) -> usize {
    let sparse = sparse_rows(rows);
    let blank = rows.iter().take_while(|row| filled(row) == 0).count();
    if are_data(&rows[blank.min(sparse)..], sparse.saturating_sub(blank))
        && reader.improves("keep the rows above an overlong one")
    {
        blank
    } else if is_preamble(&rows[sparse..]) && reader.improves("pass over the line above the names")
    {
        sparse + 1
    } else {
        sparse
    }
}

/// Whether the first rows seem sparse only beside one overlong row.
fn are_data(rows: &[Row], titles: usize) -> bool {
    let Some((next, body)) = rows[titles..].split_first().filter(|_| titles > 0) else {
        return false;
    };
    let own = rows[..titles].iter().map(filled).max().unwrap_or(0);
    let body = || body.iter().filter(|row| filled(row) > 0);
    let is_alike = |row: &&Row| row.len() == rows[0].len() && filled(row) <= own;
    let is_unbroken = rows[..titles]
        .iter()
        .all(|row| is_alike(&row) && filled(row) > 0);
    let goes_on = body().filter(is_alike).count() * 10 >= body().count() * 9;
    let is_header = is_words(next) && (body().count() == 0 || next.len() == rows[0].len());
    filled(&rows[0]) > 1 && is_unbroken && goes_on && !is_header
}

/// Whether the first row has a length of its own and a true header under it, as a logger writes.
fn is_preamble(rows: &[Row]) -> bool {
    let [first, second, body @ ..] = rows else {
        return false;
    };
    let width = usual_width(rows[1..].iter());
    let is_complete = second.len() == width && filled(second) == width;
    let is_distinct = || second.iter().collect::<HashSet<_>>().len() == second.len();
    let is_other_width = filled(first) > width || first.len() + 1 < width;
    first.first().is_some_and(|cell| cell == "TOA5")
        || (is_other_width
            && is_complete
            && !second.iter().any(|cell| is_value(cell))
            && body.iter().any(|row| !is_words(row))
            && is_distinct())
}

/// How many of the first rows are too empty to be the table's.
fn sparse_rows(rows: &[Row]) -> usize {
    let blank = rows.iter().take_while(|row| filled(row) == 0).count();
    let width = usual_width(rows.iter());
    let fullest = rows.iter().map(filled).max().unwrap_or(0);
    let is_title = |row: &Row| {
        let Some(first) = row.iter().find(|cell| !cell.is_empty()) else {
            return true;
        };
        let lone = filled(row) == 1 && (fullest > 2 || *first == row[0]);
        fullest > 1
            && (first.starts_with('#') && row.len() != width
                || table::parse::number::parse(first, false).is_none()
                    && (lone
                        || filled(row) * 2 <= fullest && (row.len() < width || filled(row) == 2)))
    };
    let titles = rows.iter().take(50).take_while(|row| is_title(row)).count();
    let Some(next) = rows.get(titles) else {
        return blank;
    };
    // Sparse rows as wide as the table are its own, unless a header follows them.
    let above = &rows[blank.min(titles)..titles];
    let set_apart = above.iter().all(|row| row.len() < width)
        || above.last().is_some_and(|row| filled(row) == 0);
    if set_apart
        || (has_header(&rows[titles..])
            && (is_words(next) || filled(next) > 2)
            && has_typed_values(&rows[titles..])
            || is_words(next) && fullest > 2)
    {
        titles.max(blank)
    } else {
        blank
    }
}
