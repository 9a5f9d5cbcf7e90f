//! Keeps the open notebook and its files in storage, one write at a time.

use std::collections::{BTreeMap, VecDeque};

/// Whether storage has the notebook as it is shown.
#[derive(Clone, Debug, PartialEq)]
pub enum Saved {
    Yes,
    Underway,
    /// With the reason.
    No(String),
}

/// One write to storage. `F` is a file.
#[derive(Clone, Debug, PartialEq)]
pub enum StorageWrite<F> {
    /// It must be refused unless the stored revision is the one before.
    Notebook {
        revision: u32,
    },
    RemoveFile(String),
    PutFile(String, F),
}

/// How a write ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Written {
    Done,
    /// Another tab has saved or deleted the notebook. The writes that follow are for a copy, under
    /// a new id.
    Overtaken,
    /// With the reason.
    Failed(String),
}

/// Decides what to write next. Edits that come during a round of writes make one more round.
pub struct Saver<F> {
    revision: u32,
    /// The files as storage has them.
    stored: BTreeMap<String, F>,
    /// What is left of this round. The first is under way.
    round: VecDeque<StorageWrite<F>>,
    is_behind: bool,
    is_busy: bool,
    failure: Option<String>,
}

impl<F: Clone + PartialEq> Saver<F> {
    /// For a notebook that storage has at this revision, with these files. A new one is at 0.
    pub fn new(revision: u32, stored: impl IntoIterator<Item = (String, F)>) -> Self {
        Self {
            revision,
            stored: stored.into_iter().collect(),
            round: VecDeque::new(),
            is_behind: false,
            is_busy: false,
            failure: None,
        }
    }

    /// A failure stands until a later round has ended well.
    pub fn status(&self) -> Saved {
        match &self.failure {
            Some(reason) => Saved::No(reason.clone()),
            None if self.is_busy => Saved::Underway,
            None => Saved::Yes,
        }
    }

    /// Whether writes are under way.
    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    /// The notebook or its files have changed. True if nothing is writing, so that the caller must
    /// start to.
    pub fn changed(&mut self) -> bool {
        self.is_behind = true;
        !std::mem::replace(&mut self.is_busy, true)
    }

    /// The write to make, given the files that the notebook now uses. Report it to
    /// [`Self::written`] before the next.
    pub fn next_write(&mut self, files: &BTreeMap<String, F>) -> Option<StorageWrite<F>> {
        if self.round.is_empty() && std::mem::take(&mut self.is_behind) {
            self.plan_round(files);
        }
        self.is_busy = !self.round.is_empty();
        self.round.front().cloned()
    }

    /// The notebook goes first and by itself, so that a file too large to keep does not cost the
    /// edits.
    fn plan_round(&mut self, files: &BTreeMap<String, F>) {
        self.round.push_back(StorageWrite::Notebook {
            revision: self.revision + 1,
        });
        // An outdated file must not come back with the notebook if its replacement does not fit.
        for (name, _) in self
            .stored
            .iter()
            .filter(|(name, file)| files.get(*name) != Some(file))
        {
            self.round.push_back(StorageWrite::RemoveFile(name.clone()));
        }
        for (name, file) in files
            .iter()
            .filter(|(name, file)| self.stored.get(*name) != Some(file))
        {
            self.round
                .push_back(StorageWrite::PutFile(name.clone(), file.clone()));
        }
    }

    /// Takes the outcome of the write that was under way.
    pub fn written(&mut self, outcome: Written) {
        match outcome {
            Written::Done => {
                match self.round.pop_front() {
                    Some(StorageWrite::Notebook { revision }) => self.revision = revision,
                    Some(StorageWrite::RemoveFile(name)) => _ = self.stored.remove(&name),
                    Some(StorageWrite::PutFile(name, file)) => _ = self.stored.insert(name, file),
                    None => {}
                }
                if self.round.is_empty() {
                    self.failure = None;
                }
            }
            Written::Overtaken => {
                *self = Self {
                    is_behind: true,
                    is_busy: true,
                    failure: self.failure.take(),
                    ..Self::new(0, [])
                }
            }
            Written::Failed(reason) => {
                self.round.clear();
                self.failure = Some(reason);
            }
        }
    }
}
