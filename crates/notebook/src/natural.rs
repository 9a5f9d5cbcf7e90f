//! The order in which a person looks text up: by letter whatever its case or accent, and by number
//! where it has digits.

use serde::{Deserialize, Serialize};

/// Small letters with accents. Exporters need a list, and not Unicode's tables.
pub const ACCENTED: &str =
    "àáâãäåāăąçćčďđèéêëēėęěğģìíîïīįıķĺļľłñńņňòóôõöøōőŕřśşšșţťțùúûüūůűųýÿźżžάέήίόύώё";
/// The letters of [`ACCENTED`], without their accents.
pub const UNACCENTED: &str =
    "aaaaaaaaacccddeeeeeeeeggiiiiiiikllllnnnnoooooooorrsssstttuuuuuuuuyyzzzαεηιουωе";
/// Runs of digits are padded to this length.
pub const DIGITS: usize = 20;

/// How a step sorted a column of plain text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Collation {
    /// By [`key`].
    Natural,
    /// These values in this order, and any others last.
    Listed(Vec<String>),
    /// In an order whose list would be too long to keep.
    Unlisted,
}

fn unaccented(letter: char) -> char {
    if letter.is_ascii() {
        return letter;
    }
    let pair = ACCENTED
        .chars()
        .zip(UNACCENTED.chars())
        .find(|(own, _)| *own == letter);
    pair.map_or(letter, |(_, plain)| plain)
}

/// In small letters, without accents.
pub fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.to_lowercase().chars().map(unaccented).collect()
}

/// A text whose code points sort as a person sorts the given one.
pub fn key(text: &str) -> String {
    let folded = folded(text);
    let mut key = String::with_capacity(folded.len() + DIGITS);
    let mut rest = folded.as_str();
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let (before, from) = rest.split_at(start);
        let (digits, after) = from.split_at(from.bytes().take_while(u8::is_ascii_digit).count());
        let digits = digits.trim_start_matches('0');
        key += before;
        key.extend(std::iter::repeat_n(
            '0',
            DIGITS.saturating_sub(digits.len()),
        ));
        key += digits;
        rest = after;
    }
    key + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_sort_as_a_person_does() {
        assert_eq!(ACCENTED.chars().count(), UNACCENTED.chars().count());
        let sorted = [
            "2 a", "10 a", "apple", "Élan", "ezra", "item 9", "Item 010", "v1.9", "v1.10", "Žofia",
        ];
        assert!(sorted.is_sorted_by_key(|text| key(text)));
    }
}
