//! Finds the rows in one JSON value: in a list, under a key, or as pandas lays a table out.

use super::keyed::keyed;
use super::members::{Members, parsed};
use super::rows::{Raws, Rows, SAMPLE_ROWS, list, list_of, object, starts};
use crate::layout::{Row, has_header};
use crate::reader::Reader;
use notebook::format::listed;
use notebook::result::Note;
use notebook::steps::{Answer, Keys};
use notebook::{Result, json};
use serde_json::value::RawValue;

/// How far down a list of rows is looked for.
const DEEPEST: usize = 4;

fn plain_text(raw: &RawValue) -> String {
    parsed(raw).unwrap_or_else(|_| raw.get().into())
}

/// A column's name, given alone, in several levels or in an object that describes it.
fn column_name(raw: &RawValue) -> Option<String> {
    match (list(raw), object(raw)) {
        (Some(levels), _) => Some(Vec::from_iter(levels.into_iter().map(plain_text)).join(" ")),
        (_, Some(about)) => ["name", "label", "title", "id"]
            .iter()
            .find_map(|key| about.get(key))
            .map(plain_text),
        _ => Some(plain_text(raw)),
    }
}

/// Whether lists are no longer than the first, and hold no more lists.
fn is_a_grid(rows: &Raws) -> bool {
    let width = |row: &&RawValue| {
        list(row)
            .filter(|cells| !cells.iter().any(|cell| starts(cell, '[')))
            .map(|cells| cells.len())
    };
    let first = width(&rows[0]);
    let is_within = |row: &&RawValue| width(row).is_some_and(|own| Some(own) <= first);
    rows.iter().take(SAMPLE_ROWS).all(is_within)
}

/// A list of lists, whose first may be names.
fn under_a_header<'a>(mut rows: Raws<'a>, reader: &mut Reader) -> Rows<'a> {
    let texts = |row: &&RawValue| Some(list(row)?.into_iter().map(plain_text).collect());
    let sample: Option<Vec<Row>> = rows.iter().take(SAMPLE_ROWS).map(texts).collect();
    let Some(mut sample) = sample.filter(|sample| !sample.is_empty()) else {
        return Rows::Whole(rows);
    };
    let is_all_text = list(rows[0]).is_some_and(|cells| cells.iter().all(|cell| starts(cell, '"')));
    let is_header = match reader.step.header {
        Answer::Auto => {
            is_all_text
                && rows.len() > 1
                && has_header(&sample)
                && reader.improves("take its first list as names")
        }
        chosen => chosen == Answer::Yes && reader.improves("take its first list as names"),
    };
    if !is_header {
        return Rows::Whole(rows);
    }
    if reader.step.header == Answer::Auto {
        let note = Note::plain("The first list was taken as the names.");
        reader
            .notes
            .push(note.sets("Treat it as data", json!({"header": "no"})));
    }
    rows.remove(0);
    Rows::Named {
        names: sample.swap_remove(0),
        index: vec![],
        rows,
    }
}

/// As in `{"columns": […], "data": [[…], …]}`.
fn split<'a>(members: &Members<'a>) -> Option<Rows<'a>> {
    let under = |keys: &[&str]| keys.iter().find_map(|key| list(members.get(key)?));
    let names = under(&[
        "columns",
        "fields",
        "headers",
        "header",
        "column_names",
        "cols",
    ])?;
    let rows = under(&["data", "rows", "values", "records"])?;
    let names: Vec<String> = names.into_iter().map(column_name).collect::<Option<_>>()?;
    let index = under(&["index"]).filter(|index| index.len() == rows.len());
    let is_count = |index: &Raws| {
        index
            .iter()
            .zip(0..)
            .all(|(key, at)| key.get() == at.to_string())
    };
    let index = index.filter(|index| !is_count(index)).unwrap_or_default();
    rows.iter()
        .all(|row| starts(row, '['))
        .then_some(Rows::Named { names, index, rows })
}

fn of_equal_lists<'a>(members: &Members<'a>) -> Option<Rows<'a>> {
    let column = |(key, raw): &(String, &'a RawValue)| {
        Some((key.clone(), list(raw)?.into_iter().map(Some).collect()))
    };
    let columns: Vec<(String, Vec<_>)> = members.0.iter().map(column).collect::<Option<_>>()?;
    let length = columns.first()?.1.len();
    columns
        .iter()
        .all(|(_, values)| values.len() == length)
        .then_some(Rows::Columns {
            index: vec![],
            columns,
        })
}

