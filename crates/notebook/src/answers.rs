//! The words for yes and no in forms and records.

/// In small letters. They also say that an event happened.
pub const YES: [&str; 19] = [
    "yes", "y", "true", "1", "x", "checked", "selected", "ticked", "on", "ja", "oui", "si", "sí",
    "dead", "died", "death", "deceased", "event", "churned",
];

/// In small letters. A box with one of these was not ticked.
pub const NO: [&str; 16] = [
    "no",
    "n",
    "false",
    "0",
    "",
    "unchecked",
    "not checked",
    "unselected",
    "not selected",
    "not ticked",
    "not mentioned",
    "off",
    "nein",
    "non",
    "alive",
    "censored",
];

fn is_among(text: &str, words: &[&str]) -> bool {
    words.contains(&text.trim().to_lowercase().as_str())
}

/// Whether an answer is one of [`YES`].
pub fn is_yes(text: &str) -> bool {
    is_among(text, &YES)
}

/// Whether an answer is one of [`NO`].
pub fn is_no(text: &str) -> bool {
    is_among(text, &NO)
}
