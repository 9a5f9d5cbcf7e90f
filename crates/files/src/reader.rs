//! What every format's reader shares: the settings, and the decisions to tell.

use crate::raw::Raw;
use notebook::format::listed;
use notebook::result::{Note, Reading};
use notebook::steps::{ReadAs, Source};
use notebook::{Result, json, refuse};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::ops::Range;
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

/// Some of a Parquet file's groups of rows. Its reader is given their bytes between the file's
/// opening mark and its footer.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Stretch {
    pub groups: Range<usize>,
    /// Where those bytes start in the file.
    pub start: u64,
    /// The reader answers with the bytes and the number of rows of every group in the file.
    pub layout: Vec<(Range<u64>, usize)>,
}

/// One reading of one file.
pub struct Reader<'a> {
    pub step: &'a Source,
    /// The format whose automatic choices the cell keeps.
    pub format: u64,
    pub notes: Vec<Note>,
    pub reading: Reading,
    /// Settles what neither the settings nor the values do.
    pub usual: Style,
    /// Which part of a Parquet file to read, if not all.
    pub stretch: Option<Stretch>,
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
            stretch: None,
            progress,
        }
    }

    /// Whether to make a choice that format 1 did not. A cell of that format is offered it instead,
    /// so ask only when it would change the table.
    pub fn improves(&mut self, what: &str) -> bool {
        if self.format == 1 {
            let text = format!("This file is read as it first was. Quern can now {what}.");
            let offer = Note::warning(text).offers_the_newest("Read it so");
            if !self.notes.contains(&offer) {
                self.notes.push(offer);
            }
        }
        self.format > 1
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

    /// The type that the settings give a column, if any.
    pub fn override_for(&self, name: &str) -> Option<&'a notebook::steps::ColumnOverride> {
        let step = self.step;
        step.columns
            .iter()
            .rfind(|each| each.column == name && each.to != ReadAs::Auto)
    }

    /// As [`Self::choose_part`], within a file that may itself have been chosen from an archive.
    pub fn choose_inner_part(
        &mut self,
        names: &[String],
        best: usize,
        noun: &str,
    ) -> Result<usize> {
        if self.reading.sheets.is_empty() || names.is_empty() {
            return self.choose_part(names, best, noun);
        }
        let at = if best == 0 || self.improves(&format!("read its {noun} “{}”", names[best])) {
            best
        } else {
            0
        };
        if names.len() > 1 {
            self.notes.push(Note::plain(format!(
                "Read the {noun} “{}” of {}. Unpack the archive to choose another.",
                names[at],
                listed(names, 8)
            )));
        }
        Ok(at)
    }

    /// The sheet or archive entry that the settings name, or else the `best`.
    pub fn choose_part(&mut self, names: &[String], best: usize, noun: &str) -> Result<usize> {
        let wanted = &self.step.sheet;
        if names.is_empty() {
            refuse!("It is empty.");
        }
        let at = match names.iter().position(|name| name == wanted) {
            Some(at) => at,
            None if !wanted.is_empty() => {
                refuse!("It has no {noun} “{wanted}”. It has {}.", listed(names, 12))
            }
            None if best == 0 || self.improves(&format!("read its {noun} “{}”", names[best])) => {
                best
            }
            None => 0,
        };
        self.reading.sheet.clone_from(&names[at]);
        self.reading.sheets = names.to_vec();
        let others: Vec<&String> = names.iter().filter(|name| **name != names[at]).collect();
        let is_alone = self.step.more_sheets.is_empty();
        if let Some(next) = others.get(at).or(others.first()).filter(|_| is_alone) {
            let note = Note::plain(format!(
                "Read the {noun} “{}”. There is also {}.",
                names[at],
                listed(&others, 8)
            ));
            self.notes.push(note.sets(
                &format!("Read “{next}” instead"),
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
            let whole = &raw.column;
            let mut kept =
                Column::of_values(whole.kind, whole.values().take(rows)).named(&whole.name);
            if let Some(order) = whole.own_order() {
                kept = kept.ordered_as(&order);
            }
            raw.column = kept.inheriting(&whole.details);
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
}
