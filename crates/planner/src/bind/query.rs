//! A whole query: WITH, set operations, ORDER BY and LIMIT around its SELECTs.

use super::binder::{Binder, Rows};
use super::expressions::Barred;
use super::scope::Scope;
use super::select::Unsorted;
use super::stage::Stage;
use crate::nodes::{depth, distinct, join, values};
use notebook::expr::{
    Below, Body, Combining, Expr, JoinKind, Operator, OrderTerm, Query, Slot, Window,
};
use notebook::plan::Op;
use notebook::schema::shared_kind;
use notebook::{Kind, Result, refuse};

/// Whatever walks a plan has only so much stack.
const DEEPEST: usize = 450;

fn require_shallow(rows: &Rows) -> Result<()> {
    if depth(&rows.node) > DEEPEST {
        refuse!("It is nested too deeply. Break it into steps.");
    }
    Ok(())
}

fn without_repeats(Rows { node, columns }: Rows) -> Rows {
    Rows {
        node: distinct(node, values(&columns)),
        columns,
    }
}

impl Binder<'_> {
    pub fn query(&mut self, query: &Query) -> Result<Rows> {
        let named = self.named.len();
        for part in &query.with {
            let rows = self.query(&part.query)?;
            let mut rows = self.shared(rows);
            self.rename(&mut rows.columns, &part.alias)?;
            self.named.push((part.alias.name.clone(), rows));
        }
        let (mut rows, order) = self.nested(|binder| match &query.body {
            Body::Select(select) => binder.select(select, &query.order),
            other => binder.ordered(other, &query.order),
        })?;
        let [limit, offset] = [&query.limit, &query.offset]
            .map(|count| count.as_ref().map(|count| self.count(count)).transpose());
        let (limit, offset) = (limit?, offset?);
        if !order.is_empty() || limit.is_some() || offset.is_some() {
            rows.node = Op::Top {
                order,
                per: vec![],
                limit,
                offset,
            }
            .on([rows.node]);
        }
        self.named.truncate(named);
        require_shallow(&rows)?;
        Ok(rows)
    }

    /// A LIMIT or an OFFSET.
    fn count(&mut self, count: &Expr) -> Result<Expr> {
        let count = self.nested(|binder| binder.expr(count))?;
        if !crate::nodes::read_by(&count).is_empty() {
            refuse!("LIMIT and OFFSET take a whole number, 0 or more.");
        }
        Ok(count)
    }

    /// Rows that are not those of one SELECT, in an order of their columns.
    fn ordered(&mut self, body: &Body, order: &[OrderTerm]) -> Result<Unsorted> {
        let rows = self.body(body)?;
        if order.is_empty() {
            return Ok((rows, vec![]));
        }
        self.enter(Scope::of(&rows.columns, ""));
        self.level().outputs = rows
            .columns
            .iter()
            .map(|slot| (slot.name.clone(), slot.into()))
            .collect();
        let order = self.order(order)?;
        for term in &order {
            self.bar(&term.value, Barred::Aggregates, "the ORDER BY of a union")?;
        }
        let (rows, order, _) =
            self.project(Stage::new(rows.node, vec![]), vec![], order, vec![])?;
        Ok((rows, order))
    }

    fn body(&mut self, body: &Body) -> Result<Rows> {
        match body {
            Body::Select(select) => Ok(self.nested(|binder| binder.select(select, &[]))?.0),
            Body::Nested(query) => self.query(query),
            Body::Combined(top, rest) => self.combined(top, rest),
        }
    }

    fn combined(&mut self, top: &Body, rest: &[Below]) -> Result<Rows> {
        // A run of unions is one stack. Of its parts, so many at the start lose their repeats.
        let (mut parts, mut distinct_parts) = (vec![self.body(top)?], 0);
        for below in rest {
            let rows = self.body(&below.rows)?;
            let (above, own) = (parts[0].columns.len(), rows.columns.len());
            if above != own {
                let word = below.how.word();
                refuse!(
                    "The two sides of {word} have {above} and {own} columns. Select the same \
                     number in both."
                );
            }
            if below.how == Combining::Union {
                parts.push(rows);
                distinct_parts = if below.keeps_repeats {
                    distinct_parts
                } else {
                    parts.len()
                };
            } else {
                let above = self.union(parts, std::mem::take(&mut distinct_parts));
                parts = vec![self.compared(above, rows, below)];
                require_shallow(&parts[0])?;
            }
        }
        Ok(self.union(parts, distinct_parts))
    }

    fn union(&mut self, mut parts: Vec<Rows>, distinct_parts: usize) -> Rows {
        if distinct_parts > 0 {
            let first = self.stacked(parts.drain(..distinct_parts).collect());
            parts.insert(0, without_repeats(first));
        }
        self.stacked(parts)
    }

    fn stacked(&mut self, mut parts: Vec<Rows>) -> Rows {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let column = |at: usize| {
            let each = Vec::from_iter(parts.iter().map(|part| part.columns[at].clone()));
            let mut kinds = each.iter().filter_map(|slot| slot.kind);
            let kind = kinds
                .next()
                .and_then(|first| kinds.try_fold(first, shared_kind));
            let places = each.iter().try_fold(0, |most, slot| match slot.kind {
                Some(Kind::Integer) => Some(most),
                _ => Some(slot.places?.max(most)),
            });
            (
                self.fresh(&Slot {
                    kind,
                    places,
                    ..each[0].clone()
                }),
                each,
            )
        };
        let op = Op::Stack((0..parts[0].columns.len()).map(column).collect());
        let node = op.on(Vec::from_iter(parts.into_iter().map(|part| part.node)));
        Rows {
            columns: node.columns(),
            node,
        }
    }

    /// INTERSECT or EXCEPT. With ALL, a row's nth copy is set against the other side's nth.
    fn compared(&mut self, above: Rows, rows: Rows, below: &Below) -> Rows {
        let columns = above.columns.clone();
        let [left, right] = [above, rows].map(|mut side| {
            if below.keeps_repeats {
                let copy = self.made("copy", Window::numbering(values(&side.columns), vec![]));
                side.columns.push(copy.0.clone());
                side.node = Op::Window(vec![copy]).on([side.node]);
            }
            side
        });
        let pairs = left.columns.iter().zip(&right.columns);
        let tests = pairs
            .map(|(a, b)| Operator::Same.of([a.into(), b.into()]))
            .collect();
        let kind = if below.how == Combining::Intersect {
            JoinKind::Semi
        } else {
            JoinKind::Anti
        };
        let rows = Rows {
            node: join(kind, [left.node, right.node], tests),
            columns,
        };
        if below.keeps_repeats {
            rows
        } else {
            without_repeats(rows)
        }
    }
}
