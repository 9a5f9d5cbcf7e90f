//! A table: named columns of one length.

use crate::column::{Column, NO_ROW};
use crate::traits::{Apart, Reach};
use notebook::schema::{Accepts, Columns, no_such_column};
use notebook::{ColumnInfo, Result, refuse};
use polars_buffer::Buffer;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// The name of a column that says how many rows of a large file each row stands for. Any text can
/// become a name, as in a pivot, so this is a code point that Unicode keeps out of all text.
pub const FREQUENCY: &str = "\u{fdd0}";

/// Columns of one length.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: usize,
    /// True for the rows that a split has set aside. It outlives the visible `split` column.
    pub is_test: Option<Column>,
}

impl Table {
    /// Its length is that of the first column.
    pub fn new(columns: Vec<Column>) -> Self {
        Self {
            rows: columns.first().map_or(0, Column::len),
            columns,
            is_test: None,
        }
    }

    /// The same rows with other columns.
    pub fn with_columns(&self, columns: Vec<Column>) -> Self {
        Self {
            columns,
            rows: self.rows,
            is_test: self.is_test.clone(),
        }
    }

    /// The same table, with text that sorts as a person would sort it, or else by code point.
    pub fn sorting_naturally(&self, naturally: bool) -> Self {
        let mut table = self.clone();
        for column in &mut table.columns {
            column.traits.sorts_naturally = naturally;
        }
        table
    }

    /// Each column's name and type.
    pub fn schema(&self) -> Vec<ColumnInfo> {
        self.columns.iter().map(Column::info).collect()
    }

