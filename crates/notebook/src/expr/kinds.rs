//! The type of an expression, from the signatures and without any rows.

use super::operator::Operator;
use crate::expr::tree::{Aggregate, Callee, Expr, Literal, Name};
use crate::functions::Gives;
use crate::schema::{Kind, shared_kind};
use crate::steps::Statistic;

impl Expr {
    /// `of_column` gives a column's type. `None` for a bare NULL, a subquery, or types that do not
    /// fit together.
    pub fn kind(&self, of_column: &dyn Fn(&Name) -> Option<Kind>) -> Option<Kind> {
        let (start, links) = self.chain();
        let first = match start {
            Self::Column(name) => of_column(name),
            Self::Literal(literal) => literal_kind(literal),
            Self::Call(callee, _) => call_kind(*callee, &[]),
            Self::Aggregate(aggregate) => aggregate_kind(aggregate, of_column),
            Self::Subquery(_) => None,
            Self::Among(..) => Some(Kind::Boolean),
        };
        links.into_iter().fold(first, |first, link| {
            let later = link.arguments[1..].iter().map(|each| each.kind(of_column));
            let kinds = std::iter::once(first).chain(later);
            let arguments: Vec<Typed> = link.arguments.iter().zip(kinds).collect();
            call_kind(link.callee, &arguments)
        })
    }
}

/// An argument, with its type.
type Typed<'a> = (&'a Expr, Option<Kind>);

fn literal_kind(literal: &Literal) -> Option<Kind> {
    Some(match literal {
        Literal::Missing => return None,
        Literal::Integer(_) => Kind::Integer,
        Literal::Number(_) => Kind::Number,
        Literal::Text(_) => Kind::Text,
        Literal::Boolean(_) => Kind::Boolean,
        Literal::Moment(kind, _) => *kind,
        Literal::Control(control) => return literal_kind(&control.value),
    })
}

fn shared<'a>(all: impl IntoIterator<Item = &'a Typed<'a>>) -> Option<Kind> {
    let mut kinds = all
        .into_iter()
        .filter(|(expr, _)| **expr != Expr::MISSING)
        .map(|(_, kind)| *kind);
    let first = kinds.next()??;
    kinds.try_fold(first, |so_far, kind| shared_kind(so_far, kind?))
}

fn call_kind(callee: Callee, arguments: &[Typed]) -> Option<Kind> {
    match callee {
        Callee::Function(function) => match function.signature().gives {
            Gives::Always(kind) => Some(kind),
            Gives::First => arguments.first()?.1,
            Gives::SharedFrom(first) => shared(arguments.iter().skip(first)),
        },
        Callee::Operator(operator) => operator_kind(operator, arguments),
    }
}

fn operator_kind(operator: Operator, arguments: &[Typed]) -> Option<Kind> {
    use Operator::*;
    match operator {
        Add | Subtract | Multiply | Divide | Remainder | Negate => match *arguments {
            [(_, Some(a)), (_, Some(b))] if !(a.is_numeric() && b.is_numeric()) => {
                operator.on_times(a, b)
            }
            _ if operator == Divide => Some(Kind::Number),
            _ => shared(arguments),
        },
        Equal | NotEqual | Less | AtMost | Greater | AtLeast | Same | Distinct | And | Or | Not
        | IsMissing | Between | In | Like | LikeAnyCase => Some(Kind::Boolean),
        Case => shared(arguments.iter().skip(1).step_by(2).chain(arguments.last())),
        Cast(kind) => Some(kind),
    }
}

fn aggregate_kind(
    aggregate: &Aggregate,
    of_column: &dyn Fn(&Name) -> Option<Kind>,
) -> Option<Kind> {
    let of_values = || aggregate.arguments.first()?.kind(of_column);
    match aggregate.statistic {
        Statistic::Rows | Statistic::Count | Statistic::Distinct => Some(Kind::Integer),
        Statistic::Min | Statistic::Max => of_values(),
        Statistic::Sum if matches!(of_values()?, Kind::Integer | Kind::Boolean) => {
            Some(Kind::Integer)
        }
        statistic => Some(
            of_values()
                .and_then(|kind| statistic.of_clock(kind))
                .unwrap_or(Kind::Number),
        ),
    }
}
