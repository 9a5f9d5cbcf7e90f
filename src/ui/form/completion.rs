//! What can be said of a formula that is half typed.

use super::suggest::Suggestion;
use notebook::functions::Function;
use notebook::idioms::{IDIOMS, Idiom};
use notebook::lexer::{self, Token};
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

/// A formula has a spreadsheet's too.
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
    own.chain(idioms).map(suggestion).collect()
}

/// The names and functions that start as the one before the caret does.
pub fn completions(before: &str, names: Vec<Suggestion>, is_formula: bool) -> Vec<Suggestion> {
    let Some((start, _)) = unfinished_name(before).filter(|(start, _)| !lexer::is_keyword(start))
    else {
        return vec![];
    };
    // What stands in double quotes in a spreadsheet's formula is text.
    let is_text = before.trim_start().starts_with('=') && before.matches('"').count() % 2 == 1;
    let completes = |each: &Suggestion| {
        let text = each.text.to_lowercase();
        text.trim_start_matches('`').starts_with(&start) && text != start && !is_text
    };
    names
        .into_iter()
        .chain(functions(is_formula))
        .filter(completes)
        .take(MOST_COMPLETIONS)
        .collect()
}
