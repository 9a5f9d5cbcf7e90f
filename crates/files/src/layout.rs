//! Where the table starts and ends, and whether it has a header. Text files and sheets share this.

use table::parse::{is_missing_marker, is_typed};

/// A row's cells, as text.
pub type Row = Vec<String>;

/// How many of a row's cells are not empty.
pub fn filled(row: &Row) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// The commonest length; of equally common ones, the longest.
pub fn usual_width<'a>(rows: impl Iterator<Item = &'a Row>) -> usize {
    let mut widths: Vec<usize> = rows.filter(|row| filled(row) > 0).map(Vec::len).collect();
    widths.sort_unstable();
    widths
        .chunk_by(|a, b| a == b)
        .max_by_key(|same| same.len())
        .map_or(0, |same| same[0])
}

pub(crate) fn is_words(row: &Row) -> bool {
    row.iter().all(|cell| !is_typed(cell))
}

/// How many rows of titles, notes and blanks stand above the table.
pub fn rows_above(rows: &[Row]) -> usize {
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

pub(crate) fn has_typed_values(rows: &[Row]) -> bool {
    rows.iter().skip(1).any(|row| !is_words(row))
}

/// Whether the first row names the columns.
pub fn has_header(rows: &[Row]) -> bool {
    let Some((first, body)) = rows.split_first() else {
        return false;
    };
    let below = |at: usize| {
        body.iter()
            .filter_map(move |row| row.get(at))
            .filter(|cell| !is_missing_marker(cell))
    };
    let is_year = |cell: &String| {
        cell.len() == 4
            && cell
                .parse()
                .is_ok_and(|year: u16| (1800..2200).contains(&year))
    };
    let (mut names, mut values, mut repeats, mut years) = (0, 0, 0, 0);
    for (at, cell) in first
        .iter()
        .enumerate()
        .filter(|(_, cell)| !is_missing_marker(cell))
    {
        let numeric = |cell: &String| is_typed(cell) || cell.bytes().all(|c| c.is_ascii_digit());
        let typed_below = below(at).filter(|cell| numeric(cell)).count() * 2 > below(at).count();
        let is_date = |cell: &String| {
            [false, true]
                .into_iter()
                .any(|way| table::parse::date::parse(cell, way).is_some())
        };
        match numeric(cell) {
            // Years or dates over other numbers name the columns of a wide table.
            true if typed_below
                && (is_year(cell) && !below(at).any(is_year)
                    || is_date(cell) && !below(at).any(is_date)) =>
            {
                years += 1
            }
            true if typed_below || body.is_empty() => values += 1,
            false if typed_below => names += 1,
            _ => repeats += usize::from(below(at).any(|other| other == cell)),
        }
    }
    let is_count = first.len() > 2
        && first
            .iter()
            .skip_while(|cell| cell.is_empty())
            .zip(0..)
            .all(|(cell, n)| *cell == n.to_string())
        && first[0].is_empty();
    if is_count
        || (years > 0
            && values == 0
            && years + names > 1 - usize::from(first.len() == 2 && !is_typed(&first[0])))
    {
        true
    } else if names + values + years > 0 {
        names > 0
            && (names * 2 >= values
                || first
                    .iter()
                    .filter(|cell| is_typed(cell))
                    .collect::<std::collections::HashSet<_>>()
                    .len()
                    == values + years)
    } else {
        repeats * 2 <= filled(first) || first.len() == 1
    }
}
