//! A leak, and the features that may have one.

use crate::features::with_more;
use crate::wish::Wish;
use notebook::json;
use notebook::result::Note;
use table::{Column, Table};

pub struct Leak {
    pub note: Note,
    /// Whether the test rows' own targets reach the model, so that its score shows nothing.
    pub voids_the_score: bool,
}

impl From<Note> for Leak {
    fn from(note: Note) -> Self {
        Self {
            note,
            voids_the_score: false,
        }
    }
}

/// The features that have not been named yet.
pub struct Suspects<'a> {
    pub training: &'a Table,
    /// Some of its rows.
    pub sample: &'a Table,
    /// Columns of the sample.
    pub features: Vec<&'a Column>,
    /// Those that differ in every row, and yet are no ids.
    pub free_texts: &'a [String],
}

/// A one-hot column goes by the name of the column that it came from.
pub fn shown_name(column: &Column) -> &str {
    column
        .traits
        .family
        .as_ref()
        .map_or(&column.name, |family| &family.column)
}

impl<'a> Suspects<'a> {
    /// Takes features off the list, and gives their columns.
    pub fn clear(&mut self, names: &[&str]) -> Vec<&'a Column> {
        let (named, rest) = self
            .features
            .iter()
            .partition(|column| names.contains(&shown_name(column)));
        self.features = rest;
        named
    }

    /// A warning that offers to leave features out. They are no longer suspects.
    pub fn accuse(&mut self, wish: &Wish, names: &[&str], text: String) -> Note {
        let accused = self.clear(names);
        let columns: Vec<&str> = accused.iter().map(|column| column.name.as_str()).collect();
        let label = if names.len() == 1 {
            "Leave it out"
        } else {
            "Leave them out"
        };
        Note::warning(text).sets(
            label,
            json!({"ignore": with_more(wish.ignore, self.sample, &columns)}),
        )
    }
}
