//! Amounts marked as debits and credits.

use super::rule::{Respelling, Subject, are_numbers, is_number};

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Debit,
    Credit,
    Unmarked,
}

fn parted(text: &str) -> Option<(Side, &str)> {
    let marks = [
        (Side::Debit, ["DR", "Dr", "dr"]),
        (Side::Credit, ["CR", "Cr", "cr"]),
    ];
    for (side, mark) in marks
        .iter()
        .flat_map(|(side, marks)| marks.map(|mark| (*side, mark)))
    {
        let before = text.trim_end_matches('.').strip_suffix(mark);
        let after = || text.strip_prefix(mark)?.strip_prefix(' ');
        if let Some(amount) = before.or_else(after).map(str::trim) {
            return (is_number(amount) && !amount.contains(['-', '('])).then_some((side, amount));
        }
    }
    is_number(text).then_some((Side::Unmarked, text))
}

pub fn respell(subject: &Subject) -> Option<Respelling> {
    let amounts: Vec<(Side, &str)> = subject.texts().map(parted).collect::<Option<_>>()?;
    let has = |wanted: Side| amounts.iter().any(|(side, _)| *side == wanted);
    // A card's statement leaves spending unmarked, and marks only what is paid back.
    let (negative, told) = match (has(Side::Debit), has(Side::Credit), has(Side::Unmarked)) {
        (false, false, _) => return None,
        (false, true, true) => (Side::Credit, "amounts marked CR were read as negative"),
        _ => (
            Side::Debit,
            "amounts marked DR were read as negative, and CR as positive",
        ),
    };
    let signed = |(side, amount): &(Side, &str)| {
        format!("{}{amount}", if *side == negative { "-" } else { "" })
    };
    let plain: Vec<String> = amounts.iter().map(signed).collect();
    are_numbers(&plain).then(|| Respelling {
        plain,
        kind: "amounts marked DR and CR as numbers",
        told: told.into(),
        warns: true,
        ..Respelling::default()
    })
}
