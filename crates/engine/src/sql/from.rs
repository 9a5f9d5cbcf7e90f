//! FROM, and its joins.

use super::Query;
use crate::expr::{Expr, Scope, coalesce, pointed, unsupported};
use notebook::lexer::same_name;
use notebook::{Result, refuse};
use sqlparser::ast::{
    JoinConstraint, JoinOperator as Operator, TableFactor, {self},
};
use table::ops::join::Pairs;
use table::{Column, Table};

pub struct Relation {
    pub table: Table,
    pub scope: Scope,
}

pub fn renamed(mut table: Table, alias: &ast::TableAlias) -> Result<Table> {
    if !alias.columns.is_empty() && alias.columns.len() != table.columns.len() {
        refuse!(
            "“{}” has {} columns, and is given {} names.",
            alias.name.value,
            table.columns.len(),
            alias.columns.len()
        );
    }
    table.columns.iter_mut().zip(&alias.columns).for_each(|(column, name)| column.name.clone_from(&name.name.value));
    Ok(table)
}

fn conjuncts(test: Expr, all: &mut Vec<Expr>) {
    match test {
        Expr::Call { function, arguments, .. } if function == "and" => {
            arguments.into_iter().for_each(|part| conjuncts(part, all))
        }
        test => all.push(test),
    }
}

fn side_by_side(left: &Table, right: &Table, pairs: &Pairs) -> Table {
    let columns =
        [left.take_or_missing(pairs.left.clone()).columns, right.take_or_missing(pairs.right.clone()).columns].concat();
    Table { columns, rows: pairs.left.len(), is_test: None }
}

