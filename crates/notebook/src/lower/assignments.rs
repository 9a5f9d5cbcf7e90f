//! What the lowered steps share.

use crate::expr::{Assignment, Expr, Formula, Operator};
use crate::functions::Function;
use crate::problem::Result;
use crate::schema::{Accepts, ColumnInfo, Columns, find, require};
use crate::{ask, refuse};

/// A step whose whole work is to give columns the values of formulas.
pub trait Lower {
    /// Its formulas, for an input with these columns.
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>>;
}

/// One column, under a name that the user typed.
pub fn named(name: &str, formula: impl Into<Formula>) -> Result<Vec<Assignment>> {
    if name.trim().is_empty() {
        refuse!("Give the new column a name.");
    }
    Ok(vec![Assignment {
        name: name.into(),
        formula: formula.into(),
    }])
}

pub(super) fn assigned(name: String, expr: Expr) -> Assignment {
    Assignment {
        name,
        formula: expr.into(),
    }
}

/// One column of the right type.
pub(super) fn one(schema: &[ColumnInfo], name: &str, accepts: Accepts) -> Result<Expr> {
    require(find(schema, name)?, accepts)?;
    Ok(Expr::column(name))
}

/// The chosen columns, each of the right type.
pub(super) fn several(
    schema: &[ColumnInfo],
    columns: &Columns,
    accepts: Accepts,
) -> Result<Vec<ColumnInfo>> {
    if columns.is_empty() {
        ask!("Choose at least one column.");
    }
    let chosen = columns.among(schema)?;
    for column in &chosen {
        require(column, accepts)?;
    }
    Ok(chosen)
}

/// Replaces each chosen column with a formula of itself.
pub(super) fn in_place(
    schema: &[ColumnInfo],
    columns: &Columns,
    accepts: Accepts,
    formula: impl Fn(Expr) -> Expr,
) -> Result<Vec<Assignment>> {
    let assignment = |column: ColumnInfo| {
        let expr = formula(Expr::column(&column.name));
        assigned(column.name, expr)
    };
    Ok(several(schema, columns, accepts)?
        .into_iter()
        .map(assignment)
        .collect())
}

/// Each arm is a test and its result.
pub(super) fn case(arms: Vec<[Expr; 2]>, otherwise: Expr) -> Expr {
    if arms.is_empty() {
        return otherwise;
    }
    Operator::Case.of(arms.into_iter().flatten().chain([otherwise]))
}

pub(super) fn replaced(text: Expr, pattern: &str, with: &str) -> Expr {
    Function::RegexpReplace.of([text, Expr::text(pattern), Expr::text(with)])
}

pub(super) fn missing_if_blank(text: Expr) -> Expr {
    Function::NullIf.of([text, Expr::text("")])
}
