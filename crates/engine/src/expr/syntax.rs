//! Parsing, with errors that point at the place.

use notebook::lexer::{Token, tokens};
use notebook::{Problem, Result, refuse};
use sqlparser::ast;
use sqlparser::dialect::GenericDialect;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer;

/// A longer chain of operators would overflow the stack of whatever walks it.
const MOST_OPERATORS: usize = 2000;

pub const DISTINCT: ast::BinaryOperator = ast::BinaryOperator::PGNotLikeMatch;

/// The message, then the line with a caret under the place. Lines and columns count from 1.
pub fn pointed(source: &str, line: u64, column: u64, message: &str) -> Problem {
    let Some(text) = source.lines().nth((line as usize).wrapping_sub(1)) else { return Problem::new(message) };
    let skipped = (column as usize).saturating_sub(50);
    let shown: String = text.chars().skip(skipped).take(90).collect();
    Problem::new(format!(
        "{message} (line {line}, character {column})\n{shown}\n{:>width$}",
        "^",
        width = column as usize - skipped
    ))
}

pub fn unsupported(what: impl std::fmt::Display) -> Problem {
    Problem::new(format!(
        "{} is not supported. The page on formulas and SQL lists what is.",
        notebook::format::shortened(&what.to_string(), 80)
    ))
}

fn explained(source: &str, error: ParserError) -> Problem {
    let (ParserError::TokenizerError(text) | ParserError::ParserError(text)) = error else {
        return Problem::new("It is nested too deeply. Break it into steps.");
    };
    let place = text.rsplit_once(" at Line: ").and_then(|(message, place)| {
        let (line, column) = place.split_once(", Column: ")?;
        Some((message, line.parse().ok()?, column.parse().ok()?))
    });
    let lines = source.trim_end().lines();
    let end =
        (text.as_str(), lines.clone().count() as u64, lines.last().map_or(0, |line| line.chars().count()) as u64 + 1);
    let (message, line, column) = place.unwrap_or(end);
    pointed(
        source,
        line,
        column,
        &message.replace("Expected: ", "Expected ").replace(", found: ", ", but found ").replace("EOF", "the end"),
    )
}

/// sqlparser lets the right side of IS DISTINCT FROM swallow a following AND or OR. So the phrase becomes an operator
/// that binds as `=` does: `<=>` for its negation, and [`DISTINCT`], which is otherwise refused, for itself.
fn with_distinct_operators(all: Vec<tokenizer::TokenWithSpan>) -> Result<Vec<tokenizer::TokenWithSpan>> {
    use tokenizer::Token::{ExclamationMarkDoubleTilde, Spaceship, Whitespace, Word};
    let mut kept: Vec<tokenizer::TokenWithSpan> = vec![];
    for next in all.into_iter().filter(|each| !matches!(each.token, Whitespace(_))) {
        if next.token == ExclamationMarkDoubleTilde {
            return Err(unsupported(format!("The operator {DISTINCT}")));
        }
        kept.push(next);
        for (phrase, operator) in
            [("is distinct from", ExclamationMarkDoubleTilde), ("is not distinct from", Spaceship)]
        {
            let Some(start) = kept.len().checked_sub(phrase.split(' ').count()) else { continue };
            if kept[start..].iter().zip(phrase.split(' ')).all(|(each, wanted)| matches!(&each.token, Word(word) if word.quote_style.is_none() && word.value.eq_ignore_ascii_case(wanted))) {
                kept.truncate(start + 1);
                kept[start].token = operator;
            }
        }
    }
    Ok(kept)
}

fn parse<T>(source: &str, whole: impl FnOnce(&mut Parser) -> std::result::Result<T, ParserError>) -> Result<T> {
    let is_operator = |token: &Token| {
        matches!(token, Token::Symbol(c) if !"(),.".contains(*c))
            || ["and", "or", "union", "is"].iter().any(|word| token.is_word(word))
    };
    if tokens(source).iter().filter(|(token, _)| is_operator(token)).count() > MOST_OPERATORS {
        refuse!("It has more than {MOST_OPERATORS} operators. Break it into steps.");
    }
    let found = tokenizer::Tokenizer::new(&GenericDialect, source)
        .tokenize_with_location()
        .map_err(|error| explained(source, error.into()))?;
    let mut parser = Parser::new(&GenericDialect).with_tokens_with_locations(with_distinct_operators(found)?);
    let parsed = whole(&mut parser).and_then(|parsed| {
        while parser.consume_token(&tokenizer::Token::SemiColon) {}
        parser.expect_token(&tokenizer::Token::EOF).map(|_| parsed)
    });
    parsed.map_err(|error| explained(source, error))
}

pub fn parse_formula(source: &str) -> Result<ast::Expr> {
    if source.trim().is_empty() {
        refuse!("Type a formula, such as price / area.");
    }
    parse(source, |parser| parser.parse_expr())
}

pub fn parse_query(source: &str) -> Result<Box<ast::Query>> {
    match tokens(source).into_iter().map(|(token, _)| token).find(|token| *token != Token::Space) {
        None => refuse!("Type a query, such as SELECT * FROM input."),
        Some(Token::Word(word)) if !["select", "with"].contains(&word.to_lowercase().as_str()) => {
            refuse!("{} is not supported: a query starts with SELECT or WITH.", word.to_uppercase())
        }
        _ => parse(source, |parser| parser.parse_query()),
    }
}
