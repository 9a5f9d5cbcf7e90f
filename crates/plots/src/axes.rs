//! Columns along an axis.

use notebook::Kind;
use notebook::clock::{MONTHS, SECONDS_IN_A_DAY};
use notebook::details::Display;
use notebook::figure::{Axis, Scale};
use table::Column;
use table::collation::Sequence;

pub fn is_continuous(column: &Column) -> bool {
    column.kind.is_continuous()
}

/// Whether it is shown as percentages.
pub fn is_percent(column: &Column) -> bool {
    column
        .details
        .display
        .as_ref()
        .is_some_and(|display| display.percent)
}

/// Whether its values have an order that means more than the alphabet's.
pub fn has_order(column: &Column) -> bool {
    column.kind != Kind::Text
        || column.is_ordered()
        || (column.traits.sorts_naturally && Sequence::of(&column.present_texts()).is_some())
}

/// An axis along a column's own values.
pub fn axis_of(column: &Column, is_log: bool, range: (f64, f64), zoom: Option<(f64, f64)>) -> Axis {
    let scale = match column.kind {
        kind if kind.is_time() => Scale::Time,
        kind if kind.is_clock() => Scale::Clock,
        _ if is_log => Scale::Log,
        _ if is_percent(column) => Scale::Percent,
        Kind::Integer => Scale::Whole,
        _ => Scale::Linear,
    };
    let axis = zoom.map_or_else(
        || Axis::around(&column.name, scale.clone(), range),
        |zoom| Axis::new(&column.name, scale.clone(), zoom),
    );
    Axis {
        column: Some(column.name.clone()),
        ..axis
    }
}

/// Numbers that are values of `like`: times, if it holds those.
pub fn column_like(like: &Column, name: &str, values: Vec<f64>) -> Column {
    if like.kind.is_clock() {
        // The end of the last bin of a day is 24:00, which is no time of day.
        let are_times = like.kind == Kind::Time
            && values
                .iter()
                .all(|seconds| (0.0..SECONDS_IN_A_DAY).contains(seconds));
        return Column::of_seconds(
            if are_times {
                Kind::Time
            } else {
                Kind::Duration
            },
            &values,
        )
        .named(name);
    }
    if !like.kind.is_time() {
        return Column::of_numbers(values).named(name);
    }
    let whole_days = values
        .iter()
        .all(|seconds| seconds % SECONDS_IN_A_DAY == 0.0);
    let moments = Column::of_wholes(
        Kind::Datetime,
        values
            .iter()
            .map(|seconds| (seconds * 1e6).round() as i64)
            .collect(),
    );
    table::parse::convert::widened(
        &moments,
        if whole_days {
            Kind::Date
        } else {
            Kind::Datetime
        },
    )
    .named(name)
}

/// Values as they lie along an axis, and the way back.
pub fn along(column: &Column, is_log: bool) -> (Vec<f64>, fn(f64) -> f64) {
    if is_log && column.kind.is_numeric() {
        (
            column.floats().iter().map(|value| value.log10()).collect(),
            |power| 10f64.powf(power),
        )
    } else {
        (column.floats().to_vec(), |value| value)
    }
}

/// Gives a format the user's signs, where there are any. A unit stands apart from its number.
pub fn affix(display: &mut Display, prefix: &str, suffix: &str) {
    if !prefix.is_empty() {
        display.prefix = prefix.into();
    }
    if !suffix.is_empty() {
        let space = if suffix.starts_with(char::is_alphabetic) {
            " "
        } else {
            ""
        };
        display.suffix = format!("{space}{suffix}");
    }
}

/// "2024-03" as "Mar 2024", and "2024-03-09" as "9 Mar 2024". `None` for any other text.
pub fn calendar_name(date: &str) -> Option<String> {
    let (year, rest) = date.split_once('-').filter(|(year, _)| year.len() == 4)?;
    let (month, day) = rest
        .split_once('-')
        .map_or((rest, None), |(month, day)| (month, Some(day)));
    let month = MONTHS.get(month.parse::<usize>().ok()?.checked_sub(1)?)?;
    Some(match day {
        Some(day) => format!("{} {month} {year}", day.parse::<u8>().ok()?),
        None => format!("{month} {year}"),
    })
}

/// Names the months among dates. If each is the first of its month, the days go unsaid.
pub fn name_months(dates: &mut [String]) {
    let are_months = dates.len() > 1
        && dates
            .iter()
            .all(|date| date.len() == 10 && date.ends_with("-01"));
    for date in dates {
        if let Some(name) = calendar_name(if are_months { &date[..7] } else { date }) {
            *date = name;
        }
    }
}
