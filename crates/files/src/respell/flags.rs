//! What statistical offices write in place of a number, or after one.

use super::rule::{Respelling, Subject, are_numbers, is_number};
use table::parse::period;

const SYMBOLS: &str = "*†‡§#¹²³⁴⁵⁶⁷⁸⁹⁰ᵃᵇᶜᵈᵉᵖʳ⁾⁽";
/// Eurostat's, such as p for provisional. None of its m, which would be metres or millions.
const SMALL_FLAGS: &str = "bcdefinprsuz";
const CAPITAL_FLAGS: [&str; 3] = ["E", "P", "R"];
const GAPS: [&str; 7] = [":", "…", "/", "n.p.", "np", "NP", "SUPP"];
/// These are values too, as in 1, X and 2, unless the numbers vary more.
const LETTER_GAPS: [&str; 4] = ["x", "X", "F", "c"];
const MOST_CODES: usize = 3;

fn is_bracketed(text: &str) -> bool {
    let inside = |open: char, close: char| text.strip_prefix(open)?.strip_suffix(close);
    let is_letters =
        |inner: &str| inner.len() <= 3 && inner.bytes().all(|c| c.is_ascii_alphabetic());
    let is_footnote = |inner: &str| {
        let mark = inner.trim_start_matches("note ");
        is_letters(mark) || (mark.len() <= 2 && mark.bytes().all(|c| c.is_ascii_digit()))
    };
    text.len() > 2
        && (inside('(', ')').is_some_and(is_letters) || inside('[', ']').is_some_and(is_footnote))
}

fn is_symbols(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| SYMBOLS.contains(c))
}

fn is_letter_flag(text: &str) -> bool {
    CAPITAL_FLAGS.contains(&text)
        || ((1..=3).contains(&text.len())
            && text != "in"
            && text.chars().all(|c| SMALL_FLAGS.contains(c)))
}

fn is_gap(text: &str) -> bool {
    let is_flagged = text
        .strip_prefix(':')
        .is_some_and(|flag| is_letter_flag(flag.trim()));
    // A footnote's number, or a unit.
    let is_other = text.contains(char::is_numeric)
        || (text.starts_with('(') && text.contains(char::is_lowercase));
    let is_error = text.starts_with('#') && (text.ends_with('!') || text == "#GETTING_DATA");
    GAPS.contains(&text)
        || is_error
        || LETTER_GAPS.contains(&text)
        || is_flagged
        || is_symbols(text)
        || is_bracketed(text) && !is_other
}

/// The number and its flag, either of which may be empty.
fn parted(text: &str) -> Option<(&str, &str)> {
    if is_number(text) {
        return Some((text, ""));
    }
    if is_gap(text) {
        return Some(("", text));
    }
    let tail = text.char_indices().rev().take(12);
    tail.map(|(at, _)| text.split_at(at))
        .find_map(|(number, flag)| {
            let is_apart = number.ends_with(' ') || ["p", "r"].contains(&flag);
            let is_flag =
                is_symbols(flag) || is_bracketed(flag) || (is_apart && is_letter_flag(flag));
            (is_flag && is_number(number)).then_some((number.trim_end(), flag))
        })
}

pub fn respell(subject: &Subject) -> Option<Respelling> {
    let cells: Vec<(&str, &str)> = subject.texts().map(parted).collect::<Option<_>>()?;
    let (gaps, numbers): (Vec<_>, Vec<_>) = cells
        .iter()
        .copied()
        .partition(|(number, _)| number.is_empty());
    let flags = || {
        numbers
            .iter()
            .map(|(_, flag)| *flag)
            .filter(|flag| !flag.is_empty())
    };
    let name = &subject.column.name;
    let is_official = gaps.iter().any(|(_, gap)| gap.starts_with(':'))
        || (name.len() == 4 && is_number(name))
        || period::parse(name).is_some();
    // Letters after most numbers are a unit.
    let are_units =
        flags().filter(|flag| is_letter_flag(flag)).count() * 2 > numbers.len() && !is_official;
    let are_codes =
        numbers.len() <= MOST_CODES && !numbers.iter().any(|(number, _)| number.len() > 2);
    let has_unclear_gaps = gaps.iter().any(|(_, gap)| {
        !subject.step.missing.is_empty()
            || (are_codes && LETTER_GAPS.contains(gap))
            || (numbers.is_empty() && !gap.starts_with(':'))
    });
    let plain: Vec<String> = cells.iter().map(|(number, _)| (*number).into()).collect();
    let is_flagged = flags().next().is_some();
    if are_units || has_unclear_gaps || (gaps.is_empty() && !is_flagged) || !are_numbers(&plain) {
        return None;
    }
    Some(Respelling {
        plain,
        kind: "numbers among flags and marks of missing values",
        told: if is_flagged {
            "flags after numbers were dropped"
        } else {
            ""
        }
        .into(),
        examples: flags().map(|flag| format!("“{flag}”")).collect(),
        warns: true,
        gaps: gaps.iter().map(|(_, gap)| (*gap).into()).collect(),
        is_widely_known: !is_flagged && !numbers.is_empty(),
        ..Respelling::default()
    })
}
