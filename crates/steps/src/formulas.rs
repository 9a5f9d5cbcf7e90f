//! The steps that are formulas, or that the notebook crate lowers to them.

use crate::{changes, spreadsheet};
use notebook::Result;
use notebook::lower::{
    Lower, {self},
};
use notebook::steps::{Formula, Function, Transform, Window};
use recipe::fitted::Assign;
use recipe::{Input, Made};
use table::Table;

/// Runs a step whose form builds its formulas.
pub fn lowered(step: &dyn Lower, table: &Table) -> Result<Made> {
    Made::assigned(table, Assign::Formulas(step.assignments(&table.schema())?))
}

/// Takes a logarithm or the like, which is no longer in the column's unit.
pub fn transform(step: &Transform, table: &Table) -> Result<Made> {
    let mut made = lowered(step, table)?;
    for column in made
        .table
        .columns
        .iter_mut()
        .filter(|column| made.result.written.contains(&column.name))
    {
        column
            .details
            .display
            .take_if(|_| step.function != Function::Abs);
    }
    Ok(made)
}

/// Runs a formula that the user typed.
pub fn typed(step: &Formula, input: Input) -> Result<Made> {
    let schema = input.table.schema();
    let (source, doubt) = spreadsheet::with_texts(&step.formula, &schema);
    let formula = notebook::expr::Formula {
        expr: spreadsheet::loosened(
            &input.parser.formula(&source, input.controls)?,
            &source,
            &schema,
        ),
        source,
    };
    let made = Made::assigned(
        input.table,
        Assign::Formulas(lower::named(&step.name, formula)?),
    );
    match (made, doubt) {
        (Err(problem), Some(doubt)) => notebook::refuse!("{} {problem}", doubt.text),
        (made, doubt) => Ok(made?.noting(doubt)),
    }
}

/// Sets each row beside the others of its group.
pub fn window(step: &Window, input: Input) -> Result<Made> {
    if step.function.follows_the_calendar() {
        return changes::by_the_calendar(step, input.table);
    }
    let window = Assign::Window {
        step: step.clone().into(),
        naturally: input.format > 1,
    };
    Ok(Made::assigned(input.table, window)?.noting(changes::skipped_periods(step, input.table)))
}
