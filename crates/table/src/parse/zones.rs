//! What becomes of times that are written with an offset from UTC.

use super::date;
use notebook::format::listed;
use notebook::json;
use notebook::result::Note;
use notebook::steps::Zones;
use std::collections::BTreeSet;

/// The offsets that a column's times are written with, in minutes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Offsets {
    minutes: BTreeSet<i64>,
    /// Some time has none.
    has_bare: bool,
}

fn offset_text(minutes: i64) -> String {
    let (sign, size) = (if minutes < 0 { '-' } else { '+' }, minutes.abs());
    format!("{sign}{:02}:{:02}", size / 60, size % 60)
}

/// Whether anything follows the digits of a time, which is quicker to see than to read it.
fn may_have_one(text: &str) -> bool {
    let time = text.split_once(':').map_or("", |(_, time)| time);
    time.bytes()
        .any(|c| !c.is_ascii_digit() && c != b':' && c != b'.')
}

impl Offsets {
    /// Those of these texts.
    pub fn of<'a>(texts: impl Iterator<Item = &'a str>, day_first: bool) -> Self {
        let mut offsets = Self::default();
        for text in texts.map(str::trim).filter(|text| text.contains(':')) {
            if !may_have_one(text) {
                offsets.has_bare = true;
            } else if let Some(moment) = date::parse(text, day_first) {
                offsets.minutes.extend(moment.offset);
                offsets.has_bare |= moment.offset.is_none();
            }
        }
        offsets
    }

    /// The offset, if all times have the same.
    pub fn shared(&self) -> Option<i64> {
        self.minutes
            .first()
            .copied()
            .filter(|_| self.minutes.len() == 1 && !self.has_bare)
    }

    /// Whether the times stay as they are written. Format 1 converted all of them.
    pub fn keep_the_clock(&self, chosen: Zones, format: u64) -> bool {
        let wanted = match chosen {
            Zones::Auto => format > 1 && self.shared().is_some(),
            chosen => chosen == Zones::AsWritten,
        };
        wanted && self.minutes.iter().any(|minutes| *minutes != 0)
    }

    /// What was done with a column's times, unless there was nothing to do.
    pub fn note(&self, name: &str, chosen: Zones, format: u64) -> Option<Note> {
        self.minutes.iter().find(|minutes| **minutes != 0)?;
        let offsets = listed(
            &Vec::from_iter(self.minutes.iter().copied().map(offset_text)),
            4,
        );
        let bare = if self.has_bare {
            ", and some with no offset"
        } else {
            ""
        };
        let has = format!("“{name}” has times at {offsets}{bare}.");
        if self.keep_the_clock(chosen, format) {
            let note = Note::plain(format!(
                "{has} They stay on the clock that they were written in."
            ));
            return Some(note.sets("Convert to UTC", json!({"zones": "utc"})));
        }
        let text =
            format!("{has} They were converted to UTC, which can move a time to another day.");
        let note = if chosen == Zones::Auto {
            Note::warning(text)
        } else {
            Note::plain(text)
        };
        Some(note.sets("Keep the clock as written", json!({"zones": "as_written"})))
    }
}

/// A warning if columns that stay as written are on different clocks.
pub fn different_clocks(kept: &[(String, i64)]) -> Option<Note> {
    let (first, own) = kept.first()?;
    let (second, other) = kept.iter().find(|(_, other)| other != own)?;
    let note = Note::warning(format!(
        "“{first}” is at {} and “{second}” at {}. Each stays on its own clock, so a time between \
         them would be wrong.",
        offset_text(*own),
        offset_text(*other)
    ));
    Some(note.sets("Convert to UTC", json!({"zones": "utc"})))
}
