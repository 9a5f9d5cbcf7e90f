//! The type of an expression, from the signatures and without any rows.

use super::operator::Operator;
use crate::expr::tree::{Aggregate, Asked, Callee, Expr, Literal, Name, Summary, Window, Windowed};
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
            Self::Aggregate(Aggregate {
                summary, arguments, ..
            }) => summary_kind(
                *summary,
                arguments.first().and_then(|first| first.kind(of_column)),
            ),
            Self::Window(window) => window_kind(window, of_column),
            Self::Subquery(_, Asked::Value, _) => None,
            Self::Subquery(..) => Some(Kind::Boolean),
            Self::Grouping(_) => Some(Kind::Integer),
            Self::Slot(slot) => slot.kind,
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

fn window_kind(window: &Window, of_column: &dyn Fn(&Name) -> Option<Kind>) -> Option<Kind> {
    use Windowed::*;
    let of = |at: usize| window.arguments.get(at)?.kind(of_column);
    match window.function {
        RowNumber | Rank | DenseRank | Ntile => Some(Kind::Integer),
        PercentRank | CumeDist => Some(Kind::Number),
        Lag | Lead => shared_kind(of(0)?, of(2).or(of(0))?),
        First | Last | Nth => of(0),
        Summary(summary) => summary_kind(summary, of(0)),
    }
}

fn summary_kind(summary: Summary, of_values: Option<Kind>) -> Option<Kind> {
    let statistic = match summary {
        Summary::Statistic(statistic) => statistic,
        Summary::Mode | Summary::First | Summary::Last => return of_values,
        Summary::Joined => return Some(Kind::Text),
    };
    match statistic {
        Statistic::Rows | Statistic::Count | Statistic::Distinct => Some(Kind::Integer),
        Statistic::Min | Statistic::Max => of_values,
        Statistic::Sum if matches!(of_values?, Kind::Integer | Kind::Boolean) => {
            Some(Kind::Integer)
        }
        _ => of_values
            .and_then(|kind| statistic.of_clock(kind))
            .or(Some(Kind::Number)),
    }
}
