//! Ties an expression to the columns in scope.

use crate::bound::{Bound, Call, Written};
use crate::remarks::Remarks;
use crate::scope::Scope;
use notebook::expr::{Aggregate, Callee, Expr, Literal, Name, Query};
use notebook::format::shortened;
use notebook::functions::Function;
use notebook::lexer::same_name;
use notebook::{Kind, Result, clock, refuse};
use std::cell::Cell;
use table::parse::convert::widened;
use table::parse::date;
use table::{Column, Table, Value};

/// How much of a call a message about it quotes.
const QUOTED: usize = 80;
const LONGEST_PRINTED: usize = 200;
const MOST_COPIED: usize = 100_000;
const DEEPEST_COPY: usize = 500;

/// A column of a SELECT list.
pub struct Output {
    pub name: String,
    pub value: Bound,
}

pub struct Binder<'a> {
    /// The text that places point into.
    pub source: &'a str,
    pub scope: &'a Scope,
    pub subquery: &'a dyn Fn(&Query) -> Result<Table>,
    /// Names from the SELECT list, for those that no column has.
    pub aliases: &'a [Output],
    pub remarks: &'a Remarks,
    /// The parts that have been copied so far, for each use of a name from a SELECT list.
    pub copied: &'a Cell<usize>,
}

/// Printing each part of a long chain would take time by the square of its length.
fn written(expr: &Expr) -> Written {
    Written(if expr.size() > LONGEST_PRINTED {
        "the formula".into()
    } else {
        shortened(&expr.to_string(), QUOTED)
    })
}

fn constant(literal: &Literal) -> Result<Column> {
    let of = |value: Value| Column::of_values(Kind::Text, [value]);
    Ok(match literal {
        Literal::Missing => {
            let mut column = of(Value::Missing);
            column.traits.untyped = true;
            column
        }
        Literal::Control(control) => constant(&control.value)?,
        Literal::Integer(whole) => of(Value::Integer(*whole)),
        Literal::Number(number) => of(Value::Number(*number)),
        Literal::Text(text) => of(Value::Text(text)),
        Literal::Boolean(truth) => of(Value::Boolean(*truth)),
        Literal::Moment(Kind::Time, text) => match clock::time(text) {
            Some(micros) => of(Value::Time(micros)),
            None => refuse!("“{text}” is not a time of day. Write it as 23:59:00."),
        },
        Literal::Moment(Kind::Duration, text) => match clock::duration(text, clock::HOUR) {
            Some(micros) => of(Value::Duration(micros)),
            None => refuse!(
                "“{text}” is not a fixed length of time. Write it as '1:30:00', or in weeks, \
                 days, hours, minutes or seconds."
            ),
        },
        Literal::Moment(kind, text) => match date::parse(text, false) {
            Some(moment) if kind.is_time() && !moment.needs_order => {
                widened(&of(moment.value), *kind)
            }
            _ => refuse!("“{text}” is not a date. Write it as 2024-12-31, or 2024-12-31 23:59:00."),
        },
    })
}

impl Binder<'_> {
    pub fn bind(&self, expr: &Expr) -> Result<Bound> {
        let (start, links) = expr.chain();
        let mut bound = self.start(start)?;
        for link in links {
            let mut arguments = self.each(&link.arguments[1..])?;
            if link.callee == Callee::Function(Function::IfError) {
                bound.silence();
            }
            arguments.insert(0, bound);
            bound = self.call(link.whole, link.callee, arguments);
        }
        Ok(bound)
    }

    fn each(&self, arguments: &[Expr]) -> Result<Vec<Bound>> {
        arguments
            .iter()
            .map(|argument| self.bind(argument))
            .collect()
    }

    fn call(&self, whole: &Expr, callee: Callee, arguments: Vec<Bound>) -> Bound {
        Bound::Call(Call {
            callee,
            arguments,
            written: written(whole),
            remarks: self.remarks.clone(),
        })
    }

    /// The start of a chain.
    fn start(&self, expr: &Expr) -> Result<Bound> {
        Ok(match expr {
            Expr::Column(name) => self.column(name)?,
            Expr::Literal(literal) => Bound::Constant(constant(literal)?),
            Expr::Call(callee, _) => self.call(expr, *callee, vec![]),
            Expr::Aggregate(Aggregate {
                statistic,
                arguments,
                distinct,
            }) => Bound::Aggregate {
                statistic: *statistic,
                arguments: self.each(arguments)?,
                distinct: *distinct,
            },
            Expr::Subquery(query) => {
                let column = self.one_column(query)?;
                if column.len() > 1 {
                    refuse!(
                        "This subquery must give one row, and gives {}.",
                        column.len()
                    );
                }
                Bound::Constant(column.take_or_missing(&[0]))
            }
            Expr::Among(value, query) => {
                Bound::Among(self.bind(value)?.into(), self.one_column(query)?)
            }
        })
    }

    fn column(&self, name: &Name) -> Result<Bound> {
        let problem = match self.scope.find(name.table.as_deref(), &name.name) {
            Ok(at) => return Ok(Bound::Column(at)),
            Err(problem) => problem,
        };
        if name.table.is_none()
            && let Some(output) = self
                .aliases
                .iter()
                .find(|output| same_name(&output.name, &name.name))
        {
            self.copied
                .update(|copied| copied + output.value.parts().len());
            if self.copied.get() > MOST_COPIED || output.value.depth() > DEEPEST_COPY {
                let message = format!(
                    "“{}” builds on other names of the SELECT list too many times over. Compute \
                     some of them in a WITH.",
                    name.name
                );
                return Err(name.place.problem(self.source, &message));
            }
            return Ok(output.value.clone());
        }
        let hint = if name.is_double_quoted {
            " Text goes in single quotes."
        } else {
            ""
        };
        Err(name.place.problem(self.source, &(problem.message + hint)))
    }

    fn one_column(&self, query: &Query) -> Result<Column> {
        match &(self.subquery)(query)?.columns[..] {
            [only] => Ok(only.clone()),
            several => refuse!(
                "This subquery must give one column, and gives {}.",
                several.len()
            ),
        }
    }
}
