//! A spreadsheet's day numbers, where its dates lost their format.

use super::rule::{Respelling, Subject};
use notebook::clock::SECONDS_IN_A_DAY;
use table::parse::date;
use table::{DAY, Value};

/// Days from a spreadsheet's day 0 to 1970.
const EPOCH: f64 = 25_569.0;
/// A number further than this from every date of its column is something else.
const NEAR_DAYS: i64 = 20 * 365;

/// Microseconds since 1970, to the second.
fn serial(text: &str) -> Option<i64> {
    let whole = text.split(['.', ',']).next()?;
    let days: f64 = text
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|_| whole.len() == 5)?;
    (days >= 10_000.0).then(|| ((days - EPOCH) * SECONDS_IN_A_DAY).round() as i64 * 1_000_000)
}

fn day(text: &str) -> Option<i64> {
    match date::parse(text, false)
        .or_else(|| date::parse(text, true))?
        .value
    {
        Value::Date(days) => Some(days),
        Value::Datetime(micros) => Some(micros / DAY),
        _ => None,
    }
}

pub fn respell(subject: &Subject) -> Option<Respelling> {
    let (mut plain, mut days, mut serials) = (vec![], vec![], vec![]);
    for text in subject.texts() {
        let Some(micros) = serial(text) else {
            days.push(day(text)?);
            plain.push(text.to_owned());
            continue;
        };
        let value = if micros % DAY == 0 {
            Value::Date(micros / DAY)
        } else {
            Value::Datetime(micros)
        };
        serials.push((micros / DAY, format!("{text} as {value}")));
        plain.push(value.to_string());
    }
    let near = days
        .iter()
        .min()
        .zip(days.iter().max())
        .map(|(first, last)| first - NEAR_DAYS..last + NEAR_DAYS);
    let are_near = near.is_some_and(|near| serials.iter().all(|(day, _)| near.contains(day)));
    let (_, example) = serials
        .first()
        .filter(|_| are_near || subject.wants_dates())?;
    Some(Respelling {
        plain,
        kind: "day numbers among dates",
        told: "numbers were read as a spreadsheet's dates".into(),
        examples: [format!("{example}, for one")].into(),
        warns: !days.is_empty(),
        ..Respelling::default()
    })
}
