//! An object of objects as a table.

use super::members::Members;
use super::rows::{Rows, SAMPLE_ROWS, object};
use crate::reader::Reader;
use notebook::result::Note;
use notebook::sorting::distinct;
use notebook::steps::Keys;
use notebook::{Result, json};
use serde_json::value::RawValue;
use std::collections::HashMap;

/// Whether the values are of one JSON type, nulls aside.
fn are_alike<'a>(values: impl Iterator<Item = &'a RawValue>) -> bool {
    let sort = |raw: &RawValue| match raw.get().as_bytes()[0] {
        b'n' => None,
        b't' | b'f' => Some(b't'),
        mark @ (b'"' | b'{' | b'[') => Some(mark),
        _ => Some(b'0'),
    };
    distinct::<u8>(values.filter_map(sort)).len() < 2
}

/// Whether the outer keys of an object of objects are rows or columns. `None` if it is no table.
fn outer_keys(outer: &Members, inner: &[Members]) -> Option<Keys> {
    let keys = distinct(
        inner
            .iter()
            .flat_map(|each| each.0.iter().map(|(key, _)| key)),
    );
    let cells: usize = inner.iter().map(|each| each.0.len()).sum();
    let is_digits = |key: &String| key.bytes().all(|c| c.is_ascii_digit());
    let (counts_down, counts_across) = (
        keys.iter().all(|key| is_digits(key)),
        outer.0.iter().all(|(key, _)| is_digits(key)),
    );
    if keys.is_empty()
        || cells * 2 <= keys.len() * inner.len()
        || (inner.len() == 1 && counts_down == counts_across)
    {
        return None;
    }
    let as_columns = inner
        .iter()
        .all(|each| are_alike(each.0.iter().map(|(_, raw)| *raw)));
    let as_rows = keys.iter().take(SAMPLE_ROWS).all(|key| {
        are_alike(
            inner
                .iter()
                .take(SAMPLE_ROWS)
                .filter_map(|each| each.get(key)),
        )
    });
    let are_columns = if as_columns != as_rows {
        as_columns
    } else if counts_down != counts_across {
        counts_down
    } else {
        keys.len() > inner.len()
    };
    Some(if are_columns {
        Keys::Columns
    } else {
        Keys::Rows
    })
}

fn by_columns<'a>(outer: &Members<'a>, inner: &[Members<'a>]) -> Result<Rows<'a>> {
    let (mut index, mut places) = (vec![], HashMap::new());
    for (key, _) in inner.iter().flat_map(|each| &each.0) {
        if !places.contains_key(key) {
            places.insert(key, index.len());
            index.push(key.clone());
        }
    }
    table::limits::table_fits(
        index.len() as f64,
        inner.len(),
        "The table",
        "Work on a sample of it here.",
    )?;
    let column = |((name, _), each): (&(String, _), &Members<'a>)| {
        let mut values = vec![None; index.len()];
        for (key, raw) in &each.0 {
            values[places[key]] = Some(*raw);
        }
        (name.clone(), values)
    };
    let columns = outer.0.iter().zip(inner).map(column).collect();
    Ok(Rows::Columns { index, columns })
}

/// An object of objects, as pandas writes by default, or as records are kept by their ids.
pub fn keyed<'a>(outer: &Members<'a>, reader: &mut Reader) -> Result<Option<Rows<'a>>> {
    let Some(inner) = outer
        .0
        .iter()
        .map(|(_, raw)| object(raw))
        .collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    let keys = match reader.step.keys {
        Keys::Auto => {
            outer_keys(outer, &inner).filter(|_| reader.improves("read its objects as a table"))
        }
        chosen => Some(chosen),
    };
    let (rows, taken, other) = match keys {
        Some(Keys::Rows) => (Rows::Keyed(outer.clone()), "row", Keys::Columns),
        Some(Keys::Columns) => (by_columns(outer, &inner)?, "column", Keys::Rows),
        _ => return Ok(None),
    };
    if reader.step.keys == Keys::Auto {
        let note = Note::plain(format!(
            "Each outer key, such as “{}”, is a {taken}.",
            outer.0[0].0
        ));
        reader
            .notes
            .push(note.sets("Swap rows and columns", json!({"keys": other.id()})));
    }
    Ok(Some(rows))
}
