//! The columns that a new step could start with, and how well each suits a use.

use crate::field::form::Usual;
use crate::result::{CellResult, Nature};
use crate::schema::Kind;
use serde_json::{Value as Json, json};

/// A column that a step could start with.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub name: String,
    pub(super) kind: Kind,
    pub(super) nature: Nature,
}

impl CellResult {
    /// Its columns, with what is known that helps to choose among them.
    pub fn candidates(&self) -> Vec<Candidate> {
        let nature = |at: usize| {
            self.sketches
                .get(at)
                .map_or(Nature::Varied, |sketch| sketch.nature)
        };
        let columns = self.columns.iter().enumerate();
        columns
            .map(|(at, column)| Candidate {
                name: column.name.clone(),
                kind: column.kind,
                nature: nature(at),
            })
            .collect()
    }
}

impl Candidate {
    /// Lower is better.
    fn misfit(&self, usual: Usual) -> u8 {
        let is_number = self.kind.is_numeric();
        let has_few = self.nature == Nature::Few;
        match usual {
            Usual::Time if self.kind.is_time() => 0,
            _ if matches!(self.nature, Nature::Id | Nature::Uninformative) => 5,
            Usual::Category if has_few => u8::from(is_number),
            Usual::Category if self.kind == Kind::Text => 2,
            Usual::Amount | Usual::Time if is_number => 1 + u8::from(has_few),
            Usual::Amount if self.kind == Kind::Duration => 1,
            Usual::Outcome if is_number || has_few => 0,
            _ => 4,
        }
    }
}

/// The first of the best fits; for an outcome, the last.
pub fn best<'a>(
    among: impl DoubleEndedIterator<Item = &'a Candidate>,
    usual: Usual,
) -> Option<&'a Candidate> {
    let misfit = |column: &&Candidate| column.misfit(usual);
    if usual == Usual::Outcome {
        among.rev().min_by_key(misfit)
    } else {
        among.min_by_key(misfit)
    }
}

/// The numeric columns by name, if "all numeric columns" would take in an id.
pub fn amounts_without_ids(columns: &[Candidate]) -> Option<Json> {
    let numeric = columns.iter().filter(|column| column.kind.is_numeric());
    let (ids, amounts): (Vec<&Candidate>, Vec<&Candidate>) =
        numeric.partition(|column| column.nature == Nature::Id);
    if !ids.is_empty() && amounts.len() > 1 {
        Some(amounts.iter().map(|column| json!(column.name)).collect())
    } else {
        None
    }
}
