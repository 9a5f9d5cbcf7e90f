//! Makes the cells' tables, and makes them again when the cache has let them go.

use crate::dispatch;
use crate::session::cache::Cache;
use crate::session::plan::Plan;
use crate::session::supplied::Supplied;
use notebook::Result;
use notebook::steps::Step;
use parts::Parts;
use recipe::lineage::Key;
use recipe::{Finished, Input, Made, Other, Outcome, Output, traced};
use std::rc::Rc;
use table::find::Matches;
use table::limits::{GATHERED_BYTES, TEXT_BYTES};

/// A file's table is taken to need this many times the file's size.
const TABLE_PER_FILE: u64 = 2;

/// Answers a task, in this thread.
pub type Trainer<'a> = dyn FnMut(&dyn Parts, &[u8]) -> Result<Rc<Vec<u8>>> + 'a;

/// The outputs that a cell reads. While this lives, they do.
pub struct Sources {
    /// Its input if it has one, then the others.
    outputs: Vec<Rc<Output>>,
    has_input: bool,
    others: Vec<Other>,
}

impl Sources {
    /// Whether any is only a sample of a large file.
    pub fn has_a_sample(&self) -> bool {
        self.outputs.iter().any(|output| output.sampled.is_some())
    }
}

/// The last search, so that going from match to match takes no other.
pub struct Search {
    pub of: Key,
    pub text: String,
    pub matches: Matches,
}

pub struct Outputs {
    pub plan: Plan,
    pub supplied: Supplied,
    pub cache: Cache,
    pub parts: Box<dyn Parts>,
    pub trainers: usize,
    /// Bytes that are held outside the cache, and count against its budget.
    pub held_elsewhere: usize,
    pub search: Option<Search>,
}

impl Outputs {
    pub fn sources(&mut self, at: usize) -> Result<Sources> {
        let links = self.plan.slots[at].links.clone()?;
        let mut outputs = Vec::from_iter(links.input.map(|input| self.at(input)).transpose()?);
        let mut others = vec![];
        for (id, other) in links.others {
            let output = self.at(other)?;
            others.push(Other {
                id,
                table: traced(&output.table, outputs.len()),
            });
            outputs.push(output);
        }
        Ok(Sources {
            outputs,
            has_input: links.input.is_some(),
            others,
        })
    }

    pub fn with_input<T>(
        &self,
        at: usize,
        sources: &Sources,
        progress: &dyn Fn(f64),
        work: impl FnOnce(&Step, Input) -> Result<T>,
    ) -> Result<T> {
        let step = self.plan.upgraded.cells[at].read()?;
        let (above, named) = sources.outputs.split_at(usize::from(sources.has_input));
        let above = above.first().map(|above| &**above);
        let input = Input {
            table: &above
                .map(|above| traced(&above.table, 0))
                .unwrap_or_default(),
            above,
            others: &sources.others,
            model: named.first().and_then(|other| other.model.as_ref()),
            files: &self.supplied.files,
            formats: &*self.parts,
            parser: &*self.parts,
            controls: &self.plan.controls_above(at),
            run: dispatch::run,
            progress,
            trainers: self.trainers,
            format: self.plan.upgraded.cells[at].format(),
        };
        work(&step, input)
    }

    /// Runs a cell's step, having made room for its table.
    pub fn execute(
        &mut self,
        at: usize,
        sources: &Sources,
        progress: &dyn Fn(f64),
    ) -> Result<Outcome> {
        let files = self.plan.upgraded.cells[at].files();
        let size: u64 = files
            .filter_map(|name| Some(self.supplied.files.get(name)?.size()))
            .sum();
        let size = if sources.has_a_sample() {
            GATHERED_BYTES as u64
        } else {
            size.min(TEXT_BYTES)
        };
        let expected = usize::try_from(size * TABLE_PER_FILE).unwrap_or(usize::MAX);
        let in_use: Vec<Key> = sources
            .outputs
            .iter()
            .map(|output| output.lineage.last().key)
            .collect();
        self.trim(&in_use, expected);
        let samples = Vec::from_iter(sources.outputs.iter().map(|output| output.sampled.as_ref()));
        let reads = || self.plan.upgraded.cells[at].reads(&sources.outputs[0].result.columns);
        self.with_input(at, sources, progress, |step, input| {
            large::run(step, input, &samples, &reads)
        })
    }

    fn trim(&mut self, in_use: &[Key], room: usize) {
        let current: Vec<Key> = self.plan.slots.iter().map(|slot| slot.key).collect();
        self.cache
            .trim(&current, in_use, room.saturating_add(self.held_elsewhere));
    }

    /// Caches what a cell made, and drops what then does not fit.
    pub fn keep(&mut self, at: usize, sources: Sources, made: Made) -> Result<Rc<Output>> {
        let (cell, key) = (&self.plan.upgraded.cells[at], self.plan.slots[at].key);
        let finished = Finished {
            key,
            cell,
            inputs: &sources.outputs,
            others: sources.others,
        };
        let output = Rc::new(finished.output(made)?);
        self.cache.insert(key, output.clone());
        self.trim(&[key], 0);
        Ok(output)
    }

    /// The output of the finished cell at a position.
    pub fn at(&mut self, at: usize) -> Result<Rc<Output>> {
        self.trained_by(at, &mut |parts, task| parts.train(task).map(Rc::new))
    }

    /// As [`Self::at`], with its tasks answered by `train`.
    pub fn trained_by(&mut self, at: usize, train: &mut Trainer) -> Result<Rc<Output>> {
        if let Some(output) = self.cache.get(self.plan.slots[at].key) {
            return Ok(output);
        }
        let sources = self.sources(at)?;
        let mut outcome = self.execute(at, &sources, &|_| {})?;
        loop {
            outcome = match outcome {
                Outcome::Done(made) => return self.keep(at, sources, *made),
                Outcome::Train { tasks, then, .. } => {
                    let answers = tasks
                        .iter()
                        .map(|task| train(&*self.parts, &task.to_bytes()));
                    then(answers.collect::<Result<_>>()?)?
                }
            };
        }
    }

    /// The output of the finished cell with an id.
    pub fn of(&mut self, id: &str) -> Result<Rc<Output>> {
        self.at(self.plan.finished(id)?)
    }
}
