//! Comparisons, logic, choices and casts. Missing is unknown, as in SQL.

use crate::kernels::arguments::{coerced, length, pairwise, subject};
use notebook::functions::Takes;
use notebook::schema::shared_kind;
use notebook::{Kind, Result, refuse};
use std::cmp::Ordering;
use table::ops::groups::look_up;
use table::ops::join::stack;
use table::parse::convert::widened;
use table::{Buffer, Column, NO_ROW, NO_WHOLE};

/// A test's values as 1, 0 or missing.
pub fn truths(column: &Column) -> Result<Buffer<i64>> {
    Ok(coerced(column, Takes::Truth)?.wholes())
}

/// Both in one type. A text that spells a date or a time may be compared with those.
pub fn comparable(a: &Column, b: &Column) -> Result<(Column, Column)> {
    let adapts = |text: &Column, other: &Column| {
        let missing = text.missing_count();
        let is_empty = missing == text.len();
        if text.kind != Kind::Text || !(is_empty || other.kind.is_time() || other.kind.is_clock()) {
            return None;
        }
        let kind = if is_empty || other.kind.is_clock() {
            other.kind
        } else {
            Kind::Datetime
        };
        (widened(text, kind).missing_count() == missing).then_some(kind)
    };

    let Some(kind) = shared_kind(a.kind, b.kind)
        .or_else(|| adapts(a, b))
        .or_else(|| adapts(b, a))
    else {
        refuse!(
            "{} is {} and {} is {}, so they cannot be compared. Convert one with CAST.",
            subject(a),
            a.kind,
            subject(b),
            b.kind
        );
    };
    if kind == Kind::Integer && a.kind == b.kind && (a.has_stand_ins() || b.has_stand_ins()) {
        // Stand-ins compare only with those of the same column.
        let both = Column::stacked(&[a.clone(), b.clone()]);
        let rows = |from: usize, to: usize| both.take(Vec::from_iter(from as u32..to as u32));
        return Ok((rows(0, a.len()), rows(a.len(), both.len())));
    }
    Ok((widened(a, kind), widened(b, kind)))
}

/// For each row, whether the order of the two values is as `holds` wants.
pub fn compare(a: &Column, b: &Column, holds: impl Fn(Ordering) -> bool) -> Result<Column> {
    let (a, b) = comparable(a, b)?;
    let [less, equal, greater] =
        [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| i64::from(holds(order)));
    let verdicts = match a.kind {
        Kind::Number => pairwise(&a.floats(), &b.floats(), |a, b| {
            let verdict = (i64::from(a < b) & less)
                | (i64::from(a == b) & equal)
                | (i64::from(a > b) & greater);
            if a.is_nan() | b.is_nan() {
                NO_WHOLE
            } else {
                verdict
            }
        }),
        Kind::Text => {
            let ((a_codes, a_texts), (b_codes, b_texts)) = (a.codes(), b.codes());
            pairwise(&a_codes, &b_codes, |a, b| {
                a_texts
                    .get(a)
                    .zip(b_texts.get(b))
                    .map_or(NO_WHOLE, |(a, b)| holds(a.cmp(b)).into())
            })
        }
        _ => pairwise(&a.wholes(), &b.wholes(), |a, b| {
            let verdict = (i64::from(a < b) & less)
                | (i64::from(a == b) & equal)
                | (i64::from(a > b) & greater);
            if (a == NO_WHOLE) | (b == NO_WHOLE) {
                NO_WHOLE
            } else {
                verdict
            }
        }),
    };
    Ok(Column::of_wholes(Kind::Boolean, verdicts))
}

/// `decisive` is the value that settles the matter even if the other side is unknown.
fn settled(a: &Column, b: &Column, decisive: bool) -> Result<Column> {
    let decisive = i64::from(decisive);
    let settle = |a: i64, b: i64| {
        if (a == decisive) | (b == decisive) {
            decisive
        } else {
            a.min(b)
        }
    };
    Ok(Column::of_wholes(
        Kind::Boolean,
        pairwise(&truths(a)?, &truths(b)?, settle),
    ))
}

/// SQL's AND, in which missing is unknown.
pub fn and(a: &Column, b: &Column) -> Result<Column> {
    settled(a, b, false)
}

/// SQL's OR, in which missing is unknown.
pub fn or(a: &Column, b: &Column) -> Result<Column> {
    settled(a, b, true)
}

