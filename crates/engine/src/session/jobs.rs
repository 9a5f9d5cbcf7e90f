//! Cells that wait for training workers.

use crate::session::hash::hash_of;
use crate::session::messages::Emit;
use learn::task::Task;
use notebook::Result;
use notebook::protocol::Reply;
use recipe::{Continuation, Outcome};
use std::collections::VecDeque;
use std::rc::Rc;

/// Answers are remembered by task, so that moving a threshold trains nothing again.
/// They take at most one part in this many of the cache's budget.
const BUDGET_PARTS: usize = 16;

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
    remembered: VecDeque<(u64, Rc<Vec<u8>>)>,
    most_remembered: usize,
}

impl Jobs {
    pub fn within(cache_bytes: usize) -> Self {
        Self {
            jobs: vec![],
            started: 0,
            remembered: VecDeque::new(),
            most_remembered: cache_bytes / BUDGET_PARTS,
        }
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
    pub fn dispatch(&mut self, trainers: usize, emit: Emit) {
        let mut free = trainers.saturating_sub(self.jobs.iter().map(Job::in_flight).sum());
        for job in &mut self.jobs {
            while free > 0
                && let Some(task) = job.unsent.pop_front()
            {
                let bytes = task.to_bytes();
                let hash = hash_of(&bytes);
                let known = self
                    .remembered
                    .iter()
                    .find(|(other, _)| *other == hash)
                    .map(|(_, answer)| answer.clone());
                if known.is_none() {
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
        while self.remembered_bytes() > self.most_remembered {
            self.remembered.pop_front();
        }
    }
}
