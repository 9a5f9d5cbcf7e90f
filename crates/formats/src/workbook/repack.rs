//! Workbooks whose archive is sloppy in a way that spreadsheets forgive and calamine does not.

use notebook::Problem;
use std::io::Cursor;
use zip::{ZipArchive, ZipWriter};

/// Whether it is the archive that calamine found fault with, and not what is in it.
pub fn is_about_the_archive(problem: &Problem) -> bool {
    problem.message.contains("Zip error")
}

/// The same entries, under headers that agree with each other.
pub fn repacked(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut copy = ZipWriter::new(Cursor::new(vec![]));
    let mut size = 0u64;
    for at in 0..archive.len() {
        let entry = archive.by_index_raw(at).ok()?;
        // Entries that overlap would each be copied.
        size = size
            .checked_add(entry.compressed_size())
            .filter(|size| *size <= bytes.len() as u64)?;
        copy.raw_copy_file(entry).ok()?;
    }
    Some(copy.finish().ok()?.into_inner())
}
