//! Columns that only name their rows.

use crate::column::Column;
use crate::naming::has_word;
use crate::ops::groups::distinct_count;
use notebook::Kind;
use notebook::result::Numbering;

/// Whether a name has a word such as id or key in it.
pub fn is_named_like_an_id(name: &str) -> bool {
    let is_id_word = |word: &str| ["id", "uid", "key", "no", "index"].contains(&word);
    // In capitals, a word such as PAID ends just as USERID does.
    let last_word = name
        .rsplit(|c: char| !c.is_alphabetic())
        .next()
        .unwrap_or(name);
    let ends_by_chance = last_word.ends_with("PAID")
        || [
            "AID", "BID", "VALID", "INVALID", "ACID", "LIPID", "FLUID", "LIQUID", "SOLID", "COVID",
        ]
        .contains(&last_word);
    name.to_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .any(is_id_word)
        || (name.ends_with("ID") && !ends_by_chance)
        || name.ends_with("Id")
}

/// Different in every row. Whole numbers must also be dense or be named like an id, since prices
/// can all differ too.
pub fn is_id_like(column: &Column) -> bool {
    let dense = || {
        let (low, high) = stats::extent(column.floats().iter().copied());
        high - low < 2.0 * column.len() as f64
    };
    column.len() > 2
        && (column.kind == Kind::Text
            || (column.kind == Kind::Integer && (is_named_like_an_id(&column.name) || dense())))
        && distinct_count(column) == column.len()
}

/// What whole numbers in this range stand for, under this name.
pub fn numbering(name: &str, (low, high): (f64, f64)) -> Numbering {
    const CODES: &str = "zip zipcode postcode phone telephone sku isbn ean upc fips";
    const NUMBERED: &str = "order invoice account customer ticket receipt employee patient";
    let words = name.trim_end_matches(|c: char| !c.is_alphanumeric());
    let last = words
        .rsplit([' ', '_', '-', '.'])
        .next()
        .unwrap_or_default();
    let is_of_one_length = low >= 1000.0 && low.log10().floor() == high.log10().floor();
    let is_id = (is_named_like_an_id(name) && !has_word(name, "of index"))
        || has_word(last, CODES)
        || (last != words && has_word(last, "number nr num code"))
        || name.ends_with('#')
        || (is_of_one_length
            && NUMBERED
                .split(' ')
                .any(|word| name.eq_ignore_ascii_case(word)));
    let is_year = if has_word(name, "year yr jahr année año") {
        low >= 1000.0 && high < 3000.0
    } else {
        low >= 1800.0 && high <= 2100.0 && !has_word(name, "count sum total mean price amount")
    };
    if is_id {
        Numbering::Ids
    } else if is_year {
        Numbering::Years
    } else {
        Numbering::Amounts
    }
}
