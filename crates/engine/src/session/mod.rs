//! Runs a notebook, a cell at a time. The web worker and the command line both drive this.

mod answers;
mod app;
mod cache;
mod hash;
mod history;
mod jobs;
mod messages;
mod needs;
mod outputs;
mod plan;
mod supplied;
mod viewing;

pub use history::{History, Output};
pub use messages::{Emit, Payload};

use crate::session::cache::Cache;
use crate::session::jobs::Jobs;
use crate::session::outputs::Outputs;
use crate::session::plan::Plan;
use crate::session::supplied::Supplied;
use files::File;
use notebook::protocol::{Answer, Question, Reply, Request, TRAININGS};
use notebook::result::{CellResult, Status};
use notebook::{Notebook, Problem, Result};
use parts::{Linked, Parts};
use recipe::Outcome;
use std::cell::RefCell;
use std::rc::Rc;
use table::limits::CACHE_BYTES;

/// A notebook, its files and its results.
pub struct Session {
    outputs: Outputs,
    jobs: Jobs,
    revision: u32,
    /// Questions that need a part that is on its way, each with its ticket.
    parked: Vec<(u32, Question)>,
}

impl Default for Session {
    fn default() -> Self {
        Self::with_budget(CACHE_BYTES)
    }
}

impl Session {
    /// One that holds at most so many bytes of results, or one cell's if that is more.
    pub fn with_budget(cache_bytes: usize) -> Self {
        Self::with_parts(Box::new(Linked), cache_bytes)
    }

    /// One that reaches the readers, the parser and the exporters through `parts`.
    pub fn with_parts(parts: Box<dyn Parts>, cache_bytes: usize) -> Self {
        let outputs = Outputs {
            plan: Plan::empty(),
            supplied: Supplied::default(),
            cache: Cache::new(cache_bytes),
            parts,
            trainers: 1,
            held_elsewhere: 0,
            search: None,
        };
        Self {
            outputs,
            jobs: Jobs::within(cache_bytes),
            revision: 0,
            parked: vec![],
        }
    }

    /// Supplies a file, or replaces the one of that name.
    pub fn add_file(&mut self, name: &str, file: Rc<dyn File>) {
        if name == TRAININGS {
            self.jobs.restore(&file.to_vec().unwrap_or_default());
            self.outputs.held_elsewhere = self.jobs.remembered_bytes();
        } else {
            self.outputs.supplied.add(name, file);
        }
    }

    /// Takes one message from the page. The work that it starts is done by [`Self::advance`].
    pub fn handle(&mut self, request: Request, payload: Payload, emit: Emit) {
        match (request, payload) {
            (Request::AddFile { name }, Payload::File(file)) => self.add_file(&name, file),
            (
                Request::Run {
                    revision,
                    notebook,
                    stopped,
                    trainers,
                },
                _,
            ) => {
                self.revision = revision;
                self.outputs.trainers = trainers.max(1);
                self.plan(
                    Notebook::from_json(&notebook).expect("the page sends what it has opened"),
                    &stopped,
                    emit,
                );
            }
            (Request::Trained { job, part }, Payload::Bytes(bytes)) => {
                self.receive(job, part, bytes)
            }
            (Request::Ask { ticket, question }, _) => self.reply(ticket, question, emit),
            (request, _) => unreachable!("{request:?} came without its payload"),
        }
    }

    /// Takes up what was waiting for a part. Call it when one has been fetched, or could not be.
    pub fn part_settled(&mut self, emit: Emit) {
        for slot in &mut self.outputs.plan.slots {
            slot.is_parked = false;
        }
        for (ticket, question) in std::mem::take(&mut self.parked) {
            self.reply(ticket, question, emit);
        }
    }

    /// Runs everything in this thread, training included.
    pub fn run(&mut self, notebook: &Notebook) {
        let tasks = RefCell::new(vec![]);
        let emit = |reply: Reply, bytes: Option<Vec<u8>>| {
            if let (Reply::Train { job, part, .. }, Some(task)) = (reply, bytes) {
                tasks.borrow_mut().push((job, part, task));
            }
        };
        self.plan(notebook.clone(), &[], &emit);
        while self.advance(&emit) || !tasks.borrow().is_empty() {
            for (job, part, task) in tasks.take() {
                self.receive(job, part, learn::task::run(&task, &mut |_| {}));
            }
        }
    }

    /// The notebook that it was last given.
    pub fn notebook(&self) -> &Notebook {
        &self.outputs.plan.given
    }

    /// `None` for a cell that has not run.
    pub fn result(&self, id: &str) -> Option<&CellResult> {
        self.outputs.plan.slots[self.notebook().position(id)?]
            .result
            .as_ref()
    }

    /// A finished cell's table, made again if the cache has let it go.
    pub fn output(&mut self, id: &str) -> Result<Rc<Output>> {
        Ok(Rc::new(Output::from(&*self.outputs.of(id)?)))
    }

