//! A query as operations on tables. The planner makes it, and the executor and the exporters follow
//! it.

use crate::expr::{Expr, JoinKind, OrderTerm, Query, Slot};
use serde::{Deserialize, Serialize};

/// The id of the column that numbers the rows of a [`Source::Domain`].
pub const NUMBER: u32 = u32::MAX;

/// A table that a query may read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Offered {
    pub name: String,
    /// Their ids are their positions.
    pub columns: Vec<Slot>,
}

/// How to work out one query.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// Tables that are worked out once, in order: parts of WITH, and subqueries that stand alone.
    /// `None` for one that nothing reads.
    pub parts: Vec<Option<Node>>,
    pub root: Node,
    /// The columns of the root that are the result.
    pub columns: Vec<Slot>,
    /// The query as it was written, if it is so plain that any engine gives it the same meaning.
    pub portable: Option<Query>,
}

/// An operation, and those whose tables it takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    pub op: Op,
    pub inputs: Vec<Node>,
}

/// A new column, and what it is worked out from.
pub type Made = (Slot, Expr);

/// What a node does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Op {
    /// Some columns of a table, by their ids there.
    Read(Source, Vec<(u32, Slot)>),
    /// The combinations of its inputs' rows that pass every test: a filter, and inner joins. Their
    /// order is chosen as they run. With no inputs there is one row.
    Product {
        tests: Vec<Test>,
        /// Whether to tell of rows that it drops or repeats.
        is_told: bool,
    },
    /// A join that is not inner.
    Join {
        kind: JoinKind,
        tests: Vec<Expr>,
        is_told: bool,
    },
    /// A correlated subquery, as a join. The second input is worked out once, for all the distinct
    /// `keys` of the first, which it reads as its domain. Its rows go back by their `number`.
    Apply {
        keys: Vec<Slot>,
        number: Slot,
        gives: Brought,
    },
    Project(Vec<Made>),
    /// Each measure is an aggregate.
    Group {
        keys: Vec<Made>,
        measures: Vec<Made>,
    },
    /// Adds columns, each of which is a window.
    Window(Vec<Made>),
    /// Its inputs end to end. Each column lists the one that it takes from each input.
    Stack(Vec<(Slot, Vec<Slot>)>),
    /// Sorts, and keeps some of the rows that agree on `per`.
    Top {
        order: Vec<OrderTerm>,
        per: Vec<Expr>,
        limit: Option<Expr>,
        offset: Option<Expr>,
    },
}

/// A table that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Source {
    /// One of those offered.
    Table(usize),
    Part(usize),
    /// That of the nearest [`Op::Apply`] above.
    Domain,
}

/// What a correlated subquery adds to each row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Brought {
    /// Whether it has any row.
    Exists(Slot),
    /// Columns of its one row, or else missing values.
    Row(Vec<Slot>),
}

/// Something that a row must meet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Test {
    pub expr: Expr,
    /// It follows from another, and is only there to drop rows early. If it cannot be worked out
    /// without an error or a warning, it is passed over.
    pub is_hint: bool,
}

impl Brought {
    /// The columns.
    pub fn slots(&self) -> &[Slot] {
        match self {
            Self::Exists(found) => std::slice::from_ref(found),
            Self::Row(all) => all,
        }
    }
}

impl Op {
    /// It, on these inputs.
    pub fn on(self, inputs: impl Into<Vec<Node>>) -> Node {
        Node {
            op: self,
            inputs: inputs.into(),
        }
    }

    /// All its expressions.
    pub fn exprs(&self) -> Vec<&Expr> {
        match self {
            Self::Read(..) | Self::Apply { .. } | Self::Stack(_) => vec![],
            Self::Product { tests, .. } => tests.iter().map(|test| &test.expr).collect(),
            Self::Join { tests, .. } => tests.iter().collect(),
            Self::Project(all) | Self::Window(all) => all.iter().map(|(_, expr)| expr).collect(),
            Self::Group { keys, measures } => {
                keys.iter().chain(measures).map(|(_, expr)| expr).collect()
            }
            Self::Top {
                order,
                per,
                limit,
                offset,
            } => {
                let order = order.iter().map(|term| &term.value);
                order.chain(per).chain(limit).chain(offset).collect()
            }
        }
    }
}

impl Node {
    /// The columns of its table.
    pub fn columns(&self) -> Vec<Slot> {
        let made = |all: &[Made]| Vec::from_iter(all.iter().map(|(slot, _)| slot.clone()));
        let first = || self.inputs[0].columns();
        match &self.op {
            Op::Read(_, all) => all.iter().map(|(_, slot)| slot.clone()).collect(),
            Op::Join {
                kind: JoinKind::Semi | JoinKind::Anti,
                ..
            }
            | Op::Top { .. } => first(),
            Op::Product { .. } | Op::Join { .. } => {
                self.inputs.iter().flat_map(Self::columns).collect()
            }
            Op::Apply { gives, .. } => [&first(), gives.slots()].concat(),
            Op::Project(all) => made(all),
            Op::Group { keys, measures } => [made(keys), made(measures)].concat(),
            Op::Window(all) => [first(), made(all)].concat(),
            Op::Stack(all) => all.iter().map(|(slot, _)| slot.clone()).collect(),
        }
    }
}

impl Expr {
    /// Whether no row can make it fail or warn, so that it may be tried on any.
    pub fn is_harmless(&self) -> bool {
        use crate::expr::{Callee, Operator::*};
        self.parts().into_iter().all(|part| match part {
            Self::Call(Callee::Operator(operator), _)
                if operator.is_comparison()
                    || matches!(operator, And | Or | Not | IsMissing | Like | LikeAnyCase) =>
            {
                true
            }
            Self::Call(..) => part.slots().is_empty(),
            _ => true,
        })
    }
}
