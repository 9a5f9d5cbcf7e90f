//! Expressions and queries, each of which can hold the other.

use crate::expr::operator::Operator;
use crate::expr::place::Place;
use crate::expr::slot::Slot;
use crate::functions::Function;
use crate::schema::Kind;
use crate::steps::Statistic;
use serde::{Deserialize, Serialize};

/// A value for each row.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")] // What is derived serves only for the start of a chain.
pub enum Expr {
    Column(Name),
    Literal(Literal),
    Call(Callee, Vec<Expr>),
    Aggregate(Aggregate),
    Window(Box<Window>),
    /// A query, what is asked of it, and the values that its columns are set against.
    Subquery(Box<Query>, Asked, Vec<Expr>),
    /// Which of these keys a row of totals leaves out, as the bits of a number.
    Grouping(Vec<Expr>),
    /// In a plan, these take the place of names and queries.
    Slot(Slot),
}

/// What an expression wants to know of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Asked {
    /// The one value that it gives.
    Value,
    Exists,
    /// Whether a comparison holds for any of its rows. With `Equal` this is IN.
    Any(Operator),
}

/// The name of a column or a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Name {
    /// The table before the dot, if there is one.
    pub table: Option<String>,
    pub name: String,
    pub place: Place,
    /// Text may have been meant.
    pub is_double_quoted: bool,
}

/// A constant. Numbers are never negative: a minus sign is an operator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Literal {
    /// NULL, which takes whichever type is needed.
    Missing,
    Integer(i64),
    Number(f64),
    Text(String),
    Boolean(bool),
    /// A date, a time or a duration, as it was written.
    Moment(Kind, String),
    /// A control's present value. An exporter lets its script set another.
    Control(Box<Controlled>),
}

/// A constant that comes from a control.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Controlled {
    pub name: String,
    pub value: Literal,
    /// It is one of a list, which stands for all that is chosen.
    pub is_listed: bool,
}

/// What a call applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Callee {
    Function(Function),
    Operator(Operator),
}

/// One figure from many rows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Aggregate {
    pub summary: Summary,
    pub arguments: Vec<Expr>,
    pub distinct: bool,
}

/// What an aggregate works out. The last argument of those that follow an order is each row's
/// place in it, and a row with no place is passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Summary {
    Statistic(Statistic),
    Mode,
    First,
    Last,
    /// Texts, with the second argument between them.
    Joined,
}

/// A value that a row gets from the others of its partition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Window {
    pub function: Windowed,
    pub arguments: Vec<Expr>,
    pub distinct: bool,
    /// IGNORE NULLS.
    pub skips_missing: bool,
    pub per: Vec<Expr>,
    pub order: Vec<OrderTerm>,
    pub frame: Frame,
}

/// What a window works out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Windowed {
    RowNumber,
    Rank,
    DenseRank,
    PercentRank,
    CumeDist,
    Ntile,
    Lag,
    Lead,
    First,
    Last,
    Nth,
    Summary(Summary),
}

/// The rows of its partition that a row sees.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    /// RANGE, and not ROWS: distances are between values, and ties stay together.
    pub is_by_value: bool,
    pub start: Edge,
    pub end: Edge,
}

/// One end of a frame.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edge {
    Unbounded,
    Preceding(Expr),
    Current,
    Following(Expr),
}

/// That of a window which gives none.
impl Default for Frame {
    fn default() -> Self {
        Self {
            is_by_value: true,
            start: Edge::Unbounded,
            end: Edge::Current,
        }
    }
}

impl Window {
    /// Numbers the rows of each partition, in an order.
    pub fn numbering(per: Vec<Expr>, order: Vec<OrderTerm>) -> Expr {
        Expr::Window(Box::new(Self {
            function: Windowed::RowNumber,
            arguments: vec![],
            distinct: false,
            skips_missing: false,
            per,
            order,
            frame: Frame::default(),
        }))
    }
}

/// An expression, with the text that its places point into. That is empty if it was built from a
/// form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Formula {
    pub expr: Expr,
    pub source: String,
}

/// A column, and the formula that makes it. All of a step's formulas read the step's input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assignment {
    pub name: String,
    pub formula: Formula,
}

/// A whole query, or one inside another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Query {
    pub with: Vec<NamedQuery>,
    pub body: Body,
    pub order: Vec<OrderTerm>,
    pub limit: Option<Expr>,
    pub offset: Option<Expr>,
}

/// One part of a WITH.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedQuery {
    pub alias: Alias,
    pub query: Query,
}

/// Another name for a table, and perhaps for each of its columns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alias {
    pub name: String,
    pub columns: Vec<String>,
}

