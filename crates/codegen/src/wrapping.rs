//! Breaks long statements of generated Python into lines.

use crate::python::WIDTH;

/// Brackets that hold fewer bytes than this stay on one line.
const SHORT: usize = 30;

/// The characters that are outside string literals and comments, each with its place.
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

/// The places outside all brackets at which `starts` holds of the text before and the text after.
fn outer_places(code: &str, starts: &dyn Fn(&str, &str) -> bool) -> Vec<usize> {
    let (mut depth, mut places) = (0usize, vec![]);
    for (at, c) in bare_characters(code) {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ if depth == 0 && starts(&code[..at], &code[at..]) => places.push(at),
            _ => {}
        }
    }
    places
}

/// Where an expression breaks best: before its operators, or else between the calls of a chain.
fn joints(code: &str) -> Vec<usize> {
    for operator in [" for ", " | ", " & ", " + "] {
        let places = outer_places(code, &|_, after| after.starts_with(operator));
        if !places.is_empty() {
            return places;
        }
    }
    outer_places(code, &|before, after| {
        before.ends_with(')') && after.starts_with('.')
    })
}

fn pieces<'a>(code: &'a str, places: &[usize]) -> Vec<&'a str> {
    let ends = [&[0], places, &[code.len()]].concat();
    let piece = |span: &[usize]| code[span[0]..span[1]].trim();
    ends.windows(2).map(piece).collect()
}

fn is_keyword(code: &str) -> bool {
    let name = code.strip_suffix('=').unwrap_or(" ");
    name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

fn fits(code: &str, indent: usize) -> bool {
    indent + code.len() <= WIDTH
}

/// An expression that stands inside brackets, and so may break anywhere.
fn enclosed(code: &str, indent: usize) -> String {
    let places = joints(code);
    if fits(code, indent) || places.is_empty() {
        return opened(code, indent);
    }
    // After a keyword or a key, the value gets brackets of its own.
    let is_label = |before: &str, _: &str| before.ends_with("\": ") || is_keyword(before);
    if let Some(at) = outer_places(code, &is_label)
        .first()
        .filter(|at| **at < places[0])
    {
        let (label, rest) = code.split_at(*at);
        let (value, margin) = (rest.trim_end_matches(','), " ".repeat(indent));
        let lines = enclosed(value, indent + 4);
        return format!(
            "{label}(\n{margin}    {lines}\n{margin}){}",
            &rest[value.len()..]
        );
    }
    let lines = pieces(code, &places).into_iter();
    Vec::from_iter(lines.map(|line| enclosed(line, indent)))
        .join(&format!("\n{}", " ".repeat(indent)))
}

/// The places of the brackets that hold the most.
fn longest_brackets(code: &str) -> Option<(usize, usize)> {
    let (mut depth, mut start, mut longest) = (0usize, 0, None);
    for (at, c) in bare_characters(code) {
        match (c, depth) {
            ('(' | '[' | '{', 0) => (depth, start) = (1, at),
            ('(' | '[' | '{', _) => depth += 1,
            (')' | ']' | '}', 1) => {
                depth = 0;
                if at - start > longest.map_or(SHORT, |(open, close)| close - open) {
                    longest = Some((start, at));
                }
            }
            (')' | ']' | '}', _) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    longest
}

/// Broken inside its longest pair of brackets.
fn opened(code: &str, indent: usize) -> String {
    let Some((open, close)) = longest_brackets(code).filter(|_| !fits(code, indent)) else {
        return code.into();
    };
    let (inside, inner) = (&code[open + 1..close], indent + 4);
    let commas = outer_places(inside, &|before, _| before.ends_with(','));
    let items = pieces(inside, &commas).into_iter();
    let items = Vec::from_iter(items.map(|item| enclosed(item, inner)));
    let are_short = items.iter().all(|item| item.len() < 40) || fits(inside, inner);
    let mut lines: Vec<String> = vec![];
    for item in items {
        match lines.last_mut() {
            Some(line) if are_short && fits(line, inner + item.len() + 1) => {
                line.extend([" ", &item]);
            }
            _ => lines.push(item),
        }
    }
    let (margin, deeper) = (" ".repeat(indent), format!("\n{}", " ".repeat(inner)));
    format!(
        "{}{}{deeper}{}\n{margin}{}{}",
        opened(&code[..open], indent),
        &code[open..=open],
        lines.join(&deeper),
        &code[close..=close],
        opened(&code[close + 1..], indent)
    )
}

/// A statement, on as many lines as it needs. One that has several already is left as it is.
pub fn wrapped(statement: &str) -> String {
    if fits(statement, 0) || statement.contains('\n') {
        return statement.into();
    }
    let equals = outer_places(statement, &|_, after| after.starts_with(" = "));
    match equals.first().map(|at| statement.split_at(at + 3)) {
        Some((start, value)) if !joints(value).is_empty() => {
            format!("{start}(\n    {}\n)", enclosed(value, 4))
        }
        _ => opened(statement, 0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_chain_has_a_line_for_each_call() {
        let name = format!("\"{}).x, (\"", "a".repeat(50));
        assert_eq!(
            wrapped(&format!("b = a.groupby({name}).agg({name})")),
            format!("b = (\n    a.groupby({name})\n    .agg({name})\n)")
        );
    }
}
