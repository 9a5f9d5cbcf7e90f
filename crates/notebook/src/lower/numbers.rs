//! Steps on numbers and dates.

use super::assignments::{Lower, assigned, in_place, named, one, several};
use crate::expr::{Assignment, Expr, Operator};
use crate::format::exact;
use crate::functions::Function;
use crate::problem::Result;
use crate::refuse;
use crate::schema::Accepts::{Measured, Moment, Numeric, Time};
use crate::schema::{ColumnInfo, Kind};
use crate::steps::{
    Calculate, DateDifference, DatePart, DateParts, Operation, Round, TimeUnit, Transform, or,
    {self},
};

/// Each nests the tree one deeper, and whatever walks it has only so much stack.
const MOST_TERMS: usize = 200;

const MINUTE: usize = 60;
const HOUR: usize = 60 * MINUTE;
const DAY: usize = 24 * HOUR;

fn constant(number: f64) -> Expr {
    Expr::number(&exact(number)).expect("a number's text reads back")
}

impl Lower for Calculate {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        if self.terms.len() > MOST_TERMS {
            refuse!("It has more than {MOST_TERMS} operations. Break it into steps.");
        }
        let mut result = one(schema, &self.column, Measured)?;
        for term in &self.terms {
            let operand = if term.column.is_empty() {
                constant(term.number)
            } else {
                one(schema, &term.column, Measured)?
            };
            let both = [result, operand];
            result = match term.operation {
                Operation::Add => Operator::Add.of(both),
                Operation::Subtract => Operator::Subtract.of(both),
                Operation::Multiply => Operator::Multiply.of(both),
                Operation::Divide => Operator::Divide.of(both),
                Operation::Remainder => Operator::Remainder.of(both),
                Operation::Power => Function::Power.of(both),
            };
        }
        if let Some(places) = self.places {
            result = Function::Round.of([result, Expr::count(places)]);
        }
        named(&self.name, result)
    }
}

impl Lower for Round {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        if self.places.fract() != 0.0 {
            refuse!("“Decimal places” must be a whole number.");
        }
        in_place(schema, &self.columns, Numeric, |own| {
            Function::Round.of([own, constant(self.places)])
        })
    }
}

impl Lower for Transform {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let mut all = in_place(schema, &self.columns, Numeric, |own| match self.function {
            steps::Function::Ln => Function::Ln.of([own]),
            steps::Function::Log10 => Function::Log10.of([own]),
            steps::Function::Log1p => Function::Log1p.of([own]),
            steps::Function::Sqrt => Function::Sqrt.of([own]),
            steps::Function::Square => Function::Power.of([own, Expr::count(2)]),
            steps::Function::Exp => Function::Exp.of([own]),
            steps::Function::Inverse => Operator::Divide.of([Expr::count(1), own]),
            steps::Function::Abs => Function::Abs.of([own]),
        })?;
        if !self.replace {
            for assignment in &mut all {
                assignment.name = format!("{}_{}", assignment.name, self.function.id());
            }
        }
        Ok(all)
    }
}

fn date_part(part: DatePart, date: Expr) -> Expr {
    match part {
        DatePart::Year => Function::Year.of([date]),
        DatePart::Quarter => Function::Quarter.of([date]),
        DatePart::Month => Function::Month.of([date]),
        DatePart::Week => Function::WeekOfYear.of([date]),
        DatePart::Day => Function::Day.of([date]),
        DatePart::Weekday => Operator::Add.of([Function::Weekday.of([date]), Expr::count(1)]),
        DatePart::Hour => Function::Hour.of([date]),
        DatePart::Minute => Function::Minute.of([date]),
        DatePart::MonthStart => Function::Trunc.of([date, Expr::text("month")]),
        DatePart::Date => Operator::Cast(Kind::Date).of([date]),
    }
}

impl Lower for DateParts {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let mut all = vec![];
        for ColumnInfo { name, .. } in several(schema, &self.columns, Moment)? {
            for part in &self.parts {
                all.push(assigned(
                    format!("{name}_{}", part.id()),
                    date_part(*part, Expr::column(&name)),
                ));
            }
        }
        Ok(all)
    }
}

impl Lower for DateDifference {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let from = Function::UnixTimestamp.of([one(schema, &self.from, Time)?]);
        let to = Function::UnixTimestamp.of([one(schema, &self.to, Time)?]);
        let seconds = match self.unit {
            TimeUnit::Seconds => 1,
            TimeUnit::Minutes => MINUTE,
            TimeUnit::Hours => HOUR,
            TimeUnit::Days => DAY,
            TimeUnit::Weeks => 7 * DAY,
            TimeUnit::Years => 365 * DAY + DAY / 4,
        };
        let length = Operator::Divide.of([Operator::Subtract.of([to, from]), Expr::count(seconds)]);
        named(or(&self.name, self.unit.id()), length)
    }
}
