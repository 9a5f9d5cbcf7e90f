//! Where a text stands in a sequence.

/// It sorts by where it starts, and then by where it ends.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// Only texts of one family can be set against each other, such as months, or sizes in one
    /// unit.
    pub family: String,
    pub start: f64,
    pub end: f64,
}

impl Place {
    /// One that starts and ends at a point.
    pub fn at(family: &str, point: f64) -> Self {
        Self {
            family: family.into(),
            start: point,
            end: point,
        }
    }

    /// How it stands to another of its family.
    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.start
            .total_cmp(&other.start)
            .then(self.end.total_cmp(&other.end))
    }
}

/// The runs of letters, and those of digits.
pub fn words(text: &str) -> Vec<&str> {
    let mut words = vec![];
    for mut rest in text.split(|c: char| !c.is_alphanumeric()) {
        while let Some(first) = rest.chars().next() {
            let end = rest.find(|c: char| c.is_ascii_digit() != first.is_ascii_digit());
            let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
            words.push(word);
            rest = after;
        }
    }
    words
}

/// Whether a word is one of those in a list with spaces between them.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|each| each == word)
}
