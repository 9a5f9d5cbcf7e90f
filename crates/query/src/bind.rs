//! Ties an expression to the columns of a table.

use crate::bound::{Bound, Call, Written};
use crate::remarks::Remarks;
use notebook::expr::{Callee, Expr, Holds, Literal, Slot};
use notebook::format::shortened;
use notebook::functions::Function;
use notebook::{Kind, Result, clock, refuse};
use std::rc::Rc;
use table::parse::convert::widened;
use table::parse::date;
use table::{Column, Value};

/// How much of a call a message about it quotes.
const QUOTED: usize = 80;
const LONGEST_PRINTED: usize = 200;

struct Binder<'a> {
    source: &'a Rc<str>,
    supply: &'a dyn Fn(&Expr) -> Result<Bound>,
    remarks: &'a Remarks,
}

/// `supply` gives what is neither a constant nor a call. For the list of an IN, it gives a
/// [`Bound::Constant`] with all its values. `source` is the text that places point into.
pub fn bind(
    expr: &Expr,
    source: &Rc<str>,
    supply: &dyn Fn(&Expr) -> Result<Bound>,
    remarks: &Remarks,
) -> Result<Bound> {
    Binder {
        source,
        supply,
        remarks,
    }
    .bind(expr)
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
    fn bind(&self, expr: &Expr) -> Result<Bound> {
        let (start, links) = expr.chain();
        let mut bound = match start {
            Expr::Literal(literal) => Bound::Constant(constant(literal)?),
            Expr::Call(callee, _) => self.call(start, *callee, vec![]),
            other => (self.supply)(other)?,
        };
        for link in links {
            let later = link.arguments[1..].iter().map(|each| self.bind(each));
            let mut arguments: Vec<Bound> = later.collect::<Result<_>>()?;
            if let [
                _,
                Expr::Slot(Slot {
                    holds: Holds::List(_),
                    ..
                }),
            ] = link.arguments
                && let Some(Bound::Constant(list)) = arguments.pop()
            {
                bound = Bound::Among(bound.into(), list);
                continue;
            }
            if link.callee == Callee::Function(Function::IfError) {
                bound.silence();
            }
            arguments.insert(0, bound);
            bound = self.call(link.whole, link.callee, arguments);
        }
        Ok(bound)
    }

    fn call(&self, whole: &Expr, callee: Callee, arguments: Vec<Bound>) -> Bound {
        // Printing each part of a long chain would take time by the square of its length.
        let is_long = whole.size() > LONGEST_PRINTED;
        let written = Written {
            text: if is_long {
                "the formula".into()
            } else {
                shortened(&whole.to_string(), QUOTED)
            },
            place: whole
                .slots()
                .first()
                .map(|slot| slot.place)
                .unwrap_or_default(),
            source: self.source.clone(),
        };
        Bound::Call(Call {
            callee,
            arguments,
            written,
            remarks: self.remarks.clone(),
        })
    }
}
