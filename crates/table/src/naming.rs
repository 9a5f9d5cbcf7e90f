//! What a column's name says of its values.

use crate::column::Column;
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

/// Whether a column says how things stand at a time, and not how much happened in it. Adding up
/// such values means nothing.
pub fn is_a_level(column: &Column, are_events: bool) -> bool {
    const LEVELS: &str = "temp temperature rate ratio percent percentage pct share index mean \
        average avg median humidity pressure speed level balance score rating close latency \
        concentration";
    let is_total = has_word(&column.name, "total sum count");
    let is_percent = column
        .details
        .display
        .as_ref()
        .is_some_and(|display| display.percent);
    // In a list of orders, the price is what each brought in.
    let is_price =
        has_word(&column.name, "price") && (!are_events || has_word(&column.name, "unit each per"));
    is_percent || (!is_total && (is_price || has_word(&column.name, LEVELS)))
}
