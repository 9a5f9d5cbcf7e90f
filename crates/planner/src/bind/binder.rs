//! What is known while a query is being bound.

use super::scope::Scope;
use crate::decimals;
use crate::nodes::{outer_columns, walk};
use notebook::expr::{Expr, Slot};
use notebook::plan::{Brought, Made, Node, Offered, Op, Source};
use notebook::{Result, refuse};

/// Names, windows and subqueries are copied where they are used, which multiplies in nested ones.
const MOST_COPIED: usize = 100_000;

/// A table in the making, and the columns that are its own, in order.
#[derive(Clone)]
pub struct Rows {
    pub node: Node,
    pub columns: Vec<Slot>,
}

/// One of the SELECTs that lie within each other.
#[derive(Default)]
pub struct Level {
    pub scope: Scope,
    /// The SELECT list, as far as it has been bound.
    pub outputs: Vec<(String, Expr)>,
    /// In a HAVING or after it, what the rows are grouped by.
    pub keys: Option<Vec<Expr>>,
    pub measures: Vec<Made>,
    /// Calls of `grouping`, with their arguments.
    pub groupings: Vec<(Slot, Vec<Expr>)>,
    /// Each is joined to the rows where it is first needed, as is each of `subqueries`.
    pub windows: Vec<Made>,
    pub subqueries: Vec<(Brought, Node)>,
}

pub struct Binder<'a> {
    /// The text that places point into.
    pub source: &'a str,
    pub tables: &'a [Offered],
    /// The parts of each WITH around. Later ones hide earlier ones.
    pub named: Vec<(String, Rows)>,
    pub levels: Vec<Level>,
    pub parts: Vec<Option<Node>>,
    /// For each slot, how many levels there were when its own was the innermost.
    pub owners: Vec<usize>,
    /// How many expressions the present query stands within.
    pub within: usize,
    /// See [`notebook::plan::Plan::portable`].
    pub is_portable: bool,
    copied: usize,
}

impl<'a> Binder<'a> {
    pub fn new(source: &'a str, tables: &'a [Offered]) -> Self {
        Self {
            source,
            tables,
            named: vec![],
            levels: vec![],
            parts: vec![],
            owners: vec![],
            within: 0,
            is_portable: true,
            copied: 0,
        }
    }

    pub fn level(&mut self) -> &mut Level {
        self.levels
            .last_mut()
            .expect("expressions stand in a level")
    }

    /// Does some work in a new innermost level.
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.levels.push(Level::default());
        let done = work(self);
        self.levels.pop();
        done
    }

    /// Makes these the columns that the innermost level's names mean.
    pub fn enter(&mut self, scope: Scope) {
        for named in &scope.0 {
            self.owners[named.slot.id as usize] = self.levels.len();
        }
        self.level().scope = scope;
    }

    /// Whether it belongs to a query around the present one.
    pub fn is_outer(&self, slot: &Slot) -> bool {
        self.owners[slot.id as usize] < self.levels.len()
    }

    /// A new slot that is like another.
    pub fn fresh(&mut self, like: &Slot) -> Slot {
        self.owners.push(self.levels.len());
        Slot {
            id: self.owners.len() as u32 - 1,
            holds: Default::default(),
            ..like.clone()
        }
    }

    /// A new slot for an expression's values.
    pub fn slot_for(&mut self, name: &str, expr: &Expr) -> Slot {
        self.fresh(&Slot {
            name: name.into(),
            kind: expr.kind(&|_| None),
            places: decimals::places(expr),
            place: expr
                .slots()
                .first()
                .map(|slot| slot.place)
                .unwrap_or_default(),
            ..Slot::default()
        })
    }

    /// A new column that holds an expression.
    pub fn made(&mut self, name: &str, expr: Expr) -> Made {
        (self.slot_for(name, &expr), expr)
    }

    /// Reads some columns of a table into new slots.
    pub fn read(&mut self, source: Source, columns: &[Slot]) -> Rows {
        let all = Vec::from_iter(columns.iter().map(|slot| (slot.id, self.fresh(slot))));
        let node = Op::Read(source, all).on([]);
        Rows {
            columns: node.columns(),
            node,
        }
    }

    /// Has a node worked out once, before whatever reads it. Gives its place among the parts.
    pub fn part(&mut self, node: Node) -> usize {
        self.parts.push(Some(node));
        self.parts.len() - 1
    }

    /// The same rows, in a form that is cheap to [copy](Self::copy) unless they are correlated.
    pub fn shared(&mut self, rows: Rows) -> Rows {
        if !outer_columns(&rows.node).is_empty() {
            return rows;
        }
        let part = self.part(rows.node);
        self.read(Source::Part(part), &rows.columns)
    }

    /// Counts so many copied pieces. False once there are too many.
    pub fn may_copy(&mut self, count: usize) -> bool {
        self.copied += count;
        self.copied <= MOST_COPIED
    }

    pub fn copy(&mut self, node: &Node) -> Result<Node> {
        let size = |(node, _): &(&Node, usize)| {
            node.op
                .exprs()
                .iter()
                .fold(1, |size, expr| size + expr.size())
        };
        if !self.may_copy(walk(node).iter().map(size).sum()) {
            refuse!("Its subqueries build on each other too many times over. Break it into steps.");
        }
        Ok(node.clone())
    }

    /// A copy whose columns have slots of their own, so that it can stand beside another.
    pub fn renewed(&mut self, rows: &Rows) -> Result<Rows> {
        if let Op::Read(source, all) = &rows.node.op {
            let there = all.iter().zip(&rows.columns).map(|((id, _), slot)| Slot {
                id: *id,
                ..slot.clone()
            });
            return Ok(self.read(*source, &Vec::from_iter(there)));
        }
        let all = Vec::from_iter(
            rows.columns
                .iter()
                .map(|slot| (self.fresh(slot), slot.into())),
        );
        let node = Op::Project(all).on([self.copy(&rows.node)?]);
        Ok(Rows {
            columns: node.columns(),
            node,
        })
    }
}
