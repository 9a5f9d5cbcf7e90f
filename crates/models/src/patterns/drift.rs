//! A target that drifts with time, so that a row's neighbours in time give it away.

use super::survey::{Pattern, Survey};
use crate::words::{is_a_time, is_an_origin};
use notebook::result::{Note, Separation};
use notebook::{Kind, json};
use table::ops::groups::{Groups, distinct_count};
use table::{Apart, Column, NO_ROW, Table};

/// A spell is a run of at least so many rows, and of at least two times.
const ROWS_IN_A_SPELL: usize = 5;
const FEWEST_TIMES: usize = 8;
/// How alike the targets of a spell are if the target drifts.
const DRIFTS: f64 = 0.15;
/// Numbers up to this may be days of a month or weeks of a year, which come round again.
const LONGEST_CYCLE: f64 = 60.0;
/// The share of the rows that have a time, of steps that go one way in a table that is in order,
/// and of rows with a time of their own in a series.
const NEARLY_ALL: f64 = 0.9;

pub fn find(survey: &Survey) -> Option<Pattern> {
    let drifting = survey
        .candidates()
        .filter(|column| is_time(column))
        .filter_map(|column| {
            let apart = Apart::time(column);
            let likeness = survey.outcome.likeness(&spells(&apart)?);
            let pattern = Pattern {
                apart,
                columns: vec![column.clone()],
                is_strong: true,
            };
            Some((pattern, likeness.within)).filter(|_| likeness.reaches(DRIFTS))
        });
    let (pattern, _) = drifting.max_by(|(_, a), (_, b)| a.total_cmp(b))?;
    Some(pattern)
}

/// Points to the forecast step, if the target drifts or has one row for each date. `table` is what
/// that step would read.
pub fn offer_a_forecast(survey: &Survey, patterns: &[Pattern], table: &Table) -> Option<Note> {
    let drift = patterns
        .iter()
        .find(|pattern| pattern.apart.by == Separation::Time);
    let dates_each_row = |column: &&Column| {
        column.kind == Kind::Date && is_time(column) && distinct_count(column) == column.len() && {
            let (first, last) = stats::extent(column.floats().iter().copied());
            last - first < 2.0 * column.len() as f64 || column.details.period.is_some()
        }
    };
    let time = drift
        .map(|pattern| &pattern.columns[0])
        .or(survey.candidates().find(dates_each_row))?;
    let time = &table
        .find(&time.name)
        .filter(|time| time.kind != Kind::Text)?
        .name;
    let target = &survey.target.name;
    let note = Note::plain(format!(
        "“{target}” is a series over “{time}”. This model's score does not say how well its future \
         can be told."
    ));
    Some(note.adds(
        "Forecast it",
        "forecast",
        json!({"time": time, "value": target}),
    ))
}

fn is_time(column: &Column) -> bool {
    if column.kind.is_time() {
        return !is_an_origin(&column.name);
    }
    if !is_a_time(&column.name) {
        return false;
    }
    if column.kind == Kind::Text {
        // Such as 2021-03 or 2021Q1, which sort as time does.
        let starts_with_a_year = |text: &str| {
            text.get(..4)
                .is_some_and(|year| year.parse::<u16>().is_ok())
        };
        return column.present_texts().into_iter().all(starts_with_a_year);
    }
    // A year or a time may only describe its row, as a car's does, unless the table runs by it.
    let values = column.floats();
    let rises = values.windows(2).filter(|pair| pair[1] > pair[0]).count() as f64;
    let falls = values.windows(2).filter(|pair| pair[1] < pair[0]).count() as f64;
    let (low, high) = stats::extent(values.iter().copied());
    let is_in_order = rises.max(falls) >= NEARLY_ALL * (rises + falls);
    let is_series = || {
        column.kind == Kind::Integer
            && distinct_count(column) as f64 >= NEARLY_ALL * column.len() as f64
            && (high - low < 2.0 * column.len() as f64 || low > 1e8)
    };
    if high <= LONGEST_CYCLE {
        return rises == 0.0 || falls == 0.0;
    }
    is_in_order || is_series()
}

/// The rows in short runs of time. `None` if there are too few times to tell.
fn spells(apart: &Apart) -> Option<Groups> {
    let sequence = apart.sequence();
    let breaks = apart.breaks(&sequence);
    let timed = apart.keys.iter().filter(|key| **key != NO_ROW).count();
    if breaks.len() + 1 < FEWEST_TIMES || (timed as f64) < NEARLY_ALL * sequence.len() as f64 {
        return None;
    }
    let mut groups = Groups {
        of_row: vec![0; sequence.len()],
        first: vec![],
    };
    let (mut start, mut times) = (0, 0);
    for end in breaks.into_iter().chain([sequence.len()]) {
        times += 1;
        if end == sequence.len() || (times >= 2 && end - start >= ROWS_IN_A_SPELL) {
            for row in &sequence[start..end] {
                groups.of_row[*row as usize] = groups.len() as u32;
            }
            groups.first.push(sequence[start]);
            (start, times) = (end, 0);
        }
    }
    Some(groups)
}
