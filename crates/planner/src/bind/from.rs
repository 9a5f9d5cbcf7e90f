//! FROM, and its joins.

use super::binder::{Binder, Rows};
use super::expressions::Barred;
use super::scope::Scope;
use super::stage::Stage;
use crate::nodes::{extended, ids, outer_columns, product, read_by};
use notebook::expr::{
    Alias, Expr, Join, JoinKind, Matching, Name, Operator, Relation, Slot, unsupported,
};
use notebook::format::listed;
use notebook::functions::Function;
use notebook::lexer::same_name;
use notebook::plan::{Node, Op, Source, Test};
use notebook::{Result, refuse};

/// The last of some names that is the one wanted, or else that differs from it only in case.
fn position(names: &[&String], wanted: &str) -> Option<usize> {
    let exact = names.iter().rposition(|name| *name == wanted);
    exact.or_else(|| names.iter().rposition(|name| same_name(name, wanted)))
}

impl Binder<'_> {
    /// All combinations of the rows of some tables.
    pub fn listed(&mut self, list: &[Relation]) -> Result<(Node, Scope)> {
        let (mut inputs, mut all) = (vec![], Scope::default());
        for relation in list {
            let (node, scope) = self.relation(relation)?;
            inputs.push(node);
            all.0.extend(scope.0);
        }
        Ok((product(inputs, []), all))
    }

    /// Gives the first columns the alias's names.
    pub fn rename(&mut self, columns: &mut [Slot], alias: &Alias) -> Result<()> {
        if alias.columns.len() > columns.len() {
            refuse!(
                "“{}” has {} columns, and is given {} names.",
                alias.name,
                columns.len(),
                alias.columns.len()
            );
        }
        self.is_portable &= [0, columns.len()].contains(&alias.columns.len());
        for (column, name) in columns.iter_mut().zip(&alias.columns) {
            column.name.clone_from(name);
        }
        Ok(())
    }

    fn table(&mut self, Name { name, place, .. }: &Name) -> Result<Rows> {
        let tables = self.tables;
        let named = self.named.iter().map(|(name, _)| name);
        let known = Vec::from_iter(tables.iter().map(|table| &table.name).chain(named));
        match position(&known, name) {
            Some(at) if at < tables.len() => Ok(self.read(Source::Table(at), &tables[at].columns)),
            Some(at) => self.renewed(&self.named[at - tables.len()].1.clone()),
            None => {
                let known = listed(&known, 6);
                let message =
                    format!("There is no table “{name}”. Use {known}, or the id of a cell above.");
                Err(place.problem(self.source, &message))
            }
        }
    }

    fn relation(&mut self, relation: &Relation) -> Result<(Node, Scope)> {
        let (mut rows, mut name, alias) = match relation {
            Relation::Table(name, alias) => (self.table(name)?, name.name.as_str(), alias),
            Relation::Query(query, alias) => (self.query(query)?, "", alias),
            Relation::Join(join) => return self.joins(join),
        };
        if let Some(alias) = alias {
            self.rename(&mut rows.columns, alias)?;
            name = &alias.name;
        }
        Ok((rows.node, Scope::of(&rows.columns, name)))
    }

    /// A run of joins is deep on its left, which is walked in a loop.
    fn joins(&mut self, last: &Join) -> Result<(Node, Scope)> {
        let mut all = vec![last];
        while let Relation::Join(before) = &all[all.len() - 1].left {
            all.push(before);
        }
        let mut whole = self.relation(&all[all.len() - 1].left)?;
        for join in all.into_iter().rev() {
            let right = self.relation(&join.right)?;
            whole = self.join(join, whole, right)?;
        }
        Ok(whole)
    }

    /// The pairs of columns that USING or NATURAL matches.
    fn shared_keys(
        &mut self,
        matching: &Matching,
        left: &Scope,
        right: &Scope,
    ) -> Result<Vec<[Slot; 2]>> {
        let names = match matching {
            Matching::Using(names) => names.clone(),
            Matching::Natural => {
                let mut names =
                    Vec::from_iter(left.visible(None).iter().map(|slot| slot.name.clone()));
                names.retain(|name| !matches!(right.find(None, name), Ok(None)));
                if names.is_empty() {
                    refuse!(
                        "The tables of a NATURAL JOIN share no column's name. Join them with ON."
                    );
                }
                names
            }
            Matching::All | Matching::On(_) => vec![],
        };
        let find = |scope: &Scope, name: &String| {
            let lacking = || {
                scope.lacks(&Name {
                    name: name.clone(),
                    ..Name::default()
                })
            };
            scope.find(None, name)?.cloned().ok_or_else(lacking)
        };
        names
            .iter()
            .map(|name| Ok([find(left, name)?, find(right, name)?]))
            .collect()
    }

    fn join(
        &mut self,
        join: &Join,
        (left, own): (Node, Scope),
        (right, other): (Node, Scope),
    ) -> Result<(Node, Scope)> {
        let shared = self.shared_keys(&join.matching, &own, &other)?;
        let mut tests = Vec::from_iter(
            shared
                .iter()
                .map(|both| Operator::Equal.of(both.iter().map(Expr::from))),
        );
        let mut scope = Scope([own.0.clone(), other.0].concat());
        if let Matching::On(test) = &join.matching {
            self.enter(scope.clone());
            tests = self.tests(Some(test))?;
            self.enter(Scope::default());
        }
        for test in &tests {
            self.bar(test, Barred::Aggregates, "ON")?;
        }
        let mut node = self.matched(join.kind, [left, right], tests)?;
        if matches!(join.kind, JoinKind::Semi | JoinKind::Anti) {
            return Ok((node, own));
        }
        // Each shared key comes first, once, with the value of whichever side has one.
        let mut merged = vec![];
        for both in shared {
            for named in scope
                .0
                .iter_mut()
                .filter(|named| both.contains(&named.slot))
            {
                named.hidden = true;
            }
            let [left, right] = both;
            merged.push(match join.kind {
                JoinKind::Right => Slot {
                    name: left.name,
                    ..right
                },
                JoinKind::Full => {
                    let (slot, either) = self.made(
                        &left.name,
                        Function::Coalesce.of([(&left).into(), (&right).into()]),
                    );
                    node = extended(node, vec![(slot.clone(), either)]);
                    slot
                }
                _ => left,
            });
        }
        scope.0.splice(..0, Scope::of(&merged, "").0);
        Ok((node, scope))
    }

    fn matched(&mut self, kind: JoinKind, both: [Node; 2], tests: Vec<Expr>) -> Result<Node> {
        let is_told = self.within == 0 && !tests.is_empty();
        if kind == JoinKind::Inner {
            let mut stage = Stage::new(product(both, []), vec![]);
            let tests = self.all_ready(&mut stage, tests)?;
            let tests = tests
                .into_iter()
                .map(|expr| Test {
                    expr,
                    is_hint: false,
                })
                .collect();
            return Ok(Op::Product { tests, is_told }.on([stage.node]));
        }
        // A correlated subquery is joined to the side whose columns it reads.
        let mut stages = both.map(|side| Stage::new(side, vec![]));
        for slot in tests.iter().flat_map(read_by) {
            let mut subqueries = self.level().subqueries.iter();
            let Some((_, subquery)) = subqueries.find(|(gives, _)| gives.slots().contains(slot))
            else {
                continue;
            };
            let keys = ids(&outer_columns(subquery));
            let [left, right] = [0, 1].map(|at| {
                stages[at]
                    .node
                    .columns()
                    .iter()
                    .any(|own| keys.contains(&own.id))
            });
            if left && right {
                return Err(unsupported(
                    "In the ON of an outer join, a subquery that reads both sides",
                ));
            }
            self.ready(&mut stages[usize::from(right)], slot.into())?;
        }
        let mut stage = Stage::new(product(stages.map(|stage| stage.node), []), vec![]);
        let tests = self.all_ready(&mut stage, tests)?;
        Ok(Op::Join {
            kind,
            tests,
            is_told,
        }
        .on(stage.node.inputs))
    }
}
