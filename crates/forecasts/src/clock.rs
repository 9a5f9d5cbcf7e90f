//! Reads times of any form as ticks on one line, and writes ticks in that form again.

use crate::subject::numbering_of;
use chrono::Datelike;
use notebook::clock::DAY;
use notebook::figure::Scale;
use notebook::forecasting::TimeForm;
use notebook::format::{count, number};
use notebook::result::Numbering;
use notebook::{Kind, Result, refuse};
use table::collation::month_number;
use table::{Column, NO_WHOLE, Table, Value, date_of, days_of};

/// Each row's time.
pub struct Clock {
    /// That of the result's column.
    pub name: String,
    pub form: TimeForm,
    /// The columns that it was read from.
    pub columns: Vec<String>,
    /// Microseconds since 1970, or for plain numbers steps. [`NO_WHOLE`] where a row has no time.
    pub ticks: Vec<i64>,
}

fn ticks_of(year: i64, month: i64, day: i64) -> i64 {
    days_of(year, month, day).map_or(NO_WHOLE, |days| days * DAY)
}

fn named<'a>(table: &'a Table, names: &str) -> Option<&'a Column> {
    let is_it = |column: &&Column| {
        names
            .split(' ')
            .any(|name| column.name.trim().eq_ignore_ascii_case(name))
    };
    table.columns.iter().find(is_it)
}

/// The number of a month, a quarter or a day that a value gives.
fn part(value: Value) -> Option<i64> {
    match value {
        Value::Integer(whole) => Some(whole),
        Value::Text(text) => {
            month_number(text).or(text.trim_start_matches(['Q', 'q']).parse().ok())
        }
        _ => None,
    }
}

fn holds_parts(column: &&Column, most: i64) -> bool {
    let mut values = column
        .values()
        .filter(|value| !value.is_missing())
        .peekable();
    values.peek().is_some()
        && values.all(|value| part(value).is_some_and(|part| (1..=most).contains(&part)))
}

/// A year and a month, or a quarter, and perhaps a day, if `chosen` is one of such columns.
fn from_parts(chosen: &Column, table: &Table) -> Option<Clock> {
    let year = named(table, "year yr")
        .filter(|year| year.kind == Kind::Integer && numbering_of(year) == Numbering::Years)?;
    let month = named(table, "month mon").filter(|column| holds_parts(column, 12));
    let within = month.or(named(table, "quarter qtr").filter(|column| holds_parts(column, 4)))?;
    let day = month
        .and(named(table, "day"))
        .filter(|column| holds_parts(column, 31));
    let columns = Vec::from_iter(
        [Some(year), Some(within), day]
            .into_iter()
            .flatten()
            .map(|column| column.name.clone()),
    );
    let months = if month.is_some() { 1 } else { 3 };
    let tick = |row: usize| {
        let day = day.map_or(Some(1), |day| part(day.get(row)))?;
        Some(ticks_of(
            part(year.get(row))?,
            (part(within.get(row))? - 1) * months + 1,
            day,
        ))
    };
    columns.contains(&chosen.name).then(|| Clock {
        name: if day.is_some() {
            "date".into()
        } else {
            within.name.clone()
        },
        form: TimeForm::Parts {
            months,
            names: within.dictionary().map_or(vec![], |_| {
                let numbered = |text: &str| Some((text.to_owned(), part(Value::Text(text))?));
                within
                    .present_texts()
                    .into_iter()
                    .filter_map(numbered)
                    .collect()
            }),
        },
        ticks: (0..table.rows)
            .map(|row| tick(row).unwrap_or(NO_WHOLE))
            .collect(),
        columns,
    })
}

/// Whole numbers such as 2024, 202403 or 20240315, if all are of one such kind.
fn from_digits(column: &Column) -> Option<(TimeForm, Vec<i64>)> {
    let values = column.floats();
    let (low, high) = stats::extent(values.iter().copied());
    let digits = [4, 6, 8].into_iter().find(|digits| {
        let year = 10f64.powi(digits - 4);
        let is_year = numbering_of(column) == Numbering::Years;
        if *digits == 4 {
            is_year
        } else {
            low >= 1800.0 * year && high < 2200.0 * year
        }
    })?;
    let tick = |value: &f64| {
        let whole = *value as i64;
        let tick = match digits {
            4 => ticks_of(whole, 1, 1),
            6 => ticks_of(whole / 100, whole % 100, 1),
            _ => ticks_of(whole / 10_000, whole / 100 % 100, whole % 100),
        };
        Some(tick).filter(|tick| value.is_nan() || (*tick != NO_WHOLE && value.fract() == 0.0))
    };
    Some((
        TimeForm::Digits(digits),
        values.iter().map(tick).collect::<Option<_>>()?,
    ))
}

