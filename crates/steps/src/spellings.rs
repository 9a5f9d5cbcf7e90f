//! When two texts are spellings of one value.

use files::Formats;
use notebook::Result;
use notebook::sorting::arrange_by;
use std::collections::HashMap;
use table::Column;

/// Joins a plus or a minus to the word that it marks, as in "Rh (-)" or "AB -".
fn with_signs_attached(text: &str) -> String {
    let mut text = text
        .replace(['−', '–', '—'], "-")
        .trim_end_matches([' ', '.'])
        .to_owned();
    for (apart, attached) in [(" (-)", "-"), ("(-)", "-"), (" (+)", "+"), ("(+)", "+")] {
        text = text.replace(apart, attached);
    }
    match text.strip_suffix(['-', '+']) {
        Some(start) => format!("{}{}", start.trim_end(), &text[start.len()..]),
        None => text,
    }
}

/// A word's parts. A dash inside it parts them, and one at either end is a sign.
fn parts(word: &str) -> Vec<&str> {
    if word.contains(char::is_numeric) {
        return vec![word.trim_end_matches([',', '.'])];
    }
    let is_signed = |piece: &str| {
        piece.contains(char::is_alphabetic) && (piece.starts_with('-') || piece.ends_with('-'))
    };
    let pieces = word.split(|c| ".,;:!?_/()[]\"“”".contains(c));
    pieces
        .flat_map(|piece| {
            if is_signed(piece) {
                vec![piece]
            } else {
                piece.split('-').collect()
            }
        })
        .collect()
}

/// Makes the fingerprints of some columns' texts.
pub struct Fingerprints {
    /// Those that are not plain ASCII, in small letters and with their accents apart.
    decomposed: HashMap<String, String>,
}

impl Fingerprints {
    pub fn of(columns: &[&Column], formats: &dyn Formats) -> Result<Self> {
        let all = columns.iter().flat_map(|column| column.present_texts());
        let accented = Vec::from_iter(all.filter(|text| !text.is_ascii()));
        let mut small = Vec::from_iter(accented.iter().map(|text| text.to_lowercase()));
        if !small.is_empty() {
            small = formats.decompose(small)?;
        }
        Ok(Self {
            decomposed: accented.into_iter().map(String::from).zip(small).collect(),
        })
    }

    /// The words, without case, accents or punctuation, in order. Signs stay, and numbers keep
    /// their points and order.
    pub fn get(&self, text: &str) -> String {
        match self.decomposed.get(text) {
            Some(decomposed) => fingerprint(text, decomposed),
            None => fingerprint(text, &text.to_lowercase()),
        }
    }
}

fn fingerprint(text: &str, decomposed: &str) -> String {
    let plain: String = decomposed
        .chars()
        .filter(|c| !matches!(c, '\u{300}'..='\u{36f}' | '\'' | '’'))
        .collect();
    let plain = with_signs_attached(&plain);
    let mut words: Vec<&str> = plain.split_whitespace().flat_map(parts).collect();
    words.retain(|word| !word.is_empty());
    let has_a_direction = plain.contains(['<', '>', '≤', '≥', '→', '←'])
        || words
            .iter()
            .any(|word| ["to", "from", "than", "not"].contains(word));
    if !has_a_direction {
        arrange_by(&mut words, |word| {
            (!word.contains(char::is_numeric)).then_some(*word)
        });
    }
    if words.is_empty() {
        text.into()
    } else {
        words.join(" ")
    }
}

/// How many slips so many letters may have.
fn allowance(letters: usize) -> usize {
    usize::from(letters >= 5) + usize::from(letters >= 14)
}

/// Another first letter makes another word too often, as in Gambia and Zambia, or typical and
/// atypical.
fn may_be_one_word(a: &str, b: &str) -> bool {
    let letters = a.chars().count().max(b.chars().count());
    let are_swapped = a
        .chars()
        .take(2)
        .eq(b.chars().take(2).collect::<Vec<_>>().into_iter().rev());
    (a.chars().next() == b.chars().next() || are_swapped)
        && strsim::osa_distance(a, b) <= allowance(letters + 1)
}

/// Whether two fingerprints differ only by a slip of the keys.
pub fn is_slip(a: &str, b: &str) -> bool {
    let allowed = allowance(a.len().min(b.len()));
    // A slip brings in one letter at most, and that is far quicker to check than the distance.
    let letters = |text: &str| text.chars().fold(0u64, |set, c| set | 1 << (c as u32 % 64));
    if allowed == 0
        || a.len().abs_diff(b.len()) > allowed
        || (letters(a) & !letters(b)).count_ones() as usize > allowed
        || strsim::osa_distance(a, b) > allowed
    {
        return false;
    }
    let marks = |text: &str| text.replace(|c: char| c.is_alphabetic() || c == ' ', "");
    let are_alike = if a.split(' ').count() == b.split(' ').count() {
        a.split(' ')
            .zip(b.split(' '))
            .all(|(a, b)| may_be_one_word(a, b))
    } else {
        a.replace(' ', "") == b.replace(' ', "")
    };
    are_alike && marks(a) == marks(b)
}
