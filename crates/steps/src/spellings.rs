//! When two texts are spellings of one value.

use notebook::sorting::arrange_by;
use unicode_normalization::UnicodeNormalization;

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

/// The words, without case, accents or punctuation, in order. Signs stay, and numbers keep their
/// points and order.
pub fn fingerprint(text: &str) -> String {
    let plain: String = text
        .to_lowercase()
        .nfkd()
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
    if allowed == 0 || a.len().abs_diff(b.len()) > allowed || strsim::osa_distance(a, b) > allowed {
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
