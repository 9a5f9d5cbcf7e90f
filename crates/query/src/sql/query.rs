//! A whole query: WITH, UNION, ORDER BY and LIMIT around its SELECTs.

use super::ordering::{distinct_rows, position, sorted};
use crate::remarks::Remarks;
use crate::scope::Scope;
use crate::sql::context::{Context, renamed};
use crate::sql::select::select;
use notebook::expr::{Body, Expr, OrderTerm, Query, Term};
use notebook::{Problem, Result, refuse};
use table::Footprint;
use table::ops::join::stack;
use table::ops::split::stacked_marks;
use table::{Column, Table, Traits, Value};

/// Runs a query over named tables. Rows that it does not summarise keep their split.
/// `source` is the text that it was parsed from.
pub fn run(
    query: &Query,
    source: &str,
    tables: Vec<(String, Table)>,
    remarks: &Remarks,
) -> Result<Table> {
    let result = Context {
        source,
        remarks,
        copied: &Default::default(),
        tables,
        inner: run_within,
    }
    .run(query)?;
    let mut table = Table {
        rows: result.rows,
        is_test: result.is_test,
        columns: vec![],
    };
    for mut column in result.columns {
        column.traits = Traits {
            origin: column.traits.origin,
            marks_split: column.traits.marks_split && table.is_test.is_some(),
            ..Traits::default()
        };
        table.add(column);
    }
    Ok(table)
}

fn run_within(outer: &Context, query: &Query) -> Result<Table> {
    let mut context = outer.clone();
    let (mut given, mut held) = (Footprint::default(), Footprint::default());
    for (_, table) in &outer.tables {
        given.add_table(table);
    }
    for named in &query.with {
        // The next part may need as much again, twice over.
        table::limits::fits(
            2.0 * held.bytes_outside(&given) as f64,
            "The parts of WITH",
            "Filter them, or break the query into steps.",
        )?;
        let table = renamed(context.run(&named.query)?, &named.alias)?;
        held.add_table(&table);
        context.tables.push((named.alias.name.clone(), table));
    }
    let is_limited = query.limit.is_some() || query.offset.is_some();
    let table = body(&context, &query.body, &query.order, is_limited)?;
    if !is_limited {
        return Ok(table);
    }
    let count = |expr: &Expr| row_count(outer, expr, table.rows);
    let limit = query.limit.as_ref().map_or(Ok(table.rows), count)?;
    let offset = query.offset.as_ref().map_or(Ok(0), count)?;
    Ok(table.take((offset as u32..(offset + limit).min(table.rows) as u32).collect()))
}

fn row_count(context: &Context, expr: &Expr, most: usize) -> Result<usize> {
    let one_row = Table {
        rows: 1,
        ..Table::default()
    };
    match context
        .bind(expr, &Scope::default(), &[])?
        .evaluate(&one_row)?
        .get(0)
    {
        Value::Integer(count @ 0..) => Ok(count.min(most as i64) as usize),
        _ => refuse!("LIMIT and OFFSET take a whole number, 0 or more."),
    }
}

fn body(context: &Context, rows: &Body, order: &[OrderTerm], is_limited: bool) -> Result<Table> {
    let table = match rows {
        Body::Select(one) => return select(context, one, order, is_limited),
        Body::Nested(query) => context.run(query)?,
        Body::Union(top, rest) => {
            let mut all = body(context, top, &[], false)?;
            for below in rest {
                all = union(&all, &body(context, &below.rows, &[], false)?)?;
                if !below.keeps_repeats {
                    all = all.take(distinct_rows(&all));
                }
            }
            all
        }
    };
    let scope = Scope::of(&table, "");
    let key = |order: &OrderTerm| match &order.term {
        Term::Position(digits) => Ok(table.columns[position(digits, table.columns.len())?].clone()),
        Term::Value(expr) => context.bind(expr, &scope, &[])?.evaluate(&table),
    };
    let keys = order.iter().map(key).collect::<Result<Vec<_>>>()?;
    Ok(sorted(table, &keys, order))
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
    let columns = top.columns.iter().zip(&bottom.columns).map(both);
    Ok(Table {
        is_test: stacked_marks([top, bottom]),
        ..Table::new(columns.collect::<Result<_>>()?)
    })
}
