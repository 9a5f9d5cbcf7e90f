//! Comparisons, logic, choices and casts. Missing is unknown, as in SQL.

use super::{argument, length, pairwise, subject, value_at};
use notebook::schema::shared_kind;
use notebook::{Kind, Result, refuse};
use std::cmp::Ordering;
use table::ops::groups::look_up;
use table::ops::join::stack;
use table::parse::convert::{Style, converted, widened};
use table::{Buffer, Column, NO_ROW, NO_WHOLE};

pub fn truths(column: &Column) -> Result<Buffer<i64>> {
    Ok(argument(column, |kind| kind == Kind::Boolean, Kind::Boolean)?.wholes())
}

/// Both in one type. A text that spells a date may be compared with dates.
fn comparable(a: &Column, b: &Column) -> Result<(Column, Column)> {
    let adapts = |text: &Column, other: &Column| {
        let missing = text.missing_count();
        let kind = if other.kind.is_time() && missing < text.len() { Kind::Datetime } else { other.kind };
        let candidate = text.kind == Kind::Text && (missing == text.len() || other.kind.is_time());
        candidate.then(|| widened(text, kind)).filter(|made| made.missing_count() == missing).map(|_| kind)
    };
    let Some(kind) = shared_kind(a.kind, b.kind).or_else(|| adapts(a, b)).or_else(|| adapts(b, a)) else {
        refuse!(
            "{} is {} and {} is {}, so they cannot be compared. Convert one with CAST.",
            subject(a),
            a.kind,
            subject(b),
            b.kind
        );
    };
    Ok((widened(a, kind), widened(b, kind)))
}

fn compare(a: &Column, b: &Column, holds: impl Fn(Ordering) -> bool) -> Result<Column> {
    let (a, b) = comparable(a, b)?;
    let [less, equal, greater] =
        [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| i64::from(holds(order)));
    let verdicts = match a.kind {
        Kind::Number => pairwise(&a.floats(), &b.floats(), |a, b| {
            let verdict = (i64::from(a < b) & less) | (i64::from(a == b) & equal) | (i64::from(a > b) & greater);
            if a.is_nan() | b.is_nan() { NO_WHOLE } else { verdict }
        }),
        Kind::Text => {
            let ((a_codes, a_texts), (b_codes, b_texts)) = (a.codes(), b.codes());
            pairwise(&a_codes, &b_codes, |a, b| {
                a_texts.get(a).zip(b_texts.get(b)).map_or(NO_WHOLE, |(a, b)| holds(a.cmp(b)).into())
            })
        }
        _ => pairwise(&a.wholes(), &b.wholes(), |a, b| {
            let verdict = (i64::from(a < b) & less) | (i64::from(a == b) & equal) | (i64::from(a > b) & greater);
            if (a == NO_WHOLE) | (b == NO_WHOLE) { NO_WHOLE } else { verdict }
        }),
    };
    Ok(Column::of_wholes(Kind::Boolean, verdicts))
}

/// `decisive` is the value that settles the matter even if the other side is unknown.
fn logic(a: &Column, b: &Column, decisive: i64) -> Result<Column> {
    let settle = |a: i64, b: i64| if (a == decisive) | (b == decisive) { decisive } else { a.min(b) };
    Ok(Column::of_wholes(Kind::Boolean, pairwise(&truths(a)?, &truths(b)?, settle)))
}

pub fn among(value: &Column, set: &Column) -> Result<Column> {
    let (value, set) = comparable(value, set)?;
    let otherwise = (set.missing_count() == 0).then_some(false);
    let verdict = |(found, missing): (u32, bool)| match () {
        () if set.is_empty() => Some(false),
        () if missing => None,
        () => (found != NO_ROW).then_some(true).or(otherwise),
    };
    Ok(Column::of_booleans(look_up(&[&value], &[&set]).into_iter().zip(value.is_missing()).map(verdict)))
}

/// For each row, the value of the option that `chosen` names.
fn choose(options: &[Column], chosen: impl Iterator<Item = usize>) -> Result<Column> {
    let Some(all) = stack(options) else {
        let mut kinds: Vec<&str> =
            options.iter().filter(|option| !option.traits.untyped).map(|option| option.kind.name()).collect();
        kinds.dedup();
        refuse!(
            "the values must be of one type, and are {}. Convert some with CAST.",
            notebook::format::listed(&kinds, 3)
        );
    };
    let starts: Vec<usize> =
        options.iter().scan(0, |next, option| Some(std::mem::replace(next, *next + option.len()))).collect();
    let rows: Vec<u32> = chosen
        .enumerate()
        .map(|(row, option)| (starts[option] + if options[option].len() == 1 { 0 } else { row }) as u32)
        .collect();
    Ok(all.take(rows).dense().named(""))
}

