//! The rows of a SELECT at one stage of it, to which windows and subqueries are joined as its
//! expressions need them.

use super::binder::Binder;
use crate::decimals;
use crate::domain::Domain;
use crate::nodes::{Ids, ids, outer_columns, product, read_by};
use notebook::expr::{Expr, Slot};
use notebook::plan::{Brought, Made, Node, Op};
use notebook::{Result, refuse};

/// Each nests the plan one deeper.
const MOST_JOINED: usize = 200;

pub struct Stage {
    pub node: Node,
    columns: Ids,
    /// Once the rows are grouped, the expressions that are columns now.
    keys: Vec<Made>,
    joined: usize,
}

impl Stage {
    pub fn new(node: Node, keys: Vec<Made>) -> Self {
        Self {
            columns: ids(&node.columns()),
            node,
            keys,
            joined: 0,
        }
    }

    fn wrap(&mut self, op: Op, more: Option<Node>) -> Result<()> {
        self.joined += 1;
        if self.joined > MOST_JOINED {
            refuse!(
                "It has more than {MOST_JOINED} windows and correlated subqueries. Break it into \
                 steps."
            );
        }
        let below = std::mem::replace(&mut self.node, product([], []));
        self.node = op.on(Vec::from_iter([below].into_iter().chain(more)));
        Ok(())
    }

    fn add_window(&mut self, (slot, call): Made) -> Result<()> {
        self.columns.insert(slot.id);
        // Those in one node share their sorting.
        if let Op::Window(all) = &mut self.node.op
            && !all.iter().any(|(own, _)| call.slots().contains(&own))
        {
            all.push((slot, call));
            return Ok(());
        }
        self.wrap(Op::Window(vec![(slot, call)]), None)
    }
}

impl Binder<'_> {
    /// An expression in its last form, once the stage has all that it reads.
    pub fn ready(&mut self, stage: &mut Stage, mut expr: Expr) -> Result<Expr> {
        if !stage.keys.is_empty() {
            expr.replace(&mut |part| {
                let is_computed = !matches!(part, Expr::Slot(_) | Expr::Literal(_));
                let (slot, _) = stage
                    .keys
                    .iter()
                    .find(|(_, key)| is_computed && key == part)?;
                Some(slot.into())
            });
        }
        for slot in read_by(&expr) {
            self.provide(stage, slot)?;
        }
        let exact = decimals::exact(&expr);
        self.is_portable = self.is_portable && exact.size() == expr.size();
        Ok(exact)
    }

    pub fn all_ready(&mut self, stage: &mut Stage, all: Vec<Expr>) -> Result<Vec<Expr>> {
        all.into_iter()
            .map(|expr| self.ready(stage, expr))
            .collect()
    }

    /// Keeps the rows that pass some tests.
    pub fn filter(&mut self, stage: &mut Stage, tests: Vec<Expr>) -> Result<()> {
        let tests = self.all_ready(stage, tests)?;
        if !tests.is_empty() {
            stage.node = product([std::mem::replace(&mut stage.node, product([], []))], tests);
        }
        Ok(())
    }

    fn provide(&mut self, stage: &mut Stage, slot: &Slot) -> Result<()> {
        if stage.columns.contains(&slot.id) || self.is_outer(slot) {
            return Ok(());
        }
        let level = self.level();
        if let Some((slot, call)) = level.windows.iter().find(|(own, _)| own == slot).cloned() {
            let call = self.ready(stage, call)?;
            return stage.add_window((slot, call));
        }
        let mut subqueries = level.subqueries.iter();
        if let Some((gives, node)) = subqueries
            .find(|(gives, _)| gives.slots().contains(slot))
            .cloned()
        {
            return self.apply(stage, gives, &node);
        }
        let message = format!(
            "“{}” must be in GROUP BY, or inside an aggregate such as min().",
            slot.name
        );
        Err(slot.place.problem(self.source, &message))
    }

    fn apply(&mut self, stage: &mut Stage, gives: Brought, subquery: &Node) -> Result<()> {
        let (keys, subquery) = (outer_columns(subquery), self.copy(subquery)?);
        for key in &keys {
            self.provide(stage, key)?;
        }
        let number = self.slot_for("outer row", &Expr::MISSING);
        let fresh = &mut |like: &Slot| self.fresh(like);
        let spread = Domain {
            keys: &keys,
            number: number.clone(),
            fresh,
        }
        .spread(subquery);
        stage.columns.extend(ids(gives.slots()));
        stage.wrap(
            Op::Apply {
                keys,
                number,
                gives,
            },
            Some(spread),
        )
    }
}
