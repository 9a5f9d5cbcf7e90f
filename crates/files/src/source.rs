//! A file's bytes: what kind they are, and how to unpack them.

use crate::binary::BinaryFormat;
use crate::entries::rank;
use crate::reader::Reader;
use crate::signatures::{binary_format, other_kind};
use notebook::format::bytes;
use notebook::sorting::arrange_by;
use notebook::{Problem, Result, refuse};
use std::cell::Cell;
use std::io::{
    Read, Seek, SeekFrom, {self},
};
use std::rc::Rc;
use table::limits::{SAMPLE_CURE, TEXT_BYTES, WHOLE_FILE_BYTES};

const ZIP: &[u8] = b"PK\x03\x04";
/// Deflate makes nothing smaller than by this much.
const BEST_PACKING: u64 = 1100;

/// Bytes that can be read in pieces: a browser's file, a file on disk, or memory.
pub trait File {
    fn size(&self) -> u64;
    /// Fills all of `buffer`, which lies within the file.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()>;

    fn to_vec(&self) -> io::Result<Vec<u8>> {
        let mut all = vec![0; self.size() as usize];
        self.read_at(0, &mut all).map(|()| all)
    }
}

impl File for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        buffer.copy_from_slice(&self[offset as usize..][..buffer.len()]);
        Ok(())
    }
}

/// Reads a [`File`] from a position.
pub struct Cursor {
    file: Rc<dyn File>,
    position: Rc<Cell<u64>>,
}

impl Read for Cursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = (buffer.len() as u64).min(self.file.size().saturating_sub(self.position.get()))
            as usize;
        if length > 0 {
            self.file
                .read_at(self.position.get(), &mut buffer[..length])?;
        }
        self.position.set(self.position.get() + length as u64);
        Ok(length)
    }
}

impl Seek for Cursor {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => self.file.size().checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.get().checked_add_signed(offset),
        };
        position
            .inspect(|position| self.position.set(*position))
            .ok_or(io::ErrorKind::InvalidInput.into())
    }
}

/// What to say of a file that its format's reader rejects.
pub fn damaged(error: impl std::fmt::Display) -> Problem {
    Problem::new(format!(
        "It is damaged or truncated ({error}). Download or save it again."
    ))
}

/// Opens a zip archive.
pub fn archive(file: Rc<dyn File>) -> Result<zip::ZipArchive<io::BufReader<Cursor>>> {
    let cursor = io::BufReader::with_capacity(
        1 << 18,
        Cursor {
            file,
            position: Rc::default(),
        },
    );
    zip::ZipArchive::new(cursor).map_err(|_| {
        Problem::new(
            "It is a zip archive or Excel workbook that is damaged or truncated. Download or save \
             it again.",
        )
    })
}

pub fn too_large(limit: u64) -> Problem {
    Problem::new(format!(
        "It holds more than {} once unpacked, which is the limit for this kind of file. \
         {SAMPLE_CURE}",
        bytes(limit as f64)
    ))
}

pub enum Content {
    Text,
    Binary(BinaryFormat),
}

/// Unpacked bytes that can be read from the start any number of times.
pub struct Input {
    file: Rc<dyn File>,
    gzipped: bool,
    position: Rc<Cell<u64>>,
    /// The most text that may come out of it.
    pub limit: u64,
}

impl Input {
    /// Looks through any compression, and tells what kind of content there is.
    pub fn open(file: Rc<dyn File>, limit: u64, reader: &mut Reader) -> Result<(Self, Content)> {
        let mut input = Self {
            limit,
            file,
            gzipped: false,
            position: Rc::default(),
        };
        if input.file.size() == 0 {
            refuse!("It is empty.");
        }
        if input.start(4)?.starts_with(ZIP) {
            if is_workbook(&input.file)? {
                return Ok((input, Content::Binary(BinaryFormat::Workbook)));
            }
            input.file = Rc::new(unzipped(&input.file, reader)?);
            reader.reading.packing = "zip".into();
        }
        if input.start(2)? == b"\x1f\x8b" {
            input.gzipped = true;
            if reader.reading.packing.is_empty() {
                reader.reading.packing = "gzip".into();
            }
        }
        if input.file.size() > limit {
            return Err(too_large(limit));
        }
        let start = input.start(512)?;
        if let Some(kind) = other_kind(&start) {
            refuse!(
                "It is {kind}, not a table that Quern reads. Save or export the data as CSV, \
                 Excel, JSON or Parquet."
            );
        }
        if start.starts_with(ZIP) && !is_workbook(&(Rc::new(input.whole()?) as Rc<dyn File>))? {
            refuse!("It is an archive inside an archive. Unpack it first.")
        }
        let content = binary_format(&start).map_or(Content::Text, Content::Binary);
        Ok((input, content))
    }

