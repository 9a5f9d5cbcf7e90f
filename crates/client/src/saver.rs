//! Keeps the open notebook and its files in storage, one save at a time.

use std::collections::BTreeMap;

/// Whether storage has the notebook as it is shown.
#[derive(Clone, Debug, PartialEq)]
pub enum Saved {
    Yes,
    Underway,
    /// With the reason.
    No(String),
}

/// One transaction: the notebook, and the changes to its files. `F` is a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Save<F> {
    /// It must be refused unless the stored revision is the one before.
    pub revision: u32,
    pub put: Vec<(String, F)>,
    pub remove: Vec<String>,
    /// The files that storage has once it is done.
    pub files: BTreeMap<String, F>,
    /// Those of them that stay in place of a newer one, which could not be stored.
    pub outdated: Vec<String>,
}

/// How a save ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Written {
    Done,
    /// Another tab has saved or deleted the notebook. The saves that follow are for a copy, under a
    /// new id.
    Overtaken,
    /// With the reason.
    Failed(String),
}

/// Decides what to save next. Edits that come during a save make one more.
pub struct Saver<F> {
    revision: u32,
    /// The files as storage has them.
    stored: BTreeMap<String, F>,
    /// The stored files that a newer one could not replace.
    outdated: Vec<String>,
    underway: Option<Save<F>>,
    /// The next save, or that under way, leaves out the new files, so that one which does not fit
    /// does not cost the edits too.
    is_falling_back: bool,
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
            outdated: vec![],
            underway: None,
            is_falling_back: false,
            is_behind: false,
            is_busy: false,
            failure: None,
        }
    }

    /// The same, where storage says that these files are out of date.
    pub fn with_outdated(self, outdated: Vec<String>) -> Self {
        Self { outdated, ..self }
    }

    /// A failure stands until a later save has stored everything.
    pub fn status(&self) -> Saved {
        match &self.failure {
            Some(reason) => Saved::No(reason.clone()),
            None if self.is_busy => Saved::Underway,
            None => Saved::Yes,
        }
    }

    /// Whether a save is under way.
    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    /// The notebook or its files have changed. True if nothing is saving, so that the caller must
    /// start to.
    pub fn changed(&mut self) -> bool {
        self.is_behind = true;
        !std::mem::replace(&mut self.is_busy, true)
    }

    /// The save to make, given the files that the notebook now uses. Report it to [`Self::written`]
    /// before the next.
    pub fn next_save(&mut self, files: &BTreeMap<String, F>) -> Option<Save<F>> {
        self.is_busy = self.is_falling_back || std::mem::take(&mut self.is_behind);
        self.underway = self.is_busy.then(|| self.plan(files));
        self.underway.clone()
    }

    fn plan(&self, used: &BTreeMap<String, F>) -> Save<F> {
        let is_new = |name: &String| used.get(name) != self.stored.get(name);
        let files = if self.is_falling_back {
            self.stored.clone()
        } else {
            used.clone()
        };

        let put = files
            .iter()
            .filter(|(name, _)| is_new(name) && !self.is_falling_back);
        let is_outdated = |name: &&String| {
            if is_new(name) {
                self.is_falling_back && used.contains_key(*name)
            } else {
                self.outdated.contains(name)
            }
        };
        Save {
            revision: self.revision + 1,
            put: put
                .map(|(name, file)| (name.clone(), file.clone()))
                .collect(),
            remove: self
                .stored
                .keys()
                .filter(|name| !files.contains_key(*name))
                .cloned()
                .collect(),
            outdated: files.keys().filter(is_outdated).cloned().collect(),
            files,
        }
    }

    /// Takes the outcome of the save that was under way.
    pub fn written(&mut self, outcome: Written) {
        let Some(save) = self.underway.take() else {
            return;
        };
        let was_falling_back = std::mem::take(&mut self.is_falling_back);
        match outcome {
            Written::Done => {
                (self.revision, self.stored, self.outdated) =
                    (save.revision, save.files, save.outdated);
                self.failure.take_if(|_| !was_falling_back);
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
                self.is_falling_back = !save.put.is_empty();
                self.failure = Some(reason);
            }
        }
    }
}
