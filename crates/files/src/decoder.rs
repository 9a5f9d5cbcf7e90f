//! Decodes a stream whose pieces may end within a character.

use notebook::Result;
use table::limits::CELL_BYTES;

/// So many bytes are copied at once, if all are ASCII.
const WESTERN_BLOCK: usize = 32;

/// Reaches the code pages from before Unicode, wherever they run.
pub trait LegacyEncodings {
    /// The standard name of the encoding with this label.
    fn named(&self, label: &str) -> Result<String>;

    /// The name of the likeliest encoding of bytes that are not UTF-8.
    fn guess(&self, sample: &[u8]) -> Result<String>;

    /// Whole characters as text, and whether all were valid.
    fn decode(&self, name: &str, bytes: &[u8]) -> Result<(String, bool)>;

    /// Each text in Unicode's form KD, in which an accent is a character of its own.
    fn decompose(&self, texts: Vec<String>) -> Result<Vec<String>>;
}

/// How a file's bytes stand for text.
#[derive(Clone, Debug, PartialEq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Legacy(String),
}

impl Encoding {
    /// As the Encoding Standard has it.
    pub fn name(&self) -> &str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Legacy(name) => name,
        }
    }

    fn mark(&self) -> &'static [u8] {
        match self {
            Self::Utf8 => b"\xef\xbb\xbf",
            Self::Utf16Le => b"\xff\xfe",
            Self::Utf16Be => b"\xfe\xff",
            Self::Legacy(_) => b"",
        }
    }

    pub fn by_mark(start: &[u8]) -> Option<Self> {
        [Self::Utf8, Self::Utf16Le, Self::Utf16Be]
            .into_iter()
            .find(|encoding| start.starts_with(encoding.mark()))
    }

    fn unit(&self, pair: &[u8]) -> u16 {
        let pair = [pair[0], pair[1]];
        match self {
            Self::Utf16Le => u16::from_le_bytes(pair),
            _ => u16::from_be_bytes(pair),
        }
    }

    /// How many of the bytes are sure to be whole characters.
    fn whole_length(&self, bytes: &[u8]) -> usize {
        let length = bytes.len();
        match self {
            Self::Utf8 => (length.saturating_sub(3)..length)
                .rfind(|at| bytes[*at] >= 0xc0)
                .unwrap_or(length),
            Self::Utf16Le | Self::Utf16Be => {
                let even = length & !1;
                let is_half = even > 0 && (0xd800..0xdc00).contains(&self.unit(&bytes[even - 2..]));
                if is_half { even - 2 } else { even }
            }
            // No code page uses a byte below the digits within a longer character.
            Self::Legacy(_) => match bytes.iter().rposition(|byte| *byte < b'0') {
                Some(last) => last + 1,
                None if length > 2 * CELL_BYTES => length,
                None => 0,
            },
        }
    }
}

pub struct Decoder<'a> {
    encoding: &'a Encoding,
    legacy: &'a dyn LegacyEncodings,
    /// What the last piece ended with.
    held: Vec<u8>,
    is_at_start: bool,
}

impl<'a> Decoder<'a> {
    /// For the start of a stream.
    pub fn new(encoding: &'a Encoding, legacy: &'a dyn LegacyEncodings) -> Self {
        Self {
            encoding,
            legacy,
            held: vec![],
            is_at_start: true,
        }
    }

    /// Adds the next piece to `text`, and says whether it was valid.
    pub fn decode(&mut self, piece: &[u8], is_last: bool, text: &mut String) -> Result<bool> {
        let mut joined = std::mem::take(&mut self.held);
        let mut bytes = piece;
        if !joined.is_empty() {
            joined.extend_from_slice(piece);
            bytes = &joined;
        }
        if !is_last {
            let (whole, rest) = bytes.split_at(self.encoding.whole_length(bytes));
            (bytes, self.held) = (whole, rest.into());
        }
        if !bytes.is_empty() && std::mem::take(&mut self.is_at_start) {
            bytes = bytes.strip_prefix(self.encoding.mark()).unwrap_or(bytes);
        }
        Ok(match self.encoding {
            Encoding::Utf8 => add_utf8(bytes, text),
            Encoding::Utf16Le | Encoding::Utf16Be => self.add_utf16(bytes, text),
            Encoding::Legacy(name) if name == "windows-1252" => {
                add_western(bytes, text);
                true
            }
            Encoding::Legacy(name) => {
                let (decoded, is_valid) = self.legacy.decode(name, bytes)?;
                text.push_str(&decoded);
                is_valid
            }
        })
    }

    fn add_utf16(&self, bytes: &[u8], text: &mut String) -> bool {
        let units = bytes.chunks_exact(2).map(|pair| self.encoding.unit(pair));
        let odd_byte = (bytes.len() % 2 == 1).then_some(None);
        let mut is_valid = true;
        for letter in char::decode_utf16(units)
            .map(|unit| unit.ok())
            .chain(odd_byte)
        {
            is_valid &= letter.is_some();
            text.push(letter.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
        is_valid
    }
}

fn add_utf8(bytes: &[u8], text: &mut String) -> bool {
    let valid = simdutf8::basic::from_utf8(bytes);
    match valid {
        Ok(valid) => text.push_str(valid),
        Err(_) => text.push_str(&String::from_utf8_lossy(bytes)),
    }
    valid.is_ok()
}

/// The commonest code page is small enough to be decoded here, which saves copying the text.
fn add_western(bytes: &[u8], text: &mut String) {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    text.reserve(bytes.len());
    for block in bytes.chunks(WESTERN_BLOCK) {
        if let Some(plain) = block
            .is_ascii()
            .then(|| str::from_utf8(block).ok())
            .flatten()
        {
            text.push_str(plain);
            continue;
        }
        for byte in block {
            let special = byte.checked_sub(0x80).filter(|at| *at < 32);
            let special = special.and_then(|at| FROM_0X80.chars().nth(at.into()));
            text.push(special.unwrap_or(char::from(*byte)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Absent;

    impl LegacyEncodings for Absent {
        fn decompose(&self, _: Vec<String>) -> Result<Vec<String>> {
            unreachable!()
        }

        fn named(&self, _: &str) -> Result<String> {
            unreachable!()
        }

        fn guess(&self, _: &[u8]) -> Result<String> {
            unreachable!()
        }

        fn decode(&self, _: &str, _: &[u8]) -> Result<(String, bool)> {
            unreachable!()
        }
    }

    #[test]
    fn a_piece_may_end_anywhere() {
        let text = "a,é\n語😀😀,\u{feff}z";
        let units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
        let samples: [(Encoding, Vec<u8>); 3] = [
            (Encoding::Utf8, format!("\u{feff}{text}").into()),
            (
                Encoding::Utf16Le,
                units().flat_map(u16::to_le_bytes).collect(),
            ),
            (
                Encoding::Utf16Be,
                units().flat_map(u16::to_be_bytes).collect(),
            ),
        ];
        for (encoding, bytes) in samples {
            for size in 1..bytes.len() {
                let (mut decoder, mut read) = (Decoder::new(&encoding, &Absent), String::new());
                for piece in bytes.chunks(size) {
                    assert!(decoder.decode(piece, false, &mut read).unwrap());
                }
                assert!(decoder.decode(&[], true, &mut read).unwrap());
                assert_eq!(read, text, "{encoding:?} by {size}");
            }
            let mut decoder = Decoder::new(&encoding, &Absent);
            let is_valid = decoder.decode(&bytes[..bytes.len() - 3], true, &mut String::new());
            assert!(!is_valid.unwrap(), "{encoding:?}");
        }
    }
}
