//! Formulas and queries are Spark SQL already, but for how they quote and a few defaults.

use notebook::lexer::{Token, backticked, same_name, tokens};
use notebook::{ColumnInfo, Kind};

/// One level of brackets.
#[derive(Default)]
struct Level {
    function: String,
    /// Inside ORDER BY, in a term that has not said where missing values go.
    is_ordering: bool,
    has_nulls: bool,
}

impl Level {
    fn end_term(&mut self, out: &mut String) {
        if self.is_ordering && !std::mem::take(&mut self.has_nulls) {
            *out = format!("{} NULLS LAST ", out.trim_end());
        }
    }
}

pub fn sql(source: &str, columns: &[ColumnInfo]) -> String {
    let all = tokens(source);
    let solid = |range: &mut dyn Iterator<Item = usize>| {
        range.map(|at| &all[at].0).filter(|token| **token != Token::Space).take(3).collect::<Vec<_>>()
    };
    let (mut out, mut levels) = (String::new(), vec![Level::default()]);
    for (at, (token, span)) in all.iter().enumerate() {
        let written = &source[span.clone()];
        let before = solid(&mut (0..at).rev());
        let after = solid(&mut (at + 1..all.len()));
        let follows = |symbol: char| before.first() == Some(&&Token::Symbol(symbol));
        let precedes = |symbol: char| after.first() == Some(&&Token::Symbol(symbol));
        let level = levels.last_mut().expect("the outermost level stays");
        if [Token::Symbol(')'), Token::Symbol(';')].contains(token)
            || token.is_word("limit")
            || token.is_word("offset")
            || *token == Token::Symbol(',')
        {
            level.end_term(&mut out);
            level.is_ordering &= *token == Token::Symbol(',');
        }
        level.is_ordering |= token.is_word("by") && before.first().is_some_and(|word| word.is_word("order"));
        level.has_nulls |= token.is_word("nulls");
        let is_cast = level.function.ends_with("cast");
        let is_text_type = |word: &Token| ["string", "varchar", "text"].iter().any(|name| word.is_word(name));
        // Spark writes the number 1 as 1.0.
        let becomes_text = (follows('(') || follows(','))
            && if is_cast {
                after.len() > 1 && is_text_type(after[1])
            } else {
                level.function.starts_with("concat") && (precedes(',') || precedes(')'))
            };
        let is_number = token.name().is_some_and(|name| {
            columns.iter().any(|column| column.kind == Kind::Number && same_name(name, &column.name))
        });
        match token {
            Token::Word(name) | Token::QuotedName(name) if becomes_text && is_number => {
                out += &format!("format_number({} + 0, '0.{}')", backticked(name), "#".repeat(20))
            }
            Token::Word(word) if is_cast && before.first().is_some_and(|word| word.is_word("as")) => {
                out += if is_text_type(token) && !precedes('(') {
                    "STRING"
                } else if token.is_word("int") || token.is_word("integer") {
                    "BIGINT"
                } else {
                    word
                };
            }
            Token::Word(_) if is_cast && token.is_word("precision") => {}
            Token::Word(word) if precedes('(') && is_partial(word) => out += &format!("nullif(nanvl({word}"),
            Token::Word(word) if word.is_ascii() => out += word,
            Token::Word(name) | Token::QuotedName(name) => out += &backticked(name),
            Token::Text(text) => out += &format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'")),
            // Without the D, Spark takes 0.1 for a decimal, which has its own rules.
            Token::Number if written.parse::<i64>().is_err() => out += &format!("{written}D"),
            Token::Space => out += if written.contains('\n') && written.trim().is_empty() { written } else { " " },
            Token::Symbol(';') => {}
            Token::Number | Token::Symbol(_) => out += written,
        }
        if *token == Token::Symbol('(') {
            levels.push(Level {
                function: before.first().and_then(|word| word.name()).unwrap_or_default().to_lowercase(),
                ..Level::default()
            });
        } else if *token == Token::Symbol(')')
            && levels.len() > 1
            && levels.pop().is_some_and(|level| is_partial(&level.function))
        {
            out += ", NULL), double('inf'))";
        }
    }
    levels[0].end_term(&mut out);
    out.trim().into()
}

/// Functions that give NaN or infinity in Spark where Quern gives missing.
fn is_partial(function: &str) -> bool {
    ["sqrt", "power", "pow", "exp", "corr"].iter().any(|name| function.eq_ignore_ascii_case(name))
}

/// As a Python expression.
pub fn expr(source: &str, columns: &[ColumnInfo]) -> String {
    format!("F.expr({})", crate::python::text(&sql(source, columns)))
}
