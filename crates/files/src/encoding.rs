//! Bytes as text.

use crate::decoder::{Decoder, Encoding, LegacyEncodings};
use crate::reader::Reader;
use crate::source::{Input, too_large};
use notebook::result::Note;
use notebook::{Result, refuse, steps};
use std::cell::Cell;
use std::io::{BufRead, BufReader, Read};
use table::limits::WHOLE_FILE_BYTES;

/// A browser takes milliseconds over each read of a file, however small.
const PIECE: usize = 1 << 22;
const HEAD: usize = 1 << 18;

/// A file's bytes in one encoding.
pub struct Text<'a> {
    pub input: &'a Input,
    encoding: Encoding,
    legacy: &'a dyn LegacyEncodings,
    pub has_mark: bool,
    /// Some bytes were not valid in the encoding.
    faulty: Cell<bool>,
    /// Faulty bytes end the reading, so that another encoding can be tried.
    strict: bool,
}

impl Text<'_> {
    /// Hands `take` the text that it has not yet used, and whether that is the end. `take` says how
    /// much it used, or `None` to stop.
    pub fn pieces(
        &self,
        piece: usize,
        mut take: impl FnMut(&str, bool) -> Result<Option<usize>>,
    ) -> Result<()> {
        let mut stream = self.input.stream();
        let mut decoder = Decoder::new(&self.encoding, self.legacy);
        let mut bytes = vec![0; piece];
        let mut text = String::new();
        let mut total = 0;
        loop {
            let read = fill(&mut stream, &mut bytes).map_err(|error| self.input.failure(&error))?;
            total += read as u64;
            if total > self.input.limit {
                return Err(too_large(self.input.limit));
            }
            if !decoder.decode(&bytes[..read], read < piece, &mut text)? {
                self.faulty.set(true);
                if self.strict {
                    refuse!("It is not UTF-8.");
                }
            }
            match take(&text, read < piece)? {
                Some(used) if read == piece => drop(text.drain(..used)),
                _ => return Ok(()),
            }
        }
    }

    pub fn in_pieces(&self, take: impl FnMut(&str, bool) -> Result<Option<usize>>) -> Result<()> {
        self.pieces(PIECE, take)
    }

    /// Enough whole lines to judge the layout by.
    pub fn head(&self) -> Result<String> {
        let mut head = String::new();
        self.pieces(HEAD, |text, ended| {
            let enough =
                ended || text.len() > 16 * HEAD || text.matches(['\n', '\r']).nth(20).is_some();
            if enough {
                head = text[..text
                    .rfind(['\n', '\r'])
                    .filter(|_| !ended)
                    .map_or(text.len(), |end| end + 1)]
                    .into();
            }
            Ok((!enough).then_some(0))
        })?;
        let controls = head
            .trim_end_matches(['\0', '\x1a'])
            .bytes()
            .filter(|byte| *byte < 9 && *byte != 1 || (14..27).contains(byte))
            .count();
        if controls > 1 && controls * 50 > head.len() {
            refuse!(
                "It is a binary file, not a table. Save or export the data as CSV, Excel, JSON or \
                 Parquet."
            );
        }
        Ok(head)
    }

    /// All the text.
    pub fn whole(&self) -> Result<String> {
        let mut all = String::new();
        self.in_pieces(|text, _| {
            all.push_str(text);
            if all.len() as u64 > WHOLE_FILE_BYTES {
                Err(too_large(WHOLE_FILE_BYTES))
            } else {
                Ok(Some(text.len()))
            }
        })?;
        Ok(all)
    }
}

/// Asks for the whole buffer at once, where `read_to_end` would start small.
fn fill(stream: &mut dyn Read, buffer: &mut [u8]) -> std::io::Result<usize> {
    let mut filled = 0;
    while let read @ 1.. = stream.read(&mut buffer[filled..])? {
        filled += read;
    }
    Ok(filled)
}

/// UTF-16 without a mark shows by the zero bytes of its separators and digits.
fn unmarked_utf16(start: &[u8]) -> Option<Encoding> {
    let zeros = |first: usize| {
        start
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    [(1, Encoding::Utf16Le), (0, Encoding::Utf16Be)]
        .into_iter()
        .find(|(side, _)| zeros(*side) * 10 > start.len() && zeros(*side) > 4 * zeros(1 - side))
        .map(|(_, encoding)| encoding)
}

/// Judges by the lines, anywhere in the file, that are not plain ASCII.
fn guess(input: &Input, legacy: &dyn LegacyEncodings) -> Result<Encoding> {
    let mut sample = vec![];
    for line in BufReader::with_capacity(PIECE, input.stream().take(input.limit))
        .split(b'\n')
        .map_while(std::io::Result::ok)
        .filter(|line| !line.is_ascii())
    {
        sample.extend(line.iter().take(PIECE).chain(b"\n"));
        if sample.len() > HEAD {
            break;
        }
    }
    let (sound, faulty) = sample.utf8_chunks().fold((0, 0), |(sound, faulty), chunk| {
        (
            sound + chunk.valid().chars().filter(|c| !c.is_ascii()).count(),
            faulty + usize::from(!chunk.invalid().is_empty()),
        )
    });
    if sound > 3 * faulty {
        Ok(Encoding::Utf8)
    } else {
        legacy.guess(&sample).map(Encoding::Legacy)
    }
}

/// The warning that an encoding is a guess.
pub fn guessed_encoding(name: &str) -> Note {
    Note::warning(format!(
        "The file does not say its encoding, and {name} is a guess. If letters look wrong, choose \
         another under “Encoding”."
    ))
}

pub fn read_text<T>(
    input: &Input,
    legacy: &dyn LegacyEncodings,
    reader: &mut Reader,
    read: impl Fn(&Text, &mut Reader) -> Result<T>,
) -> Result<T> {
    let start = input.start(4096)?;
    if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
        refuse!("It is in UTF-32. Save it as UTF-8.");
    }
    let chosen = match reader.step.encoding {
        steps::Encoding::Auto => None,
        steps::Encoding::Utf8 => Some(Encoding::Utf8),
        steps::Encoding::Utf16Le => Some(Encoding::Utf16Le),
        steps::Encoding::Utf16Be => Some(Encoding::Utf16Be),
        other => Some(Encoding::Legacy(legacy.named(other.id())?)),
    };
    let marked = Encoding::by_mark(&start);
    let has_mark = marked == Some(Encoding::Utf8);
    // An earlier reading of this file has found it out.
    let found = match reader.reading.encoding.as_str() {
        "" => None,
        "UTF-8" => Some(Encoding::Utf8),
        name => Some(Encoding::Legacy(name.into())),
    };
    let known = chosen
        .or(marked)
        .or_else(|| unmarked_utf16(&start))
        .or(found);
    let mut text = Text {
        input,
        strict: known.is_none(),
        encoding: known.unwrap_or(Encoding::Utf8),
        legacy,
        has_mark,
        faulty: Cell::new(false),
    };
    let notes_before = reader.notes.len();
    let mut outcome = read(&text, reader);
    if text.strict && text.faulty.take() {
        reader.notes.truncate(notes_before);
        (text.encoding, text.strict) = (guess(input, legacy)?, false);
        outcome = read(&text, reader);
        if text.encoding != Encoding::Utf8 {
            reader.notes.push(guessed_encoding(text.encoding.name()));
        }
    }
    if text.faulty.get() {
        reader.notes.push(Note::warning(format!(
            "Some bytes are not valid {}, and show as �. Choose another encoding if there are \
             many.",
            text.encoding.name()
        )));
    }
    reader.reading.encoding = text.encoding.name().into();
    outcome
}
