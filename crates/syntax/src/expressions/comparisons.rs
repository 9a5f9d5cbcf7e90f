//! Tests: lists, patterns, rows of values, and what is asked of subqueries.

use super::{Translator, operator_of};
use crate::{controls, functions, synonyms};
use notebook::expr::{Asked, Expr, Operator};
use notebook::functions::Function;
use notebook::{Result, refuse};
use sqlparser::ast::{self, BinaryOperator as Binary, Expr as Sql};

fn negated_if(negated: bool, test: Expr) -> Expr {
    if negated {
        Operator::Not.of([test])
    } else {
        test
    }
}

/// Tests joined in a tree that stays shallow, however many they are.
fn balanced(by: Operator, mut tests: Vec<Expr>) -> Expr {
    if tests.len() < 2 {
        return tests.pop().unwrap_or(Expr::truth(by == Operator::And));
    }
    let later = tests.split_off(tests.len() / 2);
    by.of([balanced(by, tests), balanced(by, later)])
}

impl Translator<'_> {
    pub(super) fn asking(
        &self,
        query: &ast::Query,
        asked: Asked,
        values: Vec<Expr>,
    ) -> Result<Expr> {
        Ok(Expr::Subquery(
            (self.subquery)(query)?.into(),
            asked,
            values,
        ))
    }

    /// The values in `(a, b)`, or else the one value.
    fn row(&self, sql: &Sql) -> Result<Vec<Expr>> {
        match sql {
            Sql::Tuple(all) => self.each(all),
            _ => self.each([sql]),
        }
    }

    fn rows_agree(&self, left: &Sql, right: &Sql) -> Result<Expr> {
        let (a, b) = (self.row(left)?, self.row(right)?);
        if a.len() != b.len() {
            refuse!("{left} and {right} must have the same number of values.");
        }
        let equal = a
            .into_iter()
            .zip(b)
            .map(|(a, b)| Operator::Equal.of([a, b]));
        Ok(balanced(Operator::And, equal.collect()))
    }

    fn likeness(
        &self,
        text: &Sql,
        pattern: &Sql,
        escape: Option<&ast::Value>,
    ) -> Result<[Expr; 2]> {
        let mut pattern = self.expr(pattern)?;
        if let Some(escape) = escape {
            pattern =
                synonyms::escaped(&pattern, &escape.clone().into_string().unwrap_or_default())?;
        }
        Ok([self.expr(text)?, pattern])
    }

    /// The values of the drop-down or the multiple choice that an expression names, if it does.
    fn choices(&self, sql: &Sql) -> Result<Option<Vec<Expr>>> {
        Ok(controls::named(sql, self.source.controls)?.and_then(controls::list))
    }

    fn among(&self, value: &Sql, list: &[Sql]) -> Result<Expr> {
        if let Sql::Tuple(_) = value {
            let tests = list.iter().map(|item| self.rows_agree(value, item));
            return functions::bounded(balanced(Operator::Or, tests.collect::<Result<_>>()?));
        }
        let mut all = vec![self.expr(value)?];
        for item in list {
            match self.choices(item)? {
                Some(choices) => all.extend(choices),
                None => all.push(self.expr(item)?),
            }
        }
        let mut test = Operator::In.of(all);
        for item in list {
            if let Some(is_all) =
                controls::named(item, self.source.controls)?.and_then(controls::is_at_all)
            {
                test = Operator::Or.of([test, is_all]);
            }
        }
        Ok(test)
    }

    /// `(a, b) = (c, d)`, or `city = :city` as `city IN (:city)`, so that "All" keeps every row.
    pub(super) fn special_equality(
        &self,
        left: &Sql,
        operator: &Binary,
        right: &Sql,
    ) -> Result<Option<Expr>> {
        if let (Sql::Tuple(_), Binary::Eq | Binary::NotEq) = (left, operator) {
            return Ok(Some(negated_if(
                *operator == Binary::NotEq,
                self.rows_agree(left, right)?,
            )));
        }
        for (value, choice) in [(left, right), (right, left)] {
            if *operator == Binary::Eq
                && self.choices(choice)?.is_some()
                && !matches!(value, Sql::Value(_))
            {
                return self.among(value, std::slice::from_ref(choice)).map(Some);
            }
        }
        Ok(None)
    }

    /// The tests that can have a NOT inside them.
    pub(super) fn test(&self, sql: &Sql) -> Result<Expr> {
        let is = |value: &Sql, truth: bool| {
            Ok(Operator::Same.of([self.expr(value)?, Expr::truth(truth)]))
        };
        let (negated, test) = match sql {
            Sql::IsNull(value) | Sql::IsUnknown(value) => {
                (false, Operator::IsMissing.of([self.expr(value)?]))
            }
            Sql::IsNotNull(value) | Sql::IsNotUnknown(value) => {
                (true, Operator::IsMissing.of([self.expr(value)?]))
            }
            Sql::IsTrue(value) => (false, is(value, true)?),
            Sql::IsNotTrue(value) => (true, is(value, true)?),
            Sql::IsFalse(value) => (false, is(value, false)?),
            Sql::IsNotFalse(value) => (true, is(value, false)?),
            Sql::Between {
                expr,
                negated,
                low,
                high,
            } => (
                *negated,
                Operator::Between.of(self.each([&**expr, low, high])?),
            ),
            Sql::InList {
                expr,
                list,
                negated,
            } => (*negated, self.among(expr, list)?),
            Sql::InSubquery {
                expr,
                subquery,
                negated,
            } => (
                *negated,
                self.asking(subquery, Asked::Any(Operator::Equal), self.row(expr)?)?,
            ),
            Sql::Exists { subquery, negated } => {
                (*negated, self.asking(subquery, Asked::Exists, vec![])?)
            }
            Sql::AnyOp {
                left,
                compare_op,
                right,
                ..
            }
            | Sql::AllOp {
                left,
                compare_op,
                right,
            } if let Sql::Subquery(query) = &**right
                && let Some(opposite) = operator_of(compare_op)?.opposite() =>
            {
                // It holds for all if its opposite holds for none.
                let is_all = matches!(sql, Sql::AllOp { .. });
                let operator = if is_all {
                    opposite
                } else {
                    operator_of(compare_op)?
                };
                (
                    is_all,
                    self.asking(query, Asked::Any(operator), self.row(left)?)?,
                )
            }
            Sql::Like {
                negated,
                any: false,
                expr,
                pattern,
                escape_char,
            } => (
                *negated,
                Operator::Like.of(self.likeness(expr, pattern, escape_char.as_ref())?),
            ),
            Sql::ILike {
                negated,
                any: false,
                expr,
                pattern,
                escape_char,
            } => (
                *negated,
                Operator::LikeAnyCase.of(self.likeness(expr, pattern, escape_char.as_ref())?),
            ),
            Sql::RLike {
                negated,
                expr,
                pattern,
                ..
            } => (
                *negated,
                Function::RegexpLike.of(self.each([&**expr, pattern])?),
            ),
            _ => return Err(self.source.refusal(sql)),
        };
        Ok(negated_if(negated, test))
    }
}
