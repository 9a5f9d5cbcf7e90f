//! Cuts delimited text into records and fields, forgiving stray quotes.

use crate::syntax::{Syntax, escaped_end, fixed_fields, unescaped};
use notebook::steps::Quotes;
use std::borrow::Cow;

/// How a field was enclosed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quoting {
    Bare,
    Quoted,
    /// Quoted, with doubled quotes or line breaks inside.
    Escaped,
    /// A quote that breaks the rules, and was kept as text.
    Stray,
    /// Within this quote, or none if it is 0, and perhaps with backslashes inside.
    Marked(u8),
    /// It ran over the edge of its fixed width.
    Overrun,
}

/// One field of a record, without its quotes.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub raw: &'a str,
    pub quoting: Quoting,
}

impl<'a> Field<'a> {
    /// With its escapes undone.
    #[inline]
    pub fn text(self) -> Cow<'a, str> {
        match self.quoting {
            Quoting::Escaped => self.raw.replace("\"\"", "\"").into(),
            Quoting::Marked(quote) => unescaped(self.raw, quote),
            _ => self.raw.into(),
        }
    }

    /// Whether it had quotes that keep the rules.
    pub fn is_quoted(self) -> bool {
        matches!(
            self.quoting,
            Quoting::Quoted | Quoting::Escaped | Quoting::Marked(1..)
        )
    }
}

/// A place in a text, between two records.
pub struct Records<'a> {
    text: &'a str,
    syntax: &'a Syntax,
    separator: u8,
    /// Whether [`Self::plain`] may be tried.
    is_usual: bool,
    /// No more text will follow.
    ended: bool,
    pub position: usize,
    /// The lines that the latest record took.
    pub lines: usize,
    stops: [bool; 256],
}

/// The text stops in the middle of a record.
struct Unfinished;

impl<'a> Records<'a> {
    /// From the start of the text.
    pub fn new(text: &'a str, syntax: &'a Syntax, ended: bool) -> Self {
        let separator = syntax.separator;
        let stops = std::array::from_fn(|byte| {
            [separator, b'\n', b'\r'].contains(&(byte as u8))
                || (separator == b' ' && byte as u8 == b'\t')
        });
        Self {
            text,
            syntax,
            separator,
            is_usual: separator != b' '
                && syntax.quotes == Quotes::Double
                && syntax.cuts.is_empty(),
            ended,
            position: 0,
            lines: 0,
            stops,
        }
    }

    /// The text still to be read.
    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    #[inline]
    fn skip_padding(&self, mut at: usize) -> usize {
        while self
            .text
            .as_bytes()
            .get(at)
            .is_some_and(|byte| *byte == b' ' || (*byte == b'\t' && self.separator != b'\t'))
        {
            at += 1;
        }
        at
    }

    /// Where the field ends, if only padding lies between `at` and a separator or line end.
    fn end_after(&self, at: usize) -> Result<Option<usize>, Unfinished> {
        let end = if self.separator == b' ' {
            at
        } else {
            self.skip_padding(at)
        };
        match self.text.as_bytes().get(end) {
            None if !self.ended => Err(Unfinished),
            byte => Ok(byte
                .is_none_or(|byte| self.stops[*byte as usize])
                .then_some(end)),
        }
    }

    /// `None` if the quote at `open` is not closed in a way that makes sense.
    fn quoted(&mut self, open: usize) -> Result<Option<(Field<'a>, usize)>, Unfinished> {
        let bytes = self.text.as_bytes();
        let (mut at, mut quoting, mut breaks) = (open + 1, Quoting::Quoted, 0);
        loop {
            let Some(offset) = memchr::memchr3(b'"', b'\n', b'\r', &bytes[at..]) else {
                return if self.ended {
                    Ok(None)
                } else {
                    Err(Unfinished)
                };
            };
            at += offset + 1;
            let stray = quoting == Quoting::Stray;
            if bytes[at - 1] != b'"' {
                if stray {
                    return Ok(None);
                }
                (quoting, breaks) = (
                    Quoting::Escaped,
                    breaks + usize::from(bytes[at - 1] == b'\n'),
                );
            } else if bytes.get(at) == Some(&b'"') && !stray {
                (quoting, at) = (Quoting::Escaped, at + 1);
            } else if let Some(end) = self.end_after(at)? {
                self.lines += breaks;
                return Ok(Some((
                    Field {
                        raw: &self.text[open + 1..at - 1],
                        quoting,
                    },
                    end,
                )));
            } else if breaks > 0
                || bytes[open + 1..at].contains(&self.separator)
                    && self.separator != b' '
                    && bytes[at - 2] == self.separator
            {
                return Ok(None);
            } else {
                quoting = Quoting::Stray;
            }
        }
    }

    /// A field in single quotes, or one with backslashes. `None` if it is best read as it stands.
    #[cold]
    fn marked(
        &mut self,
        start: usize,
        opens: bool,
    ) -> Result<Option<(Field<'a>, usize)>, Unfinished> {
        let bytes = self.text.as_bytes();
        let quote = if opens { bytes[start] } else { 0 };
        let first = start + usize::from(opens);
        let last = (self.ended && !opens).then_some(bytes.len());
        let Some(close) = escaped_end(bytes, first, quote, &self.stops).or(last) else {
            return if self.ended {
                Ok(None)
            } else {
                Err(Unfinished)
            };
        };
        let raw = &self.text[first..close];
        let end = if opens {
            self.end_after(close + 1)?
        } else {
            Some(close).filter(|_| raw.contains('\\') && self.syntax.quotes == Quotes::Backslash)
        };
        self.lines += end.map_or(0, |_| raw.matches('\n').count());
        let quoting = Quoting::Marked(quote);
        Ok(end.map(|end| (Field { raw, quoting }, end)))
    }

