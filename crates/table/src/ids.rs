//! Columns that only name their rows.

use crate::column::Column;
use crate::ops::groups::distinct_count;
use notebook::Kind;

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
