//! Where the table starts and ends, and whether it has a header. Text files and sheets share this.

use super::Reader;
use crate::read::infer::Raw;
use notebook::format::{counted, shortened};
use notebook::json;
use notebook::result::Note;
use notebook::steps::Answer;
use table::Column;
use table::parse::{is_missing_marker, is_typed};

pub type Row = Vec<String>;

pub fn filled(row: &Row) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// The commonest length; of equally common ones, the longest.
pub fn usual_width<'a>(rows: impl Iterator<Item = &'a Row>) -> usize {
    let mut widths: Vec<usize> = rows.filter(|row| filled(row) > 0).map(Vec::len).collect();
    widths.sort_unstable();
    widths.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map_or(0, |same| same[0])
}

fn is_words(row: &Row) -> bool {
    row.iter().all(|cell| !is_typed(cell))
}

/// How many rows of titles, notes and blanks stand above the table.
pub fn rows_above(rows: &[Row]) -> usize {
    let blank = rows.iter().take_while(|row| filled(row) == 0).count();
    let width = usual_width(rows.iter());
    let fullest = rows.iter().map(filled).max().unwrap_or(0);
    let is_title = |row: &Row| {
        let Some(first) = row.iter().find(|cell| !cell.is_empty()) else { return true };
        let lone = filled(row) == 1 && (fullest > 2 || *first == row[0]);
        fullest > 1
            && (first.starts_with('#') && row.len() != width
                || table::parse::number::parse(first, false).is_none()
                    && (lone || filled(row) * 2 <= fullest && (row.len() < width || filled(row) == 2)))
    };
    let titles = rows.iter().take(50).take_while(|row| is_title(row)).count();
    let Some(next) = rows.get(titles) else { return blank };
    // Sparse rows as wide as the table are its own, unless a header follows them.
    let above = &rows[blank.min(titles)..titles];
    let set_apart = above.iter().all(|row| row.len() < width) || above.last().is_some_and(|row| filled(row) == 0);
    if set_apart
        || (has_header(&rows[titles..]) && (is_words(next) || filled(next) > 2) && has_typed_values(&rows[titles..])
            || is_words(next) && fullest > 2)
    {
        titles.max(blank)
    } else {
        blank
    }
}

fn has_typed_values(rows: &[Row]) -> bool {
    rows.iter().skip(1).any(|row| !is_words(row))
}

pub fn has_header(rows: &[Row]) -> bool {
    let Some((first, body)) = rows.split_first() else { return false };
    let below = |at: usize| body.iter().filter_map(move |row| row.get(at)).filter(|cell| !is_missing_marker(cell));
    let is_year = |cell: &String| cell.len() == 4 && cell.parse().is_ok_and(|year: u16| (1800..2200).contains(&year));
    let (mut names, mut values, mut repeats, mut years) = (0, 0, 0, 0);
    for (at, cell) in first.iter().enumerate().filter(|(_, cell)| !is_missing_marker(cell)) {
        let numeric = |cell: &String| is_typed(cell) || cell.bytes().all(|c| c.is_ascii_digit());
        let typed_below = below(at).filter(|cell| numeric(cell)).count() * 2 > below(at).count();
        let is_date =
            |cell: &String| [false, true].into_iter().any(|way| table::parse::date::parse(cell, way).is_some());
        match numeric(cell) {
            // Years or dates over other numbers name the columns of a wide table.
            true if typed_below
                && (is_year(cell) && !below(at).any(is_year) || is_date(cell) && !below(at).any(is_date)) =>
            {
                years += 1
            }
            true if typed_below || body.is_empty() => values += 1,
            false if typed_below => names += 1,
            _ => repeats += usize::from(below(at).any(|other| other == cell)),
        }
    }
    let is_count = first.len() > 2
        && first.iter().skip_while(|cell| cell.is_empty()).zip(0..).all(|(cell, n)| *cell == n.to_string())
        && first[0].is_empty();
    match () {
        () if is_count
            || (years > 0
                && values == 0
                && years + names > 1 - usize::from(first.len() == 2 && !is_typed(&first[0]))) =>
        {
            true
        }
        () if names + values + years > 0 => {
            names > 0
                && (names * 2 >= values
                    || first.iter().filter(|cell| is_typed(cell)).collect::<std::collections::HashSet<_>>().len()
                        == values + years)
        }
        () => repeats * 2 <= filled(first) || first.len() == 1,
    }
}

const TOTALS: [&str; 9] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "合計", "合计"];

impl Reader<'_> {
    /// Drops the last rows if asked, before they can spoil a column's type. Warns of a last row that is not data.
    pub(super) fn settle_footer(&mut self, columns: &mut [Raw]) {
        let rows = columns[0].column.len().saturating_sub(self.step.footer);
        for raw in columns.iter_mut().filter(|_| self.step.footer > 0) {
            raw.column = Column::of_values(raw.column.kind, raw.column.values().take(rows)).named(&raw.column.name);
        }
        let label = columns.iter().find_map(|raw| raw.column.get(rows.checked_sub(1)?).text()).unwrap_or_default();
        if rows > 1 && (TOTALS.contains(&label.to_lowercase().trim_end_matches(':')) || label == "```") {
            let note = Note::warning(format!("The last row starts “{label}”, and may not be data."));
            self.notes.push(note.sets("Leave it out", json!({"footer": self.step.footer + 1})));
        }
    }

    /// Settles the header for rows that start with the table, and tells both that and what was skipped above it.
    pub(super) fn settle_header(&mut self, above: &[Row], rows: &[Row], is_ours: bool) {
        let titles: Vec<&String> = above.iter().filter_map(|row| row.iter().find(|cell| !cell.is_empty())).collect();
        if let (Some(first), None) = (titles.first(), self.step.skip) {
            let text = format!(
                "Skipped {} above the table, starting “{}”.",
                counted(above.len(), "line"),
                shortened(first, 50)
            );
            self.notes.push(Note::plain(text).sets("Keep them", json!({"skip": 0, "comments": "no"})));
        }
        self.reading.header =
            self.step.header == Answer::Yes || (self.step.header == Answer::Auto && (is_ours || has_header(rows)));
        if self.step.header != Answer::Auto {
            return;
        }
        if !self.reading.header {
            let text = "The first row looks like data, so the columns were numbered.";
            self.notes.push(Note::plain(text).sets("Use it as the names", json!({"header": "yes"})));
        } else if !is_ours && rows.len() > 1 && (!has_typed_values(rows) || !is_words(&rows[0])) {
            self.notes.push(
                Note::plain("The first row was taken as the names, though it resembles the rest.")
                    .sets("Treat it as data", json!({"header": "no"})),
            );
        }
    }
}
