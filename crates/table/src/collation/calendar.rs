//! Months, weekdays, quarters, dates and times, written as text.

use super::place::{Place, is_among, words};
use crate::parse::date;
use crate::value::{DAY, Value};
use notebook::clock;
use notebook::natural::folded;
use std::sync::LazyLock;

/// In the languages of the months.
const WEEKDAYS: [&str; 7] = [
    "monday montag lundi lunes lunedi segunda maandag",
    "tuesday dienstag mardi martes martedi terca dinsdag",
    "wednesday weds mittwoch mercredi miercoles mercoledi quarta woensdag",
    "thursday donnerstag jeudi jueves giovedi quinta donderdag",
    "friday freitag vendredi viernes venerdi sexta vrijdag",
    "saturday samstag samedi sabado sabato zaterdag",
    "sunday sonntag dimanche domingo domenica zondag",
];
const SHORT_WEEKDAYS: [&str; 7] = ["mo", "tu di", "we mi", "th do", "fr", "sa", "su so"];

static MONTHS: LazyLock<[String; 12]> = LazyLock::new(|| date::MONTHS.map(folded));

/// The place of a name, in full or cut to a few letters.
fn position(word: &str, lists: &[impl AsRef<str>]) -> Option<f64> {
    let is_it =
        |name: &str| name == word || ((3..=5).contains(&word.len()) && name.starts_with(word));
    let at = lists
        .iter()
        .position(|names| names.as_ref().split(' ').any(is_it))?;
    Some(at as f64)
}

/// From 1 to 12, for the name of a month.
pub fn month_number(text: &str) -> Option<i64> {
    let name = folded(text.trim().trim_end_matches('.'));
    position(&name, &*MONTHS).map(|place| place as i64 + 1)
}

fn year(word: &str) -> Option<f64> {
    let number: u16 = word.parse().ok()?;
    match word.len() {
        4 => Some(number.into()),
        2 => Some(f64::from(number + if number < 69 { 2000 } else { 1900 })),
        _ => None,
    }
}

/// "March", "Mar 2024", "2024-Mar", "03/2024" or "Q1 2024".
pub fn month(text: &str) -> Option<Place> {
    let mut all = words(text);
    all.retain(|word| !is_among(word, "de of fy"));
    let month = |word: &str| position(word, &*MONTHS);
    let number = |word: &str, most: u8| {
        word.parse()
            .ok()
            .filter(|n| (1..=most).contains(n))
            .map(f64::from)
    };
    let (family, year, part) = match all[..] {
        [name] => return Some(Place::at("month", month(name)?)),
        [mark, n, y] | [y, mark, n] | [n, mark, y] if is_among(mark, "q h") && n.len() == 1 => {
            (mark, year(y)?, number(n, 4)?)
        }
        [name, y] | [y, name] if month(name).is_some() => {
            // Mar-24 is a month, as spreadsheets write it. Mar 24 and 24-Mar are days.
            let is_a_year = y.len() == 4 || (all[1] == y && text.contains(['-', '\'', '’']));
            if !is_a_year {
                return Some(Place::at("day", month(name)? * 32.0 + number(y, 31)?));
            }
            ("month of a year", year(y)?, month(name)?)
        }
        [n, y] if y.len() == 4 && text.contains('/') => {
            ("month of a year", year(y)?, number(n, 12)? - 1.0)
        }
        _ => return None,
    };
    Some(Place::at(family, year * 12.0 + part))
}

/// The week starts on Monday.
pub fn weekday(text: &str) -> Option<Place> {
    let ([name] | [name, "feira"]) = words(text)[..] else {
        return None;
    };
    let short = SHORT_WEEKDAYS
        .iter()
        .position(|names| is_among(name, names));
    match short {
        Some(at) => Some(Place::at("short weekday", at as f64)),
        None => Some(Place::at("weekday", position(name, &WEEKDAYS)?)),
    }
}

fn moment(text: &str, day_first: bool) -> Option<Place> {
    match date::parse(&text.to_uppercase(), day_first)?.value {
        Value::Date(days) => Some(Place::at("date", (days * DAY) as f64)),
        Value::Datetime(micros) => Some(Place::at("date", micros as f64)),
        _ => None,
    }
}

/// A date in which 01/02 is in January.
pub fn month_first(text: &str) -> Option<Place> {
    moment(text, false)
}

/// A date in which 01/02 is in February.
pub fn day_first(text: &str) -> Option<Place> {
    moment(text, true)
}

/// A time of day, or the start of a span such as 9am-11am.
pub fn time(text: &str) -> Option<Place> {
    let start = text.split(['-', '–']).next()?.trim();
    Some(Place::at("time", clock::time(start)? as f64))
}

/// A length of time.
pub fn duration(text: &str) -> Option<Place> {
    Some(Place::at(
        "duration",
        clock::duration(text, clock::HOUR)? as f64,
    ))
}
