//! A tree as text, with only the brackets that it needs.

use super::operator::Operator;
use crate::expr::tree::{Aggregate, Callee, Expr, Literal, Name, Query};
use crate::lexer;
use crate::schema::Kind;
use crate::steps::Statistic;

/// How one reader of SQL wants the pieces spelled. Exporters override what their target needs.
pub trait Dialect {
    /// A constant.
    fn literal(&self, literal: &Literal) -> String;

    /// A call, given its arguments as text. [`printed_call`] is the usual spelling.
    fn call(&self, callee: Callee, arguments: &[Expr], texts: Vec<String>) -> String;

    /// An aggregate, given its usual spelling.
    fn aggregate(&self, statistic: Statistic, usual: String) -> String;

    /// A query inside an expression, without brackets.
    fn query(&self, query: &Query) -> String;
}

/// How tightly an operator holds its arguments.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    /// It has brackets or keywords at both ends.
    Closed,
}

fn binding(expr: &Expr) -> Binding {
    match expr {
        Expr::Call(Callee::Operator(operator), _) => binding_of(*operator),
        Expr::Among(..) => Binding::Comparison,
        _ => Binding::Closed,
    }
}

fn binding_of(operator: Operator) -> Binding {
    use Operator::*;
    match operator {
        Or => Binding::Or,
        And => Binding::And,
        Not => Binding::Not,
        Equal | NotEqual | Less | AtMost | Greater | AtLeast | Same | Distinct | IsMissing
        | Between | In | Like | LikeAnyCase => Binding::Comparison,
        Add | Subtract => Binding::Sum,
        Multiply | Divide | Remainder => Binding::Product,
        Negate => Binding::Sign,
        Case | Cast(_) => Binding::Closed,
    }
}

fn needs_brackets(callee: Callee, position: usize, argument: &Expr) -> bool {
    let Callee::Operator(operator) = callee else {
        return false;
    };
    let (outer, inner) = (binding_of(operator), binding(argument));
    match outer {
        Binding::Closed => false,
        // Comparisons do not chain, and two minus signs would start a comment.
        Binding::Comparison | Binding::Sign => inner <= outer,
        _ if position == 0 => inner < outer,
        _ => inner <= outer,
    }
}

fn type_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Integer => "BIGINT",
        Kind::Number => "DOUBLE",
        Kind::Text => "STRING",
        Kind::Boolean => "BOOLEAN",
        Kind::Date => "DATE",
        Kind::Datetime => "TIMESTAMP",
        Kind::Time => "TIME",
        Kind::Duration => "INTERVAL",
    }
}

/// The usual spelling of a call whose arguments are text already.
pub fn printed_call(callee: Callee, arguments: &[String]) -> String {
    use Operator::*;
    let operator = match callee {
        Callee::Function(function) => {
            return format!("{}({})", function.signature().name, arguments.join(", "));
        }
        Callee::Operator(operator) => operator,
    };
    let (first, rest) = arguments
        .split_first()
        .expect("an operator has an argument");
    let between = match operator {
        Negate => return format!("-{first}"),
        Not => return format!("NOT {first}"),
        IsMissing => return format!("{first} IS NULL"),
        Between => return format!("{first} BETWEEN {}", rest.join(" AND ")),
        In => return format!("{first} IN ({})", rest.join(", ")),
        Cast(kind) => return format!("CAST({first} AS {})", type_name(kind)),
        Case => {
            let (arms, otherwise) = arguments.as_chunks::<2>();
            let arms: String = arms
                .iter()
                .map(|[test, result]| format!(" WHEN {test} THEN {result}"))
                .collect();
            return format!("CASE{arms} ELSE {} END", otherwise.concat());
        }
        Add => " + ",
        Subtract => " - ",
        Multiply => " * ",
        Divide => " / ",
        Remainder => " % ",
        Equal => " = ",
        NotEqual => " <> ",
        Less => " < ",
        AtMost => " <= ",
        Greater => " > ",
        AtLeast => " >= ",
        Same => " IS NOT DISTINCT FROM ",
        Distinct => " IS DISTINCT FROM ",
        And => " AND ",
        Or => " OR ",
        Like => " LIKE ",
        LikeAnyCase => " ILIKE ",
    };
    arguments.join(between)
}

impl Literal {
    /// As a formula spells it.
    pub fn printed(&self) -> String {
        match self {
            Self::Missing => "NULL".into(),
            Self::Integer(whole) => whole.to_string(),
            Self::Number(number) if number.is_finite() => format!("{number:?}"),
            Self::Number(_) => "CAST(NULL AS DOUBLE)".into(),
            Self::Text(text) => lexer::text(text),
            Self::Boolean(truth) => truth.to_string(),
            Self::Control(control) => format!(":{}", control.name),
            Self::Moment(kind, text) => format!("{} {}", type_name(*kind), lexer::text(text)),
        }
    }
}

fn printed_aggregate(aggregate: &Aggregate, dialect: &dyn Dialect) -> String {
    let name = match aggregate.statistic {
        Statistic::Rows => return "count(*)".into(),
        Statistic::Mean => "avg",
        Statistic::Deviation => "stddev",
        Statistic::Correlation => "corr",
        other => other.id(),
    };
    let arguments: Vec<String> = aggregate
        .arguments
        .iter()
        .map(|argument| printed(argument, dialect))
        .collect();
    let distinct = if aggregate.distinct { "DISTINCT " } else { "" };
    dialect.aggregate(
        aggregate.statistic,
        format!("{name}({distinct}{})", arguments.join(", ")),
    )
}

fn operand(callee: Callee, position: usize, argument: &Expr, text: String) -> String {
    if needs_brackets(callee, position, argument) {
        format!("({text})")
    } else {
        text
    }
}

/// An expression as text.
pub fn printed(expr: &Expr, dialect: &dyn Dialect) -> String {
    let (start, links) = expr.chain();
    let mut text = printed_start(start, dialect);
    for link in links {
        let later = link.arguments[1..].iter();
        let texts = std::iter::once(text)
            .chain(later.map(|argument| printed(argument, dialect)))
            .enumerate()
            .map(|(at, text)| operand(link.callee, at, &link.arguments[at], text));
        text = dialect.call(link.callee, link.arguments, texts.collect());
    }
    text
}

fn printed_start(start: &Expr, dialect: &dyn Dialect) -> String {
    match start {
        Expr::Column(Name {
            table: None, name, ..
        }) => lexer::name(name),
        Expr::Column(Name {
            table: Some(table),
            name,
            ..
        }) => format!("{}.{}", lexer::name(table), lexer::name(name)),
        Expr::Literal(literal) => dialect.literal(literal),
        Expr::Call(callee, none) => dialect.call(*callee, none, vec![]),
        Expr::Aggregate(aggregate) => printed_aggregate(aggregate, dialect),
        Expr::Subquery(query) => format!("({})", dialect.query(query)),
        Expr::Among(value, query) => {
            format!(
                "{} IN ({})",
                operand(
                    Callee::Operator(Operator::In),
                    0,
                    value,
                    printed(value, dialect)
                ),
                dialect.query(query)
            )
        }
    }
}
