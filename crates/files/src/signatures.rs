//! Files that are no tables, known by their first bytes.

const OTHER_KINDS: &[(&[u8], &str)] = &[
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"GIF87a", "a GIF image"),
    (b"GIF89a", "a GIF image"),
    (b"II*\0", "a TIFF image"),
    (b"MM\0*", "a TIFF image"),
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "a rich-text document"),
    (b"SQLite format 3", "a SQLite database"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"Rar!\x1a", "a RAR archive"),
    (b"BZh91AY", "a bzip2 archive"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a zstd archive"),
    (b"ARROW1", "an Arrow file"),
    (b"$FL2", "an SPSS file"),
    (b"<stata_dta>", "a Stata file"),
    (b"\x89HDF", "an HDF5 file"),
    (b"\x7fELF", "a program"),
    (b"MZ\x90\0", "a program"),
];

pub fn other_kind(start: &[u8]) -> Option<&'static str> {
    let at = |offset: usize, mark: &[u8]| {
        start
            .get(offset..)
            .is_some_and(|rest| rest.starts_with(mark))
    };
    let markup = String::from_utf8_lossy(start)
        .trim_start_matches('\u{feff}')
        .trim_start()
        .to_lowercase();
    if at(0, b"RIFF") && at(8, b"WEBP") {
        Some("a WebP image")
    } else if at(0, b"\0\0\0") && at(4, b"ftyp") {
        Some("a video or a photo")
    } else if at(257, b"ustar") {
        Some("a tar archive")
    } else if markup.starts_with("<!doctype html") || markup.starts_with("<html") {
        Some("a web page")
    } else if markup.starts_with("<?xml") || markup.starts_with("<svg") {
        Some("an XML document")
    } else {
        OTHER_KINDS
            .iter()
            .find(|(mark, _)| at(0, mark))
            .map(|(_, kind)| *kind)
    }
}