/// SQL's NOT, in which missing stays missing.
pub fn not(test: &Column) -> Result<Column> {
    let opposite = |truth: &i64| {
        if *truth == NO_WHOLE {
            NO_WHOLE
        } else {
            1 - truth
        }
    };
    Ok(Column::of_wholes(
        Kind::Boolean,
        truths(test)?.iter().map(opposite).collect(),
    ))
}

/// For each row, whether its value is in the set.
pub fn among(value: &Column, set: &Column) -> Result<Column> {
    let (value, set) = comparable(value, set)?;
    let has_unknown = set.missing_count() > 0;
    let verdict = |(found, missing): (u32, bool)| {
        if set.is_empty() {
            Some(false)
        } else if missing || (found == NO_ROW && has_unknown) {
            None
        } else {
            Some(found != NO_ROW)
        }
    };
    Ok(Column::of_booleans(
        look_up(&[&value], &[&set])
            .into_iter()
            .zip(value.is_missing())
            .map(verdict),
    ))
}

/// For each row, the value of the option that `chosen` names.
fn choose(options: &[Column], chosen: impl Iterator<Item = usize>) -> Result<Column> {
    let Some(all) = stack(options) else {
        let mut kinds: Vec<&str> = options
            .iter()
            .filter(|option| !option.traits.untyped)
            .map(|option| option.kind.name())
            .collect();
        kinds.dedup();
        refuse!(
            "the values must be of one type, and are {}. Convert some with CAST.",
            notebook::format::listed(&kinds, 3)
        );
    };
    let starts: Vec<usize> = options
        .iter()
        .scan(0, |next, option| {
            Some(std::mem::replace(next, *next + option.len()))
        })
        .collect();
    let rows: Vec<u32> = chosen
        .enumerate()
        .map(|(row, option)| {
            (starts[option] + if options[option].len() == 1 { 0 } else { row }) as u32
        })
        .collect();
    Ok(all.take(rows).dense().named(""))
}

/// The position of the first list that is true for each row, or else the number of lists.
fn first_true(tests: &[Vec<bool>], rows: usize) -> impl Iterator<Item = usize> {
    (0..rows).map(|row| {
        tests
            .iter()
            .position(|test| test[if test.len() == 1 { 0 } else { row }])
            .unwrap_or(tests.len())
    })
}

/// For each row, the first of the options that is not missing.
pub fn coalesce(options: &[Column]) -> Result<Column> {
    let present: Vec<Vec<bool>> = options[..options.len() - 1]
        .iter()
        .map(|option| {
            option
                .is_missing()
                .into_iter()
                .map(|missing| !missing)
                .collect()
        })
        .collect();
    choose(options, first_true(&present, length(options)))
}

/// Tests and results in turn, then the result for the remaining rows.
pub fn case(arguments: &[Column]) -> Result<Column> {
    let (arms, otherwise) = arguments.as_chunks::<2>();
    let tests = arms
        .iter()
        .map(|[test, _]| Ok(truths(test)?.iter().map(|truth| *truth == 1).collect()))
        .collect::<Result<Vec<_>>>()?;
    choose(
        &arms
            .iter()
            .map(|[_, result]| result)
            .chain(otherwise)
            .cloned()
            .collect::<Vec<_>>(),
        first_true(&tests, length(arguments)),
    )
}

/// Equality in which missing equals missing.
pub fn same(a: &Column, b: &Column) -> Result<Column> {
    let both_missing = pairwise(&a.is_missing(), &b.is_missing(), |a, b| Some(a && b));
    coalesce(&[
        compare(a, b, Ordering::is_eq)?,
        Column::of_booleans(both_missing),
    ])
}

pub fn is_listed(value: &Column, list: &[Column]) -> Result<Column> {
    let are_constants = list.iter().all(|item| item.len() == 1);
    if are_constants
        && value.len() > 1
        && let Some(set) = stack(list)
    {
        return among(value, &set);
    }
    let mut found = Column::of_booleans([Some(false)]);
    for item in list {
        found = or(&found, &compare(value, item, Ordering::is_eq)?)?;
    }
    Ok(found)
}

/// For each row, the value that no other `beats`. Missing ones are passed over.
pub fn extreme(options: &[Column], beats: fn(Ordering) -> bool) -> Result<Column> {
    let mut best = options[0].clone();
    for next in &options[1..] {
        best = case(&[
            compare(next, &best, beats)?,
            next.clone(),
            coalesce(&[best, next.clone()])?,
        ])?;
    }
    Ok(best)
}

pub fn missing_if_equal(a: &Column, b: &Column) -> Result<Column> {
    case(&[
        compare(a, b, Ordering::is_eq)?,
        Column::missing(a.kind, 1),
        a.clone(),
    ])
}
