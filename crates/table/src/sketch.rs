//! A rough idea of each column, from a few rows spread over the table: enough to guess its use, and
//! its width.

use crate::collation::Sequence;
use crate::column::Column;
use crate::ids::{is_named_like_an_id, numbering};
use crate::table::Table;
use crate::value::Value;
use notebook::Kind;
use notebook::answers::{is_no, is_yes};
use notebook::result::{Answers, Nature, Numbering, Sketch};
use std::collections::HashSet;

const ROWS: usize = 120;
const COLUMNS: usize = 100;

/// What the page needs to know of each column, to lay it out and to choose defaults.
pub fn sketches(table: &Table) -> Vec<Sketch> {
    let count = table.rows.min(ROWS);
    // The offset keeps the sample from falling in step with rows that cycle.
    let stride = table.rows / count.max(1);
    let rows: Vec<usize> = (0..count)
        .map(|at| at * stride + at * at / 3 % stride)
        .collect();
    let sketch = |column: &Column| {
        let marker = marker(column, &rows);
        Sketch {
            nature: nature(column, &rows),
            letters: letters(column, &rows),
            numbering: numbering_of(column, &rows),
            has_gaps: rows.iter().any(|row| column.get(*row).is_missing()),
            marker,
            pieces: marker.map_or(0, |marker| most_pieces(column, &rows, marker)),
            is_combined: column.traits.sources.len() > 1,
            answers: answers(column, &rows),
        }
    };
    table.columns.iter().take(COLUMNS).map(sketch).collect()
}

fn answers(column: &Column, rows: &[usize]) -> Answers {
    const MOST: usize = 12;
    let mut values = vec![];
    for value in rows.iter().map(|row| column.get(*row)) {
        if !values.contains(&value) {
            values.push(value);
        }
        if values.len() > MOST {
            return Answers::Other;
        }
    }
    let texts = Vec::from_iter(values.iter().filter_map(|value| value.text()));
    let texts = Vec::from_iter(texts.iter().map(String::as_str));
    let is_point = |text: &&str| text.parse().is_ok_and(|point: u8| point <= 10);
    let is_ticked_or_blank = texts.len() == 1 && values.len() == 2;
    if is_ticked_or_blank || texts.iter().all(|text| is_yes(text) || is_no(text)) {
        Answers::Ticks
    } else if texts.iter().all(is_point)
        || Sequence::of(&texts).is_some_and(|found| found.is_rating())
    {
        Answers::Ratings
    } else {
        Answers::Other
    }
}

fn numbering_of(column: &Column, rows: &[usize]) -> Numbering {
    let whole = |row: &usize| match column.get(*row) {
        Value::Integer(whole) => Some(whole as f64),
        Value::Number(number) if number.fract() == 0.0 => Some(number),
        _ => None,
    };
    let is_whole = |row: &usize| whole(row).is_some() || column.get(*row).is_missing();
    let (low, high) = stats::extent(rows.iter().filter_map(whole));
    if low <= high && rows.iter().all(is_whole) {
        numbering(&column.name, (low, high))
    } else {
        Numbering::Amounts
    }
}

/// The mark that the most texts are parted by, if a fair share of them are.
fn marker(column: &Column, rows: &[usize]) -> Option<char> {
    let having = |mark: &char| {
        let has =
            |row: &&usize| matches!(column.get(**row), Value::Text(text) if text.contains(*mark));
        rows.iter().filter(has).count()
    };
    column.dictionary()?;
    // Of equals, the last wins.
    ['/', ',', '|', ';']
        .into_iter()
        .max_by_key(having)
        .filter(|mark| having(mark) * 5 > rows.len())
}

fn most_pieces(column: &Column, rows: &[usize], marker: char) -> usize {
    let pieces = |row: &usize| match column.get(*row) {
        Value::Text(text) => text.split(marker).count(),
        _ => 0,
    };
    rows.iter().map(pieces).max().unwrap_or(0)
}

fn nature(column: &Column, rows: &[usize]) -> Nature {
    // Equal texts share one place in their dictionary.
    let identity = |row: &usize| match column.get(*row) {
        Value::Missing => None,
        Value::Text(text) => Some(text.as_ptr() as i64),
        Value::Number(number) => Some(number.to_bits() as i64),
        Value::Boolean(flag) => Some(flag.into()),
        Value::Integer(whole)
        | Value::Date(whole)
        | Value::Datetime(whole)
        | Value::Time(whole)
        | Value::Duration(whole) => Some(whole),
    };
    let present: Vec<i64> = rows.iter().filter_map(identity).collect();
    let distinct = present.iter().collect::<HashSet<_>>().len();
    let hardly_repeats = distinct * 10 > present.len() * 9;
    let counts_rows = |first: usize| {
        rows.iter()
            .all(|row| column.get(*row) == Value::Integer((row + first) as i64))
    };
    let is_id = match column.kind {
        Kind::Text => hardly_repeats,
        Kind::Integer => {
            hardly_repeats
                && (is_named_like_an_id(&column.name) || counts_rows(0) || counts_rows(1))
        }
        _ => false,
    };
    let most_categories = if column.kind == Kind::Text { 30 } else { 10 };
    if distinct < 2 || column.traits.marks_split || column.traits.family.is_some() {
        Nature::Uninformative
    } else if is_id {
        Nature::Id
    } else if distinct <= most_categories && !hardly_repeats && !column.kind.is_time() {
        Nature::Few
    } else {
        Nature::Varied
    }
}

/// Only text is measured here. Numbers are, in full, when their column is first shown.
fn letters(column: &Column, rows: &[usize]) -> Option<usize> {
    let length = |row: &usize| match column.get(*row) {
        Value::Text(text) => text
            .chars()
            .take(100)
            .map(|c| if c >= '\u{1100}' { 2 } else { 1 })
            .sum(),
        _ => 0,
    };
    column.dictionary()?;
    rows.iter().map(length).max()
}