/// Numbers that lie a whole number of steps apart.
fn from_steps(column: &Column) -> Result<(TimeForm, Vec<i64>)> {
    let values = column.floats();
    let mut distinct = stats::sorted(&values);
    distinct.dedup();
    let (start, end) = stats::extent(distinct.iter().copied());
    let gaps = Vec::from_iter(distinct.windows(2).map(|pair| pair[1] - pair[0]));
    let least = stats::least(gaps.iter().copied());
    // Fractions of a year are rounded in files, so the step is measured over the whole span.
    let usual = stats::mean(&Vec::from_iter(
        gaps.iter().copied().filter(|gap| *gap < 1.5 * least),
    ));
    let steps: f64 = gaps.iter().map(|gap| (gap / usual).round()).sum();
    let step = if gaps.is_empty() {
        1.0
    } else {
        (end - start) / steps
    };
    let place = |value: f64| (value - start) / step;
    let is_off = |value: &&f64| (place(**value) - place(**value).round()).abs() > 0.2;
    if distinct.iter().any(|value| is_off(&value)) || steps > 5.0 * distinct.len() as f64 {
        refuse!(
            "“{}” is not a time: its {} numbers, from {} to {}, are not evenly spaced. Choose a \
             column of dates, of years, or of numbers that count the periods.",
            column.name,
            count(distinct.len()),
            number(start),
            number(end)
        );
    }
    let tick = |value: &f64| {
        if value.is_nan() {
            NO_WHOLE
        } else {
            place(*value).round() as i64
        }
    };
    Ok((
        TimeForm::Steps {
            start,
            step,
            are_whole: column.kind == Kind::Integer,
        },
        values.iter().map(tick).collect(),
    ))
}

impl Clock {
    pub fn read(column: &Column, table: &Table) -> Result<Self> {
        if let Some(clock) = from_parts(column, table) {
            return Ok(clock);
        }
        let (form, ticks) = match column.kind {
            Kind::Datetime => (TimeForm::Datetime, column.wholes().to_vec()),
            Kind::Date => {
                let tick = |days: &i64| {
                    if *days == NO_WHOLE {
                        NO_WHOLE
                    } else {
                        days * DAY
                    }
                };
                (TimeForm::Date, column.wholes().iter().map(tick).collect())
            }
            Kind::Integer | Kind::Number => {
                from_digits(column).map_or_else(|| from_steps(column), Ok)?
            }
            kind => refuse!(
                "“{}” is of the type {kind}, and a forecast needs dates, years or numbers that \
                 count the periods. Choose another column, or change this one's type to date.",
                column.name
            ),
        };
        Ok(Self {
            name: column.name.clone(),
            form,
            columns: vec![column.name.clone()],
            ticks,
        })
    }

    /// Whether its ticks are plain steps, and no dates.
    pub fn counts_steps(&self) -> bool {
        matches!(self.form, TimeForm::Steps { .. })
    }

    /// A column of some ticks, in the form that the times came in.
    pub fn column(&self, ticks: &[i64], with_times: bool) -> Column {
        let wholes = |kind: Kind, whole: &dyn Fn(i64) -> i64| {
            Column::of_wholes(kind, ticks.iter().map(|tick| whole(*tick)).collect())
        };
        let column = match self.form {
            TimeForm::Steps {
                are_whole: true, ..
            } => wholes(Kind::Integer, &|tick| self.place(tick).round() as i64),
            TimeForm::Steps { .. } => {
                Column::of_numbers(ticks.iter().map(|tick| self.place(*tick)).collect())
            }
            TimeForm::Digits(digits) => wholes(Kind::Integer, &|tick| {
                date_of(tick.div_euclid(DAY)).map_or(NO_WHOLE, |date| {
                    let all = i64::from(date.year()) * 10_000
                        + i64::from(date.month() * 100 + date.day());
                    all / 10i64.pow(8 - digits as u32)
                })
            }),
            _ if with_times => wholes(Kind::Datetime, &|tick| tick),
            _ => wholes(Kind::Date, &|tick| tick.div_euclid(DAY)),
        };
        column.named(&self.name)
    }

    /// Where a tick lies on a chart's axis.
    pub fn place(&self, tick: i64) -> f64 {
        match self.form {
            TimeForm::Steps { start, step, .. } => start + step * tick as f64,
            _ => tick as f64 / 1e6,
        }
    }

    pub fn scale(&self) -> Scale {
        if self.counts_steps() {
            Scale::Linear
        } else {
            Scale::Time
        }
    }
}
