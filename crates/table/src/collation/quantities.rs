//! Numbers and ranges, perhaps with words around them: "< 5", "1-50", "$10k to $20k", "Age 65+".

use super::place::{Place, is_among};

/// Units that can be set against each other, each with its size.
const UNITS: [(&str, &[(&str, f64)]); 5] = [
    (
        "time",
        &[
            ("s sec second", 1.0),
            ("min minute", 60.0),
            ("h hr hour", 3600.0),
            ("d day", 86_400.0),
            ("wk week", 604_800.0),
            ("mo month", 2_629_800.0),
            ("y yr year", 31_557_600.0),
        ],
    ),
    (
        "length",
        &[
            ("mm", 0.001),
            ("cm", 0.01),
            ("m metre meter", 1.0),
            ("km", 1000.0),
        ],
    ),
    (
        "mass",
        &[("mcg µg", 1e-6), ("mg", 0.001), ("g", 1.0), ("kg", 1000.0)],
    ),
    (
        "volume",
        &[("ml", 0.001), ("cl", 0.01), ("l litre liter", 1.0)],
    ),
    (
        "bytes",
        &[("kb", 1e3), ("mb", 1e6), ("gb", 1e9), ("tb", 1e12)],
    ),
];
const MULTIPLES: [(&str, f64); 3] = [
    ("k thousand", 1e3),
    ("m mn million", 1e6),
    ("b bn billion", 1e9),
];
const BELOW: &str = "< ≤ under below less fewer younger lower up unter bis moins menos";
const ABOVE: &str = "> ≥ + over above more older greater higher plus least uber ab mas";
const FILLERS: &str = "to than or and at from between of old de a - = $ € £ ¥ ₹ ( ) [ ] , ~";
/// After these, 1.10 follows 1.9.
const NUMBERED: &str = "v ver version section chapter item q question §";

enum Piece<'a> {
    Number(f64),
    Word(&'a str),
}

/// The number that starts a text, and its length. A comma before three digits parts thousands.
fn number(text: &str) -> Option<(f64, usize)> {
    let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    let mut plain = text[..end].to_owned();
    while text[end..].starts_with(',') && digits(end + 1) == 3 && plain != "0" {
        plain += &text[end + 1..end + 4];
        end += 4;
    }
    if text[end..].starts_with(['.', ',']) && digits(end + 1) > 0 {
        let decimals = digits(end + 1);
        plain = format!("{plain}.{}", &text[end + 1..][..decimals]);
        end += 1 + decimals;
    }
    let is_a_version = text[end..].starts_with('.') && digits(end + 1) > 0;
    plain
        .parse()
        .ok()
        .filter(|_| !is_a_version)
        .map(|number| (number, end))
}

fn pieces(text: &str) -> Option<Vec<Piece<'_>>> {
    let (mut pieces, mut at) = (vec![], 0);
    while let Some(first) = text[at..].chars().next() {
        let (before, rest) = text.split_at(at);
        // A dash after a number or a word joins. Any other is a minus.
        let is_minus = matches!(first, '-' | '−' | '–')
            && !before.ends_with(char::is_alphanumeric)
            && !before
                .trim_end()
                .ends_with(|c: char| c.is_ascii_digit() || c == '%');
        let size = if is_minus {
            rest[first.len_utf8()..].trim_start_matches(['$', '€', '£'])
        } else {
            rest
        };
        let starts_bare = size.starts_with('.') && !before.ends_with(char::is_alphabetic);
        let digits = if starts_bare { &size[1..] } else { size };
        if digits.starts_with(|c: char| c.is_ascii_digit()) {
            let (value, length) = number(size)?;
            pieces.push(Piece::Number(if is_minus { -value + 0.0 } else { value }));
            at += rest.len() - size.len() + length;
            continue;
        }
        let letters = rest
            .find(|c: char| !c.is_alphabetic())
            .unwrap_or(rest.len());
        let word = &rest[..letters.max(first.len_utf8())];
        if !first.is_whitespace() {
            pieces.push(Piece::Word(if matches!(first, '–' | '—') {
                "-"
            } else {
                word
            }));
        }
        at += word.len();
    }
    Some(pieces)
}

