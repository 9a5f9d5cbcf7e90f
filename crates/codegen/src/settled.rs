//! What a table step's settings and its run come to, in any library.

use crate::context::Context;
use crate::python::{dict, list, names, texts};
use notebook::clock::{self, HOUR, SECOND};
use notebook::expr::{Expr, Operator};
use notebook::forecasting::{ForecastPlan, Periods, Unit};
use notebook::lower::literal;
use notebook::result::{AnalysisPlan, Decisions};
use notebook::schema::find;
use notebook::steps::{Bin, Binning, Checks, Demand, EditCells, Grain, Regression};
use notebook::{ColumnInfo, Kind, Result, refuse};

/// The input's columns that the result lacks.
pub fn dropped(context: Context) -> Vec<String> {
    let after = names(&context.result.columns);
    names(&context.input.columns)
        .into_iter()
        .filter(|name| !after.contains(name))
        .collect()
}

/// The id of the period that a key is gathered by, if it is a date.
pub fn period_of(key: &str, grain: Grain, context: Context) -> Option<&'static str> {
    find(&context.input.columns, key)
        .ok()
        .filter(|column| column.kind.is_time() && grain != Grain::Own)?;
    let both = [grain.period(), context.input.details_of(key).period];
    let longer = both
        .into_iter()
        .flatten()
        .max_by_key(|period| *period as usize);
    Some(longer.map_or("day", |period| period.id()))
}

/// The quantiles at which so many edges are learned again. Empty if Quern's edges must stand, as
/// they must under labels that spell out the ranges.
pub fn shares_to_cut_at(step: &Bin, edges: usize) -> Vec<f64> {
    let mut shares: Vec<f64> = match step.method {
        Binning::Percentiles => step.edges.iter().map(|edge| edge.at / 100.0).collect(),
        Binning::Quantiles => (1..step.bins)
            .map(|at| at as f64 / step.bins as f64)
            .collect(),
        _ => vec![],
    };
    shares.sort_by(f64::total_cmp);
    if shares.len() != edges || step.labels.is_empty() {
        shares.clear();
    }
    shares
}

/// The choices that a test, a regression or a survey's table made.
pub fn analysis_plan<'a>(context: Context<'a>) -> Result<&'a AnalysisPlan> {
    match &context.result.decisions {
        Decisions::Analysis(plan) => Ok(plan),
        _ => refuse!("It has not run."),
    }
}

/// A regression's pairs of columns, each once.
pub fn interactions(step: &Regression) -> Vec<[String; 2]> {
    let mut pairs: Vec<[String; 2]> = vec![];
    for pair in &step.interactions {
        if !pairs
            .iter()
            .any(|known| known.contains(&pair.first) && known.contains(&pair.second))
        {
            pairs.push([pair.first.clone(), pair.second.clone()]);
        }
    }
    pairs
}

/// An edit that Quern made.
pub struct Edit<'a> {
    /// From 0.
    pub row: u32,
    /// True of a row that holds what that one did.
    pub is_it: Expr,
    pub column: &'a str,
    pub value: Expr,
}

fn value(typed: &str, column: &ColumnInfo) -> Result<Expr> {
    if typed.is_empty() {
        Ok(Expr::MISSING)
    } else {
        literal(typed, column)
    }
}

/// A step's edits, less those that were held back.
pub fn edits<'a>(step: &'a EditCells, context: Context) -> Result<Vec<Edit<'a>>> {
    let (Decisions::Rows(rows), columns) = (&context.result.decisions, &context.input.columns)
    else {
        refuse!("It has not run.")
    };
    let mut edits = vec![];
    for (edit, row) in step.edits.iter().zip(rows) {
        let Some(row) = *row else { continue };
        let mut tests = vec![];
        for (name, held) in step.marks_of(edit) {
            if let Ok(column) = find(columns, name) {
                tests.push(Operator::Same.of([Expr::column(name), value(held, column)?]));
            }
        }
        let is_it = tests
            .into_iter()
            .reduce(|all, next| Operator::And.of([all, next]));
        edits.push(Edit {
            row,
            is_it: is_it.unwrap_or(Expr::truth(true)),
            column: &edit.column,
            value: value(&edit.value, find(columns, &edit.column)?)?,
        });
    }
    Ok(edits)
}

/// The rows that break a check.
pub enum Breach<'a> {
    /// Those that agree with another on these columns.
    Repeats(Vec<String>),
    Test(&'a Expr),
}

/// What each of a step's checks claims, and what breaks it.
pub fn breaches<'a>(step: &Checks, context: Context<'a>) -> Result<Vec<(String, Breach<'a>)>> {
    let (mut breaches, mut tests) = (vec![], context.tests().iter());
    for check in &step.checks {
        let names = context.names(&check.columns)?;
        let conditions = names.iter().filter_map(|name| check.condition(name));
        for (condition, test) in conditions.zip(&mut tests) {
            breaches.push((condition.to_string(), Breach::Test(test)));
        }
        if check.rule == Demand::Unique {
            let claim = format!("{} is unique", check.columns);
            breaches.push((claim, Breach::Repeats(names)));
        }
    }
    Ok(breaches)
}

/// The seconds that a text spells.
pub fn seconds(text: &str, kind: Kind) -> Option<f64> {
    let micros = if kind == Kind::Time {
        clock::time(text)
    } else {
        clock::duration(text, HOUR)
    };
    Some(micros? as f64 / SECOND as f64)
}

/// How a forecast's rows became series.
pub fn forecast_plan(context: Context) -> Result<ForecastPlan> {
    let Decisions::Forecast(plan) = &context.result.decisions else {
        refuse!("It has not run.");
    };
    Ok(serde_json::from_str(plan).expect("this build wrote it"))
}

/// Its periods, as the `Calendar` that each runtime has.
pub fn calendar(periods: &Periods) -> String {
    let Periods {
        stride,
        origin,
        cycle,
        named_after,
        named_at,
        ..
    } = periods;
    let unit = match periods.unit {
        Unit::Hour => "hour",
        Unit::Day => "day",
        Unit::Month => "month",
        Unit::Step => "step",
    };
    let open = list(periods.open.iter().map(i64::to_string));
    format!("Calendar(\"{unit}\", {stride}, {origin}, {cycle}, {open}, {named_after}, {named_at})")
}

/// The input's columns that have an order of their own, with their values in it, as a dict.
pub fn own_orders(context: Context) -> String {
    dict(
        context
            .input
            .orders
            .iter()
            .map(|(name, order)| (name, texts(order))),
    )
}

/// The casts that give a table's columns the types that those of the same names have in `wanted`.
pub fn retyped<'a>(own: &'a [ColumnInfo], wanted: &[ColumnInfo]) -> Vec<(&'a String, Expr)> {
    let cast = |column: &'a ColumnInfo| {
        let kind = wanted.iter().find(|each| each.name == column.name)?.kind;
        let cast = Operator::Cast(kind).of([Expr::column(&column.name)]);
        (kind != column.kind).then_some((&column.name, cast))
    };
    own.iter().filter_map(cast).collect()
}

/// The same as a last argument, by which ties are settled, if one of these columns has an order.
pub fn orders_argument(names: &[String], context: Context) -> String {
    if names
        .iter()
        .all(|name| context.input.order_of(name).is_none())
    {
        return String::new();
    }
    format!(", orders={}", own_orders(context))
}
