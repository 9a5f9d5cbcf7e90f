//! A Parquet file, a few groups of rows at a time.

use crate::binary::{BinaryFormat, Formats};
use crate::raw::Raw;
use crate::reader::{Reader, Stretch};
use crate::source::{File, damaged};
use notebook::Result;
use notebook::steps::Source;
use std::ops::Range;

/// What a Parquet file starts and ends with.
pub const MARK: &[u8] = b"PAR1";
/// The length of the footer, and the mark.
const ENDING: u64 = 8;

pub struct RowGroups<'a> {
    file: &'a dyn File,
    formats: &'a dyn Formats,
    footer: Vec<u8>,
    layout: Vec<(Range<u64>, usize)>,
    pub columns: usize,
}

/// Adds some of a file's bytes to a list.
fn add(file: &dyn File, span: Range<u64>, bytes: &mut Vec<u8>) -> Result<()> {
    if span.end > file.size() || span.start > span.end {
        return Err(damaged("Parquet file: it points past its end"));
    }
    let size = (span.end - span.start) as f64;
    table::limits::fits(
        4.0 * size,
        "A group of its rows",
        "Save it with smaller row groups.",
    )?;
    let start = bytes.len();
    bytes.resize(start + size as usize, 0);
    file.read_at(span.start, &mut bytes[start..])
        .map_err(damaged)
}

impl<'a> RowGroups<'a> {
    /// Reads only the footer. `None` for a file of another kind.
    pub fn open(
        file: &'a dyn File,
        formats: &'a dyn Formats,
        step: &Source,
    ) -> Result<Option<Self>> {
        let mut start = vec![];
        if add(file, 0..MARK.len() as u64, &mut start).is_err() || start != MARK {
            return Ok(None);
        }
        let (size, mut ending, mut footer) = (file.size(), vec![], vec![]);
        add(file, size.wrapping_sub(ENDING)..size, &mut ending)?;
        let length = u32::from_le_bytes([0, 1, 2, 3].map(|at| ending[at]));
        add(
            file,
            size.wrapping_sub(ENDING + u64::from(length))..size,
            &mut footer,
        )?;
        let mut own = Self {
            file,
            formats,
            footer,
            layout: vec![],
            columns: 0,
        };
        let mut asking = Reader::new(step, &|_| {});
        own.columns = own.read(0..0, &mut asking)?.len();
        own.layout = asking.stretch.unwrap_or_default().layout;
        Ok(Some(own))
    }

    /// In all its groups.
    pub fn rows(&self) -> usize {
        self.layout.iter().map(|(_, rows)| rows).sum()
    }

    fn read(&self, groups: Range<usize>, reader: &mut Reader) -> Result<Vec<Raw>> {
        let spans = || self.layout[groups.clone()].iter().map(|(span, _)| span);
        let start = spans().map(|span| span.start).min().unwrap_or(0);
        let end = spans().map(|span| span.end).max().unwrap_or(0);
        reader.stretch = Some(Stretch {
            groups,
            start,
            layout: vec![],
        });
        let bytes = || {
            let mut bytes = MARK.to_vec();
            add(self.file, start..end, &mut bytes)?;
            bytes.extend_from_slice(&self.footer);
            Ok(bytes)
        };
        self.formats.read(BinaryFormat::Parquet, &bytes, reader)
    }

    /// Hands over the columns of at least so many rows at a time.
    pub fn read_in_batches(
        &self,
        least: usize,
        whole: &mut Reader,
        take: &dyn Fn(Vec<Raw>, &Reader) -> Result<()>,
    ) -> Result<()> {
        let (mut first, mut rows) = (0, 0);
        for (at, (_, own)) in self.layout.iter().enumerate() {
            rows += own;
            if rows < least && at + 1 < self.layout.len() {
                continue;
            }
            let mut reader = Reader {
                format: whole.format,
                ..Reader::new(whole.step, &|_| {})
            };
            let columns = self.read(first..at + 1, &mut reader)?;
            reader.notes.retain(|note| !whole.notes.contains(note));
            whole.notes.extend(reader.notes);
            whole.reading = reader.reading;
            take(columns, whole)?;
            (whole.progress)((at + 1) as f64 / self.layout.len() as f64);
            (first, rows) = (at + 1, 0);
        }
        Ok(())
    }
}