fn tell_of_choice(chosen: &str, members: &Members, reader: &mut Reader) {
    let rest: Vec<&String> = members
        .0
        .iter()
        .map(|(key, _)| key)
        .filter(|key| *key != chosen)
        .collect();
    let left = if rest.is_empty() {
        String::new()
    } else {
        format!(" Left out: {}.", listed(&rest, 6))
    };
    reader.notes.push(Note::plain(format!(
        "The rows are those under “{chosen}”.{left}"
    )));
}

/// The longest of an object's lists of objects, unless another is chosen.
fn among_lists<'a>(members: &Members<'a>, reader: &mut Reader) -> Result<Option<Rows<'a>>> {
    let lists = members
        .0
        .iter()
        .filter_map(|(key, raw)| Some((key.clone(), list_of(raw, '{')?)));
    let (names, mut lists): (Vec<String>, Vec<Raws>) = lists.unzip();
    let Some(longest) = (0..lists.len()).rev().max_by_key(|at| lists[*at].len()) else {
        return Ok(None);
    };
    let at = reader.choose_inner_part(&names, longest, "list")?;
    tell_of_choice(&names[at], members, reader);
    Ok(Some(Rows::Whole(lists.swap_remove(at))))
}

fn in_object<'a>(
    members: &Members<'a>,
    depth: usize,
    reader: &mut Reader,
) -> Result<Option<Rows<'a>>> {
    if let Some(rows) =
        split(members).filter(|_| reader.improves("read its names and rows as a table"))
    {
        return Ok(Some(rows));
    }
    if let Some(rows) = among_lists(members, reader)? {
        return Ok(Some(rows));
    }
    let holds_a_grid = |raw| list_of(raw, '[').is_some_and(|rows| is_a_grid(&rows));
    let is_one_grid = members.0.len() == 1 && holds_a_grid(members.0[0].1);
    if let Some(rows) = of_equal_lists(members).filter(|_| !is_one_grid || reader.format == 1) {
        return Ok(Some(rows));
    }
    match keyed(members, reader)? {
        None if depth < DEEPEST && reader.step.keys != Keys::OneRow => {
            wrapped(members, depth, reader)
        }
        found => Ok(found),
    }
}

/// An answer from a service wraps its rows, which are then most of it.
fn wrapped<'a>(
    members: &Members<'a>,
    depth: usize,
    reader: &mut Reader,
) -> Result<Option<Rows<'a>>> {
    let size: usize = members.0.iter().map(|(_, raw)| raw.get().len()).sum();
    let largest = members.0.iter().max_by_key(|(_, raw)| raw.get().len());
    let Some((key, raw)) = largest.filter(|(_, raw)| raw.get().len() * 2 > size) else {
        return Ok(None);
    };
    let mut trial = Reader::new(reader.step, reader.progress);
    trial.reading = reader.reading.clone();
    let found = match (object(raw), list_of(raw, '[')) {
        (Some(inner), _) => in_object(&inner, depth + 1, &mut trial)?,
        (_, Some(rows)) if is_a_grid(&rows) => Some(under_a_header(rows, &mut trial)),
        _ => None,
    };
    if found.is_none() || !reader.improves(&format!("read the rows under “{key}”")) {
        return Ok(None);
    }
    tell_of_choice(key, members, reader);
    reader.notes.extend(trial.notes);
    reader.reading = trial.reading;
    Ok(found)
}

/// The rows of a file that holds one value, and whether they lie below its top.
pub fn rows_in<'a>(only: &'a RawValue, reader: &mut Reader) -> Result<(Rows<'a>, bool)> {
    if starts(only, '[') {
        let items: Raws = parsed(only)?;
        // A page of a service's answer: what it is about, and then its rows.
        if let [about, rows] = items[..]
            && let Some(rows) = list_of(rows, '{').filter(|_| starts(about, '{'))
            && reader.improves("read the rows of its second item")
        {
            reader.notes.push(Note::plain(
                "The rows are the second item. The first was left out.",
            ));
            return Ok((Rows::Whole(rows), true));
        }
        let rows = under_a_header(items, reader);
        let is_nested = !matches!(rows, Rows::Whole(_));
        return Ok((rows, is_nested));
    }
    let found = if starts(only, '{') {
        in_object(&parsed(only)?, 0, reader)?
    } else {
        None
    };
    Ok(found.map_or((Rows::Whole(vec![only]), false), |rows| (rows, true)))
}
