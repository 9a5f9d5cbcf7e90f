//! Whole numbers that are dates, such as 20240128.

use super::rule::{names_a_code, names_a_date};
use crate::raw::Raw;
use crate::reader::Reader;
use notebook::details::Period;
use notebook::result::Note;
use notebook::{Kind, json};
use table::naming::has_word;
use table::{Column, DAY, NO_WHOLE, Value, days_of};

/// A spreadsheet's numbers for the days from 1970 to 2049.
const SERIALS: std::ops::Range<i64> = 25_569..54_789;
/// Without a telling name, so many different numbers must all be dates.
const FEWEST_UNNAMED: usize = 3;
/// The milliseconds from 1973 to 2099.
const EPOCH_MILLISECONDS: std::ops::Range<i64> = 100_000_000_000..4_102_444_800_000;

fn day(stamp: i64) -> Option<i64> {
    let year = stamp / 10_000;
    days_of(year, stamp / 100 % 100, stamp % 100).filter(|_| (1850..2100).contains(&year))
}

fn month(stamp: i64) -> Option<i64> {
    day(stamp.checked_mul(100)? + 1)
}

fn second(stamp: i64) -> Option<i64> {
    let (hour, minute, second) = (stamp / 10_000 % 100, stamp / 100 % 100, stamp % 100);
    let micros = ((hour * 60 + minute) * 60 + second) * 1_000_000;
    (hour < 24 && minute < 60 && second < 60).then_some(day(stamp / 1_000_000)? * DAY + micros)
}

fn minute(stamp: i64) -> Option<i64> {
    second(stamp.checked_mul(100)?)
}

fn millisecond(stamp: i64) -> Option<i64> {
    EPOCH_MILLISECONDS.contains(&stamp).then(|| stamp * 1000)
}

/// Whether several different numbers cross into another month, as a run of ids would not.
fn vouch_for_themselves(stamps: &[i64]) -> bool {
    let mut distinct: Vec<i64> = stamps
        .iter()
        .copied()
        .filter(|stamp| *stamp != NO_WHOLE)
        .collect();
    distinct.sort_unstable();
    distinct.dedup();
    distinct.len() >= FEWEST_UNNAMED && distinct[distinct.len() - 1] - distinct[0] > 31
}

/// Makes a column of whole numbers dates, if they all are and its name allows.
pub fn settle(raw: &mut Raw, reader: &mut Reader) {
    let (name, stamps) = (raw.column.name.clone(), raw.column.wholes());
    let Some(first) = stamps.iter().copied().find(|stamp| *stamp != NO_WHOLE) else {
        return;
    };
    let all = |read: fn(i64) -> Option<i64>| -> Option<Vec<i64>> {
        read(first)?;
        stamps
            .iter()
            .map(|stamp| {
                if *stamp == NO_WHOLE {
                    Some(NO_WHOLE)
                } else {
                    read(*stamp)
                }
            })
            .collect()
    };
    let is_named = names_a_date(&name) && !has_word(&name, "id key");
    let is_timed = is_named || has_word(&name, "time at created updated modified");
    let is_monthly = has_word(&name, "month period yyyymm yearmonth ym") || is_named;
    let is_vouched = |_: &Vec<i64>| {
        is_timed || is_monthly || (!names_a_code(&name) && vouch_for_themselves(&stamps))
    };
    let is_json = reader.reading.format.contains("json");
    let (kind, period, values) = if let Some(days) = all(day).filter(is_vouched) {
        (Kind::Date, None, days)
    } else if let Some(days) = all(month).filter(|_| is_monthly) {
        (Kind::Date, Some(Period::Month), days)
    } else if let Some(micros) = all(second).or_else(|| all(minute)).filter(|_| is_timed) {
        (Kind::Datetime, None, micros)
    } else if let Some(micros) = all(millisecond).filter(|_| is_timed && is_json) {
        (Kind::Datetime, None, micros)
    } else {
        if is_named && all(|stamp| SERIALS.contains(&stamp).then_some(stamp)).is_some() {
            reader.notes.push(serials_note(&name, first, reader.format));
        } else if !names_a_code(&name) && all(day).is_some() {
            let note = Note::plain(format!(
                "“{name}” stays numbers, though each could be a date."
            ));
            reader.notes.push(note.sets(
                "Read as dates",
                json!({"columns": [{"column": name, "to": "date"}]}),
            ));
        }
        return;
    };
    if !reader.improves("read numbers such as 20240128 as dates") {
        return;
    }
    let mut column = Column::of_wholes(kind, values).named(&name);
    (column.details, column.details.period) = (raw.column.details.clone(), period);
    let example = column
        .values()
        .find(|value| !value.is_missing())
        .unwrap_or(Value::Missing);
    let note = Note::plain(format!("“{name}” was read as dates: {first} is {example}."));
    reader.notes.push(note.sets(
        "Keep the numbers",
        json!({"columns": [{"column": name, "to": "integer"}]}),
    ));
    reader.reading.needs_copy |= kind != Kind::Date || period.is_some();
    // This order has exported code look at the digits.
    (raw.column, raw.reading.date_order) = (column, "mdy".into());
}

fn serials_note(name: &str, first: i64, format: u64) -> Note {
    let note = Note::warning(format!(
        "“{name}” holds numbers that may be a spreadsheet's dates: {first} would be {}.",
        Value::Date(first - SERIALS.start)
    ));
    let mut settings = json!({"columns": [{"column": name, "to": "date"}]});
    if format == 1 {
        settings[notebook::document::MADE_IN] = notebook::document::FORMAT.into();
    }
    note.sets("Read as dates", settings)
}
