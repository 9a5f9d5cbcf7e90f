//! What can be said of a formula that is half typed.

use super::suggest::Suggestion;
use notebook::functions::{Function, Signature};
use notebook::lexer::{self, Token};
use std::ops::Range;

const MOST_COMPLETIONS: usize = 8;

/// The name that is being typed, and where it stands.
pub fn unfinished_name(before: &str) -> Option<(String, Range<usize>)> {
    let (token, span) = lexer::tokens(before).pop()?;
    let is_closed =
        matches!(token, Token::QuotedName(_)) && span.len() > 1 && before.ends_with(['`', '"']);
    Some((token.name().filter(|_| !is_closed)?.to_lowercase(), span))
}

pub fn function_help(before: &str) -> Option<String> {
    let (mut open, mut last_word) = (vec![], String::new());
    for (token, _) in lexer::tokens(before) {
        match token {
            Token::Word(word) => last_word = word.to_lowercase(),
            Token::Symbol('(') => open.push(std::mem::take(&mut last_word)),
            Token::Symbol(')') => _ = open.pop(),
            _ => last_word.clear(),
        }
    }
    let function = open.iter().rev().find_map(|name| Function::named(name))?;
    let Signature {
        usage,
        meaning,
        example,
        example_value,
        ..
    } = function.signature();
    Some(format!(
        "{usage}: {meaning}. For example, {example} is {example_value}."
    ))
}

pub fn functions() -> Vec<Suggestion> {
    let signatures = Function::ALL.iter().map(|function| function.signature());
    signatures
        .map(|each| Suggestion {
            text: format!("{}(", each.name),
            remark: each.meaning.into(),
        })
        .collect()
}

/// The names and functions that start as the one before the caret does.
pub fn completions(before: &str, names: Vec<Suggestion>) -> Vec<Suggestion> {
    let Some((start, _)) = unfinished_name(before).filter(|(start, _)| !lexer::is_keyword(start))
    else {
        return vec![];
    };
    let completes = |each: &Suggestion| {
        let text = each.text.to_lowercase();
        text.trim_start_matches('`').starts_with(&start) && text != start
    };
    names
        .into_iter()
        .chain(functions())
        .filter(completes)
        .take(MOST_COMPLETIONS)
        .collect()
}
