//! Python source text. Users' text enters it only through [`text`] and [`comment`].

use notebook::{ColumnInfo, Kind, json};

const WIDTH: usize = 110;

/// A JSON string is also a Python one.
pub fn text(text: &str) -> String {
    json!(text).to_string()
}

pub fn comment(text: &str) -> String {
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

pub fn col(name: &str) -> String {
    format!("col({})", text(name))
}

pub fn joined(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", joined(items))
}

pub fn texts(all: &[String]) -> String {
    list(all.iter().map(|each| text(each)))
}

pub fn cols(names: &[String]) -> String {
    joined(names.iter().map(|name| col(name)))
}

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

pub fn flag(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

pub fn spark_type(kind: Kind) -> &'static str {
    match kind {
        Kind::Integer => "long",
        // Spark has no time of day, and few of its functions take intervals, so both are seconds.
        Kind::Number | Kind::Time | Kind::Duration => "double",
        Kind::Text => "string",
        Kind::Boolean => "boolean",
        Kind::Date => "date",
        Kind::Datetime => "timestamp",
    }
}

/// The characters of generated code that are outside string literals and comments, each with its
/// place.
pub fn bare_characters(code: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut closer, mut escaped) = (None, false);
    code.char_indices().filter(move |(_, c)| {
        let was_inside = closer.is_some();
        match (closer, *c) {
            _ if std::mem::take(&mut escaped) => {}
            (Some('"'), '\\') => escaped = true,
            (Some(end), c) if c == end => closer = None,
            (None, '"') => closer = Some('"'),
            (None, '#') => closer = Some('\n'),
            _ => {}
        }
        !was_inside && closer.is_none()
    })
}

/// Breaks a long statement inside its longest pair of brackets.
pub fn wrapped(code: &str, indent: usize) -> String {
    if indent + code.len() <= WIDTH {
        return code.into();
    }
    let mut depth: usize = 0;
    let mut commas: Vec<usize> = vec![];
    let mut longest: Vec<usize> = vec![];
    for (at, c) in bare_characters(code) {
        match (c, depth) {
            ('(' | '[' | '{', 0) => (depth, commas) = (1, vec![at]),
            ('(' | '[' | '{', _) => depth += 1,
            (',', 1) => commas.push(at),
            (')' | ']' | '}', 1) => {
                commas.push(at);
                depth = 0;
                if at - commas[0] > longest.last().map_or(30, |end| end - longest[0]) {
                    longest.clone_from(&commas);
                }
            }
            (')' | ']' | '}', _) => depth -= 1,
            _ => {}
        }
    }
    let (Some(open), Some(close)) = (longest.first(), longest.last()) else {
        return code.into();
    };
    let (inner, margin) = (" ".repeat(indent + 4), " ".repeat(indent));
    let items: Vec<String> = longest
        .windows(2)
        .map(|span| wrapped(code[span[0] + 1..span[1]].trim(), indent + 4))
        .collect();
    let mut lines: Vec<String> = vec![];
    let are_short =
        items.iter().all(|item| item.len() < 40) || inner.len() + items.join(", ").len() <= WIDTH;
    for item in &items {
        match lines
            .last_mut()
            .filter(|line| are_short && inner.len() + line.len() + item.len() + 2 <= WIDTH)
        {
            Some(line) => line.extend([", ", item]),
            None => lines.push(item.clone()),
        }
    }
    let body = lines.join(&format!(",\n{inner}"));
    format!(
        "{}\n{inner}{body}\n{margin}{}",
        &code[..=*open],
        wrapped(&code[*close..=*close], indent)
            + &wrapped(&code[close + 1..], indent + 1).replace("\n ", "\n")
    )
}
