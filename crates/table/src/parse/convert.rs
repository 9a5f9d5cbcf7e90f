//! Changes of type that someone asked for.

use super::{date, number};
use crate::column::{Column, NO_WHOLE};
use crate::parse::words::{boolean, is_missing_marker};
use crate::table::rows_where;
use crate::value::{DAY, Value};
use notebook::clock::{self, HOUR, MINUTE, SECOND};
use notebook::format::{count, counted, shortened};
use notebook::result::{ColumnReading, Note};
use notebook::steps::{DateOrder, DecimalMark};
use notebook::{Kind, Result, refuse};
use serde::{Deserialize, Serialize};

/// How to settle text that reads in two ways.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Style {
    pub decimal_comma: bool,
    pub day_first: bool,
    /// Offsets from UTC are dropped, and not applied.
    pub wall_clock: bool,
    /// The microseconds that a bare number of a duration counts, or the first part of 3:45. They
    /// are a second and an hour, unless this says otherwise.
    pub unit: Option<i64>,
}

impl Style {
    /// What the exporters need to know of it.
    pub fn reading(self) -> ColumnReading {
        ColumnReading {
            missing: vec![],
            decimal_comma: self.decimal_comma,
            decorated: true,
            date_order: if self.day_first { "dmy" } else { "mdy" }.into(),
            wall_clock: self.wall_clock,
            unit: self.unit,
        }
    }
    /// What is chosen, and otherwise what reads more of the column.
    pub fn for_column(column: &Column, decimal: DecimalMark, dates: DateOrder) -> Self {
        let present = column.present_texts();
        let texts = || present.iter().take(10_000).map(|text| text.trim());
        let wins = |reads: &dyn Fn(&str, bool) -> bool| {
            texts().filter(|text| reads(text, true)).count()
                > texts().filter(|text| reads(text, false)).count()
        };
        Self {
            decimal_comma: decimal == DecimalMark::Comma
                || (decimal == DecimalMark::Auto
                    && wins(&|text, comma| number::parse(text, comma).is_some())),
            day_first: dates == DateOrder::DayFirst
                || (dates == DateOrder::Auto
                    && wins(&|text, first| date::parse(text, first).is_some())),
            ..Self::default()
        }
    }
}

fn from_text(text: &str, to: Kind, style: Style) -> Option<Value<'static>> {
    let text = text.trim();
    if to == Kind::Number
        && !style.decimal_comma
        && let Some(value) = number::plain(text)
    {
        return Some(Value::Number(value));
    }
    match to {
        Kind::Integer | Kind::Number => {
            number::parse(text, style.decimal_comma).map(|number| number.value)
        }
        Kind::Boolean => {
            let among = |words: [&str; 3]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
            boolean(text)
                .or(among(["1", "t", "y"]).then_some(true))
                .or(among(["0", "f", "n"]).then_some(false))
                .map(Value::Boolean)
        }
        Kind::Time => clock::time(text)
            .or_else(|| match moment(text, style)? {
                Value::Datetime(micros) => Some(micros.rem_euclid(DAY)),
                _ => None,
            })
            .map(Value::Time),
        Kind::Duration => {
            let first = style
                .unit
                .filter(|unit| *unit <= MINUTE)
                .map_or(HOUR, |_| MINUTE);
            let bare = || {
                let count = number::plain(&if style.decimal_comma {
                    text.replace(',', ".")
                } else {
                    text.into()
                })?;
                clock::micros(count, style.unit.unwrap_or(SECOND))
            };
            clock::duration(text, first)
                .or_else(bare)
                .map(Value::Duration)
        }
        _ if text.len() == 8 && text.bytes().all(|c| c.is_ascii_digit()) => from_text(
            &format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]),
            to,
            style,
        ),
        _ => moment(text, style),
    }
}

fn moment(text: &str, style: Style) -> Option<Value<'static>> {
    let moment = date::parse(text, style.day_first)?;
    Some(if style.wall_clock {
        moment.as_written()
    } else {
        moment.value
    })
}

