//! How a text parts its fields, and the less usual ways of doing so.

use notebook::steps::Quotes;
use std::borrow::Cow;

/// A separator that never occurs, for files of one column or of fixed widths.
pub const NONE: u8 = 0xff;

/// What parts and what quotes the fields of a text.
#[derive(Clone, Debug, PartialEq)]
pub struct Syntax {
    /// A space stands for any run of spaces and tabs.
    pub separator: u8,
    pub quotes: Quotes,
    /// Where each field of a fixed width ends, counted in letters. What is left is one more field.
    pub cuts: Vec<usize>,
    /// The cuts were given, and so may fall within a word.
    pub is_exact: bool,
}

impl Syntax {
    /// With double quotes.
    pub fn parted_by(separator: u8) -> Self {
        Self {
            separator,
            quotes: Quotes::Double,
            cuts: vec![],
            is_exact: false,
        }
    }

    #[inline]
    pub(crate) fn quote(&self) -> Option<u8> {
        match self.quotes {
            Quotes::None => None,
            Quotes::Single => Some(b'\''),
            _ => Some(b'"'),
        }
    }
}

/// Where a field ends: at its closing quote, or if `quote` is 0 at one of the `stops`.
pub(crate) fn escaped_end(
    bytes: &[u8],
    mut at: usize,
    quote: u8,
    stops: &[bool; 256],
) -> Option<usize> {
    loop {
        let (byte, next) = (*bytes.get(at)?, bytes.get(at + 1).copied());
        let ends = if quote == 0 {
            stops[usize::from(byte)]
        } else {
            byte == quote
        };
        let escapes = byte == b'\\' && (quote != 0 || !matches!(next, Some(b'\n' | b'\r')));
        if escapes || (quote != 0 && byte == quote && next == Some(quote)) {
            at += 2;
        } else if ends {
            return Some(at);
        } else {
            at += 1;
        }
    }
}

/// A backslash before a letter stays, since that is as likely a path as an escape.
pub(crate) fn unescaped(raw: &str, quote: u8) -> Cow<'_, str> {
    let quote = char::from(quote);
    if !raw.contains(['\\', quote]) {
        return raw.into();
    }
    let (mut text, mut letters) = (String::new(), raw.chars().peekable());
    while let Some(letter) = letters.next() {
        let escaped = match letter {
            '\\' => letters.next_if(|next| "\\\"',;|\t\n ".contains(*next)),
            _ => letters.next_if(|next| letter == quote && *next == quote),
        };
        text.push(escaped.unwrap_or(letter));
    }
    text.into()
}

/// A line's fields, each with whether a cut fell within its last word, which it then keeps whole.
pub fn fixed_fields<'a>(line: &'a str, syntax: &Syntax) -> impl Iterator<Item = (&'a str, bool)> {
    let (mut start, mut counted) = (0, 0);
    let ends = syntax.cuts.iter().copied().chain([usize::MAX]);
    ends.map(move |cut| {
        let rest = &line[start..];
        let letters = cut.saturating_sub(counted);
        let mut end = rest
            .char_indices()
            .nth(letters)
            .map_or(rest.len(), |(at, _)| at);
        let is_inside = |c: char| c != ' ';
        let overran = !syntax.is_exact
            && rest[..end].ends_with(is_inside)
            && rest[end..].starts_with(is_inside);
        if overran {
            end += rest[end..].find(' ').unwrap_or(rest.len() - end);
        }
        (start, counted) = (start + end, counted + rest[..end].chars().count());
        (rest[..end].trim(), overran)
    })
}

/// Whether a line is only drawn, as under the names of a printed table.
pub fn is_ruler(line: &str) -> bool {
    (line.contains("--") || line.contains("==")) && line.bytes().all(|c| b"-=+|: \t".contains(&c))
}
