//! The code pages from before Unicode, and its decompositions. The tables of both are large.

use encoding_rs::Encoding;
use notebook::{Problem, Result};
use unicode_normalization::UnicodeNormalization;

fn find(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label(label.as_bytes())
        .ok_or_else(|| Problem::new(format!("There is no encoding “{label}”.")))
}

/// The standard name of the encoding with this label.
pub fn named(label: &str) -> Result<String> {
    find(label).map(|encoding| encoding.name().into())
}

/// The name of the likeliest encoding of bytes that are not UTF-8.
pub fn guess(sample: &[u8]) -> String {
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(sample, true);
    detector.guess(None, false).name().into()
}

/// Whole characters as text, and whether all were valid.
pub fn decode(name: &str, bytes: &[u8]) -> Result<(String, bool)> {
    let (text, had_errors) = find(name)?.decode_without_bom_handling(bytes);
    Ok((text.into_owned(), !had_errors))
}

/// Each text in Unicode's form KD.
pub fn decompose(texts: &[String]) -> Vec<String> {
    texts.iter().map(|text| text.nfkd().collect()).collect()
}
