//! A light tokenizer for formulas and SQL: enough to rename columns, complete names and requote for
//! Spark.

use std::ops::Range;

/// One piece of a formula or a query.
#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Word(String),
    QuotedName(String),
    Text(String),
    Number,
    Symbol(char),
    /// White space or a comment.
    Space,
}

impl Token {
    /// The name that it spells, quoted or not.
    pub fn name(&self) -> Option<&str> {
        if let Self::Word(name) | Self::QuotedName(name) = self {
            Some(name)
        } else {
            None
        }
    }

    /// Whether it is this word, in any case.
    pub fn is_word(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }
}

/// Every token with its place. It never fails, so it serves for text that is half typed.
pub fn tokens(source: &str) -> Vec<(Token, Range<usize>)> {
    let mut found = vec![];
    let mut start = 0;
    while let Some(first) = source[start..].chars().next() {
        let rest = &source[start..];
        let run = |belongs: &dyn Fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let (token, length) = match first {
            '\'' | '"' | '`' => {
                let (text, length) = quoted(rest, first);
                (
                    if first == '\'' {
                        Token::Text(text)
                    } else {
                        Token::QuotedName(text)
                    },
                    length,
                )
            }
            '[' => bracketed(rest),
            _ if rest.starts_with("--") => (Token::Space, run(&|c| c != '\n')),
            _ if rest.starts_with("/*") => (
                Token::Space,
                rest[2..].find("*/").map_or(rest.len(), |at| at + 4),
            ),
            _ if first.is_whitespace() => (Token::Space, run(&char::is_whitespace)),
            _ if rest
                .strip_prefix('.')
                .unwrap_or(rest)
                .starts_with(|c: char| c.is_ascii_digit()) =>
            {
                let digits = run(&|c| c.is_ascii_digit() || c == '.');
                (Token::Number, digits + exponent_length(&rest[digits..]))
            }
            _ if first.is_alphabetic() || first == '_' => {
                let length = run(&|c| c.is_alphanumeric() || c == '_');
                (Token::Word(rest[..length].into()), length)
            }
            _ => (Token::Symbol(first), first.len_utf8()),
        };
        found.push((token, start..start + length));
        start += length;
    }
    found
}

/// A name as a spreadsheet's tables write it: `[Unit price]`, `[@Unit price]` or `[@[Unit price]]`.
/// Brackets inside it must pair up.
fn bracketed(rest: &str) -> (Token, usize) {
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth == 0
    };
    let end = rest.find(closes).unwrap_or(rest.len());
    let name = match rest[1..end].strip_prefix('@') {
        Some(own) => own
            .strip_prefix('[')
            .and_then(|own| own.strip_suffix(']'))
            .unwrap_or(own),
        None => &rest[1..end],
    };
    (Token::QuotedName(name.into()), (end + 1).min(rest.len()))
}

fn exponent_length(rest: &str) -> usize {
    let Some(signed) = rest.strip_prefix(['e', 'E']) else {
        return 0;
    };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    match digits.bytes().take_while(u8::is_ascii_digit).count() {
        0 => 0,
        count => rest.len() - digits.len() + count,
    }
}

fn quoted(rest: &str, quote: char) -> (String, usize) {
    let mut text = String::new();
    let mut chars = rest.char_indices().skip(1).peekable();
    while let Some((at, c)) = chars.next() {
        if c == quote && chars.next_if(|(_, next)| *next == quote).is_none() {
            return (text, at + 1);
        }
        text.push(c);
    }
    (text, rest.len())
}

const KEYWORDS: &str = "all and any array as asc between both by case cast cross current_date \
                        current_time current_timestamp current_user date day desc distinct div \
                        else end except exists extract false fetch filter for from full group \
                        having ilike in inner intersect interval is join leading left like limit \
                        map not null offset on or order over position right rlike select \
                        session_user struct table then time timestamp top trailing true union \
                        user using values when where window with";

/// Whether a name needs quotes to be told from SQL's own words.
pub fn is_keyword(word: &str) -> bool {
    KEYWORDS
        .split(' ')
        .any(|keyword| keyword.eq_ignore_ascii_case(word))
}

const LATER_KEYWORDS: &str = "anti cube current exclude first following grouping ignore last \
    natural nulls only outer partition preceding qualify range rollup row rows semi sets some \
    unbounded within";

