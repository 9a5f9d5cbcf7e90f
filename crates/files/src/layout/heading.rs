//! Settles the top of a table from the settings and the rows, and tells what was decided.

use super::header::{has_header, has_numbered_header};
use super::names::{Tier, is_machinery, joined, labels};
use super::rows::{Row, filled, has_typed_values, is_words};
use super::tiers::{rows_under, spans_names};
use crate::reader::Reader;
use notebook::first_lines::{FirstLines, Line};
use notebook::format::{counted, shortened};
use notebook::result::Note;
use notebook::steps::Answer;
use notebook::{Result, json, refuse};
use std::ops::Range;

const MOST_NAME_ROWS: usize = 3;
/// What the form's grid shows: lines above the names and of data, cells, and letters of each.
const SHOWN_ABOVE: usize = 20;
const SHOWN_DATA: usize = 12;
const SHOWN_CELLS: usize = 100;
const SHOWN_LETTERS: usize = 60;

/// The first rows of a file, from the first that the settings do not skip.
#[derive(Default)]
pub struct Sample {
    pub rows: Vec<Row>,
    /// For each row, how many lines come before it.
    pub lines: Vec<usize>,
    /// For each row of a sheet, the runs of cells that are merged across.
    pub merged: Vec<Vec<Range<usize>>>,
}

/// The top of a table, by the rows of a [`Sample`].
pub struct Heading {
    /// The first row of the names, or else of the data.
    pub start: usize,
    /// The first row after the names and the labels.
    pub data: usize,
    pub names: Vec<String>,
    pub labels: Vec<String>,
    name_rows: usize,
    label_rows: usize,
}

impl Sample {
    fn tier(&self, at: usize) -> Tier<'_> {
        Tier {
            row: &self.rows[at],
            merged: self.merged.get(at).map_or(&[], Vec::as_slice),
        }
    }

    /// The rows from one on that are not blank.
    fn filled_from(&self, start: usize) -> Vec<usize> {
        (start..self.rows.len())
            .filter(|at| filled(&self.rows[*at]) > 0)
            .collect()
    }

    /// The highest row that is one of names, given the lowest that seemed so.
    fn top_of_names(&self, first: usize) -> usize {
        let mut top = first;
        while top > 0 && first - top + 1 < MOST_NAME_ROWS {
            let names: Vec<Tier> = (top..=first).map(|at| self.tier(at)).collect();
            if self.lines[top - 1] + 1 < self.lines[top] || !spans_names(self.tier(top - 1), &names)
            {
                break;
            }
            top -= 1;
        }
        top
    }

    /// Settles the header of a table that has `above` rows over it. Quern's own files have one row.
    pub fn heading(&self, above: usize, is_ours: bool, reader: &mut Reader) -> Result<Heading> {
        let (step, table) = (reader.step, self.filled_from(above));
        let Some(first) = table.first().copied() else {
            refuse!("It is empty: no line holds a value.");
        };
        let rows: Vec<Row> = table.iter().map(|at| self.rows[*at].clone()).collect();
        let is_asked = step.header_rows.is_some() || step.label_rows.is_some();
        reader.reading.header = match step.header {
            Answer::Auto => {
                is_ours
                    || is_asked
                    || has_header(&rows)
                    || (has_numbered_header(&rows)
                        && reader.improves("take the first row as names"))
            }
            chosen => chosen == Answer::Yes,
        };
        let (start, name_rows, label_rows) = match reader.reading.header {
            false => (first, 0, 0),
            true if is_ours && !is_asked => (first, 1, 0),
            true => self.extent(first, reader),
        };
        let own = self.filled_from(start);
        let Some(header) = own.get(..name_rows + label_rows) else {
            refuse!(
                "It has fewer rows near its start than the header is given. Lower “Rows of names”."
            );
        };
        let tiers: Vec<Tier> = header[..name_rows]
            .iter()
            .map(|at| self.tier(*at))
            .collect();
        let under: Vec<&Row> = header[name_rows..]
            .iter()
            .map(|at| &self.rows[*at])
            .collect();
        let heading = Heading {
            start,
            data: header.last().map_or(start, |last| last + 1),
            names: joined(&tiers),
            labels: labels(&tiers, &under),
            name_rows,
            label_rows,
        };
        self.tell_of_titles(start, reader);
        heading.tell(&rows, &under, is_ours, reader);
        Ok(heading)
    }

    /// The first row of names, how many there are, and how many rows of labels follow.
    fn extent(&self, first: usize, reader: &mut Reader) -> (usize, usize, usize) {
        let step = reader.step;
        let is_placed = step.skip.is_some() || step.header_rows.is_some();
        let start = if is_placed {
            first
        } else {
            self.top_of_names(first)
        };
        let tiers: Vec<Tier> = self
            .filled_from(start)
            .iter()
            .map(|at| self.tier(*at))
            .collect();
        let known = step.header_rows.unwrap_or(first - start + 1);
        let (names, under) = tiers.split_at(known.min(tiers.len()));
        let (more, labels) = rows_under(names, under);
        let name_rows = step.header_rows.unwrap_or(known + more);
        let label_rows = step.label_rows.unwrap_or(known + more + labels - name_rows);
        let is_asked = step.header_rows.is_some() || step.label_rows.is_some();
        let rows = name_rows + label_rows;
        if rows == 1 || is_asked || reader.improves(&format!("take {rows} rows as its header")) {
            (start, name_rows, label_rows)
        } else {
            (first, 1, 0)
        }
    }

    fn tell_of_titles(&self, start: usize, reader: &mut Reader) {
        let first = self.rows[..start]
            .iter()
            .flatten()
            .find(|cell| !cell.is_empty());
        if let (Some(first), None) = (first, reader.step.skip) {
            let text = format!(
                "Skipped {} above the table, starting “{}”.",
                counted(start, "line"),
                shortened(first, 50)
            );
            let offer = json!({"skip": 0, "comments": "no"});
            reader
                .notes
                .push(Note::plain(text).sets("Keep them", offer));
        }
    }

    /// What the form shows. `skipped` holds the rows before the sample's own.
    pub fn first_lines(&self, skipped: &Self, heading: &Heading) -> FirstLines {
        let line = |sample: &Self, at: usize| {
            let cells = sample.rows[at].iter().take(SHOWN_CELLS);
            Line {
                number: sample.lines[at],
                cells: cells.map(|cell| shortened(cell, SHOWN_LETTERS)).collect(),
            }
        };
        let (above, table): (Vec<usize>, Vec<usize>) = self
            .filled_from(0)
            .iter()
            .partition(|at| **at < heading.start);
        let mut lines: Vec<Line> = skipped
            .filled_from(0)
            .iter()
            .map(|at| line(skipped, *at))
            .collect();
        lines.extend(above.iter().map(|at| line(self, *at)));
        lines.drain(..lines.len().saturating_sub(SHOWN_ABOVE));
        let names = lines.len()..lines.len() + heading.name_rows;
        let header = heading.name_rows + heading.label_rows;
        lines.extend(
            table
                .iter()
                .take(header + SHOWN_DATA)
                .map(|at| line(self, *at)),
        );
        FirstLines {
            lines,
            data: names.end + heading.label_rows,
            names,
        }
    }
}

