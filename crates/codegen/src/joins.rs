//! Which columns a join matches on, and which it brings.

use crate::block::Block;
use crate::context::Context;
use crate::python::names;
use notebook::Result;
use notebook::result::Decisions;
use notebook::steps::{Join, KeyMatch};

/// A key that matches by spelling, through a column of the script's own.
pub struct Respelled<'a> {
    pub name: String,
    /// The input's column that it is made from.
    pub from: String,
    /// Each spelling, with the other table's.
    pub changes: &'a [(String, String)],
}

/// A join, as equal keys of the same names.
#[derive(Default)]
pub struct Matched<'a> {
    /// The other table's columns, each with the name that it must have.
    pub taken: Vec<(String, String)>,
    pub keys: Vec<String>,
    pub respelled: Vec<Respelled<'a>>,
    /// The input's column that matches the latest `_quern_time` which is not after it.
    pub time: Option<String>,
}

impl<'a> Matched<'a> {
    /// That of a step, as it ran.
    pub fn of(step: &Join, context: Context<'a>) -> Result<Self> {
        let other = &context.cells.results[context.other()].columns;
        let keys = step.key_names(&context.input.columns, other)?;
        let mut spellings = match &context.result.decisions {
            Decisions::Spellings(spellings) => spellings.iter(),
            _ => [].iter(),
        };
        let (mut matched, mut added) = (Self::default(), names(other));
        for (at, (own, key)) in keys.into_iter().enumerate() {
            let name = match step.matches_by(at) {
                KeyMatch::Equal => {
                    added.retain(|name| *name != key);
                    own
                }
                KeyMatch::Similar => {
                    let name = format!("_quern_like{at}");
                    matched.respelled.push(Respelled {
                        name: name.clone(),
                        from: own,
                        changes: spellings.next().map_or(&[], |(_, changes)| changes),
                    });
                    name
                }
                KeyMatch::Earlier => {
                    matched.taken.push((key, "_quern_time".into()));
                    matched.time = Some(own);
                    continue;
                }
            };
            matched.taken.push((key, name.clone()));
            matched.keys.push(name);
        }
        let written = context.result.written.iter().cloned();
        matched.taken.extend(added.into_iter().zip(written));
        Ok(matched)
    }

    /// The block of the join's code, with how it differs.
    pub fn block(&self, table: String) -> Block {
        Block::new(table).caveat(
            !self.respelled.is_empty(),
            "It matches the spellings that Quern found, and does not look for others.",
        )
    }
}
