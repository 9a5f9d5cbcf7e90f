//! Which cells of a table show a text.

use crate::column::{Column, NO_WHOLE};
use crate::table::Table;
use crate::value::{DAY, Value};
use notebook::Kind;
use notebook::decimal::round;
use notebook::result::{Found, Spot};

const SMALL: usize = 1 << 16;

/// One bit for each cell, row by row.
pub struct Matches {
    bits: Vec<u64>,
    columns: u64,
    count: usize,
}

/// Writes a whole number with a point before its last `places` digits. `format!` would take most
/// of a search's time.
fn digits(mut scaled: u64, places: usize, is_negative: bool, room: &mut [u8; 48]) -> &[u8] {
    let mut start = room.len();
    let mut put = |byte: u8| {
        start -= 1;
        room[start] = byte;
    };
    let mut written = 0;
    while scaled > 0 || written <= places {
        if written == places && places > 0 {
            put(b'.');
        }
        put(b'0' + (scaled % 10) as u8);
        (scaled, written) = (scaled / 10, written + 1);
    }
    if is_negative {
        put(b'-');
    }
    &room[start..]
}

fn has(text: &[u8], part: &[u8]) -> bool {
    // Texts are too short for a call that compares them to pay.
    text.windows(part.len())
        .any(|each| each.iter().zip(part).all(|(a, b)| a == b))
}

/// Numbers match by the digits that show, with or without separators, or by their exact value.
fn in_numbers(column: &Column, wanted: &str, found: &mut dyn FnMut(usize)) {
    let chosen = column.details.display.clone().unwrap_or_default();
    let around = [&chosen.prefix, chosen.suffix.trim(), ","].into_iter();
    let around = around.chain(chosen.percent.then_some("%"));
    let bare = around.fold(wanted.to_owned(), |text, mark| {
        text.replace(&mark.to_lowercase(), "")
    });
    let (exact, part) = (bare.trim().parse::<f64>().ok(), bare.trim().as_bytes());
    if part.is_empty() || !part.iter().all(|byte| b"0123456789.-e".contains(byte)) {
        return;
    }
    let display = match column.kind {
        Kind::Integer => chosen,
        _ => column.display().unwrap_or_default(),
    };
    let (places, room) = (display.places_of_the_value() as i32, &mut [0; 48]);
    let power = 10f64.powi(places);
    let mut shows = |scaled: u64, is_negative: bool| {
        has(digits(scaled, display.places, is_negative, room), part)
    };
    if column.kind == Kind::Number {
        for (row, number) in column
            .floats()
            .iter()
            .enumerate()
            .filter(|(_, number)| !number.is_nan())
        {
            let rounded = round(*number, places);
            if Some(*number) == exact || shows((rounded.abs() * power + 0.5) as u64, rounded < 0.0)
            {
                found(row);
            }
        }
    } else if display.places > 0 || !part.contains(&b'.') {
        // Small numbers repeat, so each is written out once.
        let small = Vec::from_iter(
            (0..column.len().min(SMALL) as u64)
                .map(|whole| shows(whole.saturating_mul(power as u64), false)),
        );
        for row in 0..column.len() {
            let Value::Integer(whole) = column.get(row) else {
                continue;
            };
            let known = usize::try_from(whole)
                .ok()
                .and_then(|whole| small.get(whole).copied());
            if known.unwrap_or_else(|| {
                shows(whole.unsigned_abs().saturating_mul(power as u64), whole < 0)
            }) {
                found(row);
            }
        }
    }
}

/// Each day is written out once.
fn in_moments(column: &Column, wanted: &str, found: &mut dyn FnMut(usize)) {
    let unit = if column.kind == Kind::Date { 1 } else { DAY };
    let mut days = vec![(NO_WHOLE, String::new()); column.len().clamp(1, SMALL)];
    let mut text = vec![];
    for (row, value) in column.wholes().iter().enumerate() {
        if *value == NO_WHOLE {
            continue;
        }
        let day = value.div_euclid(unit);
        let slot = day as usize % days.len();
        let (known, name) = &mut days[slot];
        if *known != day {
            let date = Value::Date(day).to_string();
            (*known, *name) = (day, column.details.shown(column.kind, &date).to_lowercase());
        }
        text.clear();
        text.extend(name.as_bytes());
        if column.kind == Kind::Datetime {
            let seconds = (value.rem_euclid(DAY) / 1_000_000) as u32;
            for (mark, part) in [
                (b' ', seconds / 3600),
                (b':', seconds / 60 % 60),
                (b':', seconds % 60),
            ] {
                text.extend([mark, b'0' + part as u8 / 10, b'0' + part as u8 % 10]);
            }
        }
        if has(&text, wanted.as_bytes()) {
            found(row);
        }
    }
}

