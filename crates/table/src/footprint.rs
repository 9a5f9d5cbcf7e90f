//! The memory that some values hold together.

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
            self.allocations.insert(std::ptr::from_ref(owner).cast::<()>() as usize, bytes);
        }
    }

    /// Counts a buffer.
    pub fn add_slice<T>(&mut self, values: &[T]) {
        self.add(values, size_of_val(values));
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
        let own = self.allocations.iter().filter(|(address, _)| !other.allocations.contains_key(address));
        own.map(|(_, bytes)| bytes).sum()
    }
}

impl Extend<(usize, usize)> for Footprint {
    fn extend<I: IntoIterator<Item = (usize, usize)>>(&mut self, allocations: I) {
        self.allocations.extend(allocations.into_iter().filter(|(_, bytes)| *bytes > 0));
    }
}
