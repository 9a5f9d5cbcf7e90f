//! SQL queries, lowered to the operations that the other steps use.

mod from;
mod select;

use crate::expr::{
    Compiler, Expr, Scope, unsupported, {self},
};
use notebook::{Problem, Result, refuse};
use sqlparser::ast;
use table::ops::groups::Groups;
use table::ops::join::stack;
use table::ops::order::{Key, order};
use table::{Column, Table, Value};

#[derive(Clone)]
struct Query<'a> {
    source: &'a str,
    /// Later names hide earlier ones.
    tables: Vec<(String, Table)>,
}

pub fn run(source: &str, tables: Vec<(String, Table)>) -> Result<Table> {
    let result = Query { source, tables }.run(&*expr::parse_query(source)?)?;
    let mut table = Table { rows: result.rows, ..Table::default() };
    for mut column in result.columns {
        column.traits = Default::default();
        table.add(column);
    }
    Ok(table)
}

fn refuse_any(clauses: &[(bool, &str)]) -> Result<()> {
    clauses.iter().find(|(present, _)| *present).map_or(Ok(()), |(_, name)| Err(unsupported(name)))
}

fn distinct_rows(table: &Table) -> Vec<u32> {
    Groups::of(&table.columns.iter().collect::<Vec<_>>(), table.rows).first
}

fn sorted(table: &Table, keys: &[Column], terms: &[ast::OrderByExpr]) -> Table {
    let key = |(column, term): (&'_ Column, &ast::OrderByExpr)| {
        (column.clone(), term.options.asc == Some(false), term.options.nulls_first == Some(true))
    };
    let keys: Vec<_> = keys.iter().zip(terms).map(key).collect();
    let keys: Vec<Key> = keys
        .iter()
        .map(|(column, descending, missing_first)| Key {
            column,
            descending: *descending,
            missing_first: *missing_first,
        })
        .collect();
    if keys.is_empty() { table.clone() } else { table.take(order(&keys, table.rows)) }
}

/// What `ORDER BY 2` and `GROUP BY 2` mean.
fn position(sql: &ast::Expr, columns: usize) -> Result<Option<usize>> {
    let ast::Expr::Value(ast::ValueWithSpan { value: ast::Value::Number(digits, _), .. }) = sql else {
        return Ok(None);
    };
    let at = digits.parse::<usize>().ok().filter(|n| (1..=columns).contains(n));
    at.map(|n| Some(n - 1))
        .ok_or_else(|| Problem::new(format!("There is no column {digits}: the query selects {columns}.")))
}

impl Query<'_> {
    fn compile(&self, sql: &ast::Expr, scope: &Scope, aliases: &[(String, Expr)]) -> Result<Expr> {
        Compiler { source: self.source, scope, subquery: Some(&|query| self.run(query)), aliases }.compile(sql)
    }

    fn run(&self, query: &ast::Query) -> Result<Table> {
        refuse_any(&[
            (query.with.as_ref().is_some_and(|with| with.recursive), "WITH RECURSIVE"),
            (query.fetch.is_some(), "FETCH"),
            (!query.locks.is_empty() || query.for_clause.is_some(), "FOR"),
            (query.settings.is_some() || query.format_clause.is_some(), "SETTINGS or FORMAT"),
            (!query.pipe_operators.is_empty(), "The pipe operator"),
        ])?;
        let mut inner = self.clone();
        for named in query.with.iter().flat_map(|with| &with.cte_tables) {
            inner.tables.push((named.alias.name.value.clone(), from::renamed(inner.run(&named.query)?, &named.alias)?));
        }
        let terms = match &query.order_by {
            None => &[][..],
            Some(ast::OrderBy { kind: ast::OrderByKind::Expressions(terms), interpolate: None })
                if terms.iter().all(|term| term.with_fill.is_none()) =>
            {
                terms
            }
            Some(other) => return Err(unsupported(other)),
        };
        let table = inner.body(&query.body, terms)?;
        let (limit, offset) = match &query.limit_clause {
            None => return Ok(table),
            Some(ast::LimitClause::LimitOffset { limit, offset, limit_by }) if limit_by.is_empty() => {
                (limit.as_ref(), offset.as_ref().map(|offset| &offset.value))
            }
            Some(other) => return Err(unsupported(other)),
        };
        let count = |sql: &ast::Expr| match self
            .compile(sql, &Scope::default(), &[])?
            .evaluate(&Table { rows: 1, ..Table::default() })?
            .get(0)
        {
            Value::Integer(count @ 0..) => Ok(count.min(table.rows as i64) as usize),
            _ => refuse!("LIMIT and OFFSET take a whole number, 0 or more."),
        };
        let limit = limit.map_or(Ok(table.rows), count)?;
        let offset = offset.map_or(Ok(0), count)?;
        Ok(table.take((offset as u32..(offset + limit).min(table.rows) as u32).collect()))
    }

    fn body(&self, body: &ast::SetExpr, terms: &[ast::OrderByExpr]) -> Result<Table> {
        use ast::SetQuantifier::{All, Distinct, None as Unsaid};
        let table = match body {
            ast::SetExpr::Select(select) => return self.select(select, terms),
            ast::SetExpr::Query(query) => self.run(query)?,
            ast::SetExpr::SetOperation {
                op: ast::SetOperator::Union,
                set_quantifier: how @ (All | Distinct | Unsaid),
                left,
                right,
            } => {
                let both = union(&self.body(left, &[])?, &self.body(right, &[])?)?;
                if *how == All { both } else { both.take(distinct_rows(&both)) }
            }
            ast::SetExpr::SetOperation { op, set_quantifier, .. } => {
                return Err(unsupported(format!("{op} {set_quantifier}").trim()));
            }
            other => return Err(unsupported(other)),
        };
        let scope = Scope::of(&table, "");
        let key = |term: &ast::OrderByExpr| {
            position(&term.expr, table.columns.len())?
                .map_or_else(|| self.compile(&term.expr, &scope, &[]), |at| Ok(Expr::Column(at)))?
                .evaluate(&table)
        };
        Ok(sorted(&table, &terms.iter().map(key).collect::<Result<Vec<_>>>()?, terms))
    }
}

fn union(top: &Table, bottom: &Table) -> Result<Table> {
    if top.columns.len() != bottom.columns.len() {
        refuse!(
            "The two sides of UNION have {} and {} columns. Select the same number in both.",
            top.columns.len(),
            bottom.columns.len()
        );
    }
    table::limits::table_fits(
        (top.rows + bottom.rows) as f64,
        top.columns.len(),
        "The union",
        "Filter its parts first.",
    )?;
    let both = |(a, b): (&Column, &Column)| {
        stack(&[a.clone(), b.clone()]).ok_or_else(|| {
            Problem::new(format!(
                "UNION puts “{}” ({}) above “{}” ({}). Convert one with CAST.",
                a.name, a.kind, b.name, b.kind
            ))
        })
    };
    Ok(Table::new(top.columns.iter().zip(&bottom.columns).map(both).collect::<Result<_>>()?))
}
