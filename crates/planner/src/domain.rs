//! A correlated subquery, worked out for all the rows around it at once.
//!
//! Its domain is a table of the distinct outer values that it reads, with a number for each. That
//! table is joined in below whatever reads those values. Above it, each grouping, window and limit
//! goes by the number as well. This is the method of Neumann and Kemper's "Unnesting Arbitrary
//! Queries".

use crate::nodes::{join, kept, outer_columns, product};
use notebook::expr::{Aggregate, Expr, JoinKind, Operator, Slot, Summary};
use notebook::functions::Function;
use notebook::plan::{Made, NUMBER, Node, Op, Source, Test};
use notebook::steps::Statistic;

pub struct Domain<'a> {
    pub keys: &'a [Slot],
    pub number: Slot,
    /// Makes a slot that is like another.
    pub fresh: &'a mut dyn FnMut(&Slot) -> Slot,
}

fn is_correlated(node: &Node) -> bool {
    !outer_columns(node).is_empty()
}

impl Domain<'_> {
    fn columns(&self) -> Vec<Slot> {
        [self.keys, std::slice::from_ref(&self.number)].concat()
    }

    fn table(&self) -> Node {
        let keys = self.keys.iter().map(|key| (key.id, key.clone()));
        Op::Read(
            Source::Domain,
            keys.chain([(NUMBER, self.number.clone())]).collect(),
        )
        .on([])
    }

    fn is_numbered(&self, other: &Slot) -> Expr {
        Operator::Equal.of([(&self.number).into(), other.into()])
    }

    /// Without the domain's columns, but with a number of its own, so that it can stand beside a
    /// table that has them.
    fn apart(&mut self, node: Node, number: Expr) -> (Node, Slot) {
        let (own, hidden) = ((self.fresh)(&self.number), self.columns());
        let mut columns = node.columns();
        columns.retain(|column| !hidden.contains(column));
        let columns = [kept(&columns), vec![(own.clone(), number)]].concat();
        (Op::Project(columns).on([node]), own)
    }

    fn spread_apart(&mut self, node: Node) -> (Node, Slot) {
        let spread = self.spread(node);
        self.apart(spread, (&self.number).into())
    }

    /// The node's rows for each row of the domain, with the domain's columns added.
    pub fn spread(&mut self, node: Node) -> Node {
        if !is_correlated(&node) {
            return product([self.table(), node], []);
        }
        let Node { mut op, mut inputs } = node;
        match &mut op {
            Op::Product { tests, .. } => return self.product(inputs, std::mem::take(tests)),
            Op::Join { kind, tests, .. } => return self.join(*kind, inputs, std::mem::take(tests)),
            Op::Group { keys, measures } if keys.is_empty() => {
                return self.whole(inputs.remove(0), std::mem::take(measures));
            }
            Op::Project(all) | Op::Group { keys: all, .. } => all.extend(kept(&self.columns())),
            Op::Window(all) => {
                for (_, call) in all {
                    if let Expr::Window(window) = call {
                        window.per.push((&self.number).into());
                    }
                }
            }
            Op::Top { per, .. } => per.push((&self.number).into()),
            Op::Stack(all) => {
                let own = self.columns().into_iter();
                all.extend(own.map(|slot| (slot.clone(), vec![slot; inputs.len()])));
                return op.on(Vec::from_iter(
                    inputs.into_iter().map(|each| self.spread(each)),
                ));
            }
            Op::Apply { .. } | Op::Read(..) => {}
        }
        let first = self.spread(inputs.remove(0));
        inputs.insert(0, first);
        op.on(inputs)
    }

    fn product(&mut self, inputs: Vec<Node>, mut tests: Vec<Test>) -> Node {
        let (mut all, mut has_domain) = (vec![], false);
        for input in inputs {
            all.push(if !is_correlated(&input) {
                input
            } else if !std::mem::replace(&mut has_domain, true) {
                self.spread(input)
            } else {
                let (input, own) = self.spread_apart(input);
                tests.push(Test {
                    expr: self.is_numbered(&own),
                    is_hint: false,
                });
                input
            });
        }
        if !has_domain {
            all.insert(0, self.table());
        }
        Op::Product {
            tests,
            is_told: false,
        }
        .on(all)
    }

    fn join(&mut self, mut kind: JoinKind, mut both: Vec<Node>, mut tests: Vec<Expr>) -> Node {
        if kind == JoinKind::Right {
            kind = JoinKind::Left;
            both.reverse();
        }
        let (left, right) = (self.spread(both.remove(0)), both.remove(0));
        if kind != JoinKind::Full && !is_correlated(&right) {
            return join(kind, [left, right], tests);
        }
        let (right, own) = self.spread_apart(right);
        tests.push(self.is_numbered(&own));
        let joined = join(kind, [left, right], tests);
        if kind != JoinKind::Full {
            return joined;
        }
        let either = Function::Coalesce.of([(&self.number).into(), (&own).into()]);
        let (joined, either) = self.apart(joined, either);
        product([self.table(), joined], [self.is_numbered(&either)])
    }

    /// A summary of all rows has its one row even if there are none.
    fn whole(&mut self, input: Node, measures: Vec<Made>) -> Node {
        let (mut columns, mut inner) = (kept(&self.columns()), vec![]);
        for (slot, measure) in measures {
            let own = (self.fresh)(&slot);
            let value = match measure {
                Expr::Aggregate(Aggregate {
                    summary: Summary::Statistic(Statistic::Rows | Statistic::Count),
                    ..
                }) => Function::Coalesce.of([(&own).into(), Expr::count(0)]),
                _ => (&own).into(),
            };
            columns.push((slot, value));
            inner.push((own, measure));
        }
        let number = (self.fresh)(&self.number);
        let keys = vec![(number.clone(), (&self.number).into())];
        let grouped = Op::Group {
            keys,
            measures: inner,
        }
        .on([self.spread(input)]);
        let all = join(
            JoinKind::Left,
            [self.table(), grouped],
            vec![self.is_numbered(&number)],
        );
        Op::Project(columns).on([all])
    }
}
