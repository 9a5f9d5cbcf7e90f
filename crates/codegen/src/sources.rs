//! How Quern read a file, as far as a script can follow it.

use notebook::result::{ColumnReading, Reading};
use notebook::steps::{ReadAs, Source};
use notebook::{ColumnInfo, Kind};
use std::collections::HashSet;

/// Whether a script can read the file itself, if it knows the format, and needs no copy.
pub fn is_readable(step: &Source, reading: &Reading) -> bool {
    let is_gzip =
        reading.packing == "gzip" && step.file.ends_with(".gz") && reading.format != "parquet";
    !reading.needs_copy && (reading.packing.is_empty() || is_gzip)
}

/// A step's files, each once.
pub fn files_of(step: &Source) -> Vec<&String> {
    let mut files = vec![&step.file];
    for file in &step.more_files {
        if !files.contains(&file) {
            files.push(file);
        }
    }
    files
}

/// Whether a column's type was chosen by hand, so that what does not fit it becomes missing.
pub fn is_forced(step: &Source, column: &ColumnInfo) -> bool {
    let mut overrides = step.columns.iter();
    overrides.any(|each| each.column == column.name && each.to != ReadAs::Auto)
}

/// The texts that stand for missing in a column.
pub fn missing_markers(reading: &Reading, kind: Kind, how: &ColumnReading) -> Vec<String> {
    let mut markers = how.missing.clone();
    if reading.quoted_is_text && kind != Kind::Text {
        markers.push("NA".into());
    }
    markers
}

/// The columns of JSON and Parquet are found by name, so each needs one of its own.
pub fn has_usable_keys(reading: &Reading) -> bool {
    reading
        .keys
        .iter()
        .filter(|key| !key.is_empty())
        .collect::<HashSet<_>>()
        .len()
        == reading.columns.len()
}

/// Python's name for a file's encoding, which is not always the web's.
pub fn python_encoding(reading: &Reading) -> &str {
    match reading.encoding.to_lowercase().as_str() {
        "" | "utf-8" => "UTF-8",
        "windows-874" => "cp874",
        "shift_jis" => "cp932",
        "euc-kr" => "cp949",
        "gbk" => "gb18030",
        "big5" => "big5hkscs",
        "x-mac-cyrillic" => "mac_cyrillic",
        _ => &reading.encoding,
    }
}

/// Whether a delimited file's first line is just these names, so that a script can go by them.
pub fn starts_with_its_names(reading: &Reading, names: &[String]) -> bool {
    let first = reading.first_lines.lines.first();
    let is_at_the_top = reading.header && reading.skipped_lines + reading.more_header_rows == 0;
    is_at_the_top && reading.separator != " " && first.is_some_and(|line| line.cells == names)
}
