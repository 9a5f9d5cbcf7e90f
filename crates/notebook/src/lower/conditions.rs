//! Filters, if-then rules and placeholders.

use super::assignments::{Lower, assigned, case, named, several};
use super::literals::{literal, outcomes};
use super::meanings::{Interpreter, Meaning, Purpose, joined};
use crate::expr::{Assignment, Expr, Operator};
use crate::functions::Function;
use crate::problem::Result;
use crate::schema::{Accepts, ColumnInfo, Kind, find};
use crate::steps::{Condition, Filter, MarkMissing, Need, Rules, Test, Verdict};

/// A test that counts as `default` where it is unknown.
fn or_else(test: Expr, default: bool) -> Expr {
    Function::Coalesce.of([test, Expr::truth(default)])
}

/// A condition as a formula, which is unknown where its value is missing. `None` for one that is
/// unfinished.
fn condition(
    condition: &Condition,
    schema: &[ColumnInfo],
    interpret: Interpreter,
) -> Result<Option<Expr>> {
    let column = find(schema, &condition.column)?;
    if !condition.is_complete() {
        return Ok(None);
    }
    let own = || Expr::column(&column.name);
    let bound = |text: &str| interpret(column, text, Purpose::Order);
    let value = |text: &String| interpret(column, text, Purpose::Equality);
    let listed = || {
        Ok(Meaning::any_of(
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
        Test::Equals | Test::Differs => value(&condition.value)?.test(Operator::Equal),
        Test::Below => bound(&condition.value)?.test(Operator::Less),
        Test::AtMost => bound(&condition.value)?.test(Operator::AtMost),
        Test::Above => bound(&condition.value)?.test(Operator::Greater),
        Test::AtLeast => bound(&condition.value)?.test(Operator::AtLeast),
        Test::Between => bound(&condition.value)?.up_to(&bound(&condition.upper)?),
        Test::OneOf | Test::NoneOf => listed()?,
        Test::Contains | Test::Lacks => has_part(Function::Contains),
        Test::Starts => has_part(Function::StartsWith),
        Test::Ends => has_part(Function::EndsWith),
        Test::Matches => Function::RegexpLike.of([as_text(), Expr::text(&condition.value)]),
        Test::Missing => Operator::IsMissing.of([own()]),
        Test::Present => Operator::Not.of([Operator::IsMissing.of([own()])]),
    };
    Ok(Some(if condition.test.is_negative() {
        Operator::Not.of([test])
    } else {
        test
    }))
}

/// A missing value is not "a", and does not contain it.
fn true_of_gaps_if_negative(formula: Expr, test: Test) -> Expr {
    if test.is_negative() {
        or_else(formula, true)
    } else {
        formula
    }
}

/// The formula that is true for the rows to keep. Unfinished conditions are left out.
pub fn filter(step: &Filter, schema: &[ColumnInfo], interpret: Interpreter) -> Result<Expr> {
    Ok(kept_by(step, &filter_tests(step, schema, interpret)?))
}

/// The formula of each of a filter's conditions. `None` for one that is unfinished.
pub fn filter_tests(
    step: &Filter,
    schema: &[ColumnInfo],
    interpret: Interpreter,
) -> Result<Vec<Option<Expr>>> {
    let test = |each: &Condition| {
        let formula = condition(&each.closed(), schema, interpret)?;
        Ok(formula.map(|formula| true_of_gaps_if_negative(formula, each.test)))
    };
    step.conditions.iter().map(test).collect()
}

/// As [`filter`], given its [`filter_tests`].
pub fn kept_by(step: &Filter, tests: &[Option<Expr>]) -> Expr {
    let tests: Vec<Expr> = tests.iter().flatten().cloned().collect();
    if tests.is_empty() {
        return Expr::truth(true);
    }
    let met = joined(
        if step.need == Need::All {
            Operator::And
        } else {
            Operator::Or
        },
        tests,
    );
    match step.action {
        Verdict::Keep => met,
        Verdict::Remove => Operator::Not.of([or_else(met, false)]),
    }
}

/// The column that rules make. With `keeps_gaps`, a row gets "otherwise" only if every rule is
/// known not to hold.
pub fn rules(
    step: &Rules,
    schema: &[ColumnInfo],
    interpret: Interpreter,
    keeps_gaps: bool,
) -> Result<Vec<Assignment>> {
    let mut typed: Vec<&str> = step.rules.iter().map(|rule| rule.then.as_str()).collect();
    typed.push(&step.otherwise);
    let mut results = outcomes(&typed, true);
    let otherwise = results.remove(step.rules.len());
    let (mut arms, mut unknown) = (vec![], vec![]);
    for (rule, result) in step.rules.iter().zip(results) {
        let Some(test) = condition(&rule.condition(), schema, interpret)? else {
            continue;
        };
        // After "is not missing", the gaps are what "otherwise" is for.
        let is_settled = step
            .rules
            .iter()
            .any(|other| other.column == rule.column && other.condition().is_about_gaps());
        if !is_settled {
            unknown.push(Operator::IsMissing.of([test.clone()]));
        }
        arms.push([
            if keeps_gaps {
                test
            } else {
                true_of_gaps_if_negative(test, rule.test)
            },
            result,
        ]);
    }
    if keeps_gaps && otherwise != Expr::MISSING && !unknown.is_empty() {
        arms.push([joined(Operator::Or, unknown), Expr::MISSING]);
    }
    named(&step.name, case(arms, otherwise))
}

impl Lower for MarkMissing {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let mut all = vec![];
        for column in several(schema, &self.columns, Accepts::Any)? {
            // Among dates, 9999 is no placeholder for a whole year.
            let fitting = self
                .values
                .iter()
                .filter(|value| literal(value, &column).is_ok());
            let fitting: Vec<Meaning> = fitting
                .map(|value| Meaning::of(&column, value))
                .collect::<Result<_>>()?;
            if fitting.is_empty() {
                continue;
            }
            let marked = Function::If.of([
                Meaning::any_of(fitting),
                Expr::MISSING,
                Expr::column(&column.name),
            ]);
            all.push(assigned(column.name, marked));
        }
        Ok(all)
    }
}