impl Query<'_> {
    fn factor(&self, factor: &TableFactor) -> Result<Relation> {
        let (table, name, alias) = match factor {
            TableFactor::Table {
                name, alias, args: None, version: None, sample: None, with_hints, partitions, ..
            } if with_hints.is_empty() && partitions.is_empty() => {
                let [ast::ObjectNamePart::Identifier(name)] = &name.0[..] else { return Err(unsupported(name)) };
                let Some((_, table)) = self
                    .tables
                    .iter()
                    .rfind(|(known, _)| *known == name.value)
                    .or(self.tables.iter().rfind(|(known, _)| same_name(known, &name.value)))
                else {
                    let known: Vec<&String> = self.tables.iter().map(|(name, _)| name).collect();
                    let message = format!(
                        "There is no table “{}”. Use {}, or the id of a cell above.",
                        name.value,
                        notebook::format::listed(&known, 6)
                    );
                    return Err(pointed(self.source, name.span.start.line, name.span.start.column, &message));
                };
                (table.clone(), name.value.as_str(), alias)
            }
            TableFactor::Derived { lateral: false, subquery, alias } => (self.run(subquery)?, "", alias),
            TableFactor::NestedJoin { table_with_joins, alias: None } => {
                return self.from(std::slice::from_ref(table_with_joins), None);
            }
            other => return Err(unsupported(other)),
        };
        let table = match alias {
            Some(alias) => renamed(table, alias)?,
            None => table,
        };
        Ok(Relation { scope: Scope::of(&table, alias.as_ref().map_or(name, |alias| &alias.name.value)), table })
    }

    /// Tables listed with commas are matched on what `filter` says of them, so that they need not be multiplied out.
    pub(super) fn from(&self, list: &[ast::TableWithJoins], filter: Option<&ast::Expr>) -> Result<Relation> {
        let mut whole: Option<Relation> = None;
        for (at, item) in list.iter().enumerate() {
            let next = item.joins.iter().try_fold(self.factor(&item.relation)?, |left, join| {
                let (constraint, keep) = match &join.join_operator {
                    Operator::Join(how) | Operator::Inner(how) | Operator::CrossJoin(how) => (how, [false, false]),
                    Operator::Left(how) | Operator::LeftOuter(how) => (how, [true, false]),
                    Operator::Right(how) | Operator::RightOuter(how) => (how, [false, true]),
                    Operator::FullOuter(how) => (how, [true, true]),
                    _ => return Err(unsupported(join.to_string().trim())),
                };
                self.join(left, self.factor(&join.relation)?, constraint, keep)
            })?;
            let constraint =
                filter.filter(|_| at + 1 == list.len()).cloned().map_or(JoinConstraint::None, JoinConstraint::On);
            whole = Some(match whole {
                Some(left) => self.join(left, next, &constraint, [false, false])?,
                None => next,
            });
        }
        Ok(whole.unwrap_or(Relation { table: Table { rows: 1, ..Table::default() }, scope: Scope::default() }))
    }

    fn join(
        &self,
        left: Relation,
        right: Relation,
        constraint: &JoinConstraint,
        [keep_left, keep_right]: [bool; 2],
    ) -> Result<Relation> {
        let mut scope = Scope { columns: [left.scope.columns.clone(), right.scope.columns.clone()].concat() };
        let width = left.table.columns.len();
        let (mut tests, mut shared) = (vec![], vec![]);
        match constraint {
            JoinConstraint::On(test) => conjuncts(self.compile(test, &scope, &[])?, &mut tests),
            JoinConstraint::Using(names) => {
                for name in names.iter().filter_map(|name| name.0.last()?.as_ident()) {
                    shared.push((left.scope.find(None, &name.value)?, right.scope.find(None, &name.value)?));
                }
            }
            JoinConstraint::Natural => return Err(unsupported("NATURAL JOIN")),
            JoinConstraint::None => {}
        }
        let mut keys: Vec<(Column, Column)> =
            shared.iter().map(|(a, b)| (left.table.columns[*a].clone(), right.table.columns[*b].clone())).collect();
        // The right table behind the left one's columns, so that positions in the joined scope find it.
        let shifted = right.table.with_columns([left.table.columns.clone(), right.table.columns.clone()].concat());
        let within = |side: &Expr, is_left: bool| {
            !side.columns().is_empty() && side.columns().iter().all(|at| (*at < width) == is_left)
        };
        let mut rest = vec![];
        for test in tests {
            let sides = match &test {
                Expr::Call { function, arguments, .. } if function == "=" => [(0, 1), (1, 0)]
                    .into_iter()
                    .map(|(a, b)| (&arguments[a], &arguments[b]))
                    .find(|(a, b)| within(a, true) && within(b, false)),
                _ => None,
            };
            match sides {
                Some((a, b)) => keys.push((a.evaluate(&left.table)?, b.evaluate(&shifted)?)),
                None => rest.push(test),
            }
        }
        let mut pairs = Pairs::matching(&keys, (left.table.rows, right.table.rows), scope.columns.len())?;
        for test in rest {
            let kept = test.rows_of(&side_by_side(&left.table, &right.table, &pairs))?;
            pairs = Pairs { left: stats::pick(&pairs.left, &kept), right: stats::pick(&pairs.right, &kept) };
        }
        let lonely = |keep: bool, side: &[u32], rows: usize| if keep { Pairs::unmatched(side, rows) } else { vec![] };
        let lonely_left = lonely(keep_left, &pairs.left, left.table.rows);
        let lonely_right = lonely(keep_right, &pairs.right, right.table.rows);
        let mut table =
            side_by_side(&left.table, &right.table, &pairs.with_left(&lonely_left).with_right(&lonely_right));

        let merge = |(a, b): &(usize, usize)| {
            Ok(coalesce(&[table.columns[*a].clone(), table.columns[width + b].clone()])?.named(&table.columns[*a].name))
        };
        let merged = Table::new(shared.iter().map(merge).collect::<Result<_>>()?);
        shared.iter().flat_map(|(a, b)| [*a, width + b]).for_each(|at| scope.columns[at].hidden = true);
        scope.columns.splice(..0, Scope::of(&merged, "").columns);
        table.columns.splice(..0, merged.columns);
        Ok(Relation { table, scope })
    }
}