impl Heading {
    /// The label of the column at a place.
    pub fn label(&self, at: usize) -> String {
        self.labels.get(at).cloned().unwrap_or_default()
    }

    fn tell(&self, rows: &[Row], under: &[&Row], is_ours: bool, reader: &mut Reader) {
        let (step, notes) = (reader.step, &mut reader.notes);
        if self.name_rows > 1 && step.header_rows.is_none() {
            let text = format!("The names were joined from {} rows.", self.name_rows);
            let offer = json!({"header_rows": 1, "label_rows": 0});
            notes.push(Note::plain(text).sets("Use one row", offer));
        }
        if let (Some(first), None) = (under.first(), step.label_rows) {
            let text = format!(
                "{} under the names, starting “{}”, {}.",
                counted(under.len(), "row"),
                shortened(
                    first
                        .iter()
                        .find(|cell| !cell.is_empty())
                        .map_or("", |cell| cell),
                    40
                ),
                if under.iter().all(|row| is_machinery(row)) {
                    "held no data"
                } else {
                    "gave the columns their labels"
                }
            );
            notes.push(Note::plain(text).sets("Treat as data", json!({"label_rows": 0})));
        }
        if step.header != Answer::Auto || self.name_rows + self.label_rows > 1 {
            return;
        }
        if self.name_rows == 0 {
            let text = "The first row looks like data, so the columns were numbered.";
            notes.push(Note::plain(text).sets("Use it as the names", json!({"header": "yes"})));
        } else if !is_ours && rows.len() > 1 && (!has_typed_values(rows) || !is_words(&rows[0])) {
            notes.push(
                Note::plain("The first row was taken as the names, though it resembles the rest.")
                    .sets("Treat it as data", json!({"header": "no"})),
            );
        }
    }
}
