//! One SELECT: filter, group, project, sort.

use super::from::Relation;
use super::{Query, distinct_rows, position, refuse_any, sorted};
use crate::expr::{Expr, Scope, unsupported};
use notebook::lexer::same_name;
use notebook::steps::Statistic;
use notebook::{Result, refuse};
use sqlparser::ast::{
    SelectItem, {self},
};
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::{Column, Table};

/// Rewrites expressions over the rows as expressions over one row for each group.
struct Grouping<'a> {
    input: &'a Table,
    groups: Groups,
    /// What each column of `grouped` is: the keys, then the aggregates met so far.
    known: Vec<Expr>,
    grouped: Table,
}

impl<'a> Grouping<'a> {
    fn new(input: &'a Table, keys: Vec<Expr>) -> Result<Self> {
        let columns = keys.iter().map(|key| key.evaluate(input)).collect::<Result<Vec<_>>>()?;
        let columns: Vec<&Column> = columns.iter().collect();
        let groups = Groups::sorted(&columns, input.rows);
        Ok(Self {
            input,
            known: keys,
            grouped: Table { columns: groups.keys(&columns), rows: groups.len(), is_test: None },
            groups,
        })
    }

    fn aggregate(&self, statistic: Statistic, arguments: &[Expr], distinct: bool) -> Result<Column> {
        let mut values = self
            .input
            .with_columns(arguments.iter().map(|argument| argument.evaluate(self.input)).collect::<Result<_>>()?);
        let mut fewer = None;
        if distinct {
            let group_ids = Column::of_counts(self.groups.of_row.iter().map(|group| *group as usize));
            let rows = Groups::of(&values.columns.iter().chain([&group_ids]).collect::<Vec<_>>(), values.rows).first;
            fewer = Some(Groups { of_row: stats::pick(&self.groups.of_row, &rows), first: self.groups.first.clone() });
            values = values.take(rows);
        }
        let mut aggregate =
            Aggregate { with: values.columns.get(1), ..Aggregate::new(statistic, values.columns.first()) };
        if statistic == Statistic::Percentile {
            aggregate.share = match &arguments[1] {
                Expr::Constant(share) if share.kind.is_numeric() && (0.0..=1.0).contains(&share.floats()[0]) => {
                    share.floats()[0]
                }
                _ => refuse!("Write it as percentile(column, 0.25), with a number from 0 to 1."),
            };
        }
        aggregate.of(fewer.as_ref().unwrap_or(&self.groups))
    }

    fn lift(&mut self, expr: &mut Expr) -> Result<()> {
        if let Expr::Aggregate { statistic, arguments, distinct } = &*expr
            && !self.known.contains(expr)
        {
            self.grouped.columns.push(self.aggregate(*statistic, arguments, *distinct)?);
            self.known.push(expr.clone());
        }
        match (self.known.iter().position(|known| known == expr), &*expr) {
            (Some(at), _) => *expr = Expr::Column(at),
            (None, Expr::Column(at)) => {
                refuse!("“{}” must be in GROUP BY, or inside an aggregate such as min().", self.input.columns[*at].name)
            }
            _ => expr.children().iter_mut().try_for_each(|child| self.lift(child))?,
        }
        Ok(())
    }
}

