//! Steps on numbers.

use super::assignments::{Lower, in_place, named, one};
use super::meanings::Meaning;
use crate::expr::{Assignment, Expr, Operator};
use crate::functions::Function;
use crate::problem::Result;
use crate::refuse;
use crate::schema::Accepts::{Measured, Numeric};
use crate::schema::ColumnInfo;
use crate::steps::{
    Calculate, Operation, Round, Transform, {self},
};

/// Each nests the tree one deeper, and whatever walks it has only so much stack.
const MOST_TERMS: usize = 200;

impl Lower for Calculate {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        if self.terms.len() > MOST_TERMS {
            refuse!("It has more than {MOST_TERMS} operations. Break it into steps.");
        }
        let mut result = one(schema, &self.column, Measured)?;
        for term in &self.terms {
            let operand = if term.column.is_empty() {
                Meaning::constant(term.number)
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
            Function::Round.of([own, Meaning::constant(self.places)])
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