fn in_texts(column: &Column, wanted: &str, found: &mut dyn FnMut(usize)) {
    let matches = |text: &str| {
        if text.is_ascii() {
            let mut parts = text.as_bytes().windows(wanted.len());
            parts.any(|part| part.eq_ignore_ascii_case(wanted.as_bytes()))
        } else {
            text.to_lowercase().contains(wanted)
        }
    };
    let (codes, dictionary) = column.codes();
    let verdicts = Vec::from_iter([false].into_iter().chain(dictionary.texts().map(matches)));
    for (row, code) in codes.iter().enumerate() {
        if verdicts[*code as usize] {
            found(row);
        }
    }
}

fn in_column(column: &Column, wanted: &str, found: &mut dyn FnMut(usize)) {
    let is_made_of = |letters: &str| wanted.chars().all(|c| letters.contains(c));
    match column.kind {
        Kind::Text => in_texts(column, wanted, found),
        Kind::Integer | Kind::Number => in_numbers(column, wanted, found),
        Kind::Date | Kind::Datetime if is_made_of("0123456789-: q") => {
            in_moments(column, wanted, found)
        }
        Kind::Time | Kind::Duration if is_made_of("0123456789-:.") => {
            let (times, room) = (column.values().enumerate(), &mut String::new());
            for (row, time) in times {
                room.clear();
                _ = std::fmt::write(room, format_args!("{time}"));
                if room.contains(wanted) {
                    found(row);
                }
            }
        }
        Kind::Boolean => {
            let verdicts = ["false", "true"].map(|word| word.contains(wanted));
            for (row, value) in column.wholes().iter().enumerate() {
                if *value != NO_WHOLE && verdicts[*value as usize] {
                    found(row);
                }
            }
        }
        _ => {}
    }
}

impl Matches {
    /// The cells that show a text anywhere in them, in any case.
    pub fn of(table: &Table, text: &str) -> Self {
        let (wanted, columns) = (text.to_lowercase(), table.columns.len() as u64);
        let mut bits = vec![0u64; (table.rows as u64 * columns).div_ceil(64) as usize];
        let mut count = 0;
        for (column, at) in table.columns.iter().zip(0..).filter(|_| !wanted.is_empty()) {
            in_column(column, &wanted, &mut |row| {
                let place = row as u64 * columns + at;
                bits[(place / 64) as usize] |= 1 << (place % 64);
                count += 1;
            });
        }
        Self {
            bits,
            columns,
            count,
        }
    }

    /// How many of them come before a place.
    fn before(&self, place: u64) -> usize {
        let (whole, rest) = self
            .bits
            .split_at(self.bits.len().min((place / 64) as usize));
        let part = rest
            .first()
            .map_or(0, |word| word & ((1 << (place % 64)) - 1));
        let words = whole.iter().chain([&part]);
        words.map(|word| word.count_ones() as usize).sum()
    }

    fn place_of(&self, mut earlier: usize) -> Option<u64> {
        for (word, at) in self.bits.iter().zip(0u64..) {
            match earlier.checked_sub(word.count_ones() as usize) {
                Some(left) => earlier = left,
                None => {
                    return Some(
                        at * 64 + (0..64).filter(|bit| word >> bit & 1 == 1).nth(earlier)?,
                    );
                }
            }
        }
        None
    }

    /// The first at or after a spot, or with `backwards` the last before it. It goes round the end.
    pub fn next(&self, from: Spot, backwards: bool) -> Option<Found> {
        let earlier = self.before(from.row as u64 * self.columns + from.column as u64);
        let index = (earlier + self.count)
            .checked_sub(backwards.into())?
            .checked_rem(self.count)?;
        let place = self.place_of(index)?;
        Some(Found {
            spot: Spot {
                row: (place / self.columns) as usize,
                column: (place % self.columns) as usize,
            },
            number: index + 1,
            count: self.count,
        })
    }
}
