//! Pieces of the steps' sentences.

use crate::schema::Columns;

/// `text`, or `fallback` if it is empty.
pub fn or<'a>(text: &'a str, fallback: &'a str) -> &'a str {
    if text.is_empty() { fallback } else { text }
}

/// Text that the user typed, for a sentence.
pub fn quoted(text: &str) -> String {
    match text {
        "" => "…".into(),
        " " => "a space".into(),
        _ => format!("“{text}”"),
    }
}

/// ", weighted by w", or nothing.
pub fn weighted(column: &str) -> String {
    if column.is_empty() {
        String::new()
    } else {
        format!(", weighted by {column}")
    }
}

/// " per a and b", or nothing.
pub fn suffix(word: &str, columns: &Columns) -> String {
    if columns.is_empty() {
        String::new()
    } else {
        format!(" {word} {columns}")
    }
}
