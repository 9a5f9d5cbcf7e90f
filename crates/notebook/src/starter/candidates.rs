//! The columns that a new step could start with, and how well each suits a use.

use crate::field::form::Usual;
use crate::result::{CellResult, Nature, Numbering, Sketch};
use crate::schema::{ColumnInfo, Kind};
use serde_json::{Value as Json, json};

/// A column that a step could start with.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub name: String,
    pub(super) kind: Kind,
    pub(super) nature: Nature,
    pub(super) sketch: Sketch,
    /// The step before made it, so the next is probably about it.
    is_new: bool,
    /// Its dates stand for weeks, months or the like already.
    pub(super) has_period: bool,
}

impl CellResult {
    /// Its columns, with what is known that helps to choose among them.
    pub fn candidates(&self) -> Vec<Candidate> {
        let candidate = |(at, column): (usize, &ColumnInfo)| {
            let sketch = self.sketches.get(at).copied().unwrap_or_default();
            Candidate {
                name: column.name.clone(),
                kind: column.kind,
                nature: sketch.nature,
                sketch,
                is_new: self.written.len() < self.columns.len()
                    && self.written.contains(&column.name),
                has_period: column.kind.is_time() && self.details_of(&column.name).period.is_some(),
            }
        };
        self.columns.iter().enumerate().map(candidate).collect()
    }
}

impl Candidate {
    /// Its name and its type.
    pub fn info(&self) -> crate::ColumnInfo {
        crate::ColumnInfo {
            name: self.name.clone(),
            kind: self.kind,
        }
    }

    /// Whether it is dates or years.
    pub fn tells_time(&self) -> bool {
        self.kind.is_time() || self.sketch.numbering == Numbering::Years
    }

    /// Whether its values can be added up to any purpose.
    pub(super) fn is_amount(&self) -> bool {
        (self.kind.is_numeric() || self.kind == Kind::Duration)
            && self.sketch.numbering == Numbering::Amounts
            && self.nature != Nature::Id
    }

    /// Whether rows could be grouped by it.
    pub(super) fn is_category(&self) -> bool {
        self.misfit(Usual::Category) <= 2
    }

    /// Lower is better.
    fn misfit(&self, usual: Usual) -> u8 {
        let is_number = self.kind.is_numeric();
        let is_amount = is_number && self.is_amount();
        let has_few = self.nature == Nature::Few;
        match usual {
            Usual::Time if self.kind.is_time() => 0,
            Usual::Time if self.tells_time() => 1,
            _ if matches!(self.nature, Nature::Id | Nature::Uninformative) => 5,
            Usual::Category if has_few => u8::from(is_number),
            Usual::Category if self.kind == Kind::Text => 2,
            Usual::Amount | Usual::Addend if is_amount => 1 + u8::from(has_few && !self.is_new),
            Usual::Amount | Usual::Addend if self.kind == Kind::Duration => 1,
            Usual::Amount | Usual::Time if is_number => 2 + u8::from(has_few || !is_amount),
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
    match usual {
        Usual::Outcome => among.rev().min_by_key(misfit),
        Usual::Addend => among
            .filter(|column| column.is_amount())
            .min_by_key(|column| (!column.sketch.is_combined, misfit(column), !column.is_new)),
        _ => among.min_by_key(misfit),
    }
}

/// The numeric columns by name, if "all numeric columns" would take in an id.
pub fn amounts_without_ids(columns: &[Candidate]) -> Option<Json> {
    let numeric = columns.iter().filter(|column| column.kind.is_numeric());
    let (ids, amounts): (Vec<&Candidate>, Vec<&Candidate>) = numeric.partition(|column| {
        column.nature == Nature::Id || column.sketch.numbering == Numbering::Ids
    });
    if !ids.is_empty() && amounts.len() > 1 {
        Some(amounts.iter().map(|column| json!(column.name)).collect())
    } else {
        None
    }
}
