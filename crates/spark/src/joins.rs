//! Steps that read a second table.

use crate::formula::expr;
use crate::spelling::col;
use codegen::python::{dict, joined, names, text, texts};
use codegen::settled::retyped;
use codegen::{Block, Context, INPUT};
use notebook::result::Decisions;
use notebook::steps::{Compare, Join, KeyMatch};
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
    let other = &context.cells.results[context.other()];
    let keys = step.key_names(&context.input.columns, &other.columns)?;
    let mut spellings = match &context.result.decisions {
        Decisions::Spellings(spellings) => spellings.iter(),
        _ => [].iter(),
    };
    let (mut left, mut right, mut added) = (INPUT.to_owned(), vec![], names(&other.columns));
    let (mut shared, mut made, mut time) = (vec![], vec![], None);
    for (at, (own, key)) in keys.iter().enumerate() {
        let name = match step.matches_by(at) {
            KeyMatch::Equal => {
                added.retain(|name| name != key);
                own.clone()
            }
            KeyMatch::Similar => {
                let (name, pairs) = (
                    format!("_quern_like{at}"),
                    spellings.next().map_or(&[][..], |(_, pairs)| pairs),
                );
                let value = match pairs {
                    [] => col(own),
                    _ => format!(
                        "replaced({}, {})",
                        text(own),
                        dict(pairs.iter().map(|(from, to)| (from, text(to))))
                    ),
                };
                left += &format!(".withColumn({}, {value})", text(&name));
                made.push(name.clone());
                name
            }
            KeyMatch::Earlier => {
                right.push(called(key, "_quern_time"));
                time = Some(own);
                continue;
            }
        };
        right.push(called(key, &name));
        shared.push(name);
    }
    right.extend(
        added
            .iter()
            .zip(&context.result.written)
            .map(|(from, to)| called(from, to)),
    );
    let right = format!(
        "{}.select({})",
        context.cells.names[context.other()],
        joined(right)
    );
    let (shared, how) = (texts(&shared), text(step.keep.id()));
    let mut table = match time {
        Some(time) => format!(
            "join_latest({left}, {right}, {shared}, {}, {how})",
            text(time)
        ),
        None => format!("join_in_order({left}, {right}, {shared}, {how})"),
    };
    table.extend(made.iter().map(|name| format!(".drop({})", text(name))));
    Ok(Block::new(table).caveat(
        !made.is_empty(),
        "It matches the spellings that Quern found, and does not look for others.",
    ))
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
