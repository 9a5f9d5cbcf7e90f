//! Changes to the tokens, for what sqlparser would refuse or misread.

use notebook::Result;
use notebook::expr::unsupported;
use notebook::lexer::stands_as_a_name;
use sqlparser::ast;
use sqlparser::keywords::Keyword;
use sqlparser::tokenizer::{Token, TokenWithSpan};

pub const DISTINCT: ast::BinaryOperator = ast::BinaryOperator::PGNotLikeMatch;

/// A spreadsheet's `^`. The parser would bind that less than `+`, and binds this as it does `*`.
pub const POWER: ast::BinaryOperator = ast::BinaryOperator::DuckIntegerDivide;

fn is_word(token: &Token, wanted: &str) -> bool {
    let Token::Word(word) = token else {
        return false;
    };
    word.quote_style.is_none() && word.value.eq_ignore_ascii_case(wanted)
}

/// sqlparser lets the right side of IS DISTINCT FROM swallow a following AND or OR. So the phrase
/// becomes an operator that binds as `=` does: `<=>` for its negation, and [`DISTINCT`], which is
/// otherwise refused, for itself.
fn with_distinct_operators(all: Vec<TokenWithSpan>) -> Result<Vec<TokenWithSpan>> {
    use Token::{ExclamationMarkDoubleTilde, Spaceship, Whitespace};
    let mut kept: Vec<TokenWithSpan> = vec![];
    for next in all
        .into_iter()
        .filter(|each| !matches!(each.token, Whitespace(_)))
    {
        if next.token == ExclamationMarkDoubleTilde {
            return Err(unsupported(format!("The operator {DISTINCT}")));
        }
        kept.push(next);
        for (phrase, operator) in [
            ("is distinct from", ExclamationMarkDoubleTilde),
            ("is not distinct from", Spaceship),
        ] {
            let Some(start) = kept.len().checked_sub(phrase.split(' ').count()) else {
                continue;
            };
            if kept[start..]
                .iter()
                .zip(phrase.split(' '))
                .all(|(each, word)| is_word(&each.token, word))
            {
                kept.truncate(start + 1);
                kept[start].token = operator;
            }
        }
    }
    Ok(kept)
}

/// sqlparser reserves hundreds of words, such as cluster and top, that are good names for columns.
fn with_keywords_as_names(mut all: Vec<TokenWithSpan>) -> Vec<TokenWithSpan> {
    let written: Vec<String> = all.iter().map(|each| each.token.to_string()).collect();
    let words: Vec<&str> = written.iter().map(String::as_str).collect();
    for (at, each) in all.iter_mut().enumerate() {
        if let Token::Word(word) = &mut each.token
            && stands_as_a_name(&words, at)
        {
            word.keyword = Keyword::NoKeyword;
        }
    }
    all
}

/// sqlparser wants each of the GROUPING SETS in brackets, and takes no ROLLUP among them. So those
/// that lack brackets get them.
fn with_plain_grouping_sets(all: Vec<TokenWithSpan>) -> Vec<TokenWithSpan> {
    use Token::{Comma, LParen, RParen};
    let mut kept: Vec<TokenWithSpan> = vec![];
    // How deep in the list of sets it is, and whether the present one was given brackets.
    let (mut depth, mut is_wrapped) = (0, false);
    for next in all {
        let bracket = |token| TokenWithSpan::new(token, next.span);
        let last = |back: usize| kept.len().checked_sub(back).map(|at| &kept[at].token);
        let starts = last(1).is_some_and(|last| is_word(last, "sets"))
            && last(2).is_some_and(|last| is_word(last, "grouping"));
        if depth == 1 && matches!(next.token, Comma | RParen) {
            kept.extend(std::mem::take(&mut is_wrapped).then(|| bracket(RParen)));
        } else if depth == 1 && next.token != LParen && matches!(last(1), Some(LParen | Comma)) {
            kept.push(bracket(LParen));
            is_wrapped = true;
        }
        if depth > 0 || starts {
            depth += i32::from(next.token == LParen) - i32::from(next.token == RParen);
        }
        kept.push(next);
    }
    kept
}

/// Whether the tokens end with these words and signs.
fn ends_with(all: &[TokenWithSpan], phrase: &str) -> bool {
    let mut tokens = all.iter().rev().map(|each| each.token.to_string());
    let mut words = phrase.rsplit(' ');
    words.all(|word| {
        tokens
            .next()
            .is_some_and(|token| token.eq_ignore_ascii_case(word))
    })
}

/// sqlparser would read `1_000` as 1 under the name `_000`, and give the IGNORE NULLS of
/// `lag(abs(x) IGNORE NULLS) OVER` to `abs`. DuckDB's FILTER needs no WHERE.
fn with_other_engines_habits(all: Vec<TokenWithSpan>) -> Vec<TokenWithSpan> {
    let mut kept: Vec<TokenWithSpan> = vec![];
    for next in all {
        if let (Some(last), Token::Word(word)) = (kept.last_mut(), &next.token)
            && let Token::Number(digits, _) = &mut last.token
            && last.span.end == next.span.start
            && word.value.chars().all(|c| c == '_' || c.is_ascii_digit())
            && word.quote_style.is_none()
        {
            digits.push_str(&word.value.replace('_', ""));
            continue;
        }
        if is_word(&next.token, "over") && ends_with(&kept, ") ignore nulls )") {
            let start = kept.len() - 3;
            kept[start..].rotate_right(1);
        } else if !is_word(&next.token, "where") && ends_with(&kept, ") filter (") {
            kept.push(TokenWithSpan::new(Token::make_keyword("WHERE"), next.span));
        }
        kept.push(next);
    }
    kept
}

/// Gives [`POWER`]'s token to a spreadsheet's `^`, or else to Spark's DIV, which it stands for.
fn with_tight_operators(mut all: Vec<TokenWithSpan>, is_spreadsheet: bool) -> Vec<TokenWithSpan> {
    for at in 1..all.len() {
        let is_tight = match &all[at].token {
            Token::Caret => is_spreadsheet,
            Token::Word(word) if word.keyword == Keyword::DIV && !is_spreadsheet => {
                match &all[at - 1].token {
                    Token::Word(before) => before.keyword == Keyword::NoKeyword,
                    before => matches!(before, Token::Number(..) | Token::RParen),
                }
            }
            _ => false,
        };
        let starts_a_value = |next: &TokenWithSpan| match &next.token {
            Token::Word(word) => word.keyword == Keyword::NoKeyword,
            other => matches!(other, Token::Number(..) | Token::LParen | Token::Minus),
        };
        // A table may be called div.
        if is_tight && (is_spreadsheet || all.get(at + 1).is_some_and(starts_a_value)) {
            all[at].token = Token::DuckIntDiv;
        }
    }
    all
}

/// The tokens as sqlparser needs them, without the spaces.
pub fn respelled(all: Vec<TokenWithSpan>, is_spreadsheet: bool) -> Result<Vec<TokenWithSpan>> {
    let all = with_keywords_as_names(with_other_engines_habits(with_distinct_operators(all)?));
    Ok(with_plain_grouping_sets(with_tight_operators(
        all,
        is_spreadsheet,
    )))
}
