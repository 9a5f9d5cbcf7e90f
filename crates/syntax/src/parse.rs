//! Parsing, with errors that point at the place.

use crate::respelling::respelled;
use notebook::expr::{Place, unsupported};
use notebook::lexer::{Token, tokens};
use notebook::{Problem, Result, refuse};
use sqlparser::dialect::GenericDialect;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::{ast, tokenizer};

/// A longer chain of operators would overflow the stack of whatever walks it.
const MOST_OPERATORS: usize = 2000;

/// The words, besides AND, OR, IS and UNION, that can follow a value again and again.
const CHAINING_WORDS: &str = "in not between like ilike rlike regexp match similar member \
     overlaps at div xor collate operator notnull except intersect minus pivot unpivot";

fn explained(source: &str, error: ParserError) -> Problem {
    let (ParserError::TokenizerError(text) | ParserError::ParserError(text)) = error else {
        return Problem::new("It is nested too deeply. Break it into steps.");
    };
    let placed = text.rsplit_once(" at Line: ").and_then(|(message, place)| {
        let (line, column) = place.split_once(", Column: ")?;
        Some((
            message,
            Place {
                line: line.parse().ok()?,
                column: column.parse().ok()?,
            },
        ))
    });
    let lines = source.trim_end().lines();
    let end = Place {
        line: lines.clone().count(),
        column: lines.last().map_or(0, |line| line.chars().count()) + 1,
    };
    let (message, place) = placed.unwrap_or((&text, end));
    if message.to_lowercase().ends_with("), found: exclude") {
        return place.problem(source, &unsupported("EXCLUDE in a frame").message);
    }
    let message = message
        .replace("Expected: ", "Expected ")
        .replace(", found: ", ", but found ")
        .replace("EOF", "the end");
    place.problem(source, &message)
}

fn parse<T>(
    source: &str,
    plain: &str,
    whole: impl FnOnce(&mut Parser) -> std::result::Result<T, ParserError>,
) -> Result<T> {
    let is_operator = |token: &Token| {
        matches!(token, Token::Symbol(c) if !"(),.".contains(*c))
            || ["and", "or", "union", "is"]
                .iter()
                .any(|word| token.is_word(word))
    };
    let chains = |token: &Token| CHAINING_WORDS.split(' ').any(|word| token.is_word(word));
    let all = tokens(plain);
    let count = |is_counted: &dyn Fn(&Token) -> bool| {
        all.iter().filter(|(token, _)| is_counted(token)).count()
    };
    if count(&is_operator).max(count(&chains)) > MOST_OPERATORS {
        refuse!("It has more than {MOST_OPERATORS} operators. Break it into steps.");
    }
    let found = tokenizer::Tokenizer::new(&GenericDialect, plain)
        .tokenize_with_location()
        .map_err(|error| explained(source, error.into()))?;
    let found = respelled(found, source.trim_start().starts_with('='))?;
    let mut parser = Parser::new(&GenericDialect).with_tokens_with_locations(found);
    let parsed = whole(&mut parser).and_then(|parsed| {
        while parser.consume_token(&tokenizer::Token::SemiColon) {}
        parser.expect_token(&tokenizer::Token::EOF).map(|_| parsed)
    });
    parsed.map_err(|error| explained(source, error))
}

/// `plain` is the source in SQL's spelling, with everything in the same place.
pub fn parse_formula(source: &str, plain: &str) -> Result<ast::Expr> {
    if plain.trim().is_empty() {
        refuse!("Type a formula, such as price / area.");
    }
    parse(source, plain, |parser| parser.parse_expr())
}

pub fn parse_query(source: &str) -> Result<Box<ast::Query>> {
    match tokens(source)
        .into_iter()
        .map(|(token, _)| token)
        .find(|token| *token != Token::Space)
    {
        None => refuse!("Type a query, such as SELECT * FROM input."),
        Some(Token::Word(word))
            if !["select", "with", "values", "from"].contains(&word.to_lowercase().as_str()) =>
        {
            refuse!(
                "{} is not supported: a query starts with SELECT or WITH.",
                word.to_uppercase()
            )
        }
        _ => parse(source, source, |parser| parser.parse_query()),
    }
}
