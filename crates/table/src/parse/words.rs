//! The words that stand for true, false and missing.

use super::{date, number};

/// Reads true, false, yes or no.
pub fn boolean(text: &str) -> Option<bool> {
    let is = |words: [&str; 2]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    if is(["true", "yes"]) {
        Some(true)
    } else if is(["false", "no"]) {
        Some(false)
    } else {
        None
    }
}

/// Missing in any column.
pub const MISSING: &[&str] = &[
    "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "\\N", "<NA>", "#N/A", "#DIV/0!", "#VALUE!",
    "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
];

/// Also missing among numbers, dates and booleans, in any case.
const MISSING_UNLESS_TEXT: &[&str] = &[
    "?",
    "-",
    "--",
    "---",
    "–",
    "—",
    ".",
    "..",
    "...",
    "na",
    "n/a",
    "n.a.",
    "n.a",
    "nan",
    "-nan",
    "nat",
    "null",
    "nil",
    "none",
    "missing",
    "inf",
    "-inf",
    "+inf",
    "infinity",
    "-infinity",
    "#nv",
    "#wert!",
    "#bezug!",
    "#zahl!",
    "#valeur!",
    "#n/d",
    "#¡div/0!",
    "#¡valor!",
    "#error!",
    "err:502",
];

/// Whether the text is a usual way to write that a value is missing.
pub fn is_missing_marker(text: &str) -> bool {
    // In bytes, of any marker.
    const LONGEST: usize = 9;
    if text.len() > LONGEST || text.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }
    text.is_empty()
        || MISSING.contains(&text)
        || MISSING_UNLESS_TEXT
            .iter()
            .any(|marker| text.eq_ignore_ascii_case(marker))
}

/// Whether a cell would be a number, a date or a boolean under some reading.
pub fn is_typed(text: &str) -> bool {
    if !text.bytes().any(|c| c.is_ascii_digit()) {
        return ["true", "false"]
            .iter()
            .any(|word| text.eq_ignore_ascii_case(word));
    }
    let reads = |way| number::parse(text, way).is_some() || date::parse(text, way).is_some();
    number::plain(text).is_some() || reads(false) || reads(true)
}
