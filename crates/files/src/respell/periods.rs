//! Months and quarters, as dates with a period.

use super::rule::{Respelling, Subject, names_a_code};
use crate::centuries::Century;
use notebook::details::Period;
use notebook::sorting;
use table::Value;
use table::naming::has_word;
use table::parse::period::{Span, parse};

/// Whether each could be a season or a financial year, as 2010-11 is.
fn are_pairs_of_years(subject: &Subject, spans: &[Span]) -> bool {
    subject
        .texts()
        .all(|text| !text.contains(char::is_alphabetic))
        && spans.iter().all(|span| (span.year + 1) % 100 == span.month)
}

/// Mar-24 may be a day of March, unless a number is too high for that or the months run on.
fn are_short_years(subject: &Subject, spans: &[Span]) -> bool {
    let distinct = |part: fn(&Span) -> i64| sorting::distinct(spans.iter().map(part)).len();
    let follows = |pair: &[Span]| {
        ((pair[1].year - pair[0].year) * 12 + pair[1].month - pair[0].month).abs() == 1
    };
    spans[0].period == Period::Quarter
        || has_word(&subject.column.name, "month monat mois mes period")
        || spans.iter().any(|span| !(1..=31).contains(&span.year))
        || (distinct(|span| span.month) > 2 && spans.windows(2).all(follows))
}

/// 2024-1 and 2024-2 may be terms or halves, unless later months follow.
fn may_be_terms(subject: &Subject, spans: &[Span]) -> bool {
    subject
        .texts()
        .all(|text| text.len() == 6 && !text.contains(char::is_alphabetic))
        && spans.iter().all(|span| span.month <= 4)
        && !has_word(&subject.column.name, "month")
}

pub fn respell(subject: &Subject) -> Option<Respelling> {
    // Where dates are asked for, what is no period is left for the conversion to tell of.
    let read = |text| {
        parse(text)
            .map(Some)
            .or(subject.wants_dates().then_some(None))
    };
    let found: Vec<Option<Span>> = subject.texts().map(read).collect::<Option<_>>()?;
    let spans: Vec<Span> = found.iter().flatten().copied().collect();
    let (name, period) = (&subject.column.name, spans.first()?.period);
    let short = sorting::distinct(
        spans
            .iter()
            .filter(|span| span.short_year)
            .map(|span| span.year),
    );
    let is_doubtful = (names_a_code(name) && !has_word(name, "month quarter period date"))
        || may_be_terms(subject, &spans)
        || are_pairs_of_years(subject, &spans)
        || (!short.is_empty() && !are_short_years(subject, &spans));
    if spans.iter().any(|span| span.period != period) || (is_doubtful && !subject.wants_dates()) {
        return None;
    }
    let last_year = Century::of(name, &short, subject.step).last_year;
    let first_day = |(span, text): (&Option<Span>, &str)| match span {
        Some(span) => Some(Value::Date(span.first_day(last_year)?).to_string()),
        None => Some(text.into()),
    };
    let plain: Vec<String> = found
        .iter()
        .zip(subject.texts())
        .map(first_day)
        .collect::<Option<_>>()?;
    let years = if short.is_empty() {
        String::new()
    } else {
        format!(
            ", with two-digit years as {} to {last_year}",
            last_year - 99
        )
    };
    Some(Respelling {
        is_widely_known: subject
            .texts()
            .zip(&plain)
            .all(|(text, day)| Some(text) == day.get(..7)),
        plain,
        kind: "months and quarters as dates",
        told: format!("each {period} was read as a date, which is its first day{years}"),
        period: Some(period),
        ..Respelling::default()
    })
}
