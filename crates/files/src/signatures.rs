//! Kinds of file, known by their first bytes.

use crate::binary::BinaryFormat;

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
    (b"\x09\x00\x04\x00", "a sheet of Excel 2"),
    (b"\x09\x02\x06\x00", "a sheet of Excel 3"),
    (b"\x09\x04\x06\x00", "a sheet of Excel 4"),
    (b"FEA1", "a Feather file of the first version"),
    (b"HEADER RECORD*******", "a SAS transport file"),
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
    } else if markup.starts_with("<svg") {
        Some("an SVG image")
    } else {
        OTHER_KINDS
            .iter()
            .find(|(mark, _)| at(0, mark))
            .map(|(_, kind)| *kind)
    }
}

/// Follows twelve zeros.
const SAS: &[u8] = b"\xc2\xea\x81\x60\xb3\x14\x11\xcf";

/// The format of a file that is not text.
pub fn binary_format(start: &[u8]) -> Option<BinaryFormat> {
    let is_binary = start.iter().any(|byte| *byte < 9 || *byte == 0x15);
    Some(match start {
        [b'P', b'A', b'R', b'1', ..] if is_binary => BinaryFormat::Parquet,
        [b'A', b'R', b'R', b'O', b'W', b'1', 0, ..] | [0xff, 0xff, 0xff, 0xff, ..] => {
            BinaryFormat::Parquet
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] | [b'P', b'K', 3, 4, ..] => BinaryFormat::Workbook,
        [b'$', b'F', b'L', b'2' | b'3', ..] if is_binary => BinaryFormat::Labelled,
        // Stata before 13: its release, its byte order, and that it is data.
        [102..=116, 0..=2, 1, 0, ..] => BinaryFormat::Labelled,
        _ if start.starts_with(b"<stata_dta>") => BinaryFormat::Labelled,
        _ if start.get(12..).is_some_and(|rest| rest.starts_with(SAS)) => BinaryFormat::Labelled,
        _ => return None,
    })
}

/// Whether text is a web page, a piece of one, or XML.
pub fn is_markup(head: &str) -> bool {
    let start: String = head
        .trim_start()
        .chars()
        .take(20)
        .collect::<String>()
        .to_lowercase();
    let tags = "!doctype ?xml !-- html head body meta table div style title link center h1 h2 h3 \
        h4 p> br font form span script";
    let opens = start
        .strip_prefix('<')
        .is_some_and(|rest| tags.split(' ').any(|tag| rest.starts_with(tag)));
    let is_document = ["<!doctype", "<html", "<?xml"]
        .iter()
        .any(|tag| start.starts_with(tag));
    is_document || (opens && head.to_ascii_lowercase().contains("<table"))
}
