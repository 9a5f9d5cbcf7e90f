//! Dates and times as people write them.

use crate::value::{DAY, Value, days_of};
use notebook::clock::MINUTE;

/// A date or a time, and how it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub value: Value<'static>,
    /// Its day and month are bare numbers before the year, so their order had to be chosen.
    pub needs_order: bool,
    pub short_year: bool,
    /// It had an offset from UTC, which has been applied.
    pub zoned: bool,
    /// That offset in minutes, if one was written, even as Z.
    pub offset: Option<i64>,
}

impl Moment {
    /// What the clock showed where it was written.
    pub fn as_written(self) -> Value<'static> {
        match (self.value, self.offset) {
            (Value::Datetime(micros), Some(minutes)) => Value::Datetime(micros + minutes * MINUTE),
            (value, _) => value,
        }
    }
}

/// In English, German, French, Spanish, Italian, Portuguese and Dutch.
pub(crate) const MONTHS: [&str; 12] = [
    "january januar janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";

fn abbreviates(word: &str, names: &str) -> bool {
    word.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(word))
}

/// The number of the month that a word in small letters names.
pub(super) fn month_named(word: &str) -> Option<i64> {
    if !word.starts_with(char::is_alphabetic) {
        return None;
    }
    let at = MONTHS.iter().position(|names| abbreviates(word, names))?;
    Some(at as i64 + 1)
}

fn digits(text: &str, lengths: std::ops::RangeInclusive<usize>) -> Option<i64> {
    if lengths.contains(&text.len()) && text.bytes().all(|c| c.is_ascii_digit()) {
        text.parse().ok()
    } else {
        None
    }
}

/// Microseconds after midnight in UTC, and the offset in minutes if there was one.
fn clock(text: &str) -> Option<(i64, Option<i64>)> {
    let end = text
        .find(|c: char| !c.is_ascii_digit() && !matches!(c, ':' | '.' | ','))
        .unwrap_or(text.len());
    let (time, fraction) = text[..end]
        .split_once(['.', ','])
        .unwrap_or((&text[..end], "0"));
    let mut parts = time.split(':');
    let mut hour = digits(parts.next()?, 1..=2)?;
    let minute = digits(parts.next()?, 2..=2)?;
    let second = parts
        .next()
        .map_or(Some(0), |second| digits(second, 2..=2))?;
    let micros = digits(fraction, 1..=9)? * 10i64.pow(9 - fraction.len() as u32) / 1000;
    let rest = text[end..].trim().to_ascii_lowercase().replace(".m.", "m");
    let mut zone = rest.as_str();
    if let Some(half) = ["am", "pm"].iter().position(|half| zone.starts_with(half)) {
        hour = Some(hour % 12 + 12 * half as i64).filter(|_| (1..=12).contains(&hour))?;
        zone = zone[2..].trim();
    }
    let is_zoned = !zone.is_empty();
    let zone = zone
        .trim_start_matches("utc")
        .trim_start_matches("gmt")
        .trim_start_matches('z');
    let offset = match zone
        .strip_prefix(['+', '-'])
        .map(|size| size.replace(':', ""))
    {
        None if zone.is_empty() => 0,
        None => return None,
        Some(size) => {
            digits(&size, 4..=4)
                .map(|both| both / 100 * 60 + both % 100)
                .or(digits(&size, 1..=2).map(|hours| hours * 60))?
                * if zone.starts_with('-') { -1 } else { 1 }
        }
    };
    let sound = hour < 24 && minute < 60 && second < 60 && parts.next().is_none();
    sound.then_some((
        ((hour * 60 + minute - offset) * 60 + second) * 1_000_000 + micros,
        is_zoned.then_some(offset),
    ))
}

