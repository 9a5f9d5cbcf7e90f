//! Cells that wait for training workers.

use crate::session::hash::fingerprint;
use crate::session::messages::Emit;
use learn::task::Task;
use notebook::Result;
use notebook::protocol::Reply;
use notebook::result::CellResult;
use recipe::{Continuation, Outcome};
use std::collections::VecDeque;
use std::rc::Rc;

/// Answers are remembered by task, so that moving a threshold trains nothing again.
/// They take at most one part in this many of the cache's budget.
const BUDGET_PARTS: usize = 16;

/// A task's fingerprint, and its answer.
pub type Remembered = (u64, Rc<Vec<u8>>);

/// Answers as a file. Each is a fingerprint, a length and the bytes, and a fingerprint of all that
/// comes last.
pub fn packed<'a>(answers: impl Iterator<Item = &'a Remembered>) -> Vec<u8> {
    let mut bytes = vec![];
    for (hash, answer) in answers {
        bytes.extend(
            [*hash, answer.len() as u64]
                .map(u64::to_le_bytes)
                .as_flattened(),
        );
        bytes.extend_from_slice(answer);
    }
    bytes.extend(fingerprint(&bytes).to_le_bytes());
    bytes
}

fn recalled(all: &VecDeque<Remembered>, task: u64) -> Option<Rc<Vec<u8>>> {
    all.iter()
        .find(|(hash, _)| *hash == task)
        .map(|(_, answer)| answer.clone())
}

/// A task that has been sent.
struct Sent {
    hash: u64,
    answer: Option<Rc<Vec<u8>>>,
}

struct Job {
    number: u32,
    key: u64,
    cell: String,
    doing: String,
    unsent: VecDeque<Task>,
    sent: Vec<Sent>,
    then: Continuation,
    /// Shown once a task proves to need a worker.
    provisional: Option<Box<CellResult>>,
}

impl Job {
    fn in_flight(&self) -> usize {
        self.sent
            .iter()
            .filter(|sent| sent.answer.is_none())
            .count()
    }
}

pub struct Jobs {
    jobs: Vec<Job>,
    started: u32,
    remembered: VecDeque<Remembered>,
    most_remembered: usize,
    /// The tasks of the cells, by their keys.
    asked: Vec<(u64, u64)>,
    has_news: bool,
}

impl Jobs {
    pub fn within(cache_bytes: usize) -> Self {
        Self {
            jobs: vec![],
            started: 0,
            remembered: VecDeque::new(),
            most_remembered: cache_bytes / BUDGET_PARTS,
            asked: vec![],
            has_news: false,
        }
    }

    /// The answers to the tasks of the cells with these keys, if any came since the last call.
    pub fn stored(&mut self, keys: &[u64]) -> Option<Vec<u8>> {
        if !std::mem::take(&mut self.has_news) {
            return None;
        }
        self.asked.retain(|(key, _)| keys.contains(key));
        let is_asked = |(hash, _): &&Remembered| self.asked.iter().any(|(_, asked)| asked == hash);
        Some(packed(self.remembered.iter().filter(is_asked)))
    }

    /// The answer to the task with this fingerprint, if it is remembered.
    pub fn recall(&self, task: u64) -> Option<Rc<Vec<u8>>> {
        recalled(&self.remembered, task)
    }

    /// Remembers what was [stored](Self::stored), unless it is damaged.
    pub fn restore(&mut self, bytes: &[u8]) -> Option<()> {
        let (mut rest, _) = bytes
            .split_last_chunk()
            .filter(|(rest, hash)| fingerprint(rest) == u64::from_le_bytes(**hash))?;
        while let Some((hash, after)) = rest.split_first_chunk() {
            let (length, after) = after.split_first_chunk()?;
            let (answer, after) = after.split_at_checked(u64::from_le_bytes(*length) as usize)?;
            self.remembered
                .push_back((u64::from_le_bytes(*hash), answer.to_vec().into()));
            rest = after;
        }
        Some(())
    }

    pub fn remembered_bytes(&self) -> usize {
        self.remembered
            .iter()
            .map(|(_, answer)| answer.capacity())
            .sum()
    }

    pub fn start(
        &mut self,
        key: u64,
        cell: &str,
        doing: String,
        tasks: Vec<Task>,
        then: Continuation,
        provisional: Option<Box<CellResult>>,
    ) {
        self.started += 1;
        self.jobs.push(Job {
            number: self.started,
            key,
            cell: cell.into(),
            doing,
            unsent: tasks.into(),
            sent: vec![],
            then,
            provisional,
        });
    }

    pub fn is_running(&self, key: u64) -> bool {
        self.jobs
            .iter()
            .any(|job| job.key == key && (!job.unsent.is_empty() || job.in_flight() > 0))
    }

    /// Goes on with a cell whose tasks are all answered.
    pub fn resume(&mut self, key: u64) -> Option<Result<Outcome>> {
        let job = self
            .jobs
            .remove(self.jobs.iter().position(|job| job.key == key)?);
        Some((job.then)(
            job.sent
                .into_iter()
                .filter_map(|sent| sent.answer)
                .collect(),
        ))
    }

    pub fn keep_only(&mut self, keys: &[u64], emit: Emit) {
        for job in self.jobs.extract_if(.., |job| !keys.contains(&job.key)) {
            emit(Reply::Abandon { job: job.number }, None);
        }
    }

    /// A task becomes bytes only when a worker is free for it, so a long search takes little
    /// memory.
    pub fn dispatch(&mut self, trainers: usize, revision: u32, emit: Emit) {
        let mut free = trainers.saturating_sub(self.jobs.iter().map(Job::in_flight).sum());
        for job in &mut self.jobs {
            while free > 0
                && let Some(task) = job.unsent.pop_front()
            {
                let bytes = task.to_bytes();
                let hash = fingerprint(&bytes);
                let known = recalled(&self.remembered, hash);
                self.asked.push((job.key, hash));
                if known.is_none() {
                    if let Some(result) = job.provisional.take() {
                        emit(
                            Reply::Provisional {
                                revision,
                                cell: job.cell.clone(),
                                result,
                            },
                            None,
                        );
                    }
                    let part = job.sent.len();
                    let parts = job.sent.len() + job.unsent.len() + 1;
                    emit(
                        Reply::Train {
                            job: job.number,
                            part,
                            parts,
                            cell: job.cell.clone(),
                            doing: job.doing.clone(),
                        },
                        Some(bytes),
                    );
                    free -= 1;
                }
                job.sent.push(Sent {
                    hash,
                    answer: known,
                });
            }
        }
    }

    /// Takes a task's answer. One for a job that was abandoned is dropped.
    pub fn receive(&mut self, number: u32, part: usize, bytes: Vec<u8>) {
        let Some(Sent { hash, answer }) = self
            .jobs
            .iter_mut()
            .find(|job| job.number == number)
            .and_then(|job| job.sent.get_mut(part))
        else {
            return;
        };
        self.remembered
            .push_back((*hash, answer.insert(Rc::new(bytes)).clone()));
        self.has_news = true;
        while self.remembered_bytes() > self.most_remembered {
            self.remembered.pop_front();
        }
    }
}
