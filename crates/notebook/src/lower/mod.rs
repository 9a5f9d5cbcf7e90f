//! Steps that are formulas in disguise. The engine evaluates these formulas and the Spark export prints them,
//! so the two cannot drift apart.

mod conditions;
mod numbers;
mod text;

pub use conditions::{filter, literal};

use crate::problem::Result;
use crate::schema::{Accepts, ColumnInfo, Columns, find, require};
use crate::steps::Step;
use crate::{lexer, refuse};

/// A column's name and the formula that makes it. All of a step's formulas read the step's input.
pub type Assignment = (String, String);

/// `None` for a step that is not made of formulas.
pub fn assignments(step: &Step, schema: &[ColumnInfo]) -> Option<Result<Vec<Assignment>>> {
    Some(match step {
        Step::Trim(step) => text::trim(step, schema),
        Step::ChangeCase(step) => text::change_case(step, schema),
        Step::ReplaceText(step) => text::replace(step, schema),
        Step::SplitText(step) => text::split(step, schema),
        Step::TextPart(step) => text::part(step, schema),
        Step::ExtractText(step) => text::extract(step, schema),
        Step::CombineText(step) => text::combine(step, schema),
        Step::MapValues(step) => text::map_values(step, schema),
        Step::AssignKeyword(step) => text::assign_keyword(step, schema),
        Step::MarkMissing(step) => conditions::mark_missing(step, schema),
        Step::Rules(step) => conditions::rules(step, schema),
        Step::Calculate(step) => numbers::calculate(step, schema),
        Step::Formula(step) => named(&step.name, step.formula.clone()),
        Step::Round(step) => numbers::round(step, schema),
        Step::Transform(step) => numbers::transform(step, schema),
        Step::DateParts(step) => numbers::date_parts(step, schema),
        Step::DateDifference(step) => numbers::date_difference(step, schema),
        _ => return None,
    })
}

fn named(name: &str, formula: String) -> Result<Vec<Assignment>> {
    if name.trim().is_empty() {
        refuse!("Give the new column a name.");
    }
    Ok(vec![(name.into(), formula)])
}

/// One column of the right type, as a formula spells it.
fn one(schema: &[ColumnInfo], name: &str, accepts: Accepts) -> Result<String> {
    require(find(schema, name)?, accepts)?;
    Ok(lexer::name(name))
}

fn several(schema: &[ColumnInfo], columns: &Columns, accepts: Accepts) -> Result<Vec<ColumnInfo>> {
    if columns.is_empty() {
        crate::ask!("Choose at least one column.");
    }
    let chosen = columns.among(schema)?;
    chosen.iter().try_for_each(|column| require(column, accepts))?;
    Ok(chosen)
}

/// Replaces each chosen column with a formula of itself.
fn in_place(
    schema: &[ColumnInfo],
    columns: &Columns,
    accepts: Accepts,
    formula: impl Fn(&str) -> String,
) -> Result<Vec<Assignment>> {
    Ok(several(schema, columns, accepts)?
        .into_iter()
        .map(|column| (column.name.clone(), formula(&lexer::name(&column.name))))
        .collect())
}

fn case(arms: Vec<(String, String)>, otherwise: &str) -> String {
    let arms: String = arms.iter().map(|(test, value)| format!(" WHEN {test} THEN {value}")).collect();
    if arms.is_empty() { otherwise.into() } else { format!("CASE{arms} ELSE {otherwise} END") }
}
