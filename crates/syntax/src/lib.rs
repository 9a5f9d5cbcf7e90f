//! Formulas and SQL, from text to the notebook's trees. What Quern cannot run is refused here, by
//! name.

mod aggregates;
mod controls;
mod dates;
mod expressions;
mod functions;
mod grouping;
mod parse;
mod pictures;
mod queries;
mod respelling;
mod source;
mod spreadsheet;
mod synonyms;
mod types;

use expressions::Translator;
use notebook::controls::Given;
use notebook::expr::{Expr, Query};
use notebook::{Result, refuse};
use source::Source;

/// The tree of a formula.
pub fn formula(source: &str) -> Result<Expr> {
    formula_given(source, &[])
}

/// The tree of a formula that may name these controls.
pub fn formula_given(source: &str, controls: &[Given]) -> Result<Expr> {
    let no_query = |_: &_| refuse!("A subquery can only stand in a SQL cell.");
    Translator {
        source: &Source::new(source, controls).typed_in(spreadsheet::manner_of(source)),
        subquery: &no_query,
        windows: &[],
    }
    .expr(&parse::parse_formula(
        source,
        &spreadsheet::respelled(source),
    )?)
}

/// The tree of a query.
pub fn query(source: &str) -> Result<Query> {
    query_given(source, &[])
}

/// The tree of a query that may name these controls.
pub fn query_given(source: &str, controls: &[Given]) -> Result<Query> {
    queries::query(
        &Source::new(source, controls),
        &*parse::parse_query(source)?,
    )
}
