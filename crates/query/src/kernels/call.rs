//! The kernel of each function and operator. A new one does not compile until it has its arm here.

use super::{clocks, dates, logic, numbers, text};
use crate::kernels::arguments::coerced;
use chrono::Datelike;
use notebook::expr::{Callee, Operator};
use notebook::functions::{Function, Takes};
use notebook::{Kind, Result};
use std::cmp::Ordering;
use table::Column;
use table::parse::convert::{Style, converted};

const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

/// Applies a function or an operator to its arguments.
pub fn call(callee: Callee, arguments: &[Column]) -> Result<Column> {
    match callee {
        Callee::Operator(which) => operator(which, arguments),
        Callee::Function(which) => {
            let typed = |(at, argument)| coerced(argument, which.signature().takes(at));
            function(
                which,
                &arguments
                    .iter()
                    .enumerate()
                    .map(typed)
                    .collect::<Result<Vec<_>>>()?,
            )
        }
    }
}

fn operator(operator: Operator, all: &[Column]) -> Result<Column> {
    let (a, b) = (&all[0], &all[all.len() - 1]);
    if let Some(values) = clocks::arithmetic(operator, a, b) {
        return values;
    }
    match operator {
        Operator::Add => numbers::arithmetic(a, b, i64::checked_add, |a, b| a + b),
        Operator::Subtract => numbers::arithmetic(a, b, i64::checked_sub, |a, b| a - b),
        Operator::Multiply => numbers::arithmetic(a, b, i64::checked_mul, |a, b| a * b),
        Operator::Divide => numbers::inexact(a, b, |a, b| a / b),
        Operator::Remainder => {
            let divisor =
                logic::missing_if_equal(&coerced(b, Takes::Number)?, &Column::of_counts([0]))?;
            numbers::arithmetic(a, &divisor, |a, b| Some(a.wrapping_rem(b)), |a, b| a % b)
        }
        Operator::Negate => numbers::arithmetic(a, a, |a, _| a.checked_neg(), |a, _| -a),
        Operator::Equal => logic::compare(a, b, Ordering::is_eq),
        Operator::NotEqual => logic::compare(a, b, Ordering::is_ne),
        Operator::Less => logic::compare(a, b, Ordering::is_lt),
        Operator::AtMost => logic::compare(a, b, Ordering::is_le),
        Operator::Greater => logic::compare(a, b, Ordering::is_gt),
        Operator::AtLeast => logic::compare(a, b, Ordering::is_ge),
        Operator::Same => logic::same(a, b),
        Operator::Distinct => logic::not(&logic::same(a, b)?),
        Operator::And => logic::and(a, b),
        Operator::Or => logic::or(a, b),
        Operator::Not => logic::not(a),
        Operator::IsMissing => Ok(Column::of_booleans(a.is_missing().into_iter().map(Some))),
        Operator::Between => {
            let (low, high) = (&all[1], b);
            logic::and(
                &logic::compare(a, low, Ordering::is_ge)?,
                &logic::compare(a, high, Ordering::is_le)?,
            )
        }
        Operator::In => logic::is_listed(a, &all[1..]),
        Operator::Like => text::like(all, false),
        Operator::LikeAnyCase => text::like(all, true),
        Operator::Case => logic::case(all),
        Operator::Cast(kind) => Ok(converted(a, kind, Style::default(), true)?.named("")),
    }
}

