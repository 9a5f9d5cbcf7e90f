//! Calls whose result follows SQL's rules, and is seldom what the writer expects.

use crate::kernels::arguments::{subject, value_at};
use notebook::Kind;
use notebook::expr::{Callee, Operator};
use notebook::format::shortened;
use notebook::functions::Function;
use table::parse::convert::failed_rows;
use table::parse::{date, number};
use table::{Column, DAY, NO_WHOLE, Value};

/// So many of a column's texts show whether it is nearly numbers.
const SAMPLE: usize = 200;

/// What to warn of, as the rest of a sentence about the call.
pub fn doubt(callee: Callee, arguments: &[Column], values: &Column) -> Option<String> {
    use Function::{Exp, Ln, Log1p, Log2, Log10, MakeDate, Power, Sqrt};
    match callee {
        Callee::Operator(Operator::Cast(kind)) => lost_in_a_cast(&arguments[0], values, kind),
        Callee::Operator(Operator::Divide | Operator::Remainder)
        | Callee::Function(Ln | Log10 | Log2 | Log1p | Sqrt | Power | Exp | MakeDate) => {
            undefined(arguments, values)
        }
        Callee::Operator(operator) if operator.is_comparison() => {
            day_against_times(operator, arguments).or_else(|| numbers_as_text(operator, arguments))
        }
        Callee::Operator(_) | Callee::Function(_) => None,
    }
}

fn lost_in_a_cast(before: &Column, after: &Column, kind: Kind) -> Option<String> {
    if after.missing_count() == before.missing_count() {
        return None;
    }
    let example = before
        .get(*failed_rows(before, after).first()? as usize)
        .to_string();
    Some(format!(
        "values such as “{}” could not become {kind}, and became missing.",
        shortened(&example, 30)
    ))
}

fn undefined(arguments: &[Column], values: &Column) -> Option<String> {
    let gaps = values.is_missing();
    let is_whole = |row: &usize| {
        arguments
            .iter()
            .all(|each| !value_at(each, *row).is_missing())
    };
    let row = (0..gaps.len()).filter(|row| gaps[*row]).find(is_whole)?;
    let given: Vec<String> = arguments
        .iter()
        .map(|each| value_at(each, row).to_string())
        .collect();
    Some(format!(
        "values such as {} have no result, so it is missing there.",
        given.join(" and ")
    ))
}

fn day_against_times(operator: Operator, arguments: &[Column]) -> Option<String> {
    let is_a_day = |column: &Column| {
        column.len() == 1
            && match column.get(0) {
                Value::Text(text) => date::parse(text, false)
                    .is_some_and(|moment| matches!(moment.value, Value::Date(_))),
                value => matches!(value, Value::Date(_)),
            }
    };
    let (first, last) = (&arguments[0], &arguments[arguments.len() - 1]);
    // "From this day on" and "before this day" are right as they stand.
    let (times, day) = match operator {
        Operator::Less | Operator::AtLeast => (last, first),
        Operator::Equal | Operator::NotEqual if is_a_day(first) => (last, first),
        _ => (first, last),
    };
    let is_within_a_day = |micros: &i64| *micros != NO_WHOLE && micros % DAY != 0;
    (times.kind == Kind::Datetime && is_a_day(day) && times.wholes().iter().any(is_within_a_day))
        .then(|| {
            format!(
                "{} means the midnight that starts that day. For the whole day, CAST {} AS DATE.",
                day.get(0),
                subject(times)
            )
        })
}

fn numbers_as_text(operator: Operator, arguments: &[Column]) -> Option<String> {
    use Operator::{AtLeast, AtMost, Between, Greater, Less};
    if !matches!(operator, Less | AtMost | Greater | AtLeast | Between)
        || arguments.iter().any(|each| each.kind != Kind::Text)
    {
        return None;
    }
    let is_nearly_numbers = |column: &Column| {
        let texts: Vec<&str> = column.present_texts().into_iter().take(SAMPLE).collect();
        let numbers = texts
            .iter()
            .filter_map(|text| number::parse(text.trim(), false))
            .filter(|number| !number.code_like);
        numbers.count() * 2 >= texts.len().max(1)
    };
    let named = arguments.iter().find(|each| !each.name.is_empty())?;
    arguments.iter().all(is_nearly_numbers).then(|| {
        format!(
            "{} is text, in which 10 comes before 9. To compare numbers, CAST it AS DOUBLE.",
            subject(named)
        )
    })
}
