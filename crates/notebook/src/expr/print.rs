//! A tree as text, with only the brackets that it needs.

use super::operator::Operator;
use crate::expr::slot::Slot;
use crate::expr::tree::{
    Aggregate, Asked, Callee, Edge, Expr, Frame, Literal, Name, OrderTerm, Query, Summary, Window,
    Windowed,
};
use crate::lexer;
use crate::schema::Kind;
use crate::steps::Statistic;

/// How one reader of SQL wants the pieces spelled. Exporters override what their target needs.
pub trait Dialect {
    /// A constant.
    fn literal(&self, literal: &Literal) -> String;

    /// A call, given its arguments as text. [`printed_call`] is the usual spelling.
    fn call(&self, callee: Callee, arguments: &[Expr], texts: Vec<String>) -> String;

    /// An aggregate, given its arguments as text. [`printed_aggregate`] is the usual spelling.
    fn aggregate(&self, aggregate: &Aggregate, texts: Vec<String>) -> String;

    /// A window, given its arguments as text. [`printed_over`] is the usual end of it.
    fn window(&self, window: &Window, texts: Vec<String>) -> String;

    /// A column of a plan.
    fn slot(&self, slot: &Slot) -> String;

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
        Expr::Subquery(_, Asked::Any(_), _) => Binding::Comparison,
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

impl Windowed {
    /// The function's name in SQL.
    pub fn name(self) -> &'static str {
        match self {
            Self::RowNumber => "row_number",
            Self::Rank => "rank",
            Self::DenseRank => "dense_rank",
            Self::PercentRank => "percent_rank",
            Self::CumeDist => "cume_dist",
            Self::Ntile => "ntile",
            Self::Lag => "lag",
            Self::Lead => "lead",
            Self::First => "first_value",
            Self::Last => "last_value",
            Self::Nth => "nth_value",
            Self::Summary(Summary::Mode) => "mode",
            Self::Summary(Summary::First) => "min_by",
            Self::Summary(Summary::Last) => "max_by",
            Self::Summary(Summary::Joined) => "string_agg",
            Self::Summary(Summary::Statistic(statistic)) => match statistic {
                Statistic::Rows => "count",
                Statistic::Mean => "avg",
                Statistic::Deviation => "stddev",
                Statistic::Correlation => "corr",
                other => other.id(),
            },
        }
    }
}

/// The usual spelling of an aggregate or a window function, without its OVER.
pub fn printed_aggregate(function: Windowed, distinct: bool, arguments: &[String]) -> String {
    if function == Windowed::Summary(Summary::Statistic(Statistic::Rows)) {
        return "count(*)".into();
    }
    let distinct = if distinct { "DISTINCT " } else { "" };
    format!("{}({distinct}{})", function.name(), arguments.join(", "))
}

pub(super) fn each(all: &[Expr], dialect: &dyn Dialect) -> Vec<String> {
    all.iter().map(|one| printed(one, dialect)).collect()
}

/// The terms of an ORDER BY. They always say where missing values sort, since engines differ.
pub fn printed_order(terms: &[OrderTerm], dialect: &dyn Dialect) -> String {
    let one = |term: &OrderTerm| {
        let direction = if term.descending { " DESC" } else { "" };
        let missing = if term.missing_first { "FIRST" } else { "LAST" };
        format!(
            "{}{direction} NULLS {missing}",
            printed(&term.value, dialect)
        )
    };
    Vec::from_iter(terms.iter().map(one)).join(", ")
}

/// All that follows a window function's arguments.
pub fn printed_over(window: &Window, dialect: &dyn Dialect) -> String {
    let Window {
        per, order, frame, ..
    } = window;
    let mut clauses = vec![];
    if !per.is_empty() {
        clauses.push(format!("PARTITION BY {}", each(per, dialect).join(", ")));
    }
    if !order.is_empty() {
        clauses.push(format!("ORDER BY {}", printed_order(order, dialect)));
    }
    if *frame != Frame::default() {
        let edge = |edge: &Edge, side: &str| match edge {
            Edge::Unbounded => format!("UNBOUNDED {side}"),
            Edge::Preceding(far) => format!("{} PRECEDING", printed(far, dialect)),
            Edge::Current => "CURRENT ROW".into(),
            Edge::Following(far) => format!("{} FOLLOWING", printed(far, dialect)),
        };
        clauses.push(format!(
            "{} BETWEEN {} AND {}",
            if frame.is_by_value { "RANGE" } else { "ROWS" },
            edge(&frame.start, "PRECEDING"),
            edge(&frame.end, "FOLLOWING")
        ));
    }
    let skipping = if window.skips_missing {
        " IGNORE NULLS"
    } else {
        ""
    };
    format!("{skipping} OVER ({})", clauses.join(" "))
}

fn printed_subquery(query: &Query, asked: Asked, values: &[Expr], dialect: &dyn Dialect) -> String {
    let query = dialect.query(query);
    let operator = match asked {
        Asked::Value => return format!("({query})"),
        Asked::Exists => return format!("EXISTS ({query})"),
        Asked::Any(operator) => operator,
    };
    let (callee, texts) = (Callee::Operator(operator), each(values, dialect).join(", "));
    let value = match values {
        [only] => operand(callee, 0, only, texts),
        _ => format!("({texts})"),
    };
    match operator {
        Operator::Equal => format!("{value} IN ({query})"),
        _ => printed_call(callee, &[value, format!("ANY ({query})")]),
    }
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
        Expr::Aggregate(all) => dialect.aggregate(all, each(&all.arguments, dialect)),
        Expr::Window(window) => dialect.window(window, each(&window.arguments, dialect)),
        Expr::Subquery(query, asked, values) => printed_subquery(query, *asked, values, dialect),
        Expr::Grouping(keys) => format!("grouping({})", each(keys, dialect).join(", ")),
        Expr::Slot(slot) => dialect.slot(slot),
    }
}
