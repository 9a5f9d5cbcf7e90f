//! The memory that some values hold together.

use crate::column::Column;
use crate::table::Table;
use std::collections::HashMap;

/// Adds up allocations, each once however many columns share it.
#[derive(Clone, Debug, Default)]
pub struct Footprint {
    /// Sizes by address.
    allocations: HashMap<usize, usize>,
}

impl Footprint {
    /// Counts `bytes` as held by `owner`, which must stay where it is.
    pub fn add<T: ?Sized>(&mut self, owner: &T, bytes: usize) {
        if bytes > 0 {
            self.allocations
                .insert(std::ptr::from_ref(owner).cast::<()>() as usize, bytes);
        }
    }

    /// Counts a table's buffers.
    pub fn add_table(&mut self, table: &Table) {
        self.add_columns(table.columns.iter().chain(&table.is_test));
    }

    /// Counts the columns' buffers.
    pub fn add_columns<'a>(&mut self, columns: impl IntoIterator<Item = &'a Column>) {
        let allocations = columns.into_iter().flat_map(Column::allocations);
        self.allocations
            .extend(allocations.filter(|(_, bytes)| *bytes > 0));
    }

    /// Counts all that `other` holds.
    pub fn merge(&mut self, other: &Self) {
        self.allocations.extend(&other.allocations);
    }

    /// The total.
    pub fn bytes(&self) -> usize {
        self.allocations.values().sum()
    }

    /// The part of the total that `other` does not hold too.
    pub fn bytes_outside(&self, other: &Self) -> usize {
        let own = self
            .allocations
            .iter()
            .filter(|(address, _)| !other.allocations.contains_key(address));
        own.map(|(_, bytes)| bytes).sum()
    }
}

struct Held {
    bytes: usize,
    holders: usize,
}

/// The running total of footprints that come and go.
#[derive(Default)]
pub struct Ledger {
    /// By address.
    allocations: HashMap<usize, Held>,
    bytes: usize,
}

impl Ledger {
    /// Counts a footprint, whose values must live until it is released.
    pub fn hold(&mut self, footprint: &Footprint) {
        for (address, bytes) in &footprint.allocations {
            let held = self.allocations.entry(*address).or_insert(Held {
                bytes: 0,
                holders: 0,
            });
            self.bytes += bytes.saturating_sub(held.bytes);
            held.bytes = held.bytes.max(*bytes);
            held.holders += 1;
        }
    }

    /// Undoes one [`Self::hold`].
    pub fn release(&mut self, footprint: &Footprint) {
        for address in footprint.allocations.keys() {
            let held = self.allocations.get_mut(address).expect("it was held");
            held.holders -= 1;
            if held.holders == 0 {
                self.bytes -= held.bytes;
                self.allocations.remove(address);
            }
        }
    }

    /// The total, with what is shared counted once.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
