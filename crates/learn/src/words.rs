//! The words and the pieces of words in a text.

/// Whether a character is of a script that puts no spaces between its words.
pub fn is_unspaced(c: char) -> bool {
    matches!(
        c,
        '\u{e00}'..='\u{eff}' // Thai and Lao
            | '\u{1000}'..='\u{109f}' // Burmese
            | '\u{1780}'..='\u{17ff}' // Khmer
            | '\u{3040}'..='\u{30ff}' // Kana
            | '\u{3400}'..='\u{9fff}' // Han
    )
}

fn is_of_a_word(c: char) -> bool {
    // Accents, and the signs that join Indian letters, are no letters themselves.
    let is_a_mark =
        matches!(c, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{963}' | '\u{970}'..='\u{dff}');
    c.is_alphanumeric() || is_a_mark || is_unspaced(c)
}

/// The runs of letters and digits. In a script without spaces, each pair of neighbours is a word.
pub fn words(text: &str) -> Vec<&str> {
    let letters = Vec::from_iter(text.char_indices());
    let sort = |c: char| (is_of_a_word(c), is_unspaced(c));
    let spanned = |run: &[(usize, char)]| {
        let ((start, _), (last, c)) = (run[0], run[run.len() - 1]);
        &text[start..last + c.len_utf8()]
    };
    let mut found = vec![];
    for run in letters.chunk_by(|(_, a), (_, b)| sort(*a) == sort(*b)) {
        match sort(run[0].1) {
            (false, _) => {}
            (_, true) if run.len() > 1 => found.extend(run.windows(2).map(spanned)),
            _ => found.push(spanned(run)),
        }
    }
    found
}

/// What a text is cut into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Pieces {
    /// Words, and pairs of them.
    Words,
    /// Runs of three or four characters, or of one to three where there are no spaces.
    Characters,
}

/// FNV-1a. Saved models hold these numbers, so it can never change.
fn hashed(start: u32, characters: impl IntoIterator<Item = char>) -> u32 {
    characters.into_iter().fold(start, |hash, c| {
        (hash ^ u32::from(c)).wrapping_mul(0x0100_0193)
    })
}

const UNHASHED: u32 = 0x811c_9dc5;

impl Pieces {
    /// Gives a hash of each piece, without regard to case.
    pub(crate) fn visit(self, text: &str, mut found: impl FnMut(u32)) {
        let text = text.to_lowercase();
        if self == Self::Words {
            let mut before = None;
            for word in words(&text) {
                if let Some(before) = before {
                    found(hashed(hashed(before, [' ']), word.chars()));
                }
                found(*before.insert(hashed(UNHASHED, word.chars())));
            }
            return;
        }
        let mut padded = vec![];
        for chunk in text.split_whitespace() {
            padded.clear();
            padded.extend([' '].into_iter().chain(chunk.chars()).chain([' ']));
            for start in 0..padded.len() {
                let (least, most) = if is_unspaced(padded[start]) {
                    (1, 3)
                } else {
                    (3, 4)
                };
                let mut hash = UNHASHED;
                for (c, length) in padded[start..].iter().zip(1..=most) {
                    hash = hashed(hash, [*c]);
                    if length >= least {
                        found(hash);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_are_found_with_spaces_and_without() {
        assert_eq!(super::words("été, 2 go!"), ["été", "2", "go"]);
        assert_eq!(super::words("很好吃ok。好"), ["很好", "好吃", "ok", "好"]);
        assert_eq!(super::words("अच्छा है।"), ["अच्छा", "है"]);
    }
}