/// Whether SQL has a use for a word, even if a column may be called so without quotes.
pub fn is_a_word_of_sql(word: &str) -> bool {
    is_keyword(word)
        || LATER_KEYWORDS
            .split(' ')
            .any(|own| own.eq_ignore_ascii_case(word))
}

/// A column name as a formula spells it: bare where that is safe, else in backticks.
pub fn name(name: &str) -> String {
    let plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if plain && !is_keyword(name) {
        name.into()
    } else {
        backticked(name)
    }
}

/// A name in backticks.
pub fn backticked(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

/// Text as a formula quotes it.
pub fn text(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

const BEFORE_A_VALUE: &str =
    "select distinct by where having on and or not case when then else between";
const AFTER_A_VALUE: &str = "from as asc desc nulls is in not like ilike rlike between and or \
 when then else end where group order having limit union join left right inner full cross \
 except intersect qualify window rows range";
/// Values, and words that a sign or a bracket can follow.
const NEVER_A_NAME: &str = "null true false not case distinct all select when between like";

/// Whether the word at a position stands where only a value can, so that it is a name even if SQL
/// has a use for it. `words` are the tokens as written, without spaces.
pub fn stands_as_a_name(words: &[&str], at: usize) -> bool {
    let is_among =
        |word: &str, list: &str| list.split(' ').any(|each| each.eq_ignore_ascii_case(word));
    let is_sign = |word: &str| {
        word.starts_with([
            ',', '.', '+', '-', '*', '/', '%', '=', '<', '>', '!', '|', '&',
        ])
    };
    let earlier = |back: usize| at.checked_sub(back).map(|at| words[at]);
    let opens = earlier(1)
        .is_none_or(|word| word == "(" || is_sign(word) || is_among(word, BEFORE_A_VALUE));
    let closes = words
        .get(at + 1)
        .is_none_or(|word| is_among(word, ") ;") || is_sign(word) || is_among(word, AFTER_A_VALUE));
    // In `* FROM order` the keyword comes first, and in `extract(year FROM day)` it is a unit.
    let is_clause = earlier(1) == Some("*") && is_among(words[at], "from limit");
    let is_unit =
        earlier(2).is_some_and(|word| is_among(word, "extract")) && earlier(1) == Some("(");
    let is_a_frame = is_among(words[at], "rows range groups")
        && words
            .get(at + 1)
            .is_some_and(|next| is_among(next, "between"))
        && earlier(2).is_some_and(|word| is_among(word, "over as"));
    opens && closes && !is_a_frame && !is_clause && !is_unit && !is_among(words[at], NEVER_A_NAME)
}

/// Every token but the spaces and comments.
pub fn solid_tokens(source: &str) -> Vec<(Token, Range<usize>)> {
    let mut all = tokens(source);
    all.retain(|(token, _)| *token != Token::Space);
    all
}

/// Whether the token at a position follows one colon, as in `:city`.
fn names_a_control(all: &[(Token, Range<usize>)], at: usize) -> bool {
    let is_a_colon = |back: usize| at >= back && all[at - back].0 == Token::Symbol(':');
    matches!(all[at].0, Token::Word(_)) && is_a_colon(1) && !is_a_colon(2)
}

/// The names of the controls in a formula or a query.
pub fn control_names(source: &str) -> Vec<String> {
    let all = solid_tokens(source);
    let places = (0..all.len()).filter(|at| names_a_control(&all, *at));
    places
        .filter_map(|at| all[at].0.name().map(String::from))
        .collect()
}

/// The names in a formula that are neither functions nor keywords.
pub fn names(source: &str) -> Vec<(String, Range<usize>)> {
    let all = solid_tokens(source);
    let words: Vec<&str> = all.iter().map(|(_, span)| &source[span.clone()]).collect();
    let is_name = |at: &usize| match &all[*at] {
        _ if names_a_control(&all, *at) => false,
        (Token::Word(word), _) if is_keyword(word) => stands_as_a_name(&words, *at),
        (Token::Word(_), _) => !words
            .get(at + 1)
            .is_some_and(|next| next.starts_with(['(', '\''])),
        (token, _) => matches!(token, Token::QuotedName(_)),
    };
    let name = |at: usize| {
        let (token, span) = &all[at];
        Some((token.name()?.into(), span.clone()))
    };
    (0..all.len()).filter(is_name).filter_map(name).collect()
}

/// Whether `name`, as written in a formula, means the column `column`.
pub fn same_name(name: &str, column: &str) -> bool {
    name.to_lowercase() == column.to_lowercase()
}
