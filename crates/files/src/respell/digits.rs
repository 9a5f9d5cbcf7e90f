//! Digits of other widths and scripts.

use super::rule::{Respelling, Subject, is_number};
use crate::layout::is_date;

/// The zeros of the Arabic, Persian, Devanagari, Bengali and Thai digits.
const ZEROS: [u32; 5] = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];
/// From the full-width forms down to ASCII.
const WIDTH_OFFSET: u32 = 0xfee0;

fn narrow(letter: char) -> char {
    let code = u32::from(letter);
    let zero = ZEROS
        .into_iter()
        .find(|zero| (*zero..zero + 10).contains(&code));
    let plain = match (letter, zero) {
        (_, Some(zero)) => char::from_digit(code - zero, 10),
        ('！'..='～', _) => char::from_u32(code - WIDTH_OFFSET),
        ('\u{3000}', _) => Some(' '),
        ('\u{66b}', _) => Some('.'),
        ('\u{66c}', _) => Some(','),
        _ => None,
    };
    plain.unwrap_or(letter)
}

pub fn respell(subject: &Subject) -> Option<Respelling> {
    let rewritten = |reads: &dyn Fn(&str) -> bool| {
        let plain = subject
            .texts()
            .map(|text| text.chars().map(narrow).collect());
        plain
            .map(|text: String| reads(&text).then_some(text))
            .collect::<Option<Vec<_>>>()
    };
    let plain = rewritten(&is_number).or_else(|| rewritten(&is_date))?;
    subject.texts().ne(&plain).then(|| Respelling {
        plain,
        kind: "digits of other widths and scripts",
        told: "digits of another width or script were read as plain ones".into(),
        ..Respelling::default()
    })
}
