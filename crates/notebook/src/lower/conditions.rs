//! Filters, if-then rules and placeholders.

use super::assignments::{Lower, assigned, case, named, several};
use super::literals::{literal, outcomes};
use crate::expr::{Assignment, Expr, Operator};
use crate::functions::Function;
use crate::problem::Result;
use crate::schema::{Accepts, ColumnInfo, Kind, find};
use crate::steps::{Condition, Filter, MarkMissing, Need, Rules, Test, Verdict};

/// A test that counts as `default` where it is unknown.
fn or_else(test: Expr, default: bool) -> Expr {
    Function::Coalesce.of([test, Expr::truth(default)])
}

fn is_among(value: Expr, list: Vec<Expr>) -> Expr {
    Operator::In.of([value].into_iter().chain(list))
}

/// `None` for a condition that lacks its value.
fn condition(condition: &Condition, schema: &[ColumnInfo]) -> Result<Option<Expr>> {
    let column = find(schema, &condition.column)?;
    if !condition.is_complete() {
        return Ok(None);
    }
    let own = || Expr::column(&column.name);
    let value = |text: &String| literal(text, column);
    let compared = |operator: Operator| Ok(operator.of([own(), value(&condition.value)?]));
    let listed = || {
        Ok(is_among(
            own(),
            condition.values.iter().map(value).collect::<Result<_>>()?,
        ))
    };
    let as_text = || match column.kind {
        Kind::Text => own(),
        _ => Operator::Cast(Kind::Text).of([own()]),
    };
    let has_part = |function: Function| {
        function.of([
            Function::Lower.of([as_text()]),
            Expr::text(&condition.value.to_lowercase()),
        ])
    };
    let test = match condition.test {
        Test::Equals => compared(Operator::Equal)?,
        Test::Differs => compared(Operator::Distinct)?,
        Test::Below => compared(Operator::Less)?,
        Test::AtMost => compared(Operator::AtMost)?,
        Test::Above => compared(Operator::Greater)?,
        Test::AtLeast => compared(Operator::AtLeast)?,
        Test::Between => {
            Operator::Between.of([own(), value(&condition.value)?, value(&condition.upper)?])
        }
        Test::OneOf => listed()?,
        Test::NoneOf => or_else(Operator::Not.of([listed()?]), true),
        Test::Contains => has_part(Function::Contains),
        Test::Lacks => or_else(Operator::Not.of([has_part(Function::Contains)]), true),
        Test::Starts => has_part(Function::StartsWith),
        Test::Ends => has_part(Function::EndsWith),
        Test::Matches => Function::RegexpLike.of([as_text(), Expr::text(&condition.value)]),
        Test::Missing => Operator::IsMissing.of([own()]),
        Test::Present => Operator::Not.of([Operator::IsMissing.of([own()])]),
    };
    Ok(Some(test))
}

/// Joins tests by halves, so that any number of them make a shallow tree.
fn joined(operator: Operator, mut tests: Vec<Expr>) -> Expr {
    if tests.len() == 1 {
        return tests.remove(0);
    }
    let later = tests.split_off(tests.len().div_ceil(2));
    operator.of([joined(operator, tests), joined(operator, later)])
}

/// The formula that is true for the rows to keep. Unfinished conditions are left out.
pub fn filter(step: &Filter, schema: &[ColumnInfo]) -> Result<Expr> {
    let mut tests = vec![];
    for each in &step.conditions {
        tests.extend(condition(each, schema)?);
    }
    if tests.is_empty() {
        return Ok(Expr::truth(true));
    }
    let met = joined(
        if step.need == Need::All {
            Operator::And
        } else {
            Operator::Or
        },
        tests,
    );
    Ok(match step.action {
        Verdict::Keep => met,
        Verdict::Remove => Operator::Not.of([or_else(met, false)]),
    })
}

impl Lower for Rules {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let mut typed: Vec<&str> = self.rules.iter().map(|rule| rule.then.as_str()).collect();
        typed.push(&self.otherwise);
        let mut results = outcomes(&typed, true);
        let otherwise = results.remove(self.rules.len());
        let mut arms = vec![];
        for (rule, result) in self.rules.iter().cloned().zip(results) {
            let test = Condition {
                column: rule.column,
                test: rule.test,
                value: rule.value,
                upper: rule.upper,
                values: rule.values,
            };
            if let Some(test) = condition(&test, schema)? {
                arms.push([test, result]);
            }
        }
        named(&self.name, case(arms, otherwise))
    }
}

impl Lower for MarkMissing {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let mut all = vec![];
        for column in several(schema, &self.columns, Accepts::Any)? {
            let fitting: Vec<Expr> = self
                .values
                .iter()
                .filter_map(|value| literal(value, &column).ok())
                .collect();
            if fitting.is_empty() {
                continue;
            }
            let own = Expr::column(&column.name);
            let marked = Function::If.of([is_among(own.clone(), fitting), Expr::MISSING, own]);
            all.push(assigned(column.name, marked));
        }
        Ok(all)
    }
}
