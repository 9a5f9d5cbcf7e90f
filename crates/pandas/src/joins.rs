//! Steps that read a second table.

use crate::columns::respelled;
use crate::formula::Formulas;
use crate::spelling::{assigned, col, some};
use codegen::joins::Matched;
use codegen::python::{dict, names, text, texts};
use codegen::settled::retyped;
use codegen::{Block, Context, INPUT};
use notebook::steps::{Compare, Join, JoinKind};
use notebook::{ColumnInfo, Result};

/// The input and the other table, with the types that some of the result's columns have.
fn both_typed(wanted: &[ColumnInfo], context: Context) -> Result<String> {
    let (at, cells, mut both) = (context.other(), context.cells, vec![]);
    for (table, own) in [
        (INPUT, context.input),
        (&cells.names[at], &cells.results[at]),
    ] {
        let (formulas, mut casts) = (Formulas::of_input(&own.columns), vec![]);
        for (name, cast) in retyped(&own.columns, wanted) {
            casts.push((name, formulas.code(&cast)?.text.replace(INPUT, table)));
        }
        both.push(assigned(table, casts));
    }
    Ok(both.join(", "))
}

pub fn append(context: Context) -> Result<Block> {
    let both = both_typed(&context.result.columns, context)?;
    Ok(Block::new(format!(
        "pd.concat([{both}], ignore_index=True)"
    )))
}

pub fn join(step: &Join, context: Context) -> Result<Block> {
    let matched = Matched::of(step, context)?;
    let (old, new): (Vec<String>, Vec<String>) = matched.taken.iter().cloned().unzip();
    let mut right = some(&context.cells.names[context.other()], &old);
    if old != new {
        right += &format!(".set_axis({}, axis=1)", texts(&new));
    }
    let made = matched.respelled.iter().map(|key| match key.changes {
        [] => (&key.name, col(&key.from)),
        changes => (&key.name, respelled(&key.from, changes)),
    });
    let (left, on, how) = (
        assigned(INPUT, made),
        texts(&matched.keys),
        text(step.keep.id()),
    );
    let mut table = match (&matched.time, step.keep) {
        (Some(time), _) => format!("join_latest({left}, {right}, {on}, {}, {how})", text(time)),
        // pandas would match missing keys with each other.
        (_, JoinKind::Left) => {
            format!("{left}.merge({right}.dropna(subset={on}), on={on}, how={how})")
        }
        _ => format!("join_in_order({left}, {right}, {on}, {how})"),
    };
    for key in &matched.respelled {
        table += &format!(".drop(columns={})", text(&key.name));
    }
    Ok(matched.block(table))
}

pub fn compare(step: &Compare, context: Context) -> Result<Block> {
    let (keys, at) = (context.names(&step.keys)?, context.other());
    let old = names(&context.cells.results[at].columns);
    let compared = context.input.columns.iter();
    let compared = compared.filter(|each| old.contains(&each.name) && !keys.contains(&each.name));
    let kinds = dict(compared.map(|each| (&each.name, text(each.kind.name()))));
    let both = both_typed(&context.result.columns[..keys.len()], context)?;
    Ok(Block::new(format!(
        "differences({both}, {}, {kinds})",
        texts(&keys)
    )))
}
