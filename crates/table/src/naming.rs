//! What a column's name says of its values.

use notebook::clock::{DAY, HOUR, MINUTE, SECOND};

/// Whether a name has one of some words, given in small letters between spaces. A plural counts
/// too.
pub fn has_word(name: &str, words: &str) -> bool {
    let mut spaced = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    let spaced = spaced.to_lowercase();
    let mut own = spaced.split(|c: char| !c.is_alphabetic());
    own.any(|own| {
        words
            .split(' ')
            .any(|word| own == word || own.strip_suffix('s') == Some(word))
    })
}

/// The microseconds in the unit of time that a name speaks of, if it speaks of just one.
pub fn unit_of_time(name: &str) -> Option<i64> {
    let units = [
        ("ms millisecond", 1000),
        ("sec second", SECOND),
        ("min minute pace", MINUTE),
        ("hh hr hour", HOUR),
        ("day", DAY),
    ];
    let mut named = units.into_iter().filter(|(words, _)| has_word(name, words));
    let (_, unit) = named.next()?;
    named.next().is_none().then_some(unit)
}