/// The arguments have the types that the signature asks for.
fn function(function: Function, all: &[Column]) -> Result<Column> {
    use Function::*;
    use text::{counts, tests, texts};
    let (a, b) = (&all[0], &all[all.len() - 1]);
    let count = |row: &text::Row| row.whole(all.len() - 1).unwrap_or_default();
    match function {
        Abs if a.kind == Kind::Duration => Ok(clocks::size(a)),
        Abs => numbers::arithmetic(a, a, |a, _| a.checked_abs(), |a, _| a.abs()),
        Round => numbers::rounded(a, all.get(1)),
        Floor => numbers::to_whole(a, f64::floor),
        Ceil => numbers::to_whole(a, f64::ceil),
        Sqrt => Ok(numbers::mapped(a, f64::sqrt)),
        Power => numbers::inexact(a, b, numbers::power),
        Exp => Ok(numbers::mapped(a, f64::exp)),
        Ln => Ok(numbers::mapped(a, f64::ln)),
        Log10 => Ok(numbers::mapped(a, f64::log10)),
        Log2 => Ok(numbers::mapped(a, f64::log2)),
        Log1p => Ok(numbers::mapped(a, f64::ln_1p)),
        Sign => Ok(numbers::mapped(a, numbers::sign)),
        Sin => Ok(numbers::mapped(a, f64::sin)),
        Cos => Ok(numbers::mapped(a, f64::cos)),
        Radians => Ok(numbers::mapped(a, f64::to_radians)),

        Least => logic::extreme(all, Ordering::is_lt),
        Greatest => logic::extreme(all, Ordering::is_gt),
        Coalesce | IfError => logic::coalesce(all),
        NullIf => logic::missing_if_equal(a, b),
        If => logic::case(all),

        Length => counts(all, |row| row.text(0).chars().count()),
        Lower => texts(all, |row| Ok(row.text(0).to_lowercase().into())),
        Upper => texts(all, |row| Ok(row.text(0).to_uppercase().into())),
        InitCap => texts(all, |row| Ok(text::with_capitals(row.text(0)).into())),
        Trim => texts(all, |row| Ok(row.text(0).trim_matches(' ').into())),
        LeftTrim => texts(all, |row| Ok(row.text(0).trim_start_matches(' ').into())),
        RightTrim => texts(all, |row| Ok(row.text(0).trim_end_matches(' ').into())),
        Substring => texts(all, |row| {
            let from = row.whole(1).unwrap_or(1);
            Ok(text::substring(row.text(0), from, row.whole(2)).into())
        }),
        Left => texts(all, |row| {
            Ok(text::substring(row.text(0), 1, Some(count(row))).into())
        }),
        Right => texts(all, |row| {
            Ok(text::substring(row.text(0), -count(row).max(0), Some(count(row))).into())
        }),
        LeftPad => texts(all, |row| {
            Ok((text::filling(row)? + &text::substring(row.text(0), 1, row.whole(1))).into())
        }),
        RightPad => texts(all, |row| {
            Ok((text::substring(row.text(0), 1, row.whole(1)) + &text::filling(row)?).into())
        }),
        Reverse => texts(all, |row| Ok(row.text(0).chars().rev().collect())),
        Concat => text::concatenated(all),
        ConcatWs => text::joined(all),
        Replace => texts(all, |row| {
            text::replaced(row.text(0), row.text(1), row.text(2))
        }),
        Contains => tests(all, |row| Ok(row.text(0).contains(row.text(1)))),
        StartsWith => tests(all, |row| Ok(row.text(0).starts_with(row.text(1)))),
        EndsWith => tests(all, |row| Ok(row.text(0).ends_with(row.text(1)))),
        Instr => counts(all, |row| text::position(row.text(0), row.text(1))),
        SplitPart => texts(all, |row| {
            Ok(text::nth_piece(row.text(0), row.text(1), count(row))?.into())
        }),
        SubstringIndex => texts(all, |row| {
            Ok(text::outer_pieces(row.text(0), row.text(1), count(row)).into())
        }),
        SortKey => texts(all, |row| Ok(notebook::natural::key(row.text(0)).into())),
        FormatNumber => texts(all, |row| Ok(text::with_places(row, count(row))?.into())),
        RegexpLike => text::regexp_like(all),
        RegexpReplace => text::regexp_replace(all),
        RegexpExtract => text::regexp_extract(all),

        Year => Ok(dates::date_part(a, |date| date.year() as u32)),
        Quarter => Ok(dates::date_part(a, |date| date.month0() / 3 + 1)),
        Month => Ok(dates::date_part(a, |date| date.month())),
        Day => Ok(dates::date_part(a, |date| date.day())),
        Weekday => Ok(dates::date_part(a, |date| {
            date.weekday().num_days_from_monday()
        })),
        WeekOfYear => Ok(dates::date_part(a, |date| date.iso_week().week())),
        DayOfYear => Ok(dates::date_part(a, |date| date.ordinal())),
        Hour => Ok(dates::time_part(a, |seconds| {
            seconds.rem_euclid(DAY) / HOUR
        })),
        Minute => Ok(dates::time_part(a, |seconds| {
            seconds.rem_euclid(HOUR) / MINUTE
        })),
        Second => Ok(dates::time_part(a, |seconds| seconds.rem_euclid(MINUTE))),
        UnixTimestamp => Ok(dates::time_part(a, |seconds| seconds)),
        Trunc => dates::truncated(a, b),
        DateTrunc => dates::started(b, a),
        MonthsLater => Ok(dates::combined(
            Kind::Datetime,
            a,
            b,
            dates::time_months_later,
        )),
        DateAdd => Ok(dates::combined(Kind::Date, a, b, i64::saturating_add)),
        AddMonths => Ok(dates::combined(Kind::Date, a, b, dates::months_later)),
        LastDay => Ok(dates::last_days(a)),
        DateDiff => Ok(dates::combined(Kind::Integer, a, b, |end, start| {
            end - start
        })),
        AgeInYears => Ok(dates::age(a, b, 12)),
        AgeInMonths => Ok(dates::age(a, b, 1)),
        MakeDate => Ok(dates::made(all)),
    }
}
