//! Which century two-digit years are in.

use crate::reader::Reader;
use chrono::Datelike;
use notebook::json;
use notebook::result::Note;
use notebook::sorting::distinct;
use notebook::steps::Source;
use std::collections::BTreeSet;
use table::naming::has_word;
use table::parse::date;
use table::{Column, DAY, Value, date_of, days_of};

/// What counts as the present. It is no clock's, so that a notebook reads alike in any year.
const PRESENT: i64 = 2026;
/// Dates up to here are ordinary, if nothing says that they are past.
const NEAR_FUTURE: i64 = PRESENT + 10;
/// As in POSIX, and so in most software.
pub const USUAL_LAST_YEAR: i64 = 2068;

const PAST_WORDS: &str = "birth born dob birthday birthdate death died dod";
const FUTURE_WORDS: &str =
    "expiry expire expiration exp due maturity until valid renewal deadline forecast";

/// The year of a date or a time.
pub fn year_of(value: Value) -> Option<i64> {
    let days = match value {
        Value::Date(days) => days,
        Value::Datetime(micros) => micros.div_euclid(DAY),
        _ => return None,
    };
    date_of(days).map(|date| date.year().into())
}

/// The two-digit years among a column's texts.
pub fn short_years(column: &Column, day_first: bool) -> BTreeSet<i64> {
    let moments = column
        .present_texts()
        .into_iter()
        .filter_map(|text| date::parse(text.trim(), day_first));
    let short = moments.filter(|moment| moment.short_year);
    distinct(short.filter_map(|moment| Some(year_of(moment.as_written())? % 100)))
}

/// A warning if the usual reading of a column's texts puts two-digit years far in the future.
pub fn future_years(column: &Column, day_first: bool) -> Option<Note> {
    let years = short_years(column, day_first)
        .into_iter()
        .map(|year| 2000 + year);
    let future = years
        .filter(|year| (NEAR_FUTURE + 1..=USUAL_LAST_YEAR).contains(year))
        .max()?;
    let name = &column.name;
    (!has_word(name, FUTURE_WORDS)).then(|| {
        Note::warning(format!(
            "“{name}” has two-digit years, up to {future} in the future. To choose their century, \
             give the column its type where the file is read."
        ))
    })
}

/// The hundred years that a column's two-digit years fall in.
pub struct Century {
    pub last_year: i64,
    /// The latest year of the usual reading, if it is in the future and that is in doubt.
    doubted: Option<i64>,
}

impl Century {
    /// `years` are from 0 to 99.
    pub fn of(name: &str, years: &BTreeSet<i64>, step: &Source) -> Self {
        let settled = |last_year: i64| Self {
            last_year,
            doubted: None,
        };
        let usual = |year: &i64| {
            year + if 2000 + year > USUAL_LAST_YEAR {
                1900
            } else {
                2000
            }
        };
        let usual: Vec<i64> = Vec::from_iter(distinct(years.iter().map(usual)));
        let (first, last) = (
            usual.first().map_or(0, |year| *year),
            usual.last().map_or(0, |year| *year),
        );
        if let Some(chosen) = step.last_year {
            return settled(chosen as i64);
        }
        if last <= PRESENT || has_word(name, FUTURE_WORDS) {
            return settled(USUAL_LAST_YEAR);
        }
        // The years are kept as close together as they can be.
        let gaps = usual.windows(2).filter(|pair| pair[1] > PRESENT);
        let widest = gaps.max_by_key(|pair| pair[1] - pair[0]);
        let last_year = match widest.filter(|pair| pair[1] - pair[0] > first + 100 - last) {
            _ if has_word(name, PAST_WORDS) || first > NEAR_FUTURE => PRESENT,
            Some(pair) => pair[0].max(PRESENT),
            None if last <= NEAR_FUTURE => return settled(USUAL_LAST_YEAR),
            None => USUAL_LAST_YEAR,
        };
        Self {
            last_year,
            doubted: Some(last),
        }
    }

    /// Tells of any doubt. `None` if the usual century applies.
    pub fn settled(name: &str, years: &BTreeSet<i64>, reader: &mut Reader) -> Option<Self> {
        years.first()?;
        let century = Self::of(name, years, reader.step);
        let is_unusual = century.last_year != USUAL_LAST_YEAR;
        let is_chosen = reader.step.last_year.is_some();
        if is_unusual
            && !is_chosen
            && !reader.improves("keep its two-digit years out of the future")
        {
            return None;
        }
        reader.notes.extend(century.note(name));
        reader.reading.needs_copy |= is_unusual;
        is_unusual.then_some(century)
    }

    /// A date or a time of the usual reading, moved into this century.
    pub fn moved(&self, value: Value<'static>) -> Option<Value<'static>> {
        let day = |days: i64| {
            let date = date_of(days)?;
            let year = self.last_year - (self.last_year - i64::from(date.year())).rem_euclid(100);
            days_of(year, date.month().into(), date.day().into())
        };
        match value {
            Value::Date(days) => day(days).map(Value::Date),
            Value::Datetime(micros) => Some(Value::Datetime(
                day(micros.div_euclid(DAY))? * DAY + micros.rem_euclid(DAY),
            )),
            other => Some(other),
        }
    }

    /// A warning with the other reading, if there is doubt.
    fn note(&self, name: &str) -> Option<Note> {
        let future = self.doubted?;
        let (short, past) = (future % 100, future - 100);
        let (text, other, last_year) = if future > self.last_year {
            (
                format!("{short} was read as {past}, since {future} is in the future"),
                future,
                USUAL_LAST_YEAR,
            )
        } else {
            (
                format!("{short} was read as {future}, which is in the future"),
                past,
                PRESENT,
            )
        };
        let note = Note::warning(format!("“{name}” has two-digit years: {text}."));
        Some(note.sets(
            &format!("Read it as {other}"),
            json!({ "last_year": last_year }),
        ))
    }
}
