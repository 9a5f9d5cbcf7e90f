//! Finished cells by key, within a memory budget.

use crate::steps::Output;
use notebook::result::Glance;
use std::collections::HashMap;
use std::rc::Rc;

/// Results of settings that are no longer in the notebook are kept for undo, up to this many.
const MOST_STALE: usize = 40;

struct Entry {
    output: Rc<Output>,
    last_used: u64,
    glances: HashMap<usize, Glance>,
}

pub struct Cache {
    entries: HashMap<u64, Entry>,
    budget: usize,
    clock: u64,
}

impl Cache {
    pub fn new(budget: usize) -> Self {
        Self { entries: HashMap::new(), budget, clock: 0 }
    }

    pub fn get(&mut self, key: u64) -> Option<Rc<Output>> {
        self.clock += 1;
        let entry = self.entries.get_mut(&key)?;
        entry.last_used = self.clock;
        Some(entry.output.clone())
    }

    pub fn insert(&mut self, key: u64, output: Rc<Output>) {
        self.clock += 1;
        self.entries.insert(key, Entry { output, last_used: self.clock, glances: HashMap::new() });
    }

    pub fn glance(&mut self, output: &Output, column: usize) -> Glance {
        let make = || table::glance::glance(&output.table.columns[column]);
        self.entries
            .get_mut(&output.lineage.key)
            .map_or_else(make, |entry| entry.glances.entry(column).or_insert_with(make).clone())
    }

    /// Tables share buffers, and each is counted once.
    pub fn bytes(&self) -> usize {
        let tables = self.entries.values().flat_map(|entry| [&entry.output.table, entry.output.lineage.raw_table()]);
        tables.flat_map(|table| table.allocations()).collect::<HashMap<usize, usize>>().values().sum()
    }

    /// Makes room for `incoming` bytes: stale results go first, then current ones that are quick to make again.
    pub fn trim(&mut self, current: &[u64], incoming: usize) {
        let is_dear = |output: &Output| {
            output.model.is_some() || !output.result.metrics.is_empty() || output.lineage.previous.is_none()
        };
        let evictable = self.entries.iter().filter(|(key, entry)| !current.contains(key) || !is_dear(&entry.output));
        let mut queue: Vec<(bool, u64, u64)> =
            evictable.map(|(key, entry)| (current.contains(key), entry.last_used, *key)).collect();
        queue.sort_unstable();
        let surplus = queue.iter().filter(|(is_current, ..)| !is_current).count().saturating_sub(MOST_STALE);
        for (at, (is_current, last_used, key)) in queue.into_iter().enumerate() {
            // The latest results are the next cell's inputs.
            if at >= surplus
                && (self.bytes().saturating_add(incoming) <= self.budget || (is_current && last_used + 3 > self.clock))
            {
                break;
            }
            self.entries.remove(&key);
        }
    }
}
