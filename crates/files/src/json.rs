//! JSON and JSON Lines. Nested objects become dotted names, and lists stay as their JSON text.

mod keyed;
mod lines;
mod members;
mod rows;
mod shapes;

use crate::clocks::Clock;
use crate::flattened::Flattened;
use crate::raw::Raw;
use crate::reader::Reader;
use members::{Members, invalid, parsed};
use notebook::format::{bytes, shortened};
use notebook::result::Note;
use notebook::steps::{Separator, Source};
use notebook::{Kind, Result, refuse};
use rows::{Rows, starts};
use serde_json::value::RawValue;
use shapes::rows_in;
use table::Value;
use table::limits::{NAME_BYTES, NESTING};
use table::parse::{date, number, period};

/// Without the comment lines or the Markdown fence that copied JSON often comes in.
fn unwrapped(mut text: &str) -> &str {
    while ["```", "//", "#"]
        .iter()
        .any(|start| text.trim_start().starts_with(start))
    {
        text = text
            .trim_start()
            .split_once('\n')
            .map_or("", |(_, rest)| rest);
    }
    text.trim_end().trim_end_matches("```")
}

pub fn is_json(head: &str, step: &Source) -> bool {
    let start: String = unwrapped(head)
        .chars()
        .filter(|c| !c.is_whitespace())
        .take(2)
        .collect();
    let named = step.file.to_lowercase().contains("json") && start.starts_with(['[', '{']);
    step.separator == Separator::Auto
        && (named || ["{\"", "{}", "[{", "[[", "[]"].contains(&start.as_str()))
}

