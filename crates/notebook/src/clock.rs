//! Times of day and lengths of time, in microseconds, to and from text.

/// In microseconds, as the other units are.
pub const SECOND: i64 = 1_000_000;
/// Sixty seconds.
pub const MINUTE: i64 = 60 * SECOND;
/// Sixty minutes.
pub const HOUR: i64 = 60 * MINUTE;
/// Always 24 hours, since times have no zone.
pub const DAY: i64 = 24 * HOUR;
/// For times that are held as plain numbers, which count seconds.
pub const SECONDS_IN_A_DAY: f64 = 86_400.0;
/// The whole numbers that are taken for years, in a name or a text.
pub const YEARS: std::ops::Range<i64> = 1600..2300;
/// As axes and sentences name them.
pub const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];

const UNITS: [(&str, i64); 6] = [
    ("w wk wks week weeks", 7 * DAY),
    ("d day days", DAY),
    ("h hr hrs hour hours", HOUR),
    ("m min mins minute minutes", MINUTE),
    ("s sec secs second seconds", SECOND),
    ("ms", 1000),
];

/// The year that a column is named for, as in a table with a column for each.
pub fn year_named(name: &str) -> Option<i64> {
    name.parse().ok().filter(|year| YEARS.contains(year))
}

fn after_the_hours(micros: u64) -> String {
    let [minute, second] = [MINUTE, SECOND].map(|unit| micros / unit as u64 % 60);
    let fraction = format!(".{:06}", micros % SECOND as u64);
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!(":{minute:02}:{second:02}{fraction}")
}

/// "09:46:00".
pub fn time_text(micros: i64) -> String {
    let micros = micros.rem_euclid(DAY);
    format!("{:02}{}", micros / HOUR, after_the_hours(micros as u64))
}

/// "0:01:30", or "74:45:00".
pub fn duration_text(micros: i64) -> String {
    let (sign, size) = (if micros < 0 { "-" } else { "" }, micros.unsigned_abs());
    format!("{sign}{}{}", size / HOUR as u64, after_the_hours(size))
}

/// The nearest number of microseconds, if 64 bits hold it.
pub fn micros(count: f64, unit: i64) -> Option<i64> {
    let micros = (count * unit as f64).round();
    (micros.abs() < 9.2e18).then_some(micros as i64)
}

/// So many seconds as a duration, with the digits that a reader wants.
pub fn readable_seconds(seconds: f64) -> String {
    let grain = if seconds.abs() < 60.0 { 1000 } else { SECOND };
    let grains = seconds * (SECOND / grain) as f64;
    micros(grains.round(), grain).map_or("–".into(), duration_text)
}

/// The least length from so many seconds up that looks round on a clock. `None` for less than a
/// second.
pub fn round_seconds(least: f64) -> Option<f64> {
    let sixtieths = [1.0, 60.0]
        .into_iter()
        .flat_map(|unit| [1.0, 2.0, 5.0, 10.0, 15.0, 30.0].map(|count| count * unit));
    let many = (1..12).flat_map(|power| [2.0, 5.0, 10.0].map(|count| count * 10f64.powi(power)));
    let hours = [1.0, 2.0, 3.0, 6.0, 12.0]
        .into_iter()
        .chain(many)
        .map(|count| count * 3600.0);
    sixtieths
        .chain(hours)
        .find(|step| *step >= least && least > 0.5)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit())
}

/// Digits, perhaps with decimals.
fn amount(text: &str) -> Option<f64> {
    let (whole, decimals) = text.split_once(['.', ',']).unwrap_or((text, "0"));
    if !is_digits(whole) || !is_digits(decimals) {
        return None;
    }
    format!("{whole}.{decimals}").parse().ok()
}

/// Minutes or seconds.
fn sixtieths(text: &str) -> Option<f64> {
    let digits = text.find(['.', ',']).unwrap_or(text.len());
    amount(text).filter(|count| digits == 2 && *count < 60.0)
}

/// Two or three parts between colons. `first` is the unit of the first of two.
fn with_colons(text: &str, first: i64) -> Option<i64> {
    let (start, rest) = text.split_once(':').filter(|(start, _)| is_digits(start))?;
    let (unit, after) = match rest.split_once(':') {
        Some((minutes, seconds)) if is_digits(minutes) => (
            HOUR,
            micros(sixtieths(minutes)? * 60.0 + sixtieths(seconds)?, SECOND)?,
        ),
        None if is_digits(rest) => (first, micros(sixtieths(rest)?, first / 60)?),
        // Only seconds have decimals.
        _ => (MINUTE, micros(sixtieths(rest)?, SECOND)?),
    };
    start
        .parse::<i64>()
        .ok()?
        .checked_mul(unit)?
        .checked_add(after)
}

/// Whether it is two bare parts, as 3:45 is, which could be hours or minutes.
pub fn has_two_parts(text: &str) -> bool {
    let parts = text.trim_start_matches(['-', '−', '+']).split_once(':');
    parts.is_some_and(|(first, second)| is_digits(first) && is_digits(second))
}