    /// A finished cell's table as it is shown: with its totals, and its numbers' formats settled.
    pub fn shown(&mut self, id: &str) -> Result<table::Table> {
        Ok(self.outputs.of(id)?.shown().formatted())
    }

    /// The answer to a question, and the bytes that go with it.
    pub fn answer(&mut self, question: Question) -> Result<(Answer, Option<Vec<u8>>)> {
        answers::answer(&mut self.outputs, &mut self.jobs, question)
    }

    /// Does the next piece of work. False if there is none until another request comes.
    pub fn advance(&mut self, emit: Emit) -> bool {
        self.jobs
            .dispatch(self.outputs.trainers, self.revision, emit);
        let plan = &self.outputs.plan;
        let Some(at) = plan
            .slots
            .iter()
            .position(|slot| plan.is_due(slot) && !self.jobs.is_running(slot.key))
        else {
            return false;
        };
        emit(
            Reply::Working {
                cell: plan.upgraded.cells[at].id.clone(),
            },
            None,
        );
        let misses = self.outputs.parts.misses();
        match self.attempt(at, emit) {
            Ok(Some(result)) => self.finish(at, result, emit),
            Ok(None) => {}
            Err(_) if self.outputs.parts.misses() > misses => {
                self.outputs.plan.slots[at].is_parked = true
            }
            Err(problem) => self.finish(at, failed(Status::Error, problem), emit),
        }
        emit(
            Reply::Working {
                cell: String::new(),
            },
            None,
        );
        true
    }

    fn plan(&mut self, notebook: Notebook, stopped: &[(String, String)], emit: Emit) {
        let plan = &mut self.outputs.plan;
        plan.replace(notebook, stopped, &self.outputs.supplied);
        let (cells, keys): (Vec<_>, Vec<_>) = plan
            .waiting()
            .map(|(cell, slot)| (cell.id.clone(), slot.key))
            .unzip();
        self.jobs.keep_only(&keys, emit);
        emit(
            Reply::Planned {
                revision: self.revision,
                cells,
            },
            None,
        );
    }

    fn receive(&mut self, job: u32, part: usize, bytes: Vec<u8>) {
        self.jobs.receive(job, part, bytes);
        self.outputs.held_elsewhere = self.jobs.remembered_bytes();
    }

    fn reply(&mut self, ticket: u32, question: Question, emit: Emit) {
        let misses = self.outputs.parts.misses();
        match self.answer(question.clone()) {
            Ok((answer, bytes)) => emit(Reply::Answer { ticket, answer }, bytes),
            Err(_) if self.outputs.parts.misses() > misses => self.parked.push((ticket, question)),
            Err(problem) => emit(
                Reply::Answer {
                    ticket,
                    answer: Answer::Failed(problem),
                },
                None,
            ),
        }
    }

    /// `None` if the cell now waits for training workers.
    fn attempt(&mut self, at: usize, emit: Emit) -> Result<Option<CellResult>> {
        let plan = &self.outputs.plan;
        let (id, key) = (plan.upgraded.cells[at].id.clone(), plan.slots[at].key);
        if plan.upgraded.cells[at].off {
            return Ok(Some(CellResult {
                summary: "Switched off".into(),
                ..CellResult::default()
            }));
        }
        plan.slots[at].links.as_ref().map_err(Problem::clone)?;
        if let Some(problem) = plan.blocker(at) {
            return Ok(Some(failed(Status::Blocked, problem)));
        }
        let output = match self.outputs.cache.get(key) {
            Some(output) => output,
            None => {
                let progress = |share: f64| {
                    emit(
                        Reply::Progress {
                            cell: id.clone(),
                            share,
                            doing: "Reading".into(),
                        },
                        None,
                    )
                };
                let sources = self.outputs.sources(at)?;
                match self
                    .jobs
                    .resume(key)
                    .unwrap_or_else(|| self.outputs.execute(at, &sources, &progress))?
                {
                    Outcome::Done(made) => self.outputs.keep(at, sources, *made)?,
                    Outcome::Train {
                        doing,
                        tasks,
                        then,
                        provisional,
                    } => {
                        self.jobs.start(key, &id, doing, tasks, then, provisional);
                        return Ok(None);
                    }
                }
            }
        };
        self.outputs.plan.slots[at].lineage = Some(output.lineage.clone());
        Ok(Some(output.result.clone()))
    }

    fn finish(&mut self, at: usize, mut result: CellResult, emit: Emit) {
        let Outputs { plan, supplied, .. } = &mut self.outputs;
        let cell = &plan.upgraded.cells[at];
        result.key = format!("{:x}", plan.slots[at].key);
        if let Some(note) = supplied.replacement_note(cell, &result) {
            result.notes.insert(0, note);
        }
        emit(
            Reply::Finished {
                revision: self.revision,
                cell: cell.id.clone(),
                result: result.clone().into(),
            },
            None,
        );
        plan.slots[at].result = Some(result);
    }
}

fn failed(status: Status, problem: Problem) -> CellResult {
    CellResult {
        status,
        problem: Some(problem),
        ..CellResult::default()
    }
}
