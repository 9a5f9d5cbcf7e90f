//! JSON and JSON Lines. Nested objects become dotted names, and lists stay as their JSON text.

use crate::clocks::Clock;
use crate::flattened::Flattened;
use crate::raw::Raw;
use crate::reader::Reader;
use notebook::format::{bytes, listed, shortened};
use notebook::result::Note;
use notebook::steps::{Separator, Source};
use notebook::{Kind, Problem, Result, refuse};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use table::Value;
use table::limits::{NAME_BYTES, NESTING};
use table::parse::{date, number};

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

/// An object's members in their order, with the digits of numbers untouched.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Members(vec![]))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

fn invalid(error: serde_json::Error) -> Problem {
    Problem::new(format!(
        "It is not valid JSON{}: {error}.",
        if error.is_eof() {
            ", and may be truncated"
        } else {
            ""
        }
    ))
}

fn parsed<'a, T: Deserialize<'a>>(raw: &'a RawValue) -> Result<T> {
    serde_json::from_str(raw.get()).map_err(invalid)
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

pub fn read(whole: &str, reader: &mut Reader) -> Result<Vec<Raw>> {
    let is_wrapped = unwrapped(whole) != whole.trim_end();
    let text = unwrapped(whole);
    let mended;
    let mut rows = match values(text) {
        Err(_) if text.contains("NaN") || text.contains("Infinity") => {
            mended = without_nan(text);
            reader
                .notes
                .push(Note::plain("NaN and Infinity mean missing."));
            values(&mended)?
        }
        rows => rows?,
    };
    reader.reading.format = if is_wrapped {
        "nested json"
    } else if rows.len() == 1 {
        "json"
    } else {
        "jsonl"
    }
    .into();
    let mut table = Flattened::default();
    let starts = |raw: &RawValue, mark: char| raw.get().starts_with(mark);
    match rows[..] {
        [only] if starts(only, '[') => rows = parsed(only)?,
        [only] if starts(only, '{') => {
            let members = parsed::<Members>(only)?.0;
            let lists: Vec<(&String, Vec<&RawValue>)> = members
                .iter()
                .filter_map(|(key, raw)| Some((key, parsed(raw).ok()?)))
                .collect();
            let tables: Vec<&(&String, Vec<&RawValue>)> = lists
                .iter()
                .filter(|(_, items)| items.first().is_some_and(|item| starts(item, '{')))
                .collect();
            if !tables.is_empty() {
                let names: Vec<String> = tables.iter().map(|(key, _)| (*key).clone()).collect();
                let at = if reader.reading.packing == "zip" {
                    0
                } else {
                    reader.choose_part(&names, "list")?
                };
                let rest: Vec<&String> = members
                    .iter()
                    .map(|(key, _)| key)
                    .filter(|key| **key != names[at])
                    .collect();
                reader.notes.push(Note::plain(format!(
                    "The rows are those under “{}”. Left out: {}.",
                    names[at],
                    listed(&rest, 6)
                )));
                let (_, chosen) = &tables[at];
                rows = chosen.clone();
                reader.reading.format = "nested json".into();
            } else if lists.len() == members.len()
                && !lists.is_empty()
                && lists
                    .iter()
                    .all(|(_, items)| items.len() == lists[0].1.len())
            {
                for row in 0..lists[0].1.len() {
                    for (key, items) in &lists {
                        add(&mut table, key, items[row], 1)?;
                    }
                    table.end_row()?;
                }
                (rows, reader.reading.format) = (vec![], "nested json".into());
            }
        }
        _ => {}
    }
    for (at, row) in rows.iter().enumerate() {
        add(&mut table, "value", row, 0)?;
        table.end_row()?;
        if at % 10_000 == 0 {
            (reader.progress)(at as f64 / rows.len() as f64);
        }
    }
    let mut columns = table.finish(reader, |_| Kind::Text);
    if !rows.iter().all(|row| starts(row, '{')) {
        reader.reading.keys.clear();
    }
    // JSON has no type for dates or times, so they come as text.
    for raw in &mut columns {
        let all_dates = |way: bool| {
            raw.column.dictionary().is_some_and(|texts| {
                texts.codes() > 1 && texts.texts().all(|text| date::parse(text, way).is_some())
            })
        };
        let texts = || raw.column.present_texts().into_iter();
        let all_clocks =
            || reader.format > 1 && Clock::of(&raw.column.name, &mut texts()).is_some();
        raw.open |= all_dates(false) || all_dates(true) || all_clocks();
        reader.offer_numbers(raw);
    }
    Ok(columns)
}
