//! A formula or a query as coloured HTML, to lie under the box that it is typed in.

use crate::expr::Place;
use crate::html::escaped;
use crate::lexer::{Token, is_a_word_of_sql, stands_as_a_name, tokens};

/// The byte at which a place stands, or else the last that is not a space.
fn byte_at(source: &str, Place { line, column }: Place) -> usize {
    let start: usize = source
        .split_inclusive('\n')
        .take(line.saturating_sub(1))
        .map(str::len)
        .sum();
    let within = source[start..].char_indices().nth(column.saturating_sub(1));
    let last = source.trim_end().len().saturating_sub(1);
    within.map_or(last, |(at, _)| last.min(start + at))
}

/// The text, with a `span` of some class around each piece that has a colour. The piece at `fault`
/// is in a `mark`.
pub fn coloured(source: &str, fault: Option<Place>) -> String {
    let (all, fault) = (tokens(source), fault.map(|place| byte_at(source, place)));
    let solid = all.iter().filter(|(token, _)| *token != Token::Space);
    let words = Vec::from_iter(solid.map(|(_, span)| &source[span.clone()]));
    let (mut html, mut at) = (String::new(), 0);
    for (token, span) in &all {
        let text = &source[span.clone()];
        let is_control =
            source[..span.start].ends_with(':') && !source[..span.start].ends_with("::");
        let class = match token {
            Token::Space if text.starts_with(['-', '/']) => "comment",
            Token::Text(_) => "text",
            Token::Number => "number",
            Token::Word(_) if is_control => "number",
            Token::Word(word) if is_a_word_of_sql(word) && !stands_as_a_name(&words, at) => {
                "keyword"
            }
            Token::Word(_) if source[span.end..].starts_with('(') => "function",
            _ => "",
        };
        at += usize::from(*token != Token::Space);
        html += &match (escaped(text), class) {
            (text, _) if fault.is_some_and(|byte| span.contains(&byte)) => {
                format!("<mark>{text}</mark>")
            }
            (text, "") => text,
            (text, _) => format!("<span class=\"is-{class}\">{text}</span>"),
        };
    }
    html
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keyword_that_names_a_column_is_plain_and_markup_stays_text() {
        assert_eq!(
            coloured("SELECT order, '<b>' -- <i>", None),
            "<span class=\"is-keyword\">SELECT</span> order, <span \
             class=\"is-text\">'&lt;b&gt;'</span> <span class=\"is-comment\">-- &lt;i&gt;</span>"
        );
    }

    #[test]
    fn the_place_that_a_message_names_is_marked() {
        let marked = |source: &str, line, column| {
            let message = Place { line, column }.problem(source, "No").message;
            coloured(source, Place::named_in(&message))
        };
        assert_eq!(
            marked("é +\n é + prize", 2, 6),
            "é +\n é + <mark>prize</mark>"
        );
        assert_eq!(marked("a + ", 1, 4), "a <mark>+</mark> ");
    }
}