/// The family and size of a unit. With `multiples`, an m is a million and not a metre.
fn unit(word: &str, multiples: bool) -> Option<(&'static str, f64)> {
    let is_it = |names: &str| {
        is_among(word, names)
            || (word.len() > 2
                && word
                    .strip_suffix('s')
                    .is_some_and(|one| is_among(one, names)))
    };
    if let Some((_, size)) = MULTIPLES
        .iter()
        .find(|(names, _)| is_it(names) && (multiples || word != "m"))
    {
        return Some(("", *size));
    }
    UNITS.iter().find_map(|(family, units)| {
        units
            .iter()
            .find(|(names, _)| is_it(names))
            .map(|(_, size)| (*family, *size))
    })
}

fn place(text: &str, multiples: bool) -> Option<Place> {
    let (mut ends, mut family) = (Vec::<(f64, Option<f64>)>::new(), Vec::<&str>::new());
    let (mut is_below, mut is_above) = (false, false);
    for piece in pieces(text)? {
        match piece {
            Piece::Number(value) => ends.push((value, None)),
            Piece::Word(word) if is_among(word, NUMBERED) => return None,
            // In "65 and up" it means above.
            Piece::Word("up") if !ends.is_empty() => is_above = true,
            Piece::Word(word) if is_among(word, BELOW) => is_below = true,
            Piece::Word(word) if is_among(word, ABOVE) => is_above = true,
            Piece::Word(word) if is_among(word, FILLERS) => {}
            Piece::Word(word) => match (ends.last_mut(), unit(word, multiples)) {
                (Some((_, size @ None)), Some((name, own))) => {
                    *size = Some(own);
                    family.push(name);
                }
                _ => family.push(if word.len() > 3 {
                    word.trim_end_matches('s')
                } else {
                    word
                }),
            },
        }
    }
    family.retain(|word| !word.is_empty());
    family.dedup();
    let sized = |value: f64, size: Option<f64>| value * size.unwrap_or(1.0);
    let (start, end) = match ends[..] {
        [(only, size)] if is_below => (f64::NEG_INFINITY, sized(only, size)),
        [(only, size)] if is_above => (sized(only, size), f64::INFINITY),
        [(only, size)] => (sized(only, size), sized(only, size)),
        // In 10-20k the unit is for both, and in 500-1k it is not.
        [(low, own), (high, size)] => (
            sized(low, own.or(size.filter(|_| low <= high))),
            sized(high, size),
        ),
        _ => return None,
    };
    Some(Place {
        family: family.join(" "),
        start,
        end,
    })
}

pub fn with_multiples(text: &str) -> Option<Place> {
    if let Ok(value) = text.parse::<f64>()
        && value.is_finite()
    {
        return Some(Place::at("", value + 0.0));
    }
    place(text, true)
}

pub fn with_metres(text: &str) -> Option<Place> {
    place(text, false)
}

/// Whether decimals are counts, as they are where 1.10 stands beside 1.9.
pub fn are_dotted_codes(texts: &[&str]) -> bool {
    let second_part = |text: &&str| {
        let (first, second) = text.split_once('.')?;
        let is_whole = |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
        (is_whole(first) && is_whole(second)).then_some((
            second.len(),
            second.ends_with('0'),
            second.starts_with('0'),
        ))
    };
    let parts = || texts.iter().filter_map(second_part);
    parts().any(|(digits, ..)| digits == 1)
        && parts().any(|(digits, ends_in_zero, _)| digits > 1 && ends_in_zero)
        && !parts().any(|(digits, _, starts_with_zero)| digits > 1 && starts_with_zero)
}