/// Reads a time of day, such as 9:46, 21:05:30 or 9 pm.
pub fn time(text: &str) -> Option<i64> {
    if text.len() > 30 || !text.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let text = text.to_ascii_lowercase().replace(".m.", "m");
    let half = ["am", "pm"].iter().position(|half| text.ends_with(half));
    let digits = text[..text.len() - half.map_or(0, |_| 2)].trim_end();
    let micros = match digits.find(':') {
        None if half.is_some() => with_colons(&format!("{digits}:00"), HOUR)?,
        Some(1 | 2) if has_two_parts(digits) || digits.matches(':').count() == 2 => {
            with_colons(digits, HOUR)?
        }
        _ => return None,
    };
    match half {
        None => Some(micros).filter(|micros| *micros < DAY),
        Some(half) => (HOUR..13 * HOUR)
            .contains(&micros)
            .then(|| micros % (12 * HOUR) + half as i64 * 12 * HOUR),
    }
}

/// Amounts with their units, from the largest down, and then perhaps a part with colons.
fn with_units(mut text: &str) -> Option<i64> {
    let (mut total, mut last_unit) = (0i64, i64::MAX);
    while !text.is_empty() {
        let Some((count, rest)) = text.find(char::is_alphabetic).map(|at| text.split_at(at)) else {
            return total.checked_add(with_colons(text, HOUR).filter(|_| last_unit >= DAY)?);
        };
        let (word, rest) = rest.split_at(
            rest.find(|c: char| !c.is_alphabetic())
                .unwrap_or(rest.len()),
        );
        let (_, unit) = UNITS
            .into_iter()
            .find(|(words, unit)| *unit < last_unit && words.split(' ').any(|each| each == word))?;
        total = total.checked_add(micros(amount(count.trim())?, unit)?)?;
        (text, last_unit) = (
            rest.trim_start_matches([' ', ',', '.'])
                .trim_start_matches("and "),
            unit,
        );
    }
    Some(total).filter(|_| last_unit < i64::MAX)
}

/// Reads a length of time, such as 41:00:00, 1h 30m, 2 days 03:00:00 or PT90M. `first` is the unit
/// of the first part of 3:45.
pub fn duration(text: &str, first: i64) -> Option<i64> {
    if text.len() > 60 {
        return None;
    }
    let size = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
    let sign = if text.starts_with(['-', '−']) {
        -1
    } else {
        1
    };
    if let Some(iso) = size.strip_prefix('P') {
        // Before the T, an M is a month, which has no one length.
        let (days, rest) = iso.split_once('T').unwrap_or((iso, ""));
        let length = with_units(&format!("{days}{rest}").to_lowercase());
        return length
            .filter(|_| !days.contains('M'))
            .map(|length| sign * length);
    }
    if !size.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    if !size.contains(char::is_alphabetic) {
        return Some(sign * with_colons(size, first)?);
    }
    // Python and pandas count back whole days, and then forward.
    if let Some((days, forward)) = size.split_once(" +").or_else(|| size.split_once(", "))
        && sign < 0
        && let Some(forward) = with_colons(forward, HOUR)
    {
        return Some(forward - with_units(days)?);
    }
    Some(sign * with_units(&size.to_lowercase())?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_as_people_write_them() {
        for (text, expected) in [
            ("9:46", "09:46:00"),
            ("23:59:59.25", "23:59:59.25"),
            ("12:05 AM", "00:05:00"),
            ("12:05 p.m.", "12:05:00"),
            ("9pm", "21:00:00"),
        ] {
            assert_eq!(
                time(text).map(time_text).as_deref(),
                Some(expected),
                "{text}"
            );
        }
        for text in [
            "24:00", "9:60", "16:9", "13 pm", "9", "1:23.4", "1:2:3", "9:46 ok", "009:46",
        ] {
            assert_eq!(time(text), None, "{text}");
        }
    }

    #[test]
    fn durations_are_read_as_people_and_programs_write_them() {
        for (text, expected) in [
            ("41:00:00", "41:00:00"),
            ("37:30", "37:30:00"),
            ("1:23.45", "0:01:23.45"),
            ("-0:30:00", "-0:30:00"),
            ("1h 30m", "1:30:00"),
            ("1.5 hours", "1:30:00"),
            ("2 days 03:00:00", "51:00:00"),
            ("-1 days +23:00:00", "-1:00:00"),
            ("-1 day, 23:00:00", "-1:00:00"),
            ("P1DT2H", "26:00:00"),
            ("PT90M", "1:30:00"),
            ("1 hour and 5 minutes", "1:05:00"),
        ] {
            assert_eq!(
                duration(text, HOUR).map(duration_text).as_deref(),
                Some(expected),
                "{text}"
            );
        }
        assert_eq!(duration("3:45", MINUTE), Some(225 * SECOND));
        for text in [
            "",
            "P",
            "P1M",
            "5",
            "5 kg",
            "1m 1h",
            "1:99",
            "1h 30",
            "99999999999999999:00",
        ] {
            assert_eq!(duration(text, HOUR), None, "{text}");
        }
    }

    #[test]
    fn what_is_written_reads_back() {
        for at in -5000..5000i64 {
            let micros = at.pow(3) * 7919 + at;
            assert_eq!(duration(&duration_text(micros), HOUR), Some(micros));
            assert_eq!(time(&time_text(micros)), Some(micros.rem_euclid(DAY)));
        }
    }
}
