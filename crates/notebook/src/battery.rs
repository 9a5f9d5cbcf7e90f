//! Columns that hold the parts of one survey question, and so have names that start alike.

use std::ops::Range;

/// A question ends at one of these, and its item follows.
const AFTER_A_QUESTION: [&str; 6] = [". ", "? ", ": ", " - ", " [", " ("];
/// A shared start that is shorter than this is a code such as `Q5_`, and is worth keeping.
const SHORTEST_QUESTION: usize = 12;

/// The starts of a name that end between words, or where letters give way to digits.
fn stems(name: &str) -> impl Iterator<Item = &str> {
    let pairs = name.chars().zip(name.char_indices().skip(1));
    let ends = pairs.filter(|(before, (_, after))| {
        !before.is_alphanumeric() || (!before.is_ascii_digit() && after.is_ascii_digit())
    });
    ends.map(|(_, (end, _))| &name[..end])
}

/// The positions next to one, and itself, up to the first on each side that does not belong.
fn run(count: usize, at: usize, belongs: &dyn Fn(&usize) -> bool) -> Range<usize> {
    let before = (0..at).rev().take_while(belongs).count();
    at - before..at + 1 + (at + 1..count).take_while(belongs).count()
}

/// The neighbours whose names start as one does, if there are any.
fn named_alike(names: &[&str], at: usize, alike: &dyn Fn(usize) -> bool) -> Option<Range<usize>> {
    let sharing = |stem: &str| {
        let belongs = |other: &usize| alike(*other) && names[*other].starts_with(stem);
        (run(names.len(), at, &belongs), stem.len())
    };
    let (best, _) = stems(names[at])
        .map(sharing)
        .max_by_key(|(run, length)| (run.len() - 1) * length * length)?;
    (best.len() > 1).then_some(best)
}

/// The positions of the neighbours that one name most plainly belongs with, itself included. Only
/// those that are `alike` count.
pub fn around(names: &[&str], at: usize, alike: &dyn Fn(usize) -> bool) -> Range<usize> {
    let is_free = |other: &usize| alike(*other) && named_alike(names, *other, alike).is_none();
    named_alike(names, at, alike).unwrap_or_else(|| run(names.len(), at, &is_free))
}

/// What some names start with, if that is a question.
pub fn question<S: AsRef<str>>(names: &[S]) -> &str {
    let [first, _, ..] = names else { return "" };
    let is_shared = |stem: &&str| {
        names.iter().all(|name| {
            name.as_ref()
                .strip_prefix(stem)
                .is_some_and(|rest| !rest.is_empty())
        })
    };
    let shared = || {
        stems(first.as_ref())
            .filter(is_shared)
            .filter(|stem| stem.len() >= SHORTEST_QUESTION)
    };
    let whole = shared().filter(|stem| AFTER_A_QUESTION.iter().any(|end| stem.ends_with(end)));
    whole
        .last()
        .or(shared().filter(|stem| stem.ends_with('_')).last())
        .unwrap_or("")
}

/// Each name without the [`question`].
pub fn short_names<S: AsRef<str>>(names: &[S]) -> Vec<String> {
    let question = question(names);
    let closer = if question.ends_with('[') {
        "]"
    } else if question.ends_with('(') {
        ")"
    } else {
        ""
    };
    let short = |name: &S| {
        let rest = &name.as_ref()[question.len()..];
        rest.strip_suffix(closer).unwrap_or(rest).to_owned()
    };
    names.iter().map(short).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_battery_is_found_from_any_of_its_columns() {
        let names = [
            "id",
            "Q1_1",
            "Q1_2",
            "Q2_1",
            "Q2_2",
            "Q2_3",
            "How do you rate: tea",
            "How do you rate: cake",
        ];
        let found = [1, 2, 4, 7].map(|at| around(&names, at, &|other| other > 0));
        assert_eq!(found, [1..3, 1..3, 3..6, 6..8]);
        assert_eq!(
            around(&["age", "calm", "tense", "town"], 1, &|at| at == 1
                || at == 2),
            1..3
        );
    }

    #[test]
    fn questions_of_their_own_do_not_join_the_battery_beside_them() {
        let names = ["Seen any?", "A fan?", "Which? One", "Which? Two"];
        assert_eq!([0, 3].map(|at| around(&names, at, &|_| true)), [0..2, 2..4]);
    }

    #[test]
    fn items_lose_their_question_and_nothing_more() {
        assert_eq!(
            short_names(&["Which do you own? [A car]", "Which do you own? [A cat]"]),
            ["A car", "A cat"]
        );
        assert_eq!(short_names(&["Q5_1", "Q5_2"]), ["Q5_1", "Q5_2"]);
        assert_eq!(
            short_names(&["I feel that I am calm", "I feel that I am tense"])[0],
            "I feel that I am calm"
        );
    }
}