/// Year, month and day as written, and whether their order was a choice.
fn calendar(text: &str, day_first: bool) -> Option<(String, i64, i64, bool)> {
    let text = text
        .to_lowercase()
        .replace(['年', '月', '년', '월'], "-")
        .replace(['日', '일'], "");
    let mut words: Vec<&str> = text
        .split(['-', '/', '.', ',', ' '])
        .filter(|word| !matches!(*word, "" | "of" | "de" | "at"))
        .collect();
    if words.len() == 4 && abbreviates(words[0], WEEKDAYS) {
        words.remove(0);
    }
    let [a, b, c] = words[..] else { return None };
    let small = |word: &str| {
        digits(
            ["st", "nd", "rd", "th"]
                .iter()
                .find_map(|end| word.strip_suffix(end))
                .unwrap_or(word),
            1..=2,
        )
    };
    match (month_named(a), month_named(b)) {
        (Some(month), _) => Some((c.into(), month, small(b)?, false)),
        (_, Some(month)) if a.len() == 4 && small(a).is_none() => {
            Some((a.into(), month, small(c)?, false))
        }
        (_, Some(month)) => Some((c.into(), month, small(a)?, false)),
        _ => {
            // Bare numbers need one separator used twice, and 1.2.10 is a version.
            let mark = ['-', '/', '.']
                .into_iter()
                .find(|mark| text.trim_end_matches('.').matches(*mark).count() == 2)?;
            let (first, second) = (digits(a, 1..=2), digits(b, 1..=2)?);
            match first {
                _ if !text.starts_with(a)
                    || (mark == '.' && a.len() + b.len() < 4 && c.len() < 4) =>
                {
                    None
                }
                None => Some((a.into(), second, digits(c, 1..=2)?, false)),
                Some(first) if day_first => Some((c.into(), second, first, true)),
                Some(first) => Some((c.into(), first, second, true)),
            }
        }
    }
}

/// A short cut through [`parse`], for `2024-12-31 23:59:59`, with a space or a T.
fn plain(text: &str) -> Option<Value<'static>> {
    const FORM: &[u8; 19] = b"0000-00-00 00:00:00";
    let bytes: &[u8; 19] = text.as_bytes().try_into().ok()?;
    let fits = |(byte, wanted): (&u8, &u8)| match wanted {
        b'0' => byte.is_ascii_digit(),
        _ => byte == wanted || (*wanted == b' ' && *byte == b'T'),
    };
    if !bytes.iter().zip(FORM).all(fits) {
        return None;
    }
    let pair = |at: usize| i64::from((bytes[at] - b'0') * 10 + (bytes[at + 1] - b'0'));
    let (days, hour, minute, second) = (
        days_of(pair(0) * 100 + pair(2), pair(5), pair(8))?,
        pair(11),
        pair(14),
        pair(17),
    );
    let micros = ((hour * 60 + minute) * 60 + second) * 1_000_000;
    (hour < 24 && minute < 60 && second < 60).then_some(Value::Datetime(days * DAY + micros))
}

/// Reads a date or a time. `day_first` settles 01/02/2024.
pub fn parse(text: &str, day_first: bool) -> Option<Moment> {
    if let Some(value) = plain(text) {
        return Some(Moment {
            value,
            needs_order: false,
            short_year: false,
            zoned: false,
            offset: None,
        });
    }
    if !(6..=60).contains(&text.len()) {
        return None;
    }
    let time_at = text.find(':').map(|colon| {
        text[..colon]
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .len()
    });
    let date = text[..time_at.unwrap_or(text.len())].trim_end_matches([' ', ',']);
    let date = date
        .strip_suffix('T')
        .filter(|rest| time_at.is_some() && rest.ends_with(|c: char| c.is_ascii_digit()))
        .unwrap_or(date);
    let iso = || {
        Some((
            digits(date.get(..4)?, 4..=4)?,
            digits(date.get(4..7)?.strip_prefix('-')?, 2..=2)?,
            digits(date.get(7..)?.strip_prefix('-')?, 2..=2)?,
        ))
    };
    let (mut needs_order, mut short_year) = (false, false);
    let (year, month, day) = iso().or_else(|| {
        let (year, month, day, chosen) = calendar(date, day_first)?;
        (needs_order, short_year) = (chosen, year.len() == 2);
        Some((
            digits(&year, 4..=4).or(
                digits(&year, 2..=2).map(|short| short + if short < 69 { 2000 } else { 1900 })
            )?,
            month,
            day,
        ))
    })?;
    let days = days_of(year, month, day)?;
    let (value, offset) = match time_at {
        Some(at) => clock(&text[at..])
            .map(|(micros, offset)| (Value::Datetime(days * DAY + micros), offset))?,
        None => (Value::Date(days), None),
    };
    Some(Moment {
        value,
        needs_order,
        short_year,
        zoned: offset.is_some_and(|minutes| minutes != 0),
        offset,
    })
}
