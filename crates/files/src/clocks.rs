//! Whether a column's texts are times of day, lengths of time, or neither.

use notebook::clock::{HOUR, MINUTE, duration, has_two_parts, time};
use notebook::result::Note;
use notebook::{Kind, json};
use table::Value;
use table::naming::{has_word, unit_of_time};

const LENGTHS: &str = "duration elapsed length worked spent taken wait delay lap split pace \
     runtime total overtime chip gun net hr hrs hour min minute dauer durée duración";
const TIMES: &str = "start end begin at arrival departure arrive depart clock open close opening \
     closing bedtime wake sunrise sunset uhrzeit heure hora";
const NEITHER: &str = "ratio score scale verse odds dilution id code ref reference";

/// How a column's texts are read.
#[derive(Clone, Copy, PartialEq)]
pub struct Clock {
    pub kind: Kind,
    /// The microseconds that the first part of 3:45 counts.
    pub first: i64,
    is_in_doubt: bool,
}

/// "5 m" and "3d" are too often something else.
fn is_plainly_a_length(text: &str) -> bool {
    text.contains(':')
        || text.starts_with("PT")
        || text
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty())
            .count()
            > 1
}

/// 21:00 under "hour" is a time, and 7:30 under "hours" is a length.
fn names_a_time(name: &str) -> bool {
    has_word(name, TIMES) || name.eq_ignore_ascii_case("hour")
}

/// Whether a column of this name holds lengths of time, where they could be times of day.
pub fn names_a_length(name: &str) -> bool {
    has_word(name, LENGTHS) && !names_a_time(name)
}

impl Clock {
    /// `None` unless all the texts are of one such type.
    pub fn of(name: &str, texts: &mut dyn Iterator<Item = &str>) -> Option<Self> {
        let reads = |text: &str| time(text).is_some() || duration(text, HOUR).is_some();
        let texts: Vec<&str> = texts
            .map(|text| Some(text).filter(|text| reads(text)))
            .collect::<Option<_>>()?;
        texts.first()?;
        let times: Option<Vec<i64>> = texts.iter().map(|text| time(text)).collect();
        let are_lengths = texts.iter().all(|text| duration(text, HOUR).is_some())
            && texts.iter().any(|text| is_plainly_a_length(text));
        let are_short = texts.iter().any(|text| has_two_parts(text));
        let is_unpadded = texts.iter().any(|text| text.find(':') == Some(1));
        let (named_as_time, named_as_length) = (names_a_time(name), names_a_length(name));
        if are_short && has_word(name, NEITHER) {
            return None;
        }
        if let Some(times) = times
            && !(are_lengths && (named_as_length || (is_unpadded && !are_short && !named_as_time)))
        {
            let are_early = times.iter().all(|time| *time < 6 * HOUR);
            let is_in_doubt =
                are_lengths && are_short && is_unpadded && are_early && !named_as_time;
            return Some(Self {
                kind: Kind::Time,
                first: HOUR,
                is_in_doubt,
            });
        }
        let named = unit_of_time(name).filter(|unit| [MINUTE, HOUR].contains(unit));
        // Beside 1:02:30, or with decimals elsewhere, 58:10 is minutes.
        let has_seconds = texts
            .iter()
            .any(|text| text.contains(':') && !has_two_parts(text));
        let usual = if has_seconds { MINUTE } else { HOUR };
        are_lengths.then_some(Self {
            kind: Kind::Duration,
            first: named.unwrap_or(usual),
            is_in_doubt: are_short && named.is_none(),
        })
    }

    /// One of the texts as a value.
    pub fn value(self, text: &str) -> Option<Value<'static>> {
        match self.kind {
            Kind::Time => time(text).map(Value::Time),
            _ => duration(text, self.first).map(Value::Duration),
        }
    }

    /// A warning, if a text such as this could well mean something else.
    pub fn doubt(self, name: &str, example: &str) -> Option<Note> {
        let taken = self.value(example).filter(|_| self.is_in_doubt)?;
        let (first, unit, other) = if self.first == HOUR {
            (MINUTE, "minutes", "minutes and seconds")
        } else {
            (HOUR, "hours", "hours and minutes")
        };
        let passed = Value::Duration(duration(example, first)?);
        let note = Note::warning(format!(
            "“{name}” is ambiguous: {example} was read as the {} {taken}, but could be {other}.",
            self.kind
        ));
        let column = json!({"column": name, "to": "duration", "unit": unit});
        Some(note.sets(
            &format!("Read it as {passed}"),
            json!({"columns": [column]}),
        ))
    }
}
