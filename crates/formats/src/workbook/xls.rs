//! Measures an `.xls` workbook before calamine unfolds all its sheets, with a copy of the text for
//! each cell.

use super::cells::{cells_fit, text_fits};
use notebook::Result;
use std::io::{Cursor, Read};

// The kinds of record, from [MS-XLS].
const END_OF_SHEET: u16 = 0x0a;
const CONTINUE: u16 = 0x3c;
const SHARED_TEXTS: u16 = 0xfc;
const SHARED_TEXT_CELL: u16 = 0xfd;
const DIMENSIONS: u16 = 0x200;
const RUN_OF_NUMBERS: u16 = 0xbd;
const OTHER_CELLS: [u16; 6] = [0x06, 0xd6, 0x203, 0x204, 0x205, 0x27e];

fn number(bytes: &[u8], at: usize, length: usize) -> Option<usize> {
    Some(
        bytes
            .get(at..at + length)?
            .iter()
            .rev()
            .fold(0, |number, byte| number << 8 | usize::from(*byte)),
    )
}

/// Each record's kind and contents.
fn records(mut stream: &[u8]) -> Vec<(u16, &[u8])> {
    let next = || {
        let (kind, length) = (number(stream, 0, 2)?, number(stream, 2, 2)?);
        let (record, rest) = stream.split_at_checked(4 + length)?;
        stream = rest;
        Some((kind as u16, &record[4..]))
    };
    std::iter::from_fn(next).collect()
}

/// The number of characters in each shared text. One may go on in the next piece, which then says
/// again how wide they are.
fn text_lengths(pieces: &[&[u8]]) -> Vec<usize> {
    let mut pieces = pieces.iter().copied();
    let mut rest = pieces
        .next()
        .and_then(|first| first.get(8..))
        .unwrap_or_default();
    let next = || {
        if rest.is_empty() {
            rest = pieces.next()?;
        }
        let (length, flags) = (number(rest, 0, 2)?, *rest.get(2)?);
        let [runs, phonetic] =
            [(8, 2), (4, 4)].map(|(flag, size)| if flags & flag > 0 { size } else { 0 });
        let mut extra =
            (4 * number(rest, 3, runs)?).checked_add(number(rest, 3 + runs, phonetic)?)?;
        rest = &rest[3 + runs + phonetic..];
        let (mut left, mut width) = (length, 1 + usize::from(flags & 1));
        while left * width > rest.len() {
            left -= rest.len() / width;
            let (flags, more) = pieces.next()?.split_first()?;
            (width, rest) = (1 + usize::from(flags & 1), more);
        }
        rest = &rest[left * width..];
        while extra > rest.len() {
            (extra, rest) = (extra - rest.len(), pieces.next()?);
        }
        rest = &rest[extra..];
        Some(length)
    };
    std::iter::from_fn(next).collect()
}

fn stream(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|name| file.is_stream(name))?;
    let mut stream = vec![];
    _ = file
        .open_stream(name)
        .ok()?
        .take(bytes.len() as u64)
        .read_to_end(&mut stream);
    Some(stream)
}

/// Refuses a workbook that would unfold past the limits. What cannot be measured is left to
/// calamine to judge.
pub fn check_size(bytes: &[u8]) -> Result<()> {
    let stream = stream(bytes).unwrap_or_default();
    let records = records(&stream);
    let shared = records
        .iter()
        .skip_while(|(kind, _)| *kind != SHARED_TEXTS)
        .enumerate();
    let pieces = shared.take_while(|(at, (kind, _))| *at == 0 || *kind == CONTINUE);
    let lengths = text_lengths(&Vec::from_iter(pieces.map(|(_, (_, piece))| *piece)));
    let (mut text, mut area) = (0.0, 0.0);
    for sheet in records.split(|(kind, _)| *kind == END_OF_SHEET) {
        let mut corner = [0, 0];
        for (kind, record) in sheet {
            let read = |at: usize, length: usize| number(record, at, length).unwrap_or(0);
            let reach = match *kind {
                DIMENSIONS if record.len() >= 14 => [read(4, 4), read(10, 2)],
                RUN_OF_NUMBERS => [read(0, 2) + 1, read(2, 2) + record.len() / 6],
                kind if kind == SHARED_TEXT_CELL || OTHER_CELLS.contains(&kind) => {
                    [read(0, 2) + 1, read(2, 2) + 1]
                }
                _ => continue,
            };
            corner = [0, 1].map(|side| corner[side].max(reach[side]));
            if *kind == SHARED_TEXT_CELL {
                text += lengths.get(read(6, 4)).map_or(0.0, |length| *length as f64);
            }
        }
        area += corner[0] as f64 * corner[1] as f64;
    }
    text_fits(text).and(cells_fit(area))
}
