//! Finished cells by key, within a memory budget.

use notebook::result::Glance;
use notebook::sorting::arrange;
use recipe::Output;
use recipe::lineage::{Key, Replay};
use std::collections::HashMap;
use std::rc::Rc;
use table::{Footprint, Ledger};

/// Results of settings that are no longer in the notebook are kept for undo, up to this many.
const MOST_STALE: usize = 40;

struct Entry {
    output: Rc<Output>,
    footprint: Footprint,
    last_used: u64,
    glances: HashMap<usize, Glance>,
}

/// How much it would be missed, the least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Worth {
    /// It is no longer in the notebook.
    Stale,
    Step,
    /// A file must be read, or a join or a query run, to make it again.
    NewTable,
    Trained,
}

impl Entry {
    fn worth(&self, current: &[Key]) -> Worth {
        let node = self.output.lineage.last();
        if !current.contains(&node.key) {
            Worth::Stale
        } else if self.output.model.is_some() || !self.output.result.metrics.is_empty() {
            Worth::Trained
        } else if node.replay == Replay::Start {
            Worth::NewTable
        } else {
            Worth::Step
        }
    }
}

pub struct Cache {
    entries: HashMap<Key, Entry>,
    ledger: Ledger,
    budget: usize,
    clock: u64,
}

impl Cache {
    /// An empty cache, with its budget in bytes.
    pub fn new(budget: usize) -> Self {
        Self {
            entries: HashMap::new(),
            ledger: Ledger::default(),
            budget,
            clock: 0,
        }
    }

    /// An entry, which now counts as just used.
    pub fn get(&mut self, key: Key) -> Option<Rc<Output>> {
        self.clock += 1;
        let entry = self.entries.get_mut(&key)?;
        entry.last_used = self.clock;
        Some(entry.output.clone())
    }

    /// Adds an entry, whether or not it fits. See [`Self::trim`].
    pub fn insert(&mut self, key: Key, output: Rc<Output>) {
        self.remove(key);
        self.clock += 1;
        let footprint = output.footprint();
        self.ledger.hold(&footprint);
        self.entries.insert(
            key,
            Entry {
                output,
                footprint,
                last_used: self.clock,
                glances: HashMap::new(),
            },
        );
    }

    fn remove(&mut self, key: Key) {
        if let Some(entry) = self.entries.remove(&key) {
            self.ledger.release(&entry.footprint);
        }
    }

    pub fn glance(&mut self, output: &Output, column: usize) -> Glance {
        let make = || table::glance::glance(&output.shown().columns[column]);
        match self.entries.get_mut(&output.lineage.last().key) {
            Some(entry) => entry.glances.entry(column).or_insert_with(make).clone(),
            None => make(),
        }
    }

    /// All that the entries keep alive, with each shared buffer counted once.
    pub fn bytes(&self) -> usize {
        self.ledger.bytes()
    }

    /// Drops entries until `room` more bytes fit, those least missed first. `current` are the
    /// notebook's keys. Those `in_use` stay, even past the budget: dropping them would free
    /// nothing.
    pub fn trim(&mut self, current: &[Key], in_use: &[Key], room: usize) {
        let others = self.entries.iter().filter(|(key, _)| !in_use.contains(key));
        let mut queue: Vec<_> = others
            .map(|(key, entry)| (entry.worth(current), entry.last_used, *key))
            .collect();
        arrange(&mut queue, Ord::cmp);
        let stale = queue
            .iter()
            .filter(|(worth, ..)| *worth == Worth::Stale)
            .count();
        for (.., key) in queue.drain(..stale.saturating_sub(MOST_STALE)) {
            self.remove(key);
        }
        let allowed = self.budget.saturating_sub(room);
        if self.bytes() <= allowed {
            return;
        }
        let mut staying = Footprint::default();
        for entry in in_use.iter().filter_map(|key| self.entries.get(key)) {
            staying.merge(&entry.footprint);
        }
        // A source is kept alive by the steps below it, and a summary is small: losing either gains
        // nothing.
        let least_gain = self.budget / 1000;
        for (.., key) in queue {
            if self.bytes() > allowed
                && self.entries[&key].footprint.bytes_outside(&staying) > least_gain
            {
                self.remove(key);
            }
        }
    }
}
