//! Edits of single cells, and checks.

use crate::formula::expr;
use codegen::python::{flag, list, text, texts};
use codegen::settled::{Breach, Edit, breaches, edits};
use codegen::{Block, Context, INPUT};
use notebook::Result;
use notebook::steps::{Checks, EditCells, Failing};

pub fn edit_cells(step: &EditCells, context: Context) -> Result<Block> {
    let (all, columns) = (edits(step, context)?, &context.input.columns);
    let spelled = |edit: &Edit| {
        format!(
            "({}, {}, {}, {})",
            edit.row + 1,
            expr(&edit.is_it, columns),
            text(edit.column),
            expr(&edit.value, columns)
        )
    };
    Ok(Block::new(format!(
        "edited({INPUT}, {})",
        list(all.iter().map(spelled))
    ))
    .caveat(
        all.len() < step.edits.len(),
        "It leaves out the edits that Quern held back.",
    ))
}

pub fn checks(step: &Checks, context: Context) -> Result<Block> {
    let spelled = |(claim, breach): (String, Breach)| {
        let test = match breach {
            Breach::Repeats(names) => format!("repeats({})", texts(&names)),
            Breach::Test(test) => expr(test, &context.input.columns),
        };
        format!("({}, {test})", text(&claim))
    };
    let breaches = breaches(step, context)?.into_iter().map(spelled);
    Ok(Block::new(format!(
        "with_checks({INPUT}, {}, {})",
        list(breaches),
        flag(step.failing == Failing::Stop)
    )))
}
