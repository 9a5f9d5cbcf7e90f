//! Which text is written freely, and which names categories or rows.

use learn::words::{is_unspaced, words};
use notebook::Kind;
use table::Column;
use table::ids::is_named_like_an_id;
use table::ops::groups::distinct_count;

const SAMPLED: usize = 500;
/// Free text has more values than this, with fewer than so many rows each.
const FEW_VALUES: usize = 12;
const ROWS_FOR_A_VALUE: usize = 8;
const LEAST_WORDS: f64 = 2.5;
/// Of the characters in a code, more than this share are digits.
const DIGITS: f64 = 0.4;

/// Whether its values are many, and made of several words.
pub fn is_free_text(column: &Column) -> bool {
    if column.kind != Kind::Text || is_named_like_an_id(&column.name) {
        return false;
    }
    let present = column.len() - column.missing_count();
    if distinct_count(column) <= FEW_VALUES.max(present / ROWS_FOR_A_VALUE) {
        return false;
    }
    let texts = column.values().filter_map(|value| value.text());
    let sample = Vec::from_iter(texts.step_by(present.div_ceil(SAMPLED)));
    let total =
        |count: fn(&str) -> usize| sample.iter().map(|text| count(text)).sum::<usize>() as f64;
    let digits = total(|text| text.chars().filter(char::is_ascii_digit).count());
    let is_spaced =
        total(|text| usize::from(text.contains(|c| is_unspaced(c) || " /@".contains(c)))) > 0.0;
    total(|text| words(text).len()) >= LEAST_WORDS * sample.len() as f64
        && is_spaced
        && digits < DIGITS * total(|text| text.chars().count())
}