/// How deep the brackets of valid JSON go.
fn nesting(text: &str) -> usize {
    let (mut depth, mut deepest, mut in_text) = (0, 0, false);
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => in_text = !in_text,
            b'[' | b'{' if !in_text => depth += 1,
            b']' | b'}' if !in_text => depth -= 1,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

fn add(table: &mut Flattened, name: &str, raw: &RawValue, depth: usize) -> Result<()> {
    let text = raw.get();
    match text.as_bytes()[0] {
        b'{' if depth > NESTING => {
            refuse!("Its objects are nested more than {NESTING} deep, which is the limit.")
        }
        b'[' if depth > 0 && depth + nesting(text) > NESTING + 1 => refuse!(
            "A list in “{}” is nested more than {NESTING} deep, which is the limit.",
            shortened(name, 40)
        ),
        _ if name.len() > NAME_BYTES => refuse!(
            "The name “{}” is longer than {}, which is the limit.",
            shortened(name, 40),
            bytes(NAME_BYTES as f64)
        ),
        b'{' => {
            if depth > 0 {
                table.note_object(name);
            }
            let Members(members) = parsed(raw)?;
            for (key, inner) in members {
                add(
                    table,
                    &if depth == 0 {
                        key
                    } else {
                        format!("{name}.{key}")
                    },
                    inner,
                    depth + 1,
                )?;
            }
            Ok(())
        }
        b'[' if depth == 0 => {
            for (inner, number) in parsed::<Vec<&RawValue>>(raw)?.into_iter().zip(1..) {
                add(table, &format!("column_{number}"), inner, 1)?;
            }
            Ok(())
        }
        b'[' => table.put(name, Value::Text(text)),
        b'"' => table.put(name, Value::Text(&parsed::<String>(raw)?)),
        b'n' => table.put(name, Value::Missing),
        b't' | b'f' => table.put(name, Value::Boolean(text == "true")),
        _ => table.put(
            name,
            number::parse(text, false)
                .filter(|number| !number.code_like)
                .map_or(Value::Text(text), |number| number.value),
        ),
    }
}

/// Python writes NaN and Infinity, which JSON does not have.
fn without_nan(text: &str) -> String {
    let pattern =
        regex::Regex::new(r#"("(?:[^"\\]|\\.)*")|NaN|-?Infinity"#).expect("a valid pattern");
    pattern
        .replace_all(text, |found: &regex::Captures| {
            found.get(1).map_or("null", |text| text.as_str()).to_owned()
        })
        .into_owned()
}

fn values(text: &str) -> Result<Vec<&RawValue>> {
    serde_json::Deserializer::from_str(text)
        .into_iter()
        .collect::<std::result::Result<_, _>>()
        .map_err(invalid)
}

/// Whether keys are 0, 1, 2 and so on, which say nothing.
fn is_count<'a>(keys: impl Iterator<Item = &'a String>) -> bool {
    keys.zip(0..).all(|(key, at)| *key == at.to_string())
}

/// A key that is a plain whole number becomes one.
fn put_key(table: &mut Flattened, name: &str, key: &str) -> Result<()> {
    let whole = key
        .parse()
        .ok()
        .filter(|whole: &i64| whole.to_string() == key);
    table.put(name, whole.map_or(Value::Text(key), Value::Integer))
}

fn flattened(rows: &Rows, progress: &dyn Fn(f64)) -> Result<Flattened> {
    let mut table = Flattened::default();
    let (count, shows_keys) = match rows {
        Rows::Whole(rows) | Rows::Named { rows, .. } => (rows.len(), false),
        Rows::Keyed(rows) => (rows.0.len(), !is_count(rows.0.iter().map(|(key, _)| key))),
        Rows::Columns { index, columns } => (
            columns.first().map_or(0, |(_, values)| values.len()),
            !is_count(index.iter()),
        ),
    };
    for at in 0..count {
        match rows {
            Rows::Whole(rows) => add(&mut table, "value", rows[at], 0)?,
            Rows::Named { names, index, rows } => {
                if let Some(key) = index.get(at) {
                    add(&mut table, "index", key, 1)?;
                }
                for (place, raw) in parsed::<Vec<&RawValue>>(rows[at])?.into_iter().enumerate() {
                    add(
                        &mut table,
                        names.get(place).map_or("", String::as_str),
                        raw,
                        1,
                    )?;
                }
            }
            Rows::Keyed(Members(rows)) => {
                let (key, raw) = &rows[at];
                if shows_keys {
                    put_key(&mut table, "key", key)?;
                }
                add(&mut table, "value", raw, 0)?;
            }
            Rows::Columns { index, columns } => {
                if shows_keys {
                    put_key(&mut table, "index", &index[at])?;
                }
                for (name, values) in columns {
                    add(&mut table, name, values[at].unwrap_or(RawValue::NULL), 1)?;
                }
            }
        }
        table.end_row()?;
        if at % 10_000 == 0 {
            progress(at as f64 / count as f64);
        }
    }
    Ok(table)
}

pub fn read(whole: &str, reader: &mut Reader) -> Result<Vec<Raw>> {
    let is_wrapped = unwrapped(whole) != whole.trim_end();
    let text = unwrapped(whole);
    let member: lines::Adding = |table, name, raw| add(table, name, raw, 1);
    if !is_wrapped && let Some(table) = lines::read(text, member, reader.progress) {
        reader.reading.format = "jsonl".into();
        return Ok(opened(table.finish(reader, |_| Kind::Text), false, reader));
    }
    let mended;
    let values = match values(text) {
        Err(_) if text.contains("NaN") || text.contains("Infinity") => {
            mended = without_nan(text);
            reader
                .notes
                .push(Note::plain("NaN and Infinity mean missing."));
            values(&mended)?
        }
        values => values?,
    };
    let is_one = values.len() == 1;
    // Several values, and not one on each line.
    let lines = || text.lines().filter(|line| !line.trim().is_empty()).count();
    let is_broken = |value: &&RawValue| value.get().contains('\n');
    reader.reading.has_line_breaks =
        !is_one && (lines() != values.len() || values.iter().any(is_broken));
    let (rows, is_nested) = match values[..] {
        [only] => rows_in(only, reader)?,
        _ => (Rows::Whole(values), false),
    };
    let format = if is_one { "json" } else { "jsonl" };
    reader.reading.format = if is_wrapped || is_nested {
        "nested json"
    } else {
        format
    }
    .into();
    let table = flattened(&rows, reader.progress)?;
    let columns = table.finish(reader, |_| Kind::Text);
    if !matches!(&rows, Rows::Whole(rows) if rows.iter().all(|row| starts(row, '{'))) {
        reader.reading.keys.clear();
    }
    // A service that sends lists of nothing but text sends its numbers so too.
    let is_all_text = matches!(rows, Rows::Named { .. })
        && columns.iter().all(|raw| raw.column.kind == Kind::Text);
    Ok(opened(columns, is_all_text, reader))
}

/// JSON has no type for dates or times, so they come as text.
fn opened(mut columns: Vec<Raw>, is_all_text: bool, reader: &mut Reader) -> Vec<Raw> {
    for raw in &mut columns {
        let all_dates = |way: bool| {
            raw.column.dictionary().is_some_and(|texts| {
                texts.codes() > 1 && texts.texts().all(|text| date::parse(text, way).is_some())
            })
        };
        let texts = || raw.column.present_texts().into_iter();
        let all_clocks =
            || reader.format > 1 && Clock::of(&raw.column.name, &mut texts()).is_some();
        let all_periods = || {
            raw.column.dictionary().is_some_and(|texts| {
                texts.codes() > 1 && texts.texts().all(|text| period::parse(text).is_some())
            })
        };
        raw.open |=
            is_all_text || all_dates(false) || all_dates(true) || all_clocks() || all_periods();
        reader.offer_numbers(raw);
    }
    columns
}