/// The position of the first list that is true for each row, or else the number of lists.
fn first_true(tests: &[Vec<bool>], rows: usize) -> impl Iterator<Item = usize> {
    (0..rows)
        .map(|row| tests.iter().position(|test| test[if test.len() == 1 { 0 } else { row }]).unwrap_or(tests.len()))
}

pub fn coalesce(options: &[Column]) -> Result<Column> {
    let present: Vec<Vec<bool>> = options[..options.len() - 1]
        .iter()
        .map(|option| option.is_missing().into_iter().map(|missing| !missing).collect())
        .collect();
    choose(options, first_true(&present, length(options)))
}

/// Tests and results in turn, then the result for the remaining rows.
fn case(arguments: &[Column]) -> Result<Column> {
    let (arms, otherwise) = arguments.as_chunks::<2>();
    let tests = arms
        .iter()
        .map(|[test, _]| Ok(truths(test)?.iter().map(|truth| *truth == 1).collect()))
        .collect::<Result<Vec<_>>>()?;
    choose(
        &arms.iter().map(|[_, result]| result).chain(otherwise).cloned().collect::<Vec<_>>(),
        first_true(&tests, length(arguments)),
    )
}

pub fn call(function: &str, arguments: &[Column]) -> Result<Option<Column>> {
    let extreme = |beats: fn(Ordering) -> bool| {
        arguments[1..].iter().try_fold(arguments[0].clone(), |best, next| {
            case(&[compare(next, &best, beats)?, next.clone(), coalesce(&[best, next.clone()])?])
        })
    };
    let column = match (function, arguments) {
        ("=", [a, b]) => compare(a, b, Ordering::is_eq),
        ("<>", [a, b]) => compare(a, b, Ordering::is_ne),
        ("<", [a, b]) => compare(a, b, Ordering::is_lt),
        ("<=", [a, b]) => compare(a, b, Ordering::is_le),
        (">", [a, b]) => compare(a, b, Ordering::is_gt),
        (">=", [a, b]) => compare(a, b, Ordering::is_ge),
        ("same", [a, b]) => {
            let both_missing = Column::of_booleans(pairwise(&a.is_missing(), &b.is_missing(), |a, b| Some(a && b)));
            coalesce(&[compare(a, b, Ordering::is_eq)?, both_missing])
        }
        ("distinct", _) => return call("not", call("same", arguments)?.as_slice()),
        ("and", [a, b]) => logic(a, b, 0),
        ("or", [a, b]) => logic(a, b, 1),
        ("not", [a]) => Ok(Column::of_wholes(
            Kind::Boolean,
            truths(a)?.iter().map(|truth| if *truth == NO_WHOLE { NO_WHOLE } else { 1 - truth }).collect(),
        )),
        ("is missing", [a]) => Ok(Column::of_booleans(a.is_missing().into_iter().map(Some))),
        ("in", [value, list @ ..]) => {
            match stack(list).filter(|_| list.iter().all(|item| item.len() == 1) && value.len() > 1) {
                Some(set) => among(value, &set),
                None => list.iter().try_fold(Column::of_booleans([Some(false)]), |so_far, item| {
                    logic(&so_far, &compare(value, item, Ordering::is_eq)?, 1)
                }),
            }
        }
        ("if", _) => case(arguments),
        ("coalesce", _) => coalesce(arguments),
        ("nullif", [a, b]) => case(&[compare(a, b, Ordering::is_eq)?, Column::missing(a.kind, 1), a.clone()]),
        ("least", _) => extreme(Ordering::is_lt),
        ("greatest", _) => extreme(Ordering::is_gt),
        ("concat" | "concat_ws", _) => {
            let join = |row: usize| {
                let mut texts = arguments.iter().map(|argument| value_at(argument, row).text());
                if function == "concat" {
                    texts.collect::<Option<String>>()
                } else {
                    texts.next().flatten().map(|between| texts.flatten().collect::<Vec<_>>().join(&between))
                }
            };
            Ok(Column::of_texts((0..length(arguments)).map(join)))
        }
        (_, [a]) => match function.strip_prefix("as ").and_then(Kind::named) {
            Some(kind) => converted(a, kind, Style::default(), true).map(|column| column.named("")),
            None => return Ok(None),
        },
        _ => return Ok(None),
    };
    column.map(Some)
}
