//! What a value that is typed against a column stands for.

use super::literals::literal;
use crate::decimal::noise;
use crate::expr::{Expr, Literal, Operator};
use crate::format::exact;
use crate::functions::Function;
use crate::problem::Result;
use crate::schema::{ColumnInfo, Kind};

/// A typed value as a span: the column's values that count as equal to it.
#[derive(Clone, Debug)]
pub struct Meaning {
    /// The column as it is compared, such as the day of each of its times.
    pub subject: Expr,
    pub low: Expr,
    pub high: Expr,
    /// Values outside the span that count too.
    pub also: Vec<Expr>,
}

/// What a test asks of a typed value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Equality,
    Order,
}

/// Gives a typed value its meaning. One that sees the rows can do better than [`Meaning::of`].
pub type Interpreter<'a> = &'a dyn Fn(&ColumnInfo, &str, Purpose) -> Result<Meaning>;

/// Joins tests by halves, so that any number of them make a shallow tree.
pub(super) fn joined(operator: Operator, mut tests: Vec<Expr>) -> Expr {
    if tests.len() == 1 {
        return tests.remove(0);
    }
    let later = tests.split_off(tests.len().div_ceil(2));
    operator.of([joined(operator, tests), joined(operator, later)])
}

/// The unit and the first day of "2024", "2024-03" or "2024 Q1".
fn period(typed: &str) -> Option<(&'static str, String)> {
    let (year, rest) = typed.split_at_checked(4)?;
    if !year.bytes().all(|c| c.is_ascii_digit()) {
        return None;
    }
    let number = |text: &str, most: u8| text.parse().ok().filter(|n| (1..=most).contains(n));
    let (unit, month) = match rest.trim_start_matches(['-', ' ']).strip_prefix(['Q', 'q']) {
        _ if rest.is_empty() => ("year", 1),
        Some(quarter) => ("quarter", number(quarter, 4)? * 3 - 2),
        None => ("month", number(rest.strip_prefix('-')?, 12)?),
    };
    Some((unit, format!("{year}-{month:02}-01")))
}

impl Meaning {
    /// Just one value.
    pub fn exactly(subject: Expr, value: Expr) -> Self {
        Self {
            subject,
            low: value.clone(),
            high: value,
            also: vec![],
        }
    }

    /// A number, with the error that arithmetic leaves in the last digits.
    pub fn around(subject: Expr, number: f64) -> Self {
        let is_short = format!("{number:.11e}").parse() == Ok(number);
        let room = if is_short { noise(number) } else { 0.0 };
        let [low, high] = [number - room, number + room].map(Self::constant);
        Self {
            subject,
            low,
            high,
            also: vec![],
        }
    }

    /// A finite number, as a constant.
    pub fn constant(number: f64) -> Expr {
        Expr::number(&exact(number)).expect("a number's text reads back")
    }

    /// What a value means whatever the rows are. A day, a month or a year is all of that time.
    pub fn of(column: &ColumnInfo, typed: &str) -> Result<Self> {
        Self::against(Expr::column(&column.name), column, typed)
    }

    /// As [`Self::of`], for a formula that gives values of the column's type.
    pub fn against(own: Expr, column: &ColumnInfo, typed: &str) -> Result<Self> {
        if let Some((unit, day)) = period(typed.trim()).filter(|_| column.kind.is_time()) {
            return Ok(Self::exactly(
                Function::Trunc.of([own, Expr::text(unit)]),
                literal(&day, column)?,
            ));
        }
        let value = literal(typed, column)?;
        Ok(
            match (column.kind, &value, typed.trim().replace(',', "").parse()) {
                (Kind::Datetime, Expr::Literal(Literal::Moment(Kind::Date, _)), _) => {
                    Self::exactly(Operator::Cast(Kind::Date).of([own]), value)
                }
                (Kind::Number, _, Ok(number)) => Self::around(own, number),
                _ => Self::exactly(own, value),
            },
        )
    }

    fn is_exact(&self) -> bool {
        self.low == self.high && self.also.is_empty()
    }

    fn with_the_others(&self, test: Expr, count_in: bool) -> Expr {
        if self.also.is_empty() {
            return test;
        }
        let listed = Operator::In.of([self.subject.clone()].into_iter().chain(self.also.clone()));
        if count_in {
            Operator::Or.of([test, listed])
        } else {
            Operator::And.of([test, Operator::Not.of([listed])])
        }
    }

    /// The test of equality or of order.
    pub(super) fn test(&self, operator: Operator) -> Expr {
        let against = |end: &Expr| operator.of([self.subject.clone(), end.clone()]);
        match operator {
            Operator::Less => self.with_the_others(against(&self.low), false),
            Operator::AtLeast => self.with_the_others(against(&self.low), true),
            Operator::Greater => self.with_the_others(against(&self.high), false),
            Operator::AtMost => self.with_the_others(against(&self.high), true),
            _ if self.is_exact() => against(&self.low),
            _ => self.up_to(self),
        }
    }

    /// The test for this value, another, and all between them.
    pub(super) fn up_to(&self, last: &Self) -> Expr {
        if self.subject == last.subject && self.also.is_empty() && last.also.is_empty() {
            return Operator::Between.of([
                self.subject.clone(),
                self.low.clone(),
                last.high.clone(),
            ]);
        }
        Operator::And.of([self.test(Operator::AtLeast), last.test(Operator::AtMost)])
    }

    /// The test for any of one or more values.
    pub(super) fn any_of(all: Vec<Self>) -> Expr {
        let subject = all[0].subject.clone();
        let (listed, others): (Vec<Self>, Vec<Self>) = all
            .into_iter()
            .partition(|each| each.is_exact() && each.subject == subject);
        let mut tests: Vec<Expr> = others
            .iter()
            .map(|each| each.test(Operator::Equal))
            .collect();
        if !listed.is_empty() {
            tests.push(
                Operator::In.of([subject]
                    .into_iter()
                    .chain(listed.into_iter().map(|each| each.low))),
            );
        }
        joined(Operator::Or, tests)
    }
}
