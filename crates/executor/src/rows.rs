//! A table whose columns are known by their slots.

use notebook::expr::{Expr, Holds, Slot};
use table::ops::join::Pairs;
use table::{Column, Table};

#[derive(Clone, Default)]
pub struct Rows {
    /// Each column's.
    pub ids: Vec<u32>,
    pub table: Table,
}

/// The ids of the columns that an expression reads.
pub fn read_by(expr: &Expr) -> Vec<u32> {
    let own = expr
        .slots()
        .into_iter()
        .filter(|slot| slot.holds == Holds::Rows);
    own.map(|slot| slot.id).collect()
}

impl Rows {
    /// So many rows, with no columns and no split.
    pub fn blank(count: usize) -> Self {
        Self {
            ids: vec![],
            table: Table {
                rows: count,
                ..Table::default()
            },
        }
    }

    /// The same rows, with no columns.
    pub fn bare(&self) -> Self {
        Self {
            ids: vec![],
            table: self.table.with_columns(vec![]),
        }
    }

    pub fn count(&self) -> usize {
        self.table.rows
    }

    pub fn position(&self, id: u32) -> usize {
        let found = self.ids.iter().position(|own| *own == id);
        found.expect("a plan reads only the columns that it has made")
    }

    pub fn column(&self, slot: &Slot) -> &Column {
        &self.table.columns[self.position(slot.id)]
    }

    pub fn has(&self, ids: &[u32]) -> bool {
        ids.iter().all(|id| self.ids.contains(id))
    }

    pub fn add(&mut self, slot: &Slot, column: Column) {
        self.ids.push(slot.id);
        self.table.columns.push(column.named(&slot.name));
    }

    pub fn take(&self, rows: Vec<u32>) -> Self {
        Self {
            ids: self.ids.clone(),
            table: self.table.take(rows),
        }
    }

    /// Some of its rows, listed in their order.
    pub fn keep(self, rows: Vec<u32>) -> Self {
        if rows.len() == self.count() {
            self
        } else {
            self.take(rows)
        }
    }

    /// Its rows beside another's.
    pub fn beside(&self, other: &Self, pairs: Pairs) -> Self {
        let count = pairs.left.len();
        let (left, right) = (
            self.table.take_or_missing(pairs.left),
            other.table.take_or_missing(pairs.right),
        );
        Self {
            ids: [&self.ids[..], &other.ids].concat(),
            table: Table {
                columns: [left.columns, right.columns].concat(),
                rows: count,
                is_test: left.is_test.or(right.is_test),
            },
        }
    }

    /// Records on a split's marks that these columns decide which rows stay.
    pub fn note_picking(&mut self, by: &[Column]) {
        self.table.is_test = self.table.is_test.take().map(|marks| marks.keyed_by(by));
    }
}
