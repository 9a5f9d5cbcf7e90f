//! Numbers as people write them.

use crate::value::Value;

/// A number, and how it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number<'a> {
    pub value: Value<'static>,
    pub grouped: bool,
    pub bracketed: bool,
    /// A currency or a percent sign, or empty.
    pub unit: &'a str,
    /// Digits that a number would lose: a leading zero, the plus of a telephone number, or too many
    /// to hold.
    pub code_like: bool,
    /// More decimals than a number holds.
    pub rounded: bool,
}

const CURRENCIES: &[&str] = &[
    "US$", "R$", "A$", "C$", "HK$", "NZ$", "$", "€", "£", "¥", "￥", "₹", "₩", "₽", "₺", "₪", "₫",
    "฿", "₴", "₦", "₱", "USD", "EUR", "GBP", "JPY", "CHF", "INR", "CAD", "AUD", "CNY", "SEK",
    "NOK", "DKK", "PLN", "BRL", "Rs.", "Rs", "kr.", "kr", "zł", "Kč", "Ft", "円", "元", "%",
];

fn is_group_mark(c: char) -> bool {
    matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’')
}

/// Takes signs, brackets and one unit off both ends.
fn undressed(mut text: &str) -> Option<(&str, bool, bool, &str)> {
    let mut negative = false;
    let mut signed = false;
    let mut bracketed = false;
    let mut unit = "";
    loop {
        text = text.trim();
        let starts = text.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
        let ends = text.ends_with(|c: char| c.is_ascii_digit());
        if starts && ends {
            return Some((text, negative, bracketed, unit));
        }
        if let Some(inner) = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .filter(|_| !signed)
        {
            (text, negative, signed, bracketed) = (inner, true, true, true);
        } else if let Some(rest) = text.strip_prefix(['-', '−', '–']).filter(|_| !signed) {
            (text, negative, signed) = (rest, true, true);
        } else if let Some(rest) = text
            .strip_suffix('-')
            .filter(|rest| !signed && rest.contains(['.', ',']))
        {
            (text, negative, signed, bracketed) = (rest, true, true, true);
        } else if let Some(rest) = text.strip_prefix('+').filter(|_| !signed) {
            (text, signed) = (rest, true);
        } else if let Some((rest, sign)) =
            CURRENCIES
                .iter()
                .filter(|_| unit.is_empty())
                .find_map(|sign| {
                    // Letters that touch the digits, as in USD100, are more often a code.
                    let apart = |rest: &&str| {
                        !sign.ends_with(|c: char| c.is_ascii_alphabetic())
                            || !rest.starts_with(|c: char| c.is_ascii_digit())
                    };
                    Some((
                        text.strip_prefix(sign)
                            .filter(apart)
                            .or(text.strip_suffix(sign))?,
                        *sign,
                    ))
                })
        {
            (text, unit) = (rest, sign);
        } else {
            return (starts && text.ends_with('.')).then_some((text, negative, bracketed, unit));
        }
    }
}

/// Groups of three, the Indian groups of two before the last three, or none.
fn ungrouped(whole: &str, other_mark: char) -> Option<String> {
    let Some(mark) = whole.chars().find(|c| !c.is_ascii_digit()) else {
        return Some(whole.into());
    };
    let groups: Vec<&str> = whole.split(mark).collect();
    let middle = &groups[1..groups.len() - 1];
    let sound = (mark == other_mark || is_group_mark(mark))
        && groups
            .iter()
            .all(|group| group.bytes().all(|c| c.is_ascii_digit()))
        && (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[groups.len() - 1].len() == 3
        && (middle.iter().all(|group| group.len() == 3)
            || (mark == ',' && groups[0].len() < 3 && middle.iter().all(|group| group.len() == 2)));
    if sound { Some(groups.concat()) } else { None }
}

/// A short cut through [`parse`], for bare digits with a decimal point.
pub fn plain(text: &str) -> Option<f64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    if !digits.bytes().all(|c| c.is_ascii_digit() || c == b'.') {
        return None;
    }
    fast_float2::parse(text)
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// Reads a number as people write it.
pub fn parse(text: &str, decimal_comma: bool) -> Option<Number<'_>> {
    let (body, negative, bracketed, unit) = undressed(text)?;
    let (mark, other_mark) = if decimal_comma {
        (',', '.')
    } else {
        ('.', ',')
    };
    let (mantissa, exponent) = match body.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent.parse::<i16>().ok()?)),
        None => (body, None),
    };
    let (written, fraction) = mantissa
        .split_once(mark)
        .map_or((mantissa, None), |(whole, fraction)| {
            (whole, Some(fraction))
        });
    let whole = ungrouped(written, other_mark)?;
    let decimals = fraction.unwrap_or("");
    if !decimals.bytes().all(|c| c.is_ascii_digit()) || whole.len() + decimals.len() == 0 {
        return None;
    }
    let sign = if negative { "-" } else { "" };
    let is_whole = fraction.is_none() && exponent.is_none() && unit != "%";
    let exact = format!("{sign}{whole}")
        .parse::<i64>()
        .ok()
        .filter(|_| is_whole);
    let value = match exact {
        Some(value) => Value::Integer(value),
        None => {
            let power = i32::from(exponent.unwrap_or(0)) - if unit == "%" { 2 } else { 0 };
            Value::Number(
                fast_float2::parse(format!("{sign}0{whole}.{decimals}0e{power}"))
                    .ok()
                    .filter(|value: &f64| value.is_finite())?,
            )
        }
    };
    let telephone = is_whole && text.starts_with('+') && whole.len() >= 8;
    let code_like = (whole.len() > 1 && whole.starts_with('0'))
        || telephone
        || (exact.is_none() && exponent.is_none() && whole.len() > 16);
    let rounded = exact.is_none() && format!("{whole}{decimals}").trim_matches('0').len() > 17;
    Some(Number {
        value,
        grouped: whole.len() != written.len(),
        bracketed,
        unit,
        code_like,
        rounded,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cut_reads_what_the_long_way_does() {
        let mut random = stats::seeded(1, 0);
        let mut read = 0;
        for _ in 0..20_000 {
            let text: String = (0..random.u32(..22))
                .map(|_| char::from(b"00123456789.-"[random.u32(..13) as usize]))
                .collect();
            let Some(quick) = plain(&text) else { continue };
            read += 1;
            match parse(&text, false).map(|number| number.value) {
                Some(Value::Integer(value)) => assert_eq!(quick, value as f64, "{text}"),
                other => assert_eq!(other, Some(Value::Number(quick)), "{text}"),
            }
        }
        assert!(read > 2000);
    }
}
