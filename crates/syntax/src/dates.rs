//! SQL's intervals, parts of dates and date formats, as Quern's functions.

use crate::pictures;
use notebook::expr::Operator::{Add, Cast, Divide, Multiply, Remainder, Subtract};
use notebook::expr::{Expr, Literal};
use notebook::functions::Function as F;
use notebook::{Kind, Result, refuse};

/// A length on the calendar, of which only the rest has a fixed size.
pub struct Interval {
    pub months: Option<Expr>,
    pub rest: Option<Expr>,
}

fn n(count: usize) -> Expr {
    Expr::count(count)
}

/// A unit's name, in small letters and in the singular.
fn unit(written: &str) -> String {
    written.to_lowercase().trim_end_matches('s').into()
}

fn months_in(written: &str) -> Option<usize> {
    Some(match &*unit(written) {
        "month" | "mon" => 1,
        "quarter" => 3,
        "year" | "yr" => 12,
        "decade" => 120,
        _ => return None,
    })
}

fn duration(text: &str) -> Expr {
    Expr::Literal(Literal::Moment(Kind::Duration, text.into()))
}

impl Interval {
    /// From text such as `1 year 2 months 3 days`.
    pub fn spelled(text: &str) -> Self {
        let words = Vec::from_iter(text.split_whitespace());
        let (mut months, mut rest) = (None, &words[..]);
        while let [count, name, more @ ..] = rest
            && let (Ok(count), Some(size)) = (count.parse::<i32>(), months_in(name))
        {
            *months.get_or_insert(0) += i64::from(count) * size as i64;
            rest = more;
        }
        Self {
            rest: (months.is_none() || !rest.is_empty()).then(|| duration(&rest.join(" "))),
            months: months.and_then(|months| Expr::number(&months.to_string())),
        }
    }

    /// So many of a unit.
    pub fn counted(count: Expr, name: &str) -> Self {
        let (months, rest) = match months_in(name) {
            Some(size) => (Some(Multiply.of([count, n(size)])), None),
            None => (
                None,
                Some(Multiply.of([duration(&format!("1 {name}")), count])),
            ),
        };
        Self { months, rest }
    }

    /// A date or a time, moved forward or back.
    pub fn moving(self, mut time: Expr, is_back: bool) -> Expr {
        if let Some(months) = self.months {
            time = F::MonthsLater.of([
                time,
                if is_back {
                    Subtract.of([n(0), months])
                } else {
                    months
                },
            ]);
        }
        match self.rest {
            Some(rest) => if is_back { Subtract } else { Add }.of([time, rest]),
            None => time,
        }
    }

    /// It, standing alone.
    pub fn length(self) -> Result<Expr> {
        match self {
            Self {
                months: None,
                rest: Some(rest),
            } => Ok(rest),
            _ => refuse!(
                "Months and years have no fixed length, so such an INTERVAL can only follow a date \
                 and a + or a -."
            ),
        }
    }
}

/// `EXTRACT(name FROM time)`.
pub fn part(name: &str, time: Expr) -> Result<Expr> {
    let from_monday = |time| Add.of([F::Weekday.of([time]), n(1)]);
    Ok(match &*unit(name) {
        "year" => F::Year.of([time]),
        "quarter" => F::Quarter.of([time]),
        "month" => F::Month.of([time]),
        "week" | "weekofyear" | "isoweek" => F::WeekOfYear.of([time]),
        "day" | "dayofmonth" => F::Day.of([time]),
        "doy" | "dayofyear" => F::DayOfYear.of([time]),
        "dow" | "dayofweek" => Remainder.of([from_monday(time), n(7)]),
        "isodow" => from_monday(time),
        "isoyear" => F::Year.of([F::DateAdd.of([F::Trunc.of([time, Expr::text("week")]), n(3)])]),
        "decade" => F::Floor.of([Divide.of([F::Year.of([time]), n(10)])]),
        "hour" => F::Hour.of([time]),
        "minute" => F::Minute.of([time]),
        "second" => F::Second.of([time]),
        "epoch" => F::UnixTimestamp.of([time]),
        _ => refuse!(
            "The part “{name}” is not supported. Use year, quarter, month, week, day, doy, dow, \
             isodow, hour, minute, second or epoch."
        ),
    })
}

/// How many starts of a unit lie after one time and up to another.
pub fn difference(name: &str, start: &Expr, end: &Expr) -> Result<Expr> {
    let between =
        |count: &dyn Fn(Expr) -> Expr| Subtract.of([count(end.clone()), count(start.clone())]);
    let of_years = |size: usize, part: F| {
        between(&|time| {
            Add.of([
                Multiply.of([F::Year.of([time.clone()]), n(size)]),
                part.of([time]),
            ])
        })
    };
    let of_seconds = |size: usize| {
        between(&|time| F::Floor.of([Divide.of([F::UnixTimestamp.of([time]), n(size)])]))
    };
    let days = || F::DateDiff.of([end.clone(), start.clone()]);
    Ok(match &*unit(name) {
        "year" => between(&|time| F::Year.of([time])),
        "quarter" => of_years(4, F::Quarter),
        "month" => of_years(12, F::Month),
        "week" => Cast(Kind::Integer).of([Divide.of([days(), n(7)])]),
        "day" => days(),
        "hour" => of_seconds(3600),
        "minute" => of_seconds(60),
        "second" => of_seconds(1),
        _ => refuse!("The unit “{name}” is not supported. Use one from year to second."),
    })
}

/// The codes of C's `strftime` and of Spark's `date_format`, longest first, each with a
/// spreadsheet's picture of it. Minutes have none of their own.
const CODES: [(&str, &str, &str); 15] = [
    ("%Y", "yyyy", "yyyy"),
    ("%y", "yy", "yy"),
    ("%B", "MMMM", "mmmm"),
    ("%b", "MMM", "mmm"),
    ("%m", "MM", "mm"),
    ("%-m", "M", "m"),
    ("%A", "EEEE", "dddd"),
    ("%a", "EEE", "ddd"),
    ("%a", "E", "ddd"),
    ("%d", "dd", "dd"),
    ("%-d", "d", "d"),
    ("%H", "HH", "hh"),
    ("%-H", "H", "h"),
    ("%M", "mm", ""),
    ("%S", "ss", "ss"),
];

/// A time as text. The format is C's if it has a per cent sign, and otherwise Spark's.
pub fn formatted(time: &Expr, format: &str) -> Result<Expr> {
    let is_c = format.contains('%');
    let (mut pieces, mut rest) = (vec![], format);
    while let Some(first) = rest.chars().next() {
        let starts = |(c, spark, picture): (&str, &str, &'static str)| {
            Some((rest.strip_prefix(if is_c { c } else { spark })?, picture))
        };
        let (after, piece) = match CODES.into_iter().find_map(starts) {
            Some((after, "")) => (
                after,
                F::LeftPad.of([F::Minute.of([time.clone()]), n(2), Expr::text("0")]),
            ),
            Some((after, picture)) => (after, pictures::text(time, picture)?),
            None if first == '%' || (!is_c && (first.is_ascii_alphabetic() || first == '\'')) => {
                refuse!("The format “{format}” is not supported, from “{rest}” on.")
            }
            None => (&rest[first.len_utf8()..], Expr::text(&first.to_string())),
        };
        pieces.push(piece);
        rest = after;
    }
    Ok(F::Concat.of(pieces.into_iter().chain([Expr::text("")])))
}
