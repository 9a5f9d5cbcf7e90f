//! Making nodes, and asking what they read.

use notebook::expr::{Expr, Holds, JoinKind, Slot};
use notebook::plan::{Made, Node, Op, Test};
use std::collections::BTreeSet;

/// The ids of some columns.
pub type Ids = BTreeSet<u32>;

pub fn ids(slots: &[Slot]) -> Ids {
    let mut ids = Ids::new();
    ids.extend(slots.iter().map(|slot| slot.id));
    ids
}

/// The slots that an expression reads from the rows at hand.
pub fn read_by(expr: &Expr) -> Vec<&Slot> {
    let mut slots = expr.slots();
    slots.retain(|slot| slot.holds == Holds::Rows);
    slots
}

pub fn reads_only(expr: &Expr, columns: &Ids) -> bool {
    read_by(expr).iter().all(|slot| columns.contains(&slot.id))
}

pub fn values(slots: &[Slot]) -> Vec<Expr> {
    slots.iter().map(Expr::from).collect()
}

/// Columns that pass through unchanged.
pub fn kept(slots: &[Slot]) -> Vec<Made> {
    slots
        .iter()
        .map(|slot| (slot.clone(), slot.into()))
        .collect()
}

pub fn extended(node: Node, more: Vec<Made>) -> Node {
    Op::Project([kept(&node.columns()), more].concat()).on([node])
}

pub fn product(inputs: impl Into<Vec<Node>>, tests: impl Into<Vec<Expr>>) -> Node {
    let tests = tests.into().into_iter().map(|expr| Test {
        expr,
        is_hint: false,
    });
    Op::Product {
        tests: tests.collect(),
        is_told: false,
    }
    .on(inputs)
}

pub fn join(kind: JoinKind, both: [Node; 2], tests: Vec<Expr>) -> Node {
    Op::Join {
        kind,
        tests,
        is_told: false,
    }
    .on(both)
}

/// The first of each set of rows that agree on some values.
pub fn distinct(node: Node, per: Vec<Expr>) -> Node {
    Op::Top {
        order: vec![],
        per,
        limit: Some(Expr::count(1)),
        offset: None,
    }
    .on([node])
}

/// The columns of the queries around it that a node reads.
pub fn outer_columns(node: &Node) -> Vec<Slot> {
    let (inputs, mut read): (_, Vec<&Slot>) = match &node.op {
        Op::Apply { keys, .. } => (&node.inputs[..1], keys.iter().collect()),
        op => (
            &node.inputs[..],
            op.exprs().into_iter().flat_map(read_by).collect(),
        ),
    };
    let mut known = ids(&Vec::from_iter(inputs.iter().flat_map(Node::columns)));
    read.retain(|slot| !known.contains(&slot.id));
    let below = inputs.iter().flat_map(outer_columns);
    known.clear();
    let all = read.into_iter().cloned().chain(below);
    all.filter(|slot| known.insert(slot.id)).collect()
}

/// A node and all below it, each with its depth.
pub fn walk(node: &Node) -> Vec<(&Node, usize)> {
    let (mut all, mut next) = (vec![(node, 1)], 0);
    while let Some((node, depth)) = all.get(next).copied() {
        all.extend(node.inputs.iter().map(|input| (input, depth + 1)));
        next += 1;
    }
    all
}

pub fn depth(node: &Node) -> usize {
    walk(node).last().map_or(0, |(_, depth)| *depth)
}
