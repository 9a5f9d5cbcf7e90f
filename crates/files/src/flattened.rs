//! Nested records as a table, for JSON and Parquet.

use crate::raw::Raw;
use crate::reader::Reader;
use notebook::format::{bytes, count};
use notebook::{Kind, Result, refuse};
use std::collections::{HashMap, HashSet};
use table::limits::{CELL_BYTES, fits, too_many_columns};
use table::{Builder, Value};

/// Columns that appear as rows name them.
#[derive(Default)]
pub struct Flattened {
    columns: Vec<(String, Builder)>,
    places: HashMap<String, Vec<usize>>,
    /// The names that have held an object.
    objects: HashSet<String>,
    rows: usize,
    /// The column after the one that got the last value, which is most often the next to get one.
    next: usize,
    has_repeated_names: bool,
}

impl Flattened {
    /// A name that a row uses twice gets a second column.
    pub fn put(&mut self, name: &str, value: Value) -> Result<()> {
        if matches!(value, Value::Text(text) if text.len() > CELL_BYTES) {
            refuse!(
                "Row {} has a cell longer than {}, which is the limit.",
                count(self.rows + 1),
                bytes(CELL_BYTES as f64)
            );
        }
        let is_free = |at: &usize| {
            self.columns
                .get(*at)
                .is_some_and(|(own, cells)| cells.len() <= self.rows && own == name)
        };
        let expected = Some(self.next).filter(|at| !self.has_repeated_names && is_free(at));
        let free = expected.or_else(|| self.places.get(name)?.iter().copied().find(is_free));
        let at = free.unwrap_or(self.columns.len());
        if free.is_none() {
            too_many_columns(at + 1)?;
            self.has_repeated_names |= self.places.contains_key(name);
            self.places.entry(name.into()).or_default().push(at);
            self.columns.push((name.into(), Builder::default()));
        }
        let (_, cells) = &mut self.columns[at];
        if cells.len() < self.rows {
            cells.pad_to(self.rows);
        }
        cells.push(value);
        self.next = at + 1;
        Ok(())
    }

    /// Notes that this name holds objects, whose members have columns of their own.
    pub fn note_object(&mut self, name: &str) {
        if !self.objects.contains(name) {
            self.objects.insert(name.into());
        }
    }

    /// Starts the next row, or refuses a table that has grown too large.
    pub fn end_row(&mut self) -> Result<()> {
        (self.rows, self.next) = (self.rows + 1, 0);
        fits(
            self.rows as f64 * self.columns.len() as f64 * 8.0,
            "The table",
            "Work on a sample of it here.",
        )
    }

    /// Gives a table that has no rows its columns.
    pub fn name_if_empty(&mut self, names: impl Iterator<Item = String>) {
        if self.rows == 0 {
            self.columns = names.map(|name| (name, Builder::default())).collect();
        }
    }

    /// `if_empty` gives the type of a column with no values.
    pub fn finish(mut self, reader: &mut Reader, if_empty: impl Fn(&str) -> Kind) -> Vec<Raw> {
        // A null in place of an object is no column of its own.
        self.columns
            .retain(|(name, cells)| cells.has_values() || !self.objects.contains(name));
        reader.reading.header = true;
        let keys: Vec<String> = self.columns.iter().map(|(name, _)| name.clone()).collect();
        let names = reader.unique_names(&keys);
        reader.reading.keys = keys;
        let finish = |((_, mut cells), name): ((String, Builder), String)| {
            cells.pad_to(self.rows);
            let mixed = cells.mixed;
            Raw::new(cells.finish(if_empty(&name)).named(&name), mixed)
        };
        self.columns.into_iter().zip(names).map(finish).collect()
    }
}
