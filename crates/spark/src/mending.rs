//! Edits of single cells, and checks.

use crate::block::{Block, INPUT};
use crate::context::Context;
use crate::formula::expr;
use crate::python::{flag, list, text, texts};
use notebook::expr::{Expr, Operator};
use notebook::lower::literal;
use notebook::result::Decisions;
use notebook::schema::find;
use notebook::steps::{Checks, Demand, EditCells, Failing};
use notebook::{ColumnInfo, Result, refuse};

fn value(typed: &str, column: &ColumnInfo) -> Result<Expr> {
    if typed.is_empty() {
        Ok(Expr::MISSING)
    } else {
        literal(typed, column)
    }
}

pub fn edit_cells(step: &EditCells, context: Context) -> Result<Block> {
    let (Decisions::Rows(rows), columns) = (&context.result.decisions, &context.input.columns)
    else {
        refuse!("It has not run.")
    };
    let mut edits = vec![];
    for (edit, row) in step.edits.iter().zip(rows) {
        let Some(row) = row else { continue };
        let mut is_it = Expr::truth(true);
        for (name, held) in step.marks_of(edit) {
            if let Ok(column) = find(columns, name) {
                let holds = Operator::Same.of([Expr::column(name), value(held, column)?]);
                is_it = Operator::And.of([is_it, holds]);
            }
        }
        let new = value(&edit.value, find(columns, &edit.column)?)?;
        edits.push(format!(
            "({}, {}, {}, {})",
            row + 1,
            expr(&is_it, columns),
            text(&edit.column),
            expr(&new, columns)
        ));
    }
    Ok(
        Block::new(format!("edited({INPUT}, {})", list(edits))).caveat(
            rows.contains(&None),
            "It leaves out the edits that Quern held back.",
        ),
    )
}

pub fn checks(step: &Checks, context: Context) -> Result<Block> {
    let (mut breaches, mut tests) = (vec![], context.tests().iter());
    for check in &step.checks {
        let names = context.names(&check.columns)?;
        if check.rule == Demand::Unique {
            let claim = format!("{} is unique", check.columns);
            breaches.push(format!("({}, repeats({}))", text(&claim), texts(&names)));
        }
        for (condition, test) in names
            .iter()
            .filter_map(|name| check.condition(name))
            .zip(&mut tests)
        {
            breaches.push(format!(
                "({}, {})",
                text(&condition.to_string()),
                expr(test, &context.input.columns)
            ));
        }
    }
    Ok(Block::new(format!(
        "with_checks({INPUT}, {}, {})",
        list(breaches),
        flag(step.failing == Failing::Stop)
    )))
}
