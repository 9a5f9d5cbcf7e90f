//! The index that pandas stores beside a table's columns.

use files::{Raw, Reader};
use notebook::result::Note;
use notebook::schema::unused_name;
use notebook::{Json, Kind};
use table::Column;

/// pandas' name for a level that has none.
const UNNAMED: &str = "__index_level_";

/// A range is stored as its ends alone. One that only counts the rows from 0 says nothing.
fn range(level: &Json, rows: usize) -> Option<Column> {
    let (start, step) = (level["start"].as_i64()?, level["step"].as_i64()?);
    let name = level["name"].as_str();
    let values = (0..rows as i64).map(|row| start.saturating_add(row.saturating_mul(step)));
    let stop = level["stop"].as_i64()?;
    let fits = step != 0 && stop.abs_diff(start).div_ceil(step.unsigned_abs()) == rows as u64;
    (fits && (name.is_some() || (start, step) != (0, 1)))
        .then(|| Column::of_wholes(Kind::Integer, values.collect()).named(name.unwrap_or("index")))
}

/// Puts the index first, as pandas shows it. `about` is the metadata under the key `pandas`.
pub fn restore_index(columns: &mut Vec<Raw>, about: &str, reader: &mut Reader) {
    let about: Json = about.parse().unwrap_or_default();
    let Some(rows) = columns.first().map(|raw| raw.column.len()) else {
        return;
    };
    let levels = about["index_columns"].as_array().into_iter().flatten();
    let mut names = vec![];
    for level in levels {
        let stored = columns
            .iter()
            .position(|raw| level.as_str() == Some(&raw.column.name));
        let made = range(level, rows);
        let is_in_place =
            stored == Some(names.len()) && !level.as_str().unwrap_or("").starts_with(UNNAMED);
        if (stored.is_none() && made.is_none())
            || (!is_in_place && !reader.improves("put its index first"))
        {
            continue;
        }
        let Some(mut raw) = stored
            .map(|at| columns.remove(at))
            .or(made.map(Raw::declared))
        else {
            continue;
        };
        let own = &raw.column.name;
        let wanted = if own.starts_with(UNNAMED) {
            "index"
        } else {
            own
        };
        raw.column.name = unused_name(wanted, |name| {
            columns.iter().any(|raw| raw.column.name == name)
        });
        names.push(raw.column.name.clone());
        columns.insert(names.len() - 1, raw);
        reader.reading.needs_copy |= !is_in_place;
    }
    if !names.is_empty() {
        let names = notebook::format::listed(&names, 4);
        reader.notes.push(Note::plain(format!(
            "The index that pandas stored became {names}."
        )));
    }
}