/// Values that do not convert become missing. So does a fraction that should be whole, unless
/// `truncate` is set.
pub fn converted(column: &Column, to: Kind, style: Style, truncate: bool) -> Result<Column> {
    let map = |change: &dyn Fn(i64) -> i64| {
        Column::of_wholes(
            to,
            column
                .wholes()
                .iter()
                .map(|value| {
                    if *value == NO_WHOLE {
                        *value
                    } else {
                        change(*value)
                    }
                })
                .collect(),
        )
    };
    let whole = |value: f64| {
        if value.abs() < 9.2e18 && (truncate || value.fract() == 0.0) {
            value as i64
        } else {
            NO_WHOLE
        }
    };
    let unit = style.unit.unwrap_or(SECOND);
    let made = match (column.kind, to) {
        _ if column.kind == to => return Ok(column.clone()),
        _ if column.traits.untyped => Column::missing(to, column.len()),
        (_, Kind::Text) => Column::of_texts(column.values().map(Value::text)),
        (Kind::Text, _) => {
            let (codes, dictionary) = column.codes();
            let widened = |text: &str| match (from_text(text, to, style), to) {
                (Some(Value::Integer(value)), Kind::Number) => Value::Number(value as f64),
                (Some(Value::Number(value)), Kind::Integer) => Some(whole(value))
                    .filter(|value| *value != NO_WHOLE)
                    .map_or(Value::Missing, Value::Integer),
                (Some(Value::Date(days)), Kind::Datetime) => Value::Datetime(days * DAY),
                (Some(Value::Datetime(micros)), Kind::Date) => Value::Date(micros.div_euclid(DAY)),
                (value, _) => value.unwrap_or(Value::Missing),
            };
            Column::of_values(
                to,
                [Value::Missing]
                    .into_iter()
                    .chain(dictionary.texts().map(widened)),
            )
            .take(codes)
            .dense()
        }
        (Kind::Integer | Kind::Boolean, Kind::Number) => {
            Column::of_numbers(column.floats().to_vec())
        }
        (Kind::Boolean, Kind::Integer) => map(&|value| value),
        (Kind::Number, Kind::Integer) => Column::of_wholes(
            to,
            column.floats().iter().map(|value| whole(*value)).collect(),
        ),
        (Kind::Integer | Kind::Number, Kind::Boolean) => Column::of_booleans(
            column
                .floats()
                .iter()
                .map(|value| (!value.is_nan()).then_some(*value != 0.0)),
        ),
        (Kind::Date, Kind::Datetime) => map(&|days| days * DAY),
        (Kind::Datetime, Kind::Date) => map(&|micros| micros.div_euclid(DAY)),
        (Kind::Datetime, Kind::Time) | (Kind::Time, Kind::Duration) => map(&|micros| micros),
        (Kind::Duration, Kind::Time) => map(&|micros| {
            if (0..DAY).contains(&micros) {
                micros
            } else {
                NO_WHOLE
            }
        }),
        (Kind::Time | Kind::Duration, Kind::Integer | Kind::Number) => {
            let count = |micros: &i64| {
                if *micros == NO_WHOLE {
                    f64::NAN
                } else {
                    *micros as f64 / unit as f64
                }
            };
            let counts = Column::of_numbers(column.wholes().iter().map(count).collect());
            converted(&counts, to, style, truncate)?
        }
        (Kind::Integer | Kind::Number, Kind::Duration) => {
            let micros = |count: &f64| clock::micros(*count, unit).unwrap_or(NO_WHOLE);
            Column::of_wholes(to, column.floats().iter().map(micros).collect())
        }
        (Kind::Integer, Kind::Date | Kind::Datetime) => converted(
            &converted(column, Kind::Text, style, truncate)?,
            to,
            style,
            truncate,
        )?,
        (from, _) => refuse!(
            "“{}” holds {from} values, which cannot become {to} values. For a date's parts, use \
             “Parts of a date”.",
            column.name
        ),
    };
    Ok(made.replacing(column))
}

/// For conversions that lose nothing, such as to the type that two columns share.
pub fn widened(column: &Column, to: Kind) -> Column {
    converted(column, to, Style::default(), false).expect("a widening always has a rule")
}

/// "“x” in row 3, “y” in row 9 and 4 more".
pub fn cells_at(column: &Column, rows: &[u32]) -> String {
    let shown = rows.iter().take(5).map(|row| {
        format!(
            "“{}” in row {}",
            shortened(&column.get(*row as usize).to_string(), 30),
            count(*row as usize + 1)
        )
    });
    let more = if rows.len() > 5 {
        format!(" and {} more", count(rows.len() - 5))
    } else {
        String::new()
    };
    shown.collect::<Vec<_>>().join(", ") + &more
}

/// The rows that had a value and lost it.
pub fn failed_rows(before: &Column, after: &Column) -> Vec<u32> {
    let (was, is) = (before.is_missing(), after.is_missing());
    rows_where(was.len(), |row| {
        is[row]
            && !was[row]
            && !matches!(before.get(row), Value::Text(text) if is_missing_marker(text.trim()))
    })
}

/// A warning that names the cells which a conversion made missing, if there are any.
pub fn failures(before: &Column, after: &Column) -> Option<Note> {
    let rows = failed_rows(before, after);
    let (name, kind) = (&before.name, after.kind);
    if !rows.is_empty() {
        Some(Note::warning(format!(
            "{} of “{name}” could not become {kind} and became missing: {}.",
            counted(rows.len(), "cell"),
            cells_at(before, &rows)
        )))
    } else {
        None
    }
}
