//! Steps that read a second table.

use crate::formula::expr;
use crate::spelling::col;
use codegen::joins::Matched;
use codegen::python::{dict, joined, names, text, texts};
use codegen::settled::retyped;
use codegen::{Block, Context, INPUT};
use notebook::steps::{Compare, Join};
use notebook::{ColumnInfo, Result};

/// The input and the other table, with the types that some of the result's columns have.
fn both_typed(wanted: &[ColumnInfo], context: Context) -> [String; 2] {
    let (at, cells) = (context.other(), context.cells);
    [
        (INPUT, context.input),
        (&cells.names[at], &cells.results[at]),
    ]
    .map(|(table, own)| {
        let casts = retyped(&own.columns, wanted);
        if casts.is_empty() {
            return table.into();
        }
        let casts = casts
            .iter()
            .map(|(name, cast)| (*name, expr(cast, &own.columns)));
        format!("{table}.withColumns({})", dict(casts))
    })
}

pub fn append(context: Context) -> Block {
    let [own, other] = both_typed(&context.result.columns, context);
    Block::new(format!(
        "{own}.unionByName({other}, allowMissingColumns=True)"
    ))
}

fn called(from: &str, to: &str) -> String {
    if from == to {
        col(to)
    } else {
        format!("{}.alias({})", col(from), text(to))
    }
}

pub fn join(step: &Join, context: Context) -> Result<Block> {
    let (matched, mut left) = (Matched::of(step, context)?, INPUT.to_owned());
    for key in &matched.respelled {
        let changes = key.changes.iter().map(|(from, to)| (from, text(to)));
        let value = match key.changes {
            [] => col(&key.from),
            _ => format!("replaced({}, {})", text(&key.from), dict(changes)),
        };
        left += &format!(".withColumn({}, {value})", text(&key.name));
    }
    let taken = joined(matched.taken.iter().map(|(from, to)| called(from, to)));
    let right = format!("{}.select({taken})", context.cells.names[context.other()]);
    let (on, how) = (texts(&matched.keys), text(step.keep.id()));
    let mut table = match &matched.time {
        Some(time) => format!("join_latest({left}, {right}, {on}, {}, {how})", text(time)),
        None => format!("join_in_order({left}, {right}, {on}, {how})"),
    };
    for key in &matched.respelled {
        table += &format!(".drop({})", text(&key.name));
    }
    Ok(matched.block(table))
}

pub fn compare(step: &Compare, context: Context) -> Result<Block> {
    let (keys, old) = (
        context.names(&step.keys)?,
        names(&context.cells.results[context.other()].columns),
    );
    let mut compared = names(&context.input.columns);
    compared.retain(|name| old.contains(name) && !keys.contains(name));
    Ok(Block::new(format!(
        "differences({}, {}, {}).toDF(*{})",
        joined(both_typed(&context.result.columns[..keys.len()], context)),
        texts(&keys),
        texts(&compared),
        texts(&names(&context.result.columns))
    )))
}
