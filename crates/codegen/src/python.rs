//! Python source text. Users' text enters it only through [`text`] and `comment`.

use notebook::expr::Slot;
use notebook::{ColumnInfo, json};

pub(crate) const WIDTH: usize = 110;

/// A JSON string is also a Python one.
pub fn text(text: &str) -> String {
    json!(text).to_string()
}

pub(crate) fn comment(text: &str) -> String {
    let line = |line: &str| {
        let mut lines = vec![String::from("#")];
        for word in line.replace(char::is_control, " ").split_whitespace() {
            if lines[lines.len() - 1].chars().count() + word.chars().count() >= WIDTH {
                lines.push("#".into());
            }
            if let Some(line) = lines.last_mut() {
                line.extend([" ", word]);
            }
        }
        lines.join("\n")
    };
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}

/// The start of a variable's name.
pub fn identifier(id: &str) -> String {
    let plain: String = id
        .chars()
        .map(|c| {
            if c.is_ascii_alphanumeric() {
                c.to_ascii_lowercase()
            } else {
                '_'
            }
        })
        .take(40)
        .collect();
    if plain.starts_with(|c: char| c.is_ascii_alphabetic()) {
        plain
    } else {
        format!("cell_{plain}")
    }
}

/// With commas between.
pub fn joined(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

/// A list of expressions.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", joined(items))
}

/// A list of strings.
pub fn texts(all: &[String]) -> String {
    list(all.iter().map(|each| text(each)))
}

/// The columns' names.
pub fn names(columns: &[ColumnInfo]) -> Vec<String> {
    columns.iter().map(|column| column.name.clone()).collect()
}

/// Keyed by column names.
pub fn dict<'a>(entries: impl IntoIterator<Item = (&'a String, String)>) -> String {
    format!(
        "{{{}}}",
        joined(
            entries
                .into_iter()
                .map(|(name, value)| format!("{}: {value}", text(name)))
        )
    )
}

/// True or False.
pub fn flag(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

/// What a plan's column is called.
pub fn column_name(slot: &Slot) -> String {
    let words = slot
        .name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    let name = Vec::from_iter(words.take(4)).join("_");
    let start = if name.starts_with(char::is_alphabetic) {
        ""
    } else {
        "c"
    };
    format!("{start}{name}_{}", slot.id)
}
