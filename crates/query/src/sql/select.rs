//! One SELECT: filter, group, project, sort.

use super::ordering::{distinct_rows, position, sorted};
use crate::bind::Output;
use crate::bound::Bound;
use crate::scope::Scope;
use crate::sql::context::Context;
use crate::sql::from::{Scoped, from};
use crate::sql::grouping::Grouping;
use notebook::expr::{Expr, Item, Name, OrderTerm, Select, Term};
use notebook::lexer::{
    same_name, {self},
};
use notebook::{Result, refuse};
use table::limits::fits;
use table::{Column, Footprint, Table};

fn every_column(table: Option<&str>, scope: &Scope) -> Result<Vec<Output>> {
    let visible = scope.visible(table);
    let outputs: Vec<Output> = visible
        .map(|(at, column)| Output {
            name: column.info.name.clone(),
            value: Bound::Column(at),
        })
        .collect();
    if outputs.is_empty() {
        let prefix = table.map_or(String::new(), |table| lexer::name(table) + ".");
        refuse!("{prefix}* matches no table in FROM.");
    }
    Ok(outputs)
}

fn projection(context: &Context, items: &[Item], scope: &Scope) -> Result<Vec<Output>> {
    let mut outputs = vec![];
    for item in items {
        match item {
            Item::Every(table) => outputs.extend(every_column(table.as_deref(), scope)?),
            Item::Aliased { expr, alias } => {
                let value = context.bind(expr, scope, &outputs)?;
                outputs.push(Output {
                    name: alias.clone(),
                    value,
                });
            }
            Item::Unnamed { expr, written } => {
                let value = context.bind(expr, scope, &outputs)?;
                let name = match value {
                    Bound::Column(at) => &scope.columns[at].info.name,
                    _ => written,
                };
                outputs.push(Output {
                    name: name.clone(),
                    value,
                });
            }
        }
    }
    Ok(outputs)
}

/// Stops as soon as the columns that have been computed are too large together.
fn evaluated(outputs: &[Output], table: &Table) -> Result<Vec<Column>> {
    let (mut columns, mut bytes) = (vec![], 0.0);
    for output in outputs {
        let column = output.value.evaluate(table)?.named(&output.name);
        if !matches!(output.value, Bound::Column(_)) {
            let mut own = Footprint::default();
            own.add_columns([&column]);
            bytes += own.bytes() as f64;
            fits(
                bytes,
                "What the query computes",
                "Select fewer columns, or filter the rows first.",
            )?;
        }
        columns.push(column);
    }
    Ok(columns)
}

/// Records on a split's marks that these columns decide which rows stay.
fn note_picking(table: &mut Table, by: &[Column]) {
    table.is_test = table.is_test.take().map(|marks| marks.keyed_by(by));
}

/// The table of one SELECT, in order. With `is_limited`, that order decides which rows stay.
pub fn select(
    context: &Context,
    select: &Select,
    order: &[OrderTerm],
    is_limited: bool,
) -> Result<Table> {
    let Scoped { mut table, scope } = from(context, &select.from, select.filter.as_ref())?;
    if let Some(test) = &select.filter {
        let test = context.bind(test, &scope, &[])?;
        let read: Vec<Column> = test
            .compared()
            .iter()
            .map(|at| table.columns[*at].clone())
            .collect();
        note_picking(&mut table, &read);
        table = table.take(test.rows_of(&table)?);
    }
    let mut outputs = projection(context, &select.items, &scope)?;
    let group_key = |term: &Term| match term {
        Term::Position(digits) => Ok(outputs[position(digits, outputs.len())?].value.clone()),
        Term::Value(expr) => context.bind(expr, &scope, &outputs),
    };
    // In ORDER BY, a name from the SELECT list comes before a column's.
    let sort_key = |order: &OrderTerm| {
        if let Term::Value(Expr::Column(Name {
            table: None, name, ..
        })) = &order.term
            && let Some(output) = outputs.iter().find(|output| same_name(name, &output.name))
        {
            return Ok(output.value.clone());
        }
        group_key(&order.term)
    };
    let keys: Vec<Bound> = select
        .group_by
        .iter()
        .map(group_key)
        .collect::<Result<_>>()?;
    let mut having = select
        .having
        .as_ref()
        .map(|test| context.bind(test, &scope, &outputs))
        .transpose()?;
    let mut sort_keys: Vec<Bound> = order.iter().map(sort_key).collect::<Result<_>>()?;

    let summarises = outputs
        .iter()
        .map(|output| &output.value)
        .chain(&sort_keys)
        .any(Bound::has_aggregate);
    if summarises || having.is_some() || !keys.is_empty() {
        let mut grouping = Grouping::new(&table, keys)?;
        for value in outputs
            .iter_mut()
            .map(|output| &mut output.value)
            .chain(&mut having)
            .chain(&mut sort_keys)
        {
            grouping.lift(value)?;
        }
        table = grouping.grouped;
    }
    if let Some(test) = having {
        table = table.take(test.rows_of(&table)?);
    }
    let mut result = Table::new(evaluated(&outputs, &table)?);
    result.is_test.clone_from(&table.is_test);
    if select.distinct {
        let rows = distinct_rows(&result);
        result = result.take(rows.clone());
        table = table.take(rows);
    }
    let sort_keys = sort_keys
        .iter()
        .map(|key| key.evaluate(&table))
        .collect::<Result<Vec<_>>>()?;
    if is_limited {
        note_picking(&mut result, &sort_keys);
    }
    Ok(sorted(result, &sort_keys, order))
}
