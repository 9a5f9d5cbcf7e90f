//! Queries inside expressions. One that stands alone becomes a part of the plan. A correlated one
//! waits in its level until its slot is needed.

use super::binder::{Binder, Rows};
use crate::nodes::{outer_columns, product};
use notebook::expr::Operator::{self, And, Case, Equal, Greater, In, IsMissing, Less, Or};
use notebook::expr::{Asked, Expr, Holds, Query, Slot};
use notebook::format::counted;
use notebook::functions::Function;
use notebook::plan::{Brought, Node, Op};
use notebook::steps::Statistic;
use notebook::{Kind, Result};

fn joined(by: Operator, tests: impl IntoIterator<Item = Expr>) -> Expr {
    tests
        .into_iter()
        .reduce(|a, b| by.of([a, b]))
        .expect("a row has a value")
}

/// True if it was found; else missing if there is doubt, and else false.
fn verdict(is_found: Expr, is_in_doubt: Expr) -> Expr {
    Or.of([
        is_found,
        Case.of([is_in_doubt, Expr::MISSING, Expr::truth(false)]),
    ])
}

impl Binder<'_> {
    /// With `is_test`, missing and false come to the same.
    pub fn subquery(
        &mut self,
        query: &Query,
        asked: Asked,
        values: &[Expr],
        is_test: bool,
    ) -> Result<Expr> {
        let values = self.each(values)?;
        self.within += 1;
        let rows = self.query(query)?;
        self.within -= 1;
        let wanted = values.len().max(1);
        if asked != Asked::Exists && rows.columns.len() != wanted {
            let wanted = if wanted == 1 {
                "one column".into()
            } else {
                counted(wanted, "column")
            };
            let message = format!(
                "This subquery must give {wanted}, and gives {}.",
                rows.columns.len()
            );
            return Err(rows.columns[0].place.problem(self.source, &message));
        }
        let is_alone = outer_columns(&rows.node).is_empty();
        self.is_portable &=
            is_alone && (asked == Asked::Value || (is_test && asked == Asked::Any(Equal)));
        match (asked, &values[..]) {
            (Asked::Value, _) => Ok(self.one_row(rows).remove(0)),
            (Asked::Exists, _) => Ok(self.exists(rows.node)),
            (Asked::Any(Equal), [value]) if is_alone => {
                let holds = Holds::List(self.part(rows.node));
                Ok(In.of([
                    value.clone(),
                    Expr::Slot(Slot {
                        holds,
                        ..rows.columns[0].clone()
                    }),
                ]))
            }
            (Asked::Any(Equal), _) => self.among(values, rows, is_test),
            (Asked::Any(operator), [value]) => Ok(self.any(value, operator, rows)),
            (Asked::Any(_), _) => Err(notebook::expr::unsupported("ANY or ALL on several columns")),
        }
    }

    /// The values of a subquery's one row.
    fn one_row(&mut self, Rows { node, columns }: Rows) -> Vec<Expr> {
        if outer_columns(&node).is_empty() {
            let holds = Holds::Constant(self.part(node));
            return columns
                .into_iter()
                .map(|slot| Expr::Slot(Slot { holds, ..slot }))
                .collect();
        }
        let all = Vec::from_iter(columns.iter().map(|slot| (self.fresh(slot), slot.into())));
        let node = Op::Project(all).on([node]);
        let columns = node.columns();
        self.level()
            .subqueries
            .push((Brought::Row(columns.clone()), node));
        crate::nodes::values(&columns)
    }

    /// Some aggregates of all of a subquery's rows.
    fn summaries<const N: usize>(&mut self, node: Node, aggregates: [Expr; N]) -> [Expr; N] {
        let measures = aggregates.map(|each| self.made("(SELECT …)", each)).into();
        let node = Op::Group {
            keys: vec![],
            measures,
        }
        .on([node]);
        let values = self.one_row(Rows {
            columns: node.columns(),
            node,
        });
        values.try_into().expect("there is one for each")
    }

    fn exists(&mut self, node: Node) -> Expr {
        if outer_columns(&node).is_empty() {
            let [count] = self.summaries(node, [Statistic::Rows.over_rows([])]);
            return Greater.of([count, Expr::count(0)]);
        }
        let found = self.slot_for("EXISTS (…)", &Expr::truth(true));
        self.level()
            .subqueries
            .push((Brought::Exists(found.clone()), node));
        Expr::Slot(found)
    }

    /// IN, for a correlated subquery or for several columns.
    fn among(&mut self, values: Vec<Expr>, rows: Rows, is_test: bool) -> Result<Expr> {
        self.is_portable = false;
        let Rows { node, columns } = if is_test { rows } else { self.shared(rows) };
        let columns = crate::nodes::values(&columns);
        let pairs = values
            .iter()
            .zip(&columns)
            .map(|(a, b)| Equal.of([a.clone(), b.clone()]));
        let agree = crate::decimals::exact(&joined(And, pairs));
        let mut exists_where = |tests: Vec<Expr>| {
            let copy = self.copy(&node)?;
            Ok(self.exists(product([copy], tests)))
        };
        let is_found = exists_where(vec![agree.clone()])?;
        if is_test {
            return Ok(is_found);
        }
        // Only a pair with a gap on one side can be in doubt, and those are few.
        let mut with_a_gap_in = |side: Vec<Expr>| {
            let has_a_gap = joined(Or, side.into_iter().map(|value| IsMissing.of([value])));
            exists_where(vec![has_a_gap, IsMissing.of([agree.clone()])])
        };
        Ok(verdict(
            is_found,
            Or.of([with_a_gap_in(values)?, with_a_gap_in(columns)?]),
        ))
    }

    /// A comparison with any row needs only the least and the greatest of them.
    fn any(&mut self, value: &Expr, operator: Operator, rows: Rows) -> Expr {
        let mut column = Expr::from(&rows.columns[0]);
        if rows.columns[0].kind == Some(Kind::Text) {
            // Comparisons pay no heed to a column's own order, which this drops.
            column = Function::Concat.of([column]);
        }
        let of = |statistic: Statistic| statistic.over_rows([column.clone()]);
        let wanted = [
            Statistic::Rows.over_rows([]),
            of(Statistic::Count),
            of(Statistic::Min),
            of(Statistic::Max),
        ];
        let [all, present, least, greatest] = self.summaries(rows.node, wanted);
        let is_found = joined(
            Or,
            [least, greatest].map(|end| operator.of([value.clone(), end])),
        );
        let is_empty = Equal.of([all.clone(), Expr::count(0)]);
        Case.of([
            is_empty,
            Expr::truth(false),
            verdict(is_found, Less.of([present, all])),
        ])
    }
}