    /// The column of this name, if there is one.
    pub fn find(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name == name)
    }

    /// The number of rows that its own stand for. See [`FREQUENCY`].
    pub fn stands_for(&self) -> usize {
        let all = |counts: &Column| counts.wholes().iter().sum::<i64>() as usize;
        self.find(FREQUENCY).map_or(self.rows, all)
    }

    /// The column of this name, or a problem that says so.
    pub fn column(&self, name: &str) -> Result<&Column> {
        self.find(name)
            .ok_or_else(|| no_such_column(name, &self.schema()))
    }

    /// As [`Self::column`], and it must be of a type that is accepted.
    pub fn typed(&self, name: &str, accepts: Accepts) -> Result<&Column> {
        let column = self.column(name)?;
        notebook::schema::require(&column.info(), accepts)?;
        Ok(column)
    }

    /// `None` for an empty name.
    pub fn optional(&self, name: &str) -> Result<Option<&Column>> {
        if name.is_empty() {
            Ok(None)
        } else {
            self.column(name).map(Some)
        }
    }

    /// The chosen columns, which may be none. A choice by type leaves out the split's marker,
    /// unless it is of all columns.
    pub fn chosen(&self, columns: &Columns) -> Result<Vec<&Column>> {
        match columns {
            Columns::Every(Accepts::Any) => Ok(self.columns.iter().collect()),
            Columns::Every(accepts) => Ok(self
                .columns
                .iter()
                .filter(|column| accepts.takes(column.kind) && !column.traits.marks_split)
                .collect()),
            Columns::Named(_) => columns
                .among(&self.schema())?
                .iter()
                .map(|column| self.column(&column.name))
                .collect(),
        }
    }

    /// At least one column, each of the right type.
    pub fn several(&self, columns: &Columns, accepts: Accepts) -> Result<Vec<&Column>> {
        let mut chosen = self.chosen(columns)?;
        if matches!(columns, Columns::Every(_)) {
            chosen.retain(|column| accepts.takes(column.kind));
        }
        match columns {
            _ if !chosen.is_empty() => {}
            Columns::Named(_) => notebook::ask!("Choose at least one column."),
            Columns::Every(_) => refuse!(
                "This step is set to {columns}, and the table has none that fit. Choose columns, \
                 or add “Change type” above."
            ),
        }
        for column in &chosen {
            notebook::schema::require(&column.info(), accepts)?;
        }
        Ok(chosen)
    }

    /// Adds a column at the end, or replaces the one of the same name and keeps its label, format
    /// and order.
    pub fn set(&mut self, column: Column) {
        match self.columns.iter_mut().find(|old| old.name == column.name) {
            Some(old) => *old = column.succeeding(old),
            None => self.columns.push(column),
        }
    }

    /// The same table with these columns [set](Self::set).
    pub fn with_set(&self, columns: Vec<Column>) -> Self {
        let mut table = self.clone();
        for column in columns {
            table.set(column);
        }
        table
    }

    /// The columns of these names.
    pub fn named(&self, names: &[String]) -> Result<Vec<&Column>> {
        names.iter().map(|name| self.column(name)).collect()
    }

    /// Adds a column, numbering its name if that is taken. Returns the name.
    pub fn add(&mut self, column: Column) -> String {
        let name = notebook::schema::unused_name(&column.name, |name| self.find(name).is_some());
        self.columns.push(column.named(&name));
        name
    }

    /// Picks rows without copying values. Columns that shared a selection still share one.
    pub fn take(&self, mut rows: Vec<u32>) -> Self {
        rows.shrink_to_fit();
        let (rows, mut composed) = (Buffer::from(rows), vec![]);
        let mut take = |column: &Column| column.take_shared(&rows, &mut composed);
        Self {
            columns: self.columns.iter().map(&mut take).collect(),
            is_test: self
                .is_test
                .as_ref()
                .map(|marks| with_keys_of(take(marks), &rows)),
            rows: rows.len(),
        }
    }

    /// As [`Self::take`], where [`NO_ROW`] gives missing values.
    pub fn take_or_missing(&self, rows: Vec<u32>) -> Self {
        if !rows.contains(&NO_ROW) {
            return self.take(rows);
        }
        let take = |column: &Column| column.take_or_missing(&rows);
        Self {
            columns: self.columns.iter().map(take).collect(),
            is_test: self
                .is_test
                .as_ref()
                .map(|marks| with_keys_of(take(marks), &rows)),
            rows: rows.len(),
        }
    }

    /// The rows that pass a test.
    pub fn keep(&self, test: impl FnMut(usize) -> bool) -> Self {
        let rows = rows_where(self.rows, test);
        if rows.len() == self.rows {
            self.clone()
        } else {
            self.take(rows)
        }
    }

    /// At most so many of the first rows.
    pub fn head(&self, count: usize) -> Self {
        if count >= self.rows {
            self.clone()
        } else {
            self.take((0..count as u32).collect())
        }
    }

    /// The rows that may be learned from.
    pub fn training(&self) -> Self {
        let Some(is_test) = self.is_test.as_ref().map(Column::wholes) else {
            return self.clone();
        };
        self.keep(|row| is_test[row] != 1)
    }

    /// The number of test rows. `None` if it is not split.
    pub fn test_rows(&self) -> Option<usize> {
        let marks = self.is_test.as_ref()?.wholes();
        Some(marks.iter().filter(|mark| **mark == 1).count())
    }

    /// What its split kept apart, if anything.
    pub fn apart(&self) -> Option<&Apart> {
        self.is_test.as_ref()?.traits.apart.as_ref()
    }

    /// Which rows a summary of the table depends on.
    pub fn reach(&self) -> Reach {
        if self.test_rows() == Some(0) {
            Reach::Training
        } else {
            Reach::All
        }
    }

    /// The address and size of every buffer, so that shared ones can be counted once.
    pub fn allocations(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.columns
            .iter()
            .chain(&self.is_test)
            .flat_map(Column::allocations)
    }
}

/// Picks the same rows of what a split kept apart.
fn with_keys_of(mut marks: Column, rows: &[u32]) -> Column {
    if let Some(Apart { keys, .. }) = &mut marks.traits.apart {
        let key = |row: &u32| keys.get(*row as usize).copied().unwrap_or(NO_ROW);
        *keys = rows.iter().map(key).collect();
    }
    marks
}

/// The positions that pass a test.
pub fn rows_where(rows: usize, mut test: impl FnMut(usize) -> bool) -> Vec<u32> {
    // Every row is written and only some are counted, which leaves no branch to mispredict.
    let (mut kept, mut count) = (vec![0; rows], 0);
    for row in 0..rows {
        kept[count] = row as u32;
        count += usize::from(test(row));
    }
    kept.truncate(count);
    kept.shrink_to_fit();
    kept
}

/// Refuses names of which two are the same.
pub fn require_distinct(names: &[String]) -> Result<()> {
    let mut seen = HashSet::new();
    match names
        .iter()
        .find(|name| !seen.insert(*name) || name.trim().is_empty())
    {
        Some(name) if name.trim().is_empty() => {
            refuse!("A column would have no name. Give it one.")
        }
        Some(name) => refuse!("Two columns would both be called “{name}”. Give one another name."),
        None => Ok(()),
    }
}