    #[cold]
    fn fixed(&mut self, fields: &mut Vec<Field<'a>>) -> bool {
        let rest = self.rest();
        let line = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
        fields.extend(fixed_fields(line, self.syntax).map(|(raw, overran)| {
            let quoting = if overran {
                Quoting::Overrun
            } else {
                Quoting::Bare
            };
            Field { raw, quoting }
        }));
        self.skip_line()
    }

    #[inline]
    fn field(&mut self, start: usize) -> Result<(Field<'a>, usize), Unfinished> {
        let (bytes, start) = (self.text.as_bytes(), self.skip_padding(start));
        let opens = start < bytes.len() && self.syntax.quote() == Some(bytes[start]);
        let found = match self.syntax.quotes {
            Quotes::Backslash | Quotes::Single => self.marked(start, opens)?,
            _ if opens => self.quoted(start)?,
            _ => None,
        };
        if let Some(found) = found {
            return Ok(found);
        }
        let end = bytes[start..]
            .iter()
            .position(|byte| self.stops[*byte as usize])
            .map_or(bytes.len(), |length| start + length);
        let mut last = end;
        while last > start && matches!(bytes[last - 1], b' ' | b'\t' | 0 | 0x1a) {
            last -= 1;
        }
        Ok((
            Field {
                raw: &self.text[start..last],
                quoting: if opens { Quoting::Stray } else { Quoting::Bare },
            },
            end,
        ))
    }

    /// The usual record: short fields, with no padding, and no quote or line break inside quotes.
    /// Its fields are found eight bytes at a time.
    #[inline]
    fn plain(&mut self, fields: &mut Vec<Field<'a>>) -> Option<()> {
        const EACH: u64 = 0x0101_0101_0101_0101;
        let bytes = self.text.as_bytes();
        let separators = EACH * u64::from(self.separator);
        let (mut start, mut at) = (self.position, self.position);
        loop {
            // The lowest flagged byte is the first that is the separator, or is no higher than a
            // quote.
            let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
            let below = |word: u64, limit: u8| {
                word.wrapping_sub(EACH * u64::from(limit)) & !word & (EACH << 7)
            };
            let flags = below(word ^ separators, 1) | below(word, b'"' + 1);
            at += flags.trailing_zeros() as usize / 8;
            if flags == 0 {
                continue;
            }
            let mut field = Field {
                raw: &self.text[start..at],
                quoting: Quoting::Bare,
            };
            if bytes[at] == b'"' && at == start {
                at += 1;
                loop {
                    let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
                    let flags = below(word ^ (EACH * u64::from(b'"')), 1) | below(word, b'\r' + 1);
                    at += flags.trailing_zeros() as usize / 8;
                    if flags != 0 {
                        break;
                    }
                }
                field = Field {
                    raw: &self.text[start + 1..at],
                    quoting: Quoting::Quoted,
                };
                if bytes[at] != b'"' || !self.stops[*bytes.get(at + 1)? as usize] {
                    return None;
                }
                at += 1;
            }
            let stop = bytes[at];
            if stop == self.separator
                || stop == b'\n'
                || (stop == b'\r' && bytes.get(at + 1) == Some(&b'\n'))
            {
                fields.push(field);
                start = at + 1;
                if stop != self.separator {
                    self.position = start + usize::from(stop == b'\r');
                    return Some(());
                }
            } else if !matches!(stop, b' ' | b'!')
                || at == start
                || self.stops[*bytes.get(at + 1)? as usize]
            {
                return None;
            }
            at += 1;
        }
    }

    /// Fills `fields` with the next record. False at the end, or if the record may go on in text
    /// still to come.
    #[inline]
    pub fn next(&mut self, fields: &mut Vec<Field<'a>>) -> bool {
        let (bytes, mut at) = (self.text.as_bytes(), self.position);
        fields.clear();
        self.lines = 1;
        if self.is_usual && self.plain(fields).is_some() {
            return true;
        }
        fields.clear();
        if !self.syntax.cuts.is_empty() {
            return self.fixed(fields);
        }
        while self.position < bytes.len() {
            let Ok((field, end)) = self.field(at) else {
                return false;
            };
            fields.push(field);
            let end = if self.separator == b' ' {
                self.skip_padding(end)
            } else {
                end
            };
            self.position = match bytes.get(end) {
                Some(b'\n') => end + 1,
                Some(b'\r') if bytes.get(end + 1) == Some(&b'\n') => end + 2,
                Some(b'\r') if self.ended || end + 1 < bytes.len() => end + 1,
                None if self.ended => end,
                None | Some(b'\r') => return false,
                Some(_) => {
                    at = end + usize::from(self.separator != b' ');
                    continue;
                }
            };
            return true;
        }
        false
    }

    /// Passes over one line, whatever quotes it has.
    pub fn skip_line(&mut self) -> bool {
        let rest = self.rest();
        let Some(end) = rest
            .find(['\n', '\r'])
            .filter(|end| self.ended || end + 1 < rest.len())
            .or(self.ended.then_some(rest.len()))
        else {
            return false;
        };
        self.position += (end
            + if rest[end..].starts_with("\r\n") {
                2
            } else {
                1
            })
        .min(rest.len());
        !rest.is_empty()
    }
}
