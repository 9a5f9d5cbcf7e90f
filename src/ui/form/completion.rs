//! What can be said of a formula that is half typed.

use super::suggest::Suggestion;
use notebook::functions::{ACROSS_ROWS, Function};
use notebook::idioms::{IDIOMS, Idiom};
use notebook::lexer::{self, Token};
use notebook::outline::Outline;
use std::ops::Range;

const MOST_COMPLETIONS: usize = 8;

/// The name that is being typed, and where it stands.
pub fn unfinished_name(before: &str) -> Option<(String, Range<usize>)> {
    let (token, span) = lexer::tokens(before).pop()?;
    let is_closed = matches!(token, Token::QuotedName(_))
        && span.len() > 1
        && before.ends_with(['`', '"', ']']);
    Some((token.name().filter(|_| !is_closed)?.to_lowercase(), span))
}

/// The name before the dot that the caret follows, or that the name at the caret does.
pub fn qualifier(before: &str) -> Option<String> {
    let start = unfinished_name(before).map_or(before.len(), |(_, span)| span.start);
    let (token, _) = lexer::tokens(before[..start].strip_suffix('.')?).pop()?;
    token.name().map(String::from)
}

/// Whether only a table can stand at the caret.
pub fn wants_a_table(before: &str) -> bool {
    let start = unfinished_name(before).map_or(before.len(), |(_, span)| span.start);
    Outline::of(&before[..start]).awaits_a_table()
}

fn name_in(usage: &str) -> &str {
    usage.split('(').next().unwrap_or(usage)
}

pub fn function_help(before: &str, is_formula: bool) -> Option<String> {
    let (mut open, mut last_word) = (vec![], String::new());
    for (token, _) in lexer::tokens(before) {
        match token {
            Token::Word(word) => last_word = word.to_lowercase(),
            Token::Symbol('(') => open.push(std::mem::take(&mut last_word)),
            Token::Symbol(')') => _ = open.pop(),
            _ => last_word.clear(),
        }
    }
    let help = |name: &String| {
        let mut across = ACROSS_ROWS.iter().filter(|_| !is_formula);
        if let Some((usage, meaning)) = across.find(|(usage, _)| name_in(usage) == name) {
            return Some(format!("{usage}: {meaning}."));
        }
        let (usage, meaning, example, value) = match Function::named(name).map(Function::signature)
        {
            Some(own) => (own.usage, own.meaning, own.example, own.example_value),
            None => Idiom::named(name)
                .filter(|_| is_formula)
                .map(|it| (it.usage, it.meaning, it.example, it.example_value))?,
        };
        Some(format!(
            "{usage}: {meaning}. For example, {example} is {value}."
        ))
    };
    open.iter().rev().find_map(help)
}

/// A formula has a spreadsheet's too, and a query the aggregates and window functions.
pub fn functions(is_formula: bool) -> Vec<Suggestion> {
    let own = Function::ALL
        .iter()
        .map(|function| function.signature())
        .map(|each| (each.name, each.meaning));
    let idioms = IDIOMS
        .iter()
        .filter(|_| is_formula)
        .map(|each| (each.name(), each.meaning));
    let suggestion = |(name, meaning): (&str, &str)| Suggestion {
        text: format!("{name}("),
        remark: meaning.into(),
    };
    let across = ACROSS_ROWS.iter().filter(|_| !is_formula);
    let across = across.map(|(usage, meaning)| (name_in(usage), *meaning));
    across.chain(own).chain(idioms).map(suggestion).collect()
}

/// Those of some names that start as the one before the caret does. After a dot, that may be empty.
pub fn completions(before: &str, names: Vec<Suggestion>) -> Vec<Suggestion> {
    let start = match (unfinished_name(before), qualifier(before)) {
        (Some((start, _)), None) if lexer::is_a_word_of_sql(&start) => return vec![],
        (Some((start, _)), _) => start,
        (None, Some(_)) => String::new(),
        (None, None) => return vec![],
    };
    // What stands in double quotes in a spreadsheet's formula is text.
    let is_text = before.trim_start().starts_with('=') && before.matches('"').count() % 2 == 1;
    let completes = |each: &Suggestion| {
        let text = each.text.to_lowercase();
        text.trim_start_matches('`').starts_with(&start) && text != start && !is_text
    };
    names
        .into_iter()
        .filter(completes)
        .take(MOST_COMPLETIONS)
        .collect()
}
