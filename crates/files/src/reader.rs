//! What every format's reader shares: the settings, and the decisions to tell.

use crate::layout::{Row, has_header, has_typed_values, is_words};
use crate::raw::Raw;
use notebook::format::{count, counted, listed, shortened};
use notebook::result::{Note, Reading};
use notebook::steps::{Answer, ReadAs, Source};
use notebook::{Result, json, refuse};
use std::collections::HashSet;
use table::Column;
use table::parse::convert::Style;
use table::parse::{is_missing_marker, number};

const TOTALS: [&str; 9] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "totale",
    "合計",
    "合计",
];

/// One reading of one file.
pub struct Reader<'a> {
    pub step: &'a Source,
    /// The format whose automatic choices the cell keeps.
    pub format: u64,
    pub notes: Vec<Note>,
    pub reading: Reading,
    /// Settles what neither the settings nor the values do.
    pub usual: Style,
    /// Told the share that has been read.
    pub progress: &'a dyn Fn(f64),
}

impl<'a> Reader<'a> {
    /// With nothing decided yet.
    pub fn new(step: &'a Source, progress: &'a dyn Fn(f64)) -> Self {
        Self {
            step,
            format: notebook::document::FORMAT,
            notes: vec![],
            reading: Reading::default(),
            usual: Style::default(),
            progress,
        }
    }

    /// Makes blank or repeated names unique. A name that the file uses is never given to another
    /// column.
    pub fn unique_names(&mut self, names: &[String]) -> Vec<String> {
        let names: Vec<String> = names
            .iter()
            .map(|name| name.split_whitespace().collect::<Vec<_>>().join(" "))
            .collect();
        let mut taken: HashSet<String> = names.iter().cloned().collect();
        let mut used: HashSet<&String> = HashSet::new();
        let mut changed = vec![];
        let mut unique = vec![];
        for (at, name) in names.iter().enumerate() {
            if !name.is_empty() && used.insert(name) {
                unique.push(name.clone());
                continue;
            }
            let wanted = match name.as_str() {
                "" => format!("column_{}", at + 1),
                _ if changed.len() > 100 => format!("{name}_{}", at + 1),
                _ => name.clone(),
            };
            let new = notebook::schema::unused_name(&wanted, |name| taken.contains(name));
            taken.insert(new.clone());
            changed.push(new.clone());
            unique.push(new);
        }
        if !changed.is_empty() && self.reading.header {
            self.notes.push(Note::plain(format!(
                "Blank or repeated names became {}.",
                listed(&changed, 6)
            )));
        }
        unique
    }

    /// Numbers that a typed file stores as text stay text, with an offer. Says whether the column
    /// is such.
    pub fn offer_numbers(&mut self, raw: &Raw) -> bool {
        let mut filled = raw
            .column
            .dictionary()
            .into_iter()
            .flat_map(|texts| texts.texts())
            .filter(|text| !is_missing_marker(text))
            .peekable();
        let are_numbers = !raw.open
            && filled.peek().is_some()
            && filled
                .all(|text| number::parse(text, false).is_some_and(|number| !number.code_like));
        if are_numbers && self.override_for(&raw.column.name).is_none() {
            let note = Note::warning(format!(
                "“{}” holds numbers stored as text.",
                raw.column.name
            ));
            self.notes.push(note.sets(
                "Read as numbers",
                notebook::json!({"columns": [{"column": raw.column.name, "to": "number"}]}),
            ));
        }
        are_numbers
    }

    pub fn override_for(&self, name: &str) -> Option<&notebook::steps::ColumnOverride> {
        self.step
            .columns
            .iter()
            .rfind(|each| each.column == name && each.to != ReadAs::Auto)
    }

    /// The sheet or archive entry that the settings name, or else the first.
    pub fn choose_part(&mut self, names: &[String], noun: &str) -> Result<usize> {
        let wanted = &self.step.sheet;
        let Some(at) = names
            .iter()
            .position(|name| wanted.is_empty() || name == wanted)
        else {
            if names.is_empty() {
                refuse!("It is empty.");
            }
            refuse!("It has no {noun} “{wanted}”. It has {}.", listed(names, 12));
        };
        self.reading.sheets = names.to_vec();
        let others: Vec<&String> = names.iter().filter(|name| **name != names[at]).collect();
        if let Some(next) = others.get(at).or(others.first()) {
            let note = Note::plain(format!(
                "Read the {noun} “{}”. There is also {}.",
                names[at],
                listed(&others, 8)
            ));
            self.notes.push(note.sets(
                &format!("Read “{next}”"),
                notebook::json!({ "sheet": next }),
            ));
        }
        Ok(at)
    }

    /// Drops the last rows if asked, before they can spoil a column's type. Warns of a last row
    /// that is not data.
    pub fn settle_footer(&mut self, columns: &mut [Raw]) {
        let rows = columns[0].column.len().saturating_sub(self.step.footer);
        for raw in columns.iter_mut().filter(|_| self.step.footer > 0) {
            raw.column = Column::of_values(raw.column.kind, raw.column.values().take(rows))
                .named(&raw.column.name);
        }
        let label = columns
            .iter()
            .find_map(|raw| raw.column.get(rows.checked_sub(1)?).text())
            .unwrap_or_default();
        if rows > 1
            && (TOTALS.contains(&label.to_lowercase().trim_end_matches(':')) || label == "```")
        {
            let note = Note::warning(format!(
                "The last row starts “{label}”, and may not be data."
            ));
            self.notes
                .push(note.sets("Leave it out", json!({"footer": self.step.footer + 1})));
        }
    }

    /// Settles the header for rows that start with the table, and tells both that and what was
    /// skipped above it.
    pub fn settle_header(&mut self, above: &[Row], rows: &[Row], is_ours: bool) {
        let titles: Vec<&String> = above
            .iter()
            .filter_map(|row| row.iter().find(|cell| !cell.is_empty()))
            .collect();
        if let (Some(first), None) = (titles.first(), self.step.skip) {
            let text = format!(
                "Skipped {} above the table, starting “{}”.",
                counted(above.len(), "line"),
                shortened(first, 50)
            );
            self.notes
                .push(Note::plain(text).sets("Keep them", json!({"skip": 0, "comments": "no"})));
        }
        self.reading.header = self.step.header == Answer::Yes
            || (self.step.header == Answer::Auto && (is_ours || has_header(rows)));
        if self.step.header != Answer::Auto {
            return;
        }
        if !self.reading.header {
            let text = "The first row looks like data, so the columns were numbered.";
            self.notes
                .push(Note::plain(text).sets("Use it as the names", json!({"header": "yes"})));
        } else if !is_ours && rows.len() > 1 && (!has_typed_values(rows) || !is_words(&rows[0])) {
            self.notes.push(
                Note::plain("The first row was taken as the names, though it resembles the rest.")
                    .sets("Treat it as data", json!({"header": "no"})),
            );
        }
    }
}

/// Refuses a table that is wider than the limit.
pub fn too_many_columns(columns: usize) -> Result<()> {
    if columns > table::limits::COLUMNS {
        refuse!(
            "It has more than {} columns, which is the limit. Check the separator, or save fewer \
             columns.",
            count(table::limits::COLUMNS)
        );
    }
    Ok(())
}
