//! Numbers and lists as people read them.

/// Adds thousands separators to the whole part of a plain decimal.
pub fn grouped(plain: &str) -> String {
    let start = usize::from(plain.starts_with('-'));
    let end = plain[start..]
        .find(|c: char| !c.is_ascii_digit())
        .map_or(plain.len(), |at| at + start);
    let mut text = String::with_capacity(plain.len() + 6);
    for (at, c) in plain.char_indices() {
        if at > start && at < end && (end - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(c);
    }
    text
}

/// A whole number, with its thousands parted.
pub fn count(n: usize) -> String {
    grouped(&n.to_string())
}

/// "1 row", "1,259 rows".
pub fn counted(n: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(n), if n == 1 { "" } else { "s" })
}

/// With its first letter as a capital.
pub fn capitalised(text: &str) -> String {
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    first.to_uppercase() + rest
}

fn trimmed(value: f64, places: usize) -> String {
    let text = format!("{value:.places$}");
    let text = if places > 0 {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        &text
    };
    if text == "-0" {
        "0".into()
    } else {
        text.into()
    }
}

/// About `digits` significant digits, never cutting the whole part.
pub fn significant(value: f64, digits: i32) -> String {
    let size = value.abs();
    if value.is_nan() {
        "–".into()
    } else if size != 0.0 && !(1e-5..1e15).contains(&size) {
        format!("{value:.2e}").replace(".00e", "e")
    } else {
        let whole_digits = if size == 0.0 {
            1
        } else {
            size.log10().floor() as i32 + 1
        };
        grouped(&trimmed(value, (digits - whole_digits).max(0) as usize))
    }
}

/// A number rounded for reading.
pub fn number(value: f64) -> String {
    significant(value, 4)
}

/// A share from 0 to 1, as a percentage.
pub fn percent(share: f64) -> String {
    match share {
        _ if share.is_nan() => "–".into(),
        _ if share > 0.0 && share < 0.0005 => "<0.1%".into(),
        _ => format!("{}%", trimmed(share * 100.0, 1)),
    }
}

/// An axis label such as 1.2M, with just the digits that tell ticks `step` apart.
pub fn compact(value: f64, step: f64) -> String {
    let size = value.abs();
    if size < step * 1e-6 || size == 0.0 {
        return "0".into();
    }
    if !(1e-5..1e15).contains(&size) {
        let places = (size / step).log10().ceil().clamp(0.0, 12.0) as usize;
        let text = format!("{value:.places$e}");
        let (digits, power) = text.split_once('e').unwrap_or((&text, ""));
        return format!("{}e{power}", trimmed(digits.parse().unwrap_or(0.0), places));
    }
    let fits = |unit: f64| {
        size >= unit && step >= unit / 100.0 && (unit > 1e3 || step >= 1e3 || size >= 1e4)
    };
    let units = [(1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k")];
    let (unit, suffix) = units
        .into_iter()
        .find(|(unit, _)| fits(*unit))
        .unwrap_or((1.0, ""));
    let places = (1.0 - (step / unit).log10().floor()).clamp(0.0, 12.0) as usize;
    let digits = trimmed(value / unit, places);
    // Four digits stay ungrouped, since they are often years.
    format!(
        "{}{suffix}",
        if size / unit < 1e4 {
            digits
        } else {
            grouped(&digits)
        }
    )
}

/// A size, in the unit that suits it.
pub fn bytes(size: f64) -> String {
    let units = [(1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
    let (unit, name) = units
        .into_iter()
        .find(|(unit, _)| size >= *unit)
        .unwrap_or((1.0, "bytes"));
    format!("{} {name}", significant(size / unit, 2))
}

/// "a, b and c", or "a, b and 7 more" past `most`.
pub fn listed<S: AsRef<str>>(items: &[S], most: usize) -> String {
    let mut shown: Vec<String> = items
        .iter()
        .map(|item| shortened(item.as_ref(), 60))
        .take(most + 1)
        .collect();
    if items.len() > most + 1 {
        shown[most] = format!("{} more", count(items.len() - most));
    }
    match shown.split_last() {
        None => "none".into(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
    }
}

/// Text cut to so many characters, with an ellipsis if it was longer.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// A column's name for a sentence. A long one loses its middle, since the names of a survey's
/// columns differ at their ends.
pub fn abridged(name: &str) -> String {
    const KEPT: usize = 36;
    let length = name.chars().count();
    if length <= 2 * KEPT {
        return name.into();
    }
    let end: String = name.chars().skip(length - KEPT).collect();
    let end = end.split_once(' ').map_or(&*end, |(_, words)| words);
    let start: String = name.chars().take(KEPT).collect();
    let start = start.rsplit_once(' ').map_or(&*start, |(words, _)| words);
    format!("{start} … {end}")
}

/// The exact text of a number, made readable: grouped, and rounded only if it is longer than a
/// cell.
pub fn readable(exact: &str) -> String {
    match exact.parse::<f64>() {
        Ok(value) if exact.contains('.') && exact.len() > 13 => significant(value, 7),
        _ if exact
            .trim_start_matches('-')
            .split('.')
            .next()
            .is_some_and(|whole| whole.len() > 4) =>
        {
            grouped(exact)
        }
        _ => exact.into(),
    }
}

/// The shortest text that reads back as the same number.
pub fn exact(value: f64) -> String {
    if value != 0.0 && !(1e-7..1e16).contains(&value.abs()) {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_readable_and_keep_their_whole_part() {
        assert_eq!(readable("-9007199254740993"), "-9,007,199,254,740,993");
        assert_eq!(readable("2024"), "2024");
        assert_eq!(readable("6.285217391304348"), "6.285217");
        assert_eq!(number(24778.894), "24,779");
        assert_eq!(number(-0.00001234), "-0.00001234");
    }

    #[test]
    fn ticks_are_compact_yet_distinct() {
        assert_eq!(compact(1_200_000.0, 200_000.0), "1.2M");
        assert_eq!(compact(1_000_002.0, 1.0), "1,000,002");
        assert_eq!(compact(2010.0, 10.0), "2010");
        assert_eq!(compact(0.30000000000000004, 0.1), "0.3");
        assert_eq!(compact(2e300, 1e300), "2e300");
    }
}
