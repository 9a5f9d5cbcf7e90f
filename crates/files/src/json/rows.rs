//! The ways in which JSON holds a table's rows.

use super::members::{Members, parsed};
use serde_json::value::RawValue;

/// A shape is judged by so many rows.
pub const SAMPLE_ROWS: usize = 300;

pub type Raws<'a> = Vec<&'a RawValue>;

pub enum Rows<'a> {
    /// Each as the file has it.
    Whole(Raws<'a>),
    /// Lists of values under a list of names, and perhaps beside an index.
    Named {
        names: Vec<String>,
        index: Raws<'a>,
        rows: Raws<'a>,
    },
    /// Objects, each with the key that it was under.
    Keyed(Members<'a>),
    /// Columns of values, and perhaps the keys of their rows.
    Columns {
        index: Vec<String>,
        columns: Vec<(String, Vec<Option<&'a RawValue>>)>,
    },
}

pub fn starts(raw: &RawValue, mark: char) -> bool {
    raw.get().starts_with(mark)
}

pub fn list(raw: &RawValue) -> Option<Raws<'_>> {
    starts(raw, '[').then(|| parsed(raw).ok())?
}

pub fn object(raw: &RawValue) -> Option<Members<'_>> {
    starts(raw, '{').then(|| parsed(raw).ok())?
}

/// The items of a list whose first item starts so.
pub fn list_of(raw: &RawValue, mark: char) -> Option<Raws<'_>> {
    list(raw).filter(|items| items.first().is_some_and(|item| starts(item, mark)))
}