impl Query<'_> {
    fn projection(&self, items: &[SelectItem], scope: &Scope) -> Result<Vec<(String, Expr)>> {
        let mut outputs = vec![];
        for item in items {
            let table = match item {
                SelectItem::ExprWithAlias { expr, alias } => {
                    outputs.push((alias.value.clone(), self.compile(expr, scope, &outputs)?));
                    continue;
                }
                SelectItem::UnnamedExpr(sql) => {
                    let expr = self.compile(sql, scope, &outputs)?;
                    outputs.push((
                        if let Expr::Column(at) = expr { scope.columns[at].info.name.clone() } else { sql.to_string() },
                        expr,
                    ));
                    continue;
                }
                SelectItem::Wildcard(options) if options.to_string().is_empty() => None,
                SelectItem::QualifiedWildcard(ast::SelectItemQualifiedWildcardKind::ObjectName(name), options)
                    if options.to_string().is_empty() =>
                {
                    name.0[0].as_ident()
                }
                other => return Err(unsupported(other)),
            };
            let before = outputs.len();
            let columns = scope
                .columns
                .iter()
                .enumerate()
                .filter(|(_, column)| table.map_or(!column.hidden, |table| same_name(&table.value, &column.table)));
            outputs.extend(columns.map(|(at, column)| (column.info.name.clone(), Expr::Column(at))));
            if outputs.len() == before {
                refuse!("{item} matches no table in FROM.");
            }
        }
        Ok(outputs)
    }

    pub(super) fn select(&self, select: &ast::Select, terms: &[ast::OrderByExpr]) -> Result<Table> {
        refuse_any(&[
            (matches!(select.distinct, Some(ast::Distinct::On(_))), "DISTINCT ON"),
            (select.top.is_some(), "TOP"),
            (select.into.is_some(), "INTO"),
            (select.exclude.is_some(), "EXCLUDE"),
            (!select.lateral_views.is_empty(), "LATERAL VIEW"),
            (select.prewhere.is_some(), "PREWHERE"),
            (
                !select.cluster_by.is_empty() || !select.distribute_by.is_empty() || !select.sort_by.is_empty(),
                "CLUSTER, DISTRIBUTE or SORT BY",
            ),
            (!select.named_window.is_empty(), "WINDOW"),
            (select.qualify.is_some(), "QUALIFY"),
            (select.connect_by.is_some(), "CONNECT BY"),
            (select.projection.is_empty(), "An empty SELECT list"),
        ])?;
        let Relation { mut table, scope } = self.from(&select.from, select.selection.as_ref())?;
        if let Some(test) = &select.selection {
            table = table.take(self.compile(test, &scope, &[])?.rows_of(&table)?);
        }
        let mut outputs = self.projection(&select.projection, &scope)?;
        let term = |sql: &ast::Expr, aliases_first: bool| {
            let named = || {
                outputs.iter().position(|(name, _)| matches!(sql, ast::Expr::Identifier(word) if aliases_first && same_name(&word.value, name)))
            };
            position(sql, outputs.len())?
                .or_else(named)
                .map_or_else(|| self.compile(sql, &scope, &outputs), |at| Ok(outputs[at].1.clone()))
        };
        let keys: Vec<Expr> = match &select.group_by {
            ast::GroupByExpr::Expressions(keys, modifiers) if modifiers.is_empty() => {
                keys.iter().map(|key| term(key, false)).collect::<Result<_>>()?
            }
            other => return Err(unsupported(other)),
        };
        let mut having = select.having.as_ref().map(|test| self.compile(test, &scope, &outputs)).transpose()?;
        let mut sort_keys: Vec<Expr> = terms.iter().map(|each| term(&each.expr, true)).collect::<Result<_>>()?;

        let summarises = outputs
            .iter()
            .map(|(_, expr)| expr)
            .chain(&sort_keys)
            .any(|expr| expr.any(&mut |part| matches!(part, Expr::Aggregate { .. })));
        if summarises || having.is_some() || !keys.is_empty() {
            let mut grouping = Grouping::new(&table, keys)?;
            outputs
                .iter_mut()
                .map(|(_, expr)| expr)
                .chain(&mut having)
                .chain(&mut sort_keys)
                .try_for_each(|expr| grouping.lift(expr))?;
            table = grouping.grouped;
        }
        if let Some(test) = having {
            table = table.take(test.rows_of(&table)?);
        }
        let mut result = Table::new(
            outputs.iter().map(|(name, expr)| Ok(expr.evaluate(&table)?.named(name))).collect::<Result<_>>()?,
        );
        if select.distinct.is_some() {
            let rows = distinct_rows(&result);
            (result, table) = (result.take(rows.clone()), table.take(rows));
        }
        Ok(sorted(&result, &sort_keys.iter().map(|key| key.evaluate(&table)).collect::<Result<Vec<_>>>()?, terms))
    }
}
