//! A short cut for JSON Lines: objects, one after another, read in one pass. It gives up at
//! whatever is wrong or unusual, and the long way then reads the text or explains the fault.

use crate::flattened::Flattened;
use notebook::Result;
use serde_json::value::RawValue;
use table::Value;
use table::parse::number;

/// Adds a member whose value is not plain.
pub type Adding = fn(&mut Flattened, &str, &RawValue) -> Result<()>;

struct Place<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Place<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Passes spaces, and gives the byte after them.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.rest().first()? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn pass(&mut self, wanted: u8) -> Option<()> {
        (self.peek()? == wanted).then(|| self.at += 1)
    }

    /// At a quote. `None` for a text with escapes.
    fn plain_text(&mut self) -> Option<&'a str> {
        let inside = self.rest().strip_prefix(b"\"")?;
        let length = inside
            .iter()
            .position(|byte| matches!(byte, b'"' | b'\\' | ..b' '))?;
        let start = self.at + 1;
        (inside[length] == b'"').then(|| {
            self.at = start + length + 1;
            &self.text[start..start + length]
        })
    }

    /// `None` for one with an exponent, or with more digits than are sure to be kept.
    fn plain_number(&mut self) -> Option<Value<'a>> {
        let (rest, start) = (self.rest(), self.at);
        let digits = |from: usize| {
            rest[from..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count()
        };
        let sign = usize::from(rest[0] == b'-');
        let whole = digits(sign);
        let has_point = rest.get(sign + whole) == Some(&b'.');
        let decimals = if has_point {
            digits(sign + whole + 1)
        } else {
            0
        };
        let length = sign + whole + usize::from(has_point) + decimals;
        let is_sound =
            whole > 0 && (whole == 1 || rest[sign] != b'0') && has_point == (decimals > 0);
        if !is_sound
            || whole > 15
            || whole + decimals > 17
            || matches!(rest.get(length), Some(b'e' | b'E'))
        {
            return None;
        }
        self.at += length;
        let written = &self.text[start..self.at];
        if has_point {
            number::plain(written).map(Value::Number)
        } else {
            written.parse().ok().map(Value::Integer)
        }
    }

    fn member(&mut self, table: &mut Flattened, add: Adding) -> Option<()> {
        self.peek()?;
        let name = self.plain_text()?;
        self.pass(b':')?;
        let plain = match self.peek()? {
            b'"' => self.plain_text().map(Value::Text),
            b'-' | b'0'..=b'9' => self.plain_number(),
            _ => None,
        };
        if let Some(value) = plain {
            return table.put(name, value).ok();
        }
        let mut values = serde_json::Deserializer::from_str(&self.text[self.at..]).into_iter();
        let raw: &RawValue = values.next()?.ok()?;
        self.at += values.byte_offset();
        add(table, name, raw).ok()
    }
}

/// `None` unless the text is several objects.
pub fn read(text: &str, add: Adding, progress: &dyn Fn(f64)) -> Option<Flattened> {
    // One object may be long, and hold the rows.
    text.split_once('\n')
        .filter(|(_, rest)| rest.starts_with('{'))?;
    let (mut place, mut table, mut rows) = (Place { text, at: 0 }, Flattened::default(), 0);
    while place.peek().is_some() {
        place.pass(b'{')?;
        place.member(&mut table, add)?;
        while place.pass(b',').is_some() {
            place.member(&mut table, add)?;
        }
        place.pass(b'}')?;
        table.end_row().ok()?;
        rows += 1;
        if rows % 10_000 == 0 {
            progress(place.at as f64 / text.len() as f64);
        }
    }
    (rows > 1).then_some(table)
}
