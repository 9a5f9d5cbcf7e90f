//! Which entry of an archive, or sheet of a workbook, is likeliest to hold the data.

use table::naming::has_word;

const DATA_ENDINGS: &str = "csv tsv tab json jsonl ndjson parquet data dat xlsx xls xlsb ods sav \
    zsav dta sas7bdat arff feather arrow";
const ABOUT_WORDS: &str = "metadata meta readme license licence codebook dictionary datapackage \
    schema manifest documentation definition description glossary note footnote cover content toc \
    index about info information instruction introduction title legend disclaimer";

/// Whether a name says that its part is about the data.
pub fn is_about_the_data(name: &str) -> bool {
    has_word(name, ABOUT_WORDS)
}

/// Higher for a likelier entry.
pub fn rank(path: &str, size: u64) -> (u8, bool, u64) {
    let name = path.rsplit('/').next().unwrap_or(path);
    let (stem, ending) = name
        .trim_end_matches(".gz")
        .rsplit_once('.')
        .unwrap_or((name, ""));
    let is_data = DATA_ENDINGS
        .split(' ')
        .any(|known| known.eq_ignore_ascii_case(ending));
    let may_be_data = is_data || ending.eq_ignore_ascii_case("txt") || ending.is_empty();
    let is_plain = may_be_data && !is_about_the_data(stem);
    (
        u8::from(is_plain) + u8::from(is_data && is_plain),
        is_data,
        size,
    )
}
