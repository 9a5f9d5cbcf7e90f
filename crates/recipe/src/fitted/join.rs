//! Another table's columns, beside the rows that match.

use notebook::Result;
use query::coalesce;
use serde::{Deserialize, Serialize};
use table::ops::join::Pairs;
use table::{Column, Table};

/// A table in which no two rows have the same keys, so that new rows can be looked up in it too.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LookUp {
    /// Pairs of the input's and this table's key columns.
    pub keys: Vec<(String, String)>,
    pub table: Table,
}

impl LookUp {
    pub(super) fn apply(&self, left: &Table) -> Result<Table> {
        let pairs = matching(
            &self.keys,
            left,
            &self.table,
            left.columns.len() + self.table.columns.len(),
        )?;
        let lonely = Pairs::unmatched(&pairs.left, left.rows);
        joined(
            &self.keys,
            left,
            &self.table,
            pairs.with_left(&lonely),
            false,
        )
    }
}

/// The rows that agree on each pair of named keys. `columns` is the width of the result.
pub fn matching(
    names: &[(String, String)],
    left: &Table,
    right: &Table,
    columns: usize,
) -> Result<Pairs> {
    let mut keys = vec![];
    for (own, other) in names {
        keys.push((left.column(own)?.clone(), right.column(other)?.clone()));
    }
    Pairs::matching(&keys, (left.rows, right.rows), columns)
}

/// The pairs of rows side by side, with each key once. With `keeps_right`, some may have no left
/// row.
pub fn joined(
    names: &[(String, String)],
    left: &Table,
    right: &Table,
    pairs: Pairs,
    keeps_right: bool,
) -> Result<Table> {
    let in_place =
        pairs.left.len() == left.rows && pairs.left.iter().zip(0..).all(|(row, at)| *row == at);
    let mut table = if in_place {
        left.clone()
    } else {
        left.take_or_missing(pairs.left)
    };
    let other = right.take_or_missing(pairs.right);
    let keys: Vec<Column> = names
        .iter()
        .map(|(name, _)| table.column(name).cloned())
        .collect::<Result<_>>()?;
    if keeps_right {
        for (key, (_, other_name)) in keys.iter().zip(names) {
            let both = [key.clone(), other.column(other_name)?.clone()];
            table.set(coalesce(&both)?.named(&key.name).made_from(&both));
        }
    }
    for column in &other.columns {
        if names.iter().all(|(_, key)| *key != column.name) {
            table.add(column.clone().made_from([column]).keyed_by(&keys));
        }
    }
    Ok(table)
}