/// The rows of a query, before they are ordered and limited.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Body {
    Select(Box<Select>),
    Nested(Box<Query>),
    /// A list, so that a long union is not a deep tree.
    Combined(Box<Body>, Vec<Below>),
}

/// Rows that are combined with all those before.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Below {
    pub rows: Body,
    pub how: Combining,
    pub keeps_repeats: bool,
}

/// An operation on two sets of rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Combining {
    Union,
    Intersect,
    Except,
}

/// One SELECT.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Select {
    pub distinct: bool,
    pub distinct_on: Vec<Expr>,
    pub items: Vec<Item>,
    /// Parted by commas.
    pub from: Vec<Relation>,
    pub filter: Option<Expr>,
    /// The sets of keys: one for a plain GROUP BY, and several for a ROLLUP or a CUBE.
    pub group_by: Vec<Vec<Expr>>,
    pub groups_by_all: bool,
    pub having: Option<Expr>,
    pub qualify: Option<Expr>,
}

/// One entry of a SELECT list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Item {
    /// `*`, of every table or of one, and the columns that it replaces or else leaves out.
    Every(Option<String>, Vec<(Name, Option<Expr>)>),
    Aliased {
        expr: Expr,
        alias: String,
    },
    /// Unless it is a column, it is named as it was written.
    Unnamed {
        expr: Expr,
        written: String,
    },
}

/// One term of an ORDER BY. In a query's own, a whole number is a place in the SELECT list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OrderTerm {
    pub value: Expr,
    pub descending: bool,
    pub missing_first: bool,
}

/// A table in a FROM.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Relation {
    Table(Name, Option<Alias>),
    Query(Box<Query>, Option<Alias>),
    Join(Box<Join>),
}

/// Two tables side by side.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Join {
    pub left: Relation,
    pub right: Relation,
    pub matching: Matching,
    pub kind: JoinKind,
}

/// Which rows a join gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum JoinKind {
    Inner,
    Left,
    Right,
    Full,
    /// The left table's rows that have a match, once each.
    Semi,
    /// The left table's rows that have none.
    Anti,
}

/// Which pairs of rows a join keeps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Matching {
    All,
    On(Expr),
    Using(Vec<String>),
    /// On all the names that the two tables share.
    Natural,
}

impl Expr {
    /// NULL.
    pub const MISSING: Self = Self::Literal(Literal::Missing);

    /// The column of this name.
    pub fn column(name: &str) -> Self {
        Self::Column(Name {
            name: name.into(),
            ..Name::default()
        })
    }

    /// A constant text.
    pub fn text(text: &str) -> Self {
        Self::Literal(Literal::Text(text.into()))
    }

    /// True or false.
    pub fn truth(truth: bool) -> Self {
        Self::Literal(Literal::Boolean(truth))
    }

    /// A constant whole number.
    pub fn count(count: usize) -> Self {
        Self::Literal(Literal::Integer(count as i64))
    }

    /// The number that a text spells, whole if it is written so.
    pub fn number(text: &str) -> Option<Self> {
        if text.parse() == Ok(i64::MIN) {
            // Without its sign it is too large to be a constant.
            let above = Operator::Negate.of([Self::Literal(Literal::Integer(i64::MAX))]);
            return Some(Operator::Subtract.of([above, Self::count(1)]));
        }
        if let Some(size) = text.strip_prefix('-') {
            return Some(Operator::Negate.of([Self::number(size)?]));
        }
        let literal = text
            .parse()
            .map(Literal::Integer)
            .or_else(|_| text.parse().map(Literal::Number));
        literal.ok().map(Self::Literal)
    }
}

impl From<&Slot> for Expr {
    fn from(slot: &Slot) -> Self {
        Self::Slot(slot.clone())
    }
}

impl From<Body> for Query {
    fn from(body: Body) -> Self {
        Self {
            with: vec![],
            body,
            order: vec![],
            limit: None,
            offset: None,
        }
    }
}

impl From<Expr> for Formula {
    fn from(expr: Expr) -> Self {
        Self {
            expr,
            source: String::new(),
        }
    }
}

impl Function {
    /// A call of it.
    pub fn of(self, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::Call(Callee::Function(self), Vec::from_iter(arguments))
    }
}

impl Operator {
    /// It, applied.
    pub fn of(self, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::Call(Callee::Operator(self), Vec::from_iter(arguments))
    }
}

impl Statistic {
    /// It, of a group's rows.
    pub fn over_rows(self, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::Aggregate(Aggregate {
            summary: Summary::Statistic(self),
            arguments: Vec::from_iter(arguments),
            distinct: false,
        })
    }
}
