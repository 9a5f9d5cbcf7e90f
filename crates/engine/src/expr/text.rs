//! Functions of text, with Spark's meaning.

use super::{argument, length, value_at};
use notebook::functions::FUNCTIONS;
use notebook::{Kind, Problem, Result, refuse};
use regex::Regex;
use table::parse::convert::widened;
use table::{Builder, Column, Value};

/// One row's arguments, none of them missing.
struct Row<'a>(Vec<Value<'a>>);

impl<'a> Row<'a> {
    fn text(&self, at: usize) -> &'a str {
        if let Value::Text(text) = self.0[at] { text } else { "" }
    }

    fn whole(&self, at: usize) -> Option<i64> {
        if let Value::Integer(value) = self.0.get(at)? { Some((*value).clamp(-1 << 30, 1 << 30)) } else { None }
    }
}

/// Which arguments are whole numbers, and the type of the result.
fn signature(function: &str) -> Option<(&'static [usize], Kind)> {
    Some(match function {
        "length" | "instr" => (&[], Kind::Integer),
        "contains" | "startswith" | "endswith" | "regexp_like" | "like" | "ilike" => (&[], Kind::Boolean),
        "substring" | "left" | "right" => (&[1, 2], Kind::Text),
        "split_part" | "substring_index" | "regexp_extract" => (&[2], Kind::Text),
        _ if FUNCTIONS
            .iter()
            .any(|(signature, ..)| signature.strip_prefix(function).is_some_and(|rest| rest.starts_with("(text"))) =>
        {
            (&[], Kind::Text)
        }
        _ => return None,
    })
}

fn like_pattern(pattern: &str, ignore_case: bool) -> String {
    let mut regex = String::from(if ignore_case { "(?si)^" } else { "(?s)^" });
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        regex += &match c {
            '%' => ".*".into(),
            '_' => ".".into(),
            '\\' => regex::escape(&chars.next().unwrap_or(c).to_string()),
            _ => regex::escape(&c.to_string()),
        };
    }
    regex + "$"
}

/// Java's replacement text, where `$1a` is group 1 and then a, as the regex crate spells it.
fn replacement(text: &str, groups: usize) -> Result<String> {
    let (mut spelled, mut chars) = (String::new(), text.chars());
    while let Some(c) = chars.next() {
        match (c, if "$\\".contains(c) { chars.next() } else { None }) {
            ('$', Some(digit)) if digit.to_digit(10).is_some_and(|group| (group as usize) < groups) => {
                spelled += &format!("${{{digit}}}")
            }
            ('$', _) => {
                refuse!("$ must be followed by the number of one of the pattern's groups. Write \\$ for a dollar sign.")
            }
            (_, Some('$')) => spelled += "$$",
            (c, escaped) => spelled.push(escaped.unwrap_or(c)),
        }
    }
    Ok(spelled)
}

fn substring(text: &str, from: i64, count: i64) -> String {
    let start = if from < 0 { text.chars().count() as i64 + from } else { (from - 1).max(0) };
    text.chars().take((start + count).max(0) as usize).skip(start.max(0) as usize).collect()
}

fn text_result(function: &str, row: &Row, pattern: Option<&Regex>) -> Result<String> {
    let (text, n) = (row.text(0), row.whole(row.0.len() - 1).unwrap_or(1));
    let pieces = || if row.text(1).is_empty() { vec![text] } else { text.split(row.text(1)).collect() };
    Ok(match (function, pattern) {
        ("lower", _) => text.to_lowercase(),
        ("upper", _) => text.to_uppercase(),
        ("initcap", _) => {
            let capitalised = |word: &str| {
                word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect::<String>()
            };
            text.to_lowercase().split(' ').map(capitalised).collect::<Vec<_>>().join(" ")
        }
        ("trim", _) => text.trim_matches(' ').into(),
        ("ltrim", _) => text.trim_start_matches(' ').into(),
        ("rtrim", _) => text.trim_end_matches(' ').into(),
        ("substring", _) => substring(text, row.whole(1).unwrap_or(1), row.whole(2).unwrap_or(1 << 30)),
        ("left", _) => substring(text, 1, n),
        ("right", _) => substring(text, -n.max(0), n),
        ("replace", _) if row.text(1).is_empty() => text.into(),
        ("replace", _) => text.replace(row.text(1), row.text(2)),
        ("split_part", _) if n == 0 => refuse!("pieces count from 1, or from -1 at the end."),
        ("split_part", _) => {
            pieces().get(if n > 0 { n - 1 } else { pieces().len() as i64 + n } as usize).copied().unwrap_or("").into()
        }
        ("substring_index", _) => {
            let (pieces, count) = (pieces(), (n.unsigned_abs() as usize).min(pieces().len()));
            if n > 0 { &pieces[..count] } else { &pieces[pieces.len() - count..] }.join(row.text(1))
        }
        ("regexp_replace", Some(pattern)) => {
            pattern.replace_all(text, replacement(row.text(2), pattern.captures_len())?).into_owned()
        }
        (_, Some(pattern)) if (0..pattern.captures_len() as i64).contains(&n) => {
            pattern.captures(text).and_then(|found| found.get(n as usize)).map_or("", |group| group.as_str()).into()
        }
        _ => refuse!("the pattern has no group {n}. Use 0 for the whole match."),
    })
}

pub fn call(function: &str, arguments: &[Column]) -> Result<Option<Column>> {
    let Some((whole_at, kind)) = signature(function) else { return Ok(None) };
    let typed = |(at, column): (usize, &Column)| {
        if whole_at.contains(&at) {
            argument(column, |kind| kind == Kind::Integer, Kind::Integer)
        } else {
            Ok(widened(column, Kind::Text))
        }
    };
    let arguments: Vec<Column> = arguments.iter().enumerate().map(typed).collect::<Result<_>>()?;
    let mut results = Builder::default();
    let mut compiled = None::<(&str, Regex)>;
    for at in 0..length(&arguments) {
        let row = Row(arguments.iter().map(|argument| value_at(argument, at)).collect());
        if row.0.contains(&Value::Missing) {
            results.push(Value::Missing);
            continue;
        }
        if (function.starts_with("regexp") || function.ends_with("like"))
            && compiled.as_ref().is_none_or(|(source, _)| *source != row.text(1))
        {
            let source = if function.starts_with("regexp") {
                row.text(1).into()
            } else {
                like_pattern(row.text(1), function == "ilike")
            };
            compiled = Some((
                row.text(1),
                Regex::new(&source).map_err(|error| {
                    Problem::new(error.to_string().replace("regex parse error", "the regular expression is not valid"))
                })?,
            ));
        }
        let text = row.text(0);
        let pattern = compiled.as_ref().map(|(_, pattern)| pattern);
        match function {
            "length" => results.push(Value::Integer(text.chars().count() as i64)),
            "instr" => results.push(Value::Integer(
                text.find(row.text(1)).map_or(0, |start| text[..start].chars().count() as i64 + 1),
            )),
            "contains" => results.push(Value::Boolean(text.contains(row.text(1)))),
            "startswith" => results.push(Value::Boolean(text.starts_with(row.text(1)))),
            "endswith" => results.push(Value::Boolean(text.ends_with(row.text(1)))),
            _ if kind == Kind::Boolean => {
                results.push(Value::Boolean(pattern.is_some_and(|pattern| pattern.is_match(text))))
            }
            _ => results.push(Value::Text(&text_result(function, &row, pattern)?)),
        }
    }
    Ok(Some(results.finish(kind)))
}