    /// The bytes from the start.
    pub fn stream(&self) -> Box<dyn Read> {
        self.position.set(0);
        let cursor = Cursor {
            file: self.file.clone(),
            position: self.position.clone(),
        };
        if self.gzipped {
            Box::new(flate2::bufread::MultiGzDecoder::new(
                io::BufReader::with_capacity(1 << 18, cursor),
            ))
        } else {
            Box::new(cursor)
        }
    }

    /// At most so many of the first bytes.
    pub fn start(&self, length: u64) -> Result<Vec<u8>> {
        let mut start = Vec::with_capacity(length.min(self.file.size()) as usize);
        self.stream()
            .take(length)
            .read_to_end(&mut start)
            .map_err(|error| self.failure(&error))?;
        Ok(start)
    }

    pub fn failure(&self, error: &io::Error) -> Problem {
        if self.gzipped {
            damaged(format!("gzip archive: {error}"))
        } else {
            Problem::new(format!(
                "Reading it failed ({error}). Choose the file again."
            ))
        }
    }

    /// All the bytes.
    pub fn whole(&self) -> Result<Vec<u8>> {
        let all = if self.file.size() > WHOLE_FILE_BYTES {
            None
        } else {
            Some(self.start(WHOLE_FILE_BYTES + 1)?)
        };
        all.filter(|all| all.len() as u64 <= WHOLE_FILE_BYTES)
            .ok_or_else(|| too_large(WHOLE_FILE_BYTES))
    }

    /// How far the latest stream has come.
    pub fn share_read(&self) -> f64 {
        self.position.get() as f64 / self.file.size() as f64
    }
}

/// Whether an archive is a workbook. Refuses other documents, and one that is too large.
fn is_workbook(file: &Rc<dyn File>) -> Result<bool> {
    let mut archive = archive(file.clone())?;
    let has = |start: &str| archive.file_names().any(|name| name.starts_with(start));
    if has("word/") || has("ppt/") {
        refuse!(
            "It is a Word or PowerPoint document, not a table. Copy its table into a spreadsheet."
        );
    }
    if has("xl/") || has("xl\\") || has("content.xml") {
        if archive
            .decompressed_size()
            .is_some_and(|size| size > u128::from(TEXT_BYTES))
        {
            return Err(too_large(TEXT_BYTES));
        }
        // The workbook's reader would not stop at the sizes that the archive gives.
        for at in (0..archive.len()).filter(|_| file.size() * BEST_PACKING > TEXT_BYTES) {
            let Ok(entry) = archive.by_index(at) else {
                continue;
            };
            let size = entry.size();
            if io::copy(&mut entry.take(size + 1), &mut io::sink()).is_ok_and(|found| found > size)
            {
                return Err(damaged("an entry is not the size that the archive says"));
            }
        }
        return Ok(true);
    }
    Ok(false)
}

/// The chosen entry of an archive.
fn unzipped(file: &Rc<dyn File>, reader: &mut Reader) -> Result<Vec<u8>> {
    let mut archive = archive(file.clone())?;
    let is_data = |name: &&str| {
        !name.ends_with('/')
            && !name
                .split('/')
                .any(|part| part.starts_with('.') || part == "__MACOSX")
    };
    let mut names: Vec<String> = archive
        .file_names()
        .filter(is_data)
        .map(String::from)
        .collect();
    arrange_by(&mut names, |name| {
        ![".csv", ".tsv", ".json", ".jsonl", ".parquet", ".data"]
            .iter()
            .any(|end| name.to_lowercase().ends_with(end))
    });
    let mut size = |name: &str| {
        let at = archive.index_for_name(name)?;
        archive.by_index_raw(at).ok().map(|entry| entry.size())
    };
    let best = (0..names.len())
        .rev()
        .max_by_key(|at| rank(&names[*at], size(&names[*at]).unwrap_or(0)));
    // The setting is left for the sheet of a lone workbook.
    let at = if names.len() == 1 && reader.step.sheet != names[0] && reader.format > 1 {
        0
    } else {
        reader.choose_part(&names, best.unwrap_or(0), "file")?
    };
    unpacked(file, &names[at])
}

/// One entry of a zip archive.
pub fn unpacked(file: &Rc<dyn File>, name: &str) -> Result<Vec<u8>> {
    let mut archive = archive(file.clone())?;
    let entry = archive.by_name(name).map_err(|error| {
        Problem::new(format!(
            "“{name}” in the archive cannot be unpacked ({error}). Unpack it first."
        ))
    })?;
    if entry.size() > TEXT_BYTES {
        return Err(too_large(TEXT_BYTES));
    }
    let size = entry.size();
    let mut all = Vec::with_capacity(entry.size().min(file.size() * BEST_PACKING) as usize);
    entry
        .take(size + 1)
        .read_to_end(&mut all)
        .map_err(damaged)?;
    if all.len() as u64 != size {
        Err(damaged("an entry is not the size that the archive says"))
    } else {
        Ok(all)
    }
}
