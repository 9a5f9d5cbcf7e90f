use super::*;
use crate::problem::Problem;
use crate::schema::Kind;
use crate::steps::{Condition, Filter, MarkMissing, Need, Rules, Test, Verdict};

/// A typed value as a formula's literal for the column's type.
pub fn literal(value: &str, column: &ColumnInfo) -> Result<String> {
    let trimmed = value.trim();
    let (literal, wanted) = match column.kind {
        Kind::Text => return Ok(lexer::text(value)),
        Kind::Integer | Kind::Number => (number(trimmed), "a number, such as 1200.5"),
        Kind::Boolean => (
            ["true", "false"].into_iter().find(|word| trimmed.eq_ignore_ascii_case(word)).map(String::from),
            "true or false",
        ),
        Kind::Date | Kind::Datetime => {
            let shaped = trimmed.len() >= 10
                && trimmed
                    .bytes()
                    .zip("0000-00-00".bytes())
                    .all(|(c, like)| if like == b'0' { c.is_ascii_digit() } else { c == like });
            let word = if trimmed.len() > 10 { "TIMESTAMP" } else { "DATE" };
            (shaped.then(|| format!("{word} {}", lexer::text(trimmed))), "a date, such as 2024-12-31")
        }
    };
    literal.ok_or_else(|| Problem::new(format!("“{value}” does not fit “{}”. Type {wanted}.", column.name)))
}

/// Commas count only as thousands separators, so that 1,5 is refused and never read as 15.
fn number(text: &str) -> Option<String> {
    let plain = text.trim_start_matches('+').replace(',', "");
    let fits = !text.contains(',') || crate::format::grouped(&plain) == text;
    (fits && plain.parse::<f64>().is_ok_and(f64::is_finite)).then_some(plain)
}

/// Typed results, as numbers if they all are, else as texts. Blank is missing.
pub(super) fn outcomes(values: &[&str], allow_numbers: bool) -> Vec<String> {
    let is_number = |value: &&str| {
        number(value).is_some_and(|plain| {
            plain == *value && (!plain.starts_with('0') || plain.len() == 1 || plain.starts_with("0."))
        })
    };
    let numeric = allow_numbers && values.iter().filter(|value| !value.is_empty()).all(is_number);
    let literal = |value: &&str| match *value {
        "" => "NULL".into(),
        _ if numeric => (*value).into(),
        _ => lexer::text(value),
    };
    values.iter().map(literal).collect()
}

fn condition(condition: &Condition, schema: &[ColumnInfo]) -> Result<Option<String>> {
    let column = find(schema, &condition.column)?;
    if !condition.is_complete() {
        return Ok(None);
    }
    let name = lexer::name(&column.name);
    let value = || literal(&condition.value, column);
    let values = || {
        condition
            .values
            .iter()
            .map(|value| literal(value, column))
            .collect::<Result<Vec<_>>>()
            .map(|each| each.join(", "))
    };
    let as_text = if column.kind == Kind::Text { name.clone() } else { format!("CAST({name} AS STRING)") };
    let part =
        |function: &str| format!("{function}(lower({as_text}), {})", lexer::text(&condition.value.to_lowercase()));
    Ok(Some(match condition.test {
        Test::Equals => format!("{name} = {}", value()?),
        Test::Differs => format!("{name} IS DISTINCT FROM {}", value()?),
        Test::Below => format!("{name} < {}", value()?),
        Test::AtMost => format!("{name} <= {}", value()?),
        Test::Above => format!("{name} > {}", value()?),
        Test::AtLeast => format!("{name} >= {}", value()?),
        Test::Between => format!("{name} BETWEEN {} AND {}", value()?, literal(&condition.upper, column)?),
        Test::OneOf => format!("{name} IN ({})", values()?),
        Test::NoneOf => format!("coalesce({name} NOT IN ({}), true)", values()?),
        Test::Contains => part("contains"),
        Test::Lacks => format!("coalesce(NOT {}, true)", part("contains")),
        Test::Starts => part("startswith"),
        Test::Ends => part("endswith"),
        Test::Matches => format!("regexp_like({as_text}, {})", lexer::text(&condition.value)),
        Test::Missing => format!("{name} IS NULL"),
        Test::Present => format!("{name} IS NOT NULL"),
    }))
}

/// The formula that is true for the rows to keep. Unfinished conditions are left out.
pub fn filter(step: &Filter, schema: &[ColumnInfo]) -> Result<String> {
    let each: Vec<String> =
        step.conditions.iter().filter_map(|each| condition(each, schema).transpose()).collect::<Result<_>>()?;
    let met = match each.as_slice() {
        [] => return Ok("true".into()),
        [only] => only.clone(),
        _ => format!("({})", each.join(if step.need == Need::All { ") AND (" } else { ") OR (" })),
    };
    Ok(if step.action == Verdict::Keep { met } else { format!("NOT coalesce({met}, false)") })
}

pub fn rules(step: &Rules, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let results: Vec<&str> =
        step.rules.iter().map(|rule| rule.then.as_str()).chain([step.otherwise.as_str()]).collect();
    let results = outcomes(&results, true);
    let mut arms = vec![];
    for (rule, result) in step.rules.iter().cloned().zip(&results) {
        let test = Condition {
            column: rule.column,
            test: rule.test,
            value: rule.value,
            upper: rule.upper,
            values: rule.values,
        };
        arms.extend(condition(&test, schema)?.map(|test| (test, result.clone())));
    }
    named(&step.name, case(arms, &results[step.rules.len()]))
}

pub fn mark_missing(step: &MarkMissing, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let assignment = |column: ColumnInfo| {
        let fitting: Vec<String> = step.values.iter().filter_map(|value| literal(value, &column).ok()).collect();
        let name = lexer::name(&column.name);
        (!fitting.is_empty()).then(|| (column.name, format!("if({name} IN ({}), NULL, {name})", fitting.join(", "))))
    };
    Ok(several(schema, &step.columns, Accepts::Any)?.into_iter().filter_map(assignment).collect())
}
