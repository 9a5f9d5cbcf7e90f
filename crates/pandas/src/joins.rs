//! Steps that read a second table.

use crate::columns::respelled;
use crate::formula::Formulas;
use crate::spelling::{assigned, col, some};
use codegen::python::{dict, names, text, texts};
use codegen::settled::retyped;
use codegen::{Block, Context, INPUT};
use notebook::result::Decisions;
use notebook::steps::{Compare, Join, JoinKind, KeyMatch};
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
    let (at, cells) = (context.other(), context.cells);
    let keys = step.key_names(&context.input.columns, &cells.results[at].columns)?;
    let mut spellings = match &context.result.decisions {
        Decisions::Spellings(spellings) => spellings.iter(),
        _ => [].iter(),
    };
    let mut added = names(&cells.results[at].columns);
    let (mut taken, mut shared, mut made, mut time) = (vec![], vec![], vec![], None);
    for (at, (own, key)) in keys.iter().enumerate() {
        let name = match step.matches_by(at) {
            KeyMatch::Equal => {
                added.retain(|name| name != key);
                own.clone()
            }
            KeyMatch::Similar => {
                let pairs = spellings.next().map_or(&[][..], |(_, pairs)| pairs);
                let value = if pairs.is_empty() {
                    col(own)
                } else {
                    respelled(own, pairs)
                };
                made.push((format!("_quern_like{at}"), value));
                format!("_quern_like{at}")
            }
            KeyMatch::Earlier => {
                taken.push((key.clone(), "_quern_time".into()));
                time = Some(own);
                continue;
            }
        };
        taken.push((key.clone(), name.clone()));
        shared.push(name);
    }
    taken.extend(
        added
            .into_iter()
            .zip(context.result.written.iter().cloned()),
    );
    let (old, new): (Vec<String>, Vec<String>) = taken.into_iter().unzip();
    let mut right = some(&cells.names[at], &old);
    if old != new {
        right += &format!(".set_axis({}, axis=1)", texts(&new));
    }
    let left = assigned(
        INPUT,
        made.iter().map(|(name, value)| (name, value.clone())),
    );
    let (on, how) = (texts(&shared), text(step.keep.id()));
    let mut table = match (time, step.keep) {
        (Some(time), _) => format!("join_latest({left}, {right}, {on}, {}, {how})", text(time)),
        // pandas would match missing keys with each other.
        (_, JoinKind::Left) => {
            format!("{left}.merge({right}.dropna(subset={on}), on={on}, how={how})")
        }
        _ => format!("join_in_order({left}, {right}, {on}, {how})"),
    };
    table.extend(
        made.iter()
            .map(|(name, _)| format!(".drop(columns={})", text(name))),
    );
    Ok(Block::new(table).caveat(
        !made.is_empty(),
        "It matches the spellings that Quern found, and does not look for others.",
    ))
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
