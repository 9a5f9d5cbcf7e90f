//! DISTINCT and ORDER BY.

use notebook::expr::OrderTerm;
use notebook::{Result, refuse};
use table::ops::groups::Groups;
use table::ops::order::{Key, order};
use table::{Column, Table};

pub fn distinct_rows(table: &Table) -> Vec<u32> {
    Groups::of(&table.columns.iter().collect::<Vec<_>>(), table.rows).first
}

/// `keys` holds the values of each of `terms`.
pub fn sorted(table: Table, keys: &[Column], terms: &[OrderTerm]) -> Table {
    if keys.is_empty() {
        return table;
    }
    let keys: Vec<Key> = keys
        .iter()
        .zip(terms)
        .map(|(column, term)| Key {
            column,
            descending: term.descending,
            missing_first: term.missing_first,
        })
        .collect();
    table.take(order(&keys, table.rows))
}

/// The column that `ORDER BY 2` or `GROUP BY 2` means, from 0.
pub fn position(digits: &str, columns: usize) -> Result<usize> {
    match digits.parse::<usize>() {
        Ok(n) if (1..=columns).contains(&n) => Ok(n - 1),
        _ => refuse!("There is no column {digits}: the query selects {columns}."),
    }
}
