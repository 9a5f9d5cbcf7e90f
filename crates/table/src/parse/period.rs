//! Months and quarters as people and statistical offices write them.

use super::date::month_named;
use crate::value::days_of;
use notebook::clock::YEARS;
use notebook::details::Period;

/// A month or a quarter, and how it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub period: Period,
    /// Only two digits, if `short_year`.
    pub year: i64,
    /// The number of its first month.
    pub month: i64,
    pub short_year: bool,
}

impl Span {
    /// Its first day, in the century that ends with `last_year` if it names none.
    pub fn first_day(self, last_year: i64) -> Option<i64> {
        let year = if self.short_year {
            last_year - (last_year - self.year).rem_euclid(100)
        } else {
            self.year
        };
        days_of(year, self.month, 1)
    }
}

/// Runs of digits and runs of letters. `None` if anything but a usual mark parts them.
fn words(text: &str) -> Option<Vec<&str>> {
    let mut words = vec![];
    for piece in text.split([' ', '-', '/', ',', '\'', '’', '_']) {
        let mut rest = piece.trim_end_matches('.');
        while let Some(first) = rest.chars().next() {
            let is_digits = first.is_ascii_digit();
            let is_same = |c: char| {
                if is_digits {
                    c.is_ascii_digit()
                } else {
                    c.is_alphabetic()
                }
            };
            let end = rest.find(|c| !is_same(c)).unwrap_or(rest.len());
            if end == 0 {
                return None;
            }
            words.push(&rest[..end]);
            rest = &rest[end..];
        }
    }
    Some(words)
}

/// Reads `1949-03`, `1949M03`, `03/1949`, `Mar 1949`, `Mar-49`, `1949 Q1`, `1Q49` and the like.
pub fn parse(text: &str) -> Option<Span> {
    if !(4..=24).contains(&text.len()) || !text.starts_with(char::is_alphanumeric) {
        return None;
    }
    let text = text.to_lowercase();
    let mut words = words(&text)?;
    words.retain(|word| !matches!(*word, "de" | "of" | "st" | "nd" | "rd" | "th"));
    let number = |word: &str, most: i64| {
        word.parse()
            .ok()
            .filter(|number| word.len() <= 2 && (1..=most).contains(number))
    };
    let is_quarter = |word: &str| {
        matches!(
            word,
            "q" | "qtr" | "quarter" | "quartal" | "t" | "trimestre" | "k"
        )
    };
    let is_full = |year: &str| year.len() == 4 && year.as_bytes()[0].is_ascii_digit();
    let month = |year, month: Option<i64>| Some((Period::Month, year, month?));
    let quarter = |year, word| Some((Period::Quarter, year, number(word, 4)? * 3 - 2));
    let (period, year, month) = match words[..] {
        [year, word] if is_full(year) => month(
            year,
            month_named(word)
                .or(number(word, 12).filter(|_| word.len() == 2 || !text.contains(' '))),
        ),
        [word, year] if is_full(year) => month(
            year,
            month_named(word).or(number(word, 12).filter(|_| text.contains(['/', '-']))),
        ),
        [word, year] => month(year, month_named(word)),
        [year, "m", word] | [year, "年" | "년", word, "月" | "월"] if is_full(year) => {
            month(year, number(word, 12))
        }
        [year, mark, word] if is_full(year) && is_quarter(mark) => quarter(year, word),
        [year, "年第", word, "季度" | "四半期"] if is_full(year) => quarter(year, word),
        [word, "q", year] | ["q", word, year] => quarter(year, word),
        [word, mark, year] | [mark, word, year] if is_full(year) && is_quarter(mark) => {
            quarter(year, word)
        }
        _ => None,
    }?;
    let short_year = year.len() == 2;
    let year: i64 = year.parse().ok()?;
    (short_year || YEARS.contains(&year)).then_some(Span {
        period,
        year,
        month,
        short_year,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_spellings_are_read_and_codes_are_not() {
        let named = |text: &str| {
            let span = parse(text)?;
            let day = crate::Value::Date(span.first_day(2048)?).to_string();
            Some(span.period.named(&day))
        };
        let months = "1949-03|1949-3|\
            1949/03|1949M03|1949-M3|03/1949|3-1949|Mar 1949|March, 1949|1949 MAR|\
            Mar-49|Mar. '49|März 1949|marzo de 1949|1949年3月";
        for text in months.split('|') {
            assert_eq!(named(text).as_deref(), Some("1949-03"), "{text}");
        }
        for text in
            "1949Q2|1949-Q2|1949 q2|Q2 1949|Q2-49|2Q49|2Q1949|1949-T2|2nd quarter 1949".split('|')
        {
            assert_eq!(named(text).as_deref(), Some("1949 Q2"), "{text}");
        }
        for text in
            "1949-13|1949 3|1949.03|0049-03|1949Q5|Q1_1|Q12|3 1949|Mar 5|-1949-03|1949-03-01"
                .split('|')
        {
            assert_eq!(named(text), None, "{text}");
        }
    }
}
