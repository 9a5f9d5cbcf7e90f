//! A formula over one table.

use crate::bind::bind;
use crate::bound::Bound;
use crate::remarks::Remarks;
use notebook::controls::Given;
use notebook::expr::{Expr, Formula, Name, Summary};
use notebook::lexer::same_name;
use notebook::plan::{Offered, Plan};
use notebook::schema::no_such_column;
use notebook::{Result, refuse};
use table::{Column, Table};

/// Reaches the parser, wherever it runs. Steps that are built from forms do not need it.
pub trait Parser {
    /// The tree of a formula.
    fn formula(&self, source: &str, controls: &[Given]) -> Result<Expr>;

    /// The plan of a query over some tables.
    fn query(&self, source: &str, controls: &[Given], tables: Vec<Offered>) -> Result<Plan>;
}

/// An exact match comes before one that differs in case.
fn position(name: &Name, table: &Table) -> Result<usize> {
    if let Some(before) = &name.table {
        refuse!("No table here is called “{before}”. A name with a dot goes in backticks.");
    }
    let is_exact = table.find(&name.name).is_some();
    let is_meant = |at: &usize| {
        let own = &table.columns[*at].name;
        *own == name.name || (!is_exact && same_name(&name.name, own))
    };
    match Vec::from_iter((0..table.columns.len()).filter(is_meant))[..] {
        [only] => Ok(only),
        [] if name.is_double_quoted => refuse!(
            "{} Text goes in single quotes.",
            no_such_column(&name.name, &table.schema())
        ),
        [] => Err(no_such_column(&name.name, &table.schema())),
        _ => refuse!(
            "“{}” could be more than one column. Write it with the capitals that it has.",
            name.name
        ),
    }
}

fn bound(formula: &Formula, table: &Table, remarks: &Remarks) -> Result<Bound> {
    let supply = |expr: &Expr| match expr {
        Expr::Column(name) => position(name, table)
            .map(Bound::Column)
            .map_err(|problem| name.place.problem(&formula.source, &problem.message)),
        Expr::Window(_) => refuse!(
            "A window function looks at other rows, so it cannot stand here. Use “Rank, running \
             total, lag”, or a query."
        ),
        _ => {
            let what = match expr {
                Expr::Aggregate(all) if let Summary::Statistic(own) = all.summary => {
                    own.to_string()
                }
                _ => "aggregate".into(),
            };
            refuse!(
                "The {what} summarises many rows, so it cannot stand here. Use “Group and \
                 summarise”, or the SELECT list or HAVING of a query."
            )
        }
    };
    bind(
        &formula.expr,
        &formula.source.as_str().into(),
        &supply,
        remarks,
    )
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
