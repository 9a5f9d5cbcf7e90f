//! A formula over one table.

use crate::bind::Binder;
use crate::bound::Bound;
use crate::remarks::Remarks;
use crate::scope::Scope;
use notebook::controls::Given;
use notebook::expr::{Expr, Formula, Query};
use notebook::{Result, refuse};
use table::{Column, Table};

/// Reaches the parser, wherever it runs. Steps that are built from forms do not need it.
pub trait Parser {
    /// The tree of a formula.
    fn formula(&self, source: &str, controls: &[Given]) -> Result<Expr>;

    /// The tree of a query.
    fn query(&self, source: &str, controls: &[Given]) -> Result<Query>;
}

fn bound(formula: &Formula, table: &Table, remarks: &Remarks) -> Result<Bound> {
    let binder = Binder {
        source: &formula.source,
        scope: &Scope::of(table, ""),
        subquery: &|_| refuse!("A subquery can only stand in a SQL cell."),
        aliases: &[],
        copied: &Default::default(),
        remarks,
    };
    binder.bind(&formula.expr)
}

/// The formula's value in every row.
pub fn evaluate(formula: &Formula, table: &Table) -> Result<Column> {
    evaluate_remarking(formula, table, &Remarks::default())
}

/// As [`evaluate`], and tells of the values that it loses.
pub fn evaluate_remarking(formula: &Formula, table: &Table, remarks: &Remarks) -> Result<Column> {
    bound(formula, table, remarks)?.evaluate(table)
}

/// The rows for which a test is true.
pub fn rows_meeting(test: Expr, table: &Table) -> Result<Vec<u32>> {
    bound(&test.into(), table, &Remarks::default())?.rows_of(table)
}
