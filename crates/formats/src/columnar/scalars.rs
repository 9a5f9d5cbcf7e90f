//! The values that Quern has no type for, as text or as the nearest that it has.

use table::parse::number;
use table::{DAY, Value};

/// As UTF-8 if it is that, and otherwise in hexadecimal.
pub fn bytes_text(bytes: &[u8]) -> String {
    std::str::from_utf8(bytes).map_or_else(|_| hexadecimal(bytes), String::from)
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn uuid_text(bytes: &[u8]) -> String {
    let digits = hexadecimal(bytes);
    let groups = [0..8, 8..12, 12..16, 16..20, 20..32].map(|group| digits.get(group).unwrap_or(""));
    groups.join("-")
}

/// A whole number in digits, with its point moved left by `scale`.
pub fn decimal_text(digits: &str, scale: i32) -> String {
    let (sign, digits) = digits
        .strip_prefix('-')
        .map_or(("", digits), |size| ("-", size));
    let places = scale.unsigned_abs().min(100) as usize;
    if scale <= 0 {
        return format!("{sign}{digits}{}", "0".repeat(places));
    }
    let padded = format!("{digits:0>width$}", width = places + 1);
    let (whole, fraction) = padded.split_at(padded.len() - places);
    format!("{sign}{whole}.{fraction}")
}

/// A number, unless that would lose digits. Then it is text, held by `spare`.
pub fn exact(text: String, spare: &mut String) -> Value<'_> {
    match number::parse(&text, false).filter(|number| !number.code_like && !number.rounded) {
        Some(number) => number.value,
        None => {
            *spare = text;
            Value::Text(spare)
        }
    }
}

/// Through its shortest text, so that 0.1 stays 0.1.
pub fn single(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(f64::NAN)
}

/// A duration, unless it has months, which have no one length. Then it is text in ISO form.
pub fn interval(months: i64, days: i64, micros: i64, spare: &mut String) -> Value<'_> {
    if months == 0 {
        return Value::Duration(days.saturating_mul(DAY).saturating_add(micros));
    }
    let days = if days == 0 {
        String::new()
    } else {
        format!("{days}D")
    };
    let seconds = if micros == 0 {
        String::new()
    } else {
        format!("T{}S", micros as f64 / 1e6)
    };
    *spare = format!("P{months}M{days}{seconds}");
    Value::Text(spare)
}
