//! Runs a notebook, a cell at a time. The web worker and the command line both drive this.

mod answers;
mod cache;
mod jobs;
mod replacement;

use crate::models::Lineage;
use crate::read::File;
use crate::steps::{
    Input, Made, Outcome, Output, Replay, {self},
};
use cache::Cache;
use jobs::Jobs;
use notebook::links::Links;
use notebook::protocol::{Answer, Reply, Request};
use notebook::result::{CellResult, Status};
use notebook::steps::Step;
use notebook::{ColumnInfo, Notebook, Problem, Result};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;
use table::Table;

/// Takes a reply, and the bytes that go with it.
pub type Emit<'a> = &'a dyn Fn(Reply, Option<Vec<u8>>);

/// What may come with a request.
pub enum Payload {
    None,
    File(Rc<dyn File>),
    Bytes(Vec<u8>),
}

/// Another cell's output, under the id that the settings use for it.
type Named = (String, Rc<Output>);

struct Slot {
    /// A hash of the settings, the files and the inputs' keys.
    key: u64,
    links: Result<Links>,
    /// `None` until the cell has run.
    result: Option<CellResult>,
}

pub struct Session {
    notebook: Notebook,
    slots: Vec<Slot>,
    revision: u32,
    trainers: usize,
    files: HashMap<String, Rc<dyn File>>,
    /// When each file arrived, counted in files.
    arrivals: HashMap<String, usize>,
    /// What each source cell read last: the file's arrival, and its columns.
    last_read: HashMap<String, (usize, Vec<ColumnInfo>)>,
    cache: Cache,
    jobs: Jobs,
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Default for Session {
    fn default() -> Self {
        Self::with_budget(table::limits::CACHE_BYTES)
    }
}

impl Session {
    pub fn with_budget(cache_bytes: usize) -> Self {
        let (files, arrivals, last_read) = Default::default();
        Self {
            notebook: Notebook::new(""),
            slots: vec![],
            revision: 0,
            trainers: 1,
            files,
            arrivals,
            last_read,
            cache: Cache::new(cache_bytes),
            jobs: Jobs::default(),
        }
    }

    pub fn add_file(&mut self, name: &str, file: Rc<dyn File>) {
        self.arrivals.insert(name.into(), self.arrivals.values().max().map_or(1, |latest| latest + 1));
        self.files.insert(name.into(), file);
    }

    pub fn handle(&mut self, request: Request, payload: Payload, emit: Emit) {
        match (request, payload) {
            (Request::AddFile { name }, Payload::File(file)) => self.add_file(&name, file),
            (Request::Run { revision, notebook, stopped, trainers }, _) => {
                (self.revision, self.trainers) = (revision, trainers.max(1));
                self.plan(Notebook::from_json(&notebook).expect("the page sends what it has opened"), &stopped, emit);
            }
            (Request::Trained { job, part }, Payload::Bytes(bytes)) => self.jobs.receive(job, part, bytes),
            (Request::Ask { ticket, question }, _) => {
                let (answer, bytes) = self.answer(question).unwrap_or_else(|problem| (Answer::Failed(problem), None));
                emit(Reply::Answer { ticket, answer }, bytes);
            }
            (request, _) => unreachable!("{request:?} came without its payload"),
        }
    }

    /// Runs everything in this thread, training included.
    pub fn run(&mut self, notebook: &Notebook) {
        let tasks = std::cell::RefCell::new(vec![]);
        let emit = |reply: Reply, bytes: Option<Vec<u8>>| {
            if let (Reply::Train { job, part, .. }, Some(task)) = (reply, bytes) {
                tasks.borrow_mut().push((job, part, task));
            }
        };
        self.plan(notebook.clone(), &[], &emit);
        while self.advance(&emit) || !tasks.borrow().is_empty() {
            tasks
                .take()
                .into_iter()
                .for_each(|(job, part, task)| self.jobs.receive(job, part, learn::task::run(&task, &mut |_| {})));
        }
    }

    pub fn notebook(&self) -> &Notebook {
        &self.notebook
    }

    /// `None` for a cell that has not run.
    pub fn result(&self, id: &str) -> Option<&CellResult> {
        self.slots[self.notebook.position(id)?].result.as_ref()
    }

    pub fn output(&mut self, id: &str) -> Result<Rc<Output>> {
        let finished = |at: &usize| {
            !self.notebook.cells[*at].off
                && self.slots[*at].result.as_ref().is_some_and(|result| result.status == Status::Ok)
        };
        let at =
            self.notebook.position(id).filter(finished).ok_or_else(|| Problem::new("That cell has no result yet."))?;
        self.output_at(at)
    }

    fn plan(&mut self, notebook: Notebook, stopped: &[(String, String)], emit: Emit) {
        let mut old: HashMap<String, Slot> =
            self.notebook.cells.iter().map(|cell| cell.id.clone()).zip(self.slots.drain(..)).collect();
        for (at, cell) in notebook.cells.iter().enumerate() {
            let links = notebook.links(at);
            let reason = stopped.iter().find(|(id, _)| *id == cell.id).map(|(_, reason)| reason);
            let inputs = links
                .as_ref()
                .map(|links| links.all().map(|at| self.slots[at].key).collect::<Vec<_>>())
                .map_err(|problem| &problem.message);
            let mut files = cell
                .file()
                .into_iter()
                .chain(notebook::MAP_FILES.into_iter().filter(|_| cell.step == "chart"))
                .map(|name| self.arrivals.get(name));
            let key = hash_of((
                &cell.step,
                serde_json::to_string(&cell.settings).ok(),
                cell.off,
                reason,
                inputs,
                [files.next(), files.next()],
            ));
            let links = reason.map_or(links, |reason| Err(Problem::stopped(reason)));
            // A blocked cell's message names another cell, whose title may have changed.
            let result = old
                .remove(&cell.id)
                .filter(|slot| slot.key == key)
                .and_then(|slot| slot.result)
                .filter(|result| result.status != Status::Blocked);
            self.slots.push(Slot { key, links, result });
        }
        self.notebook = notebook;
        let waiting = || self.notebook.cells.iter().zip(&self.slots).filter(|(_, slot)| slot.result.is_none());
        self.jobs.keep_only(&waiting().map(|(_, slot)| slot.key).collect::<Vec<_>>(), emit);
        emit(
            Reply::Planned { revision: self.revision, cells: waiting().map(|(cell, _)| cell.id.clone()).collect() },
            None,
        );
    }

    /// Does the next piece of work. False if there is none until another request comes.
    pub fn advance(&mut self, emit: Emit) -> bool {
        self.jobs.dispatch(self.trainers, emit);
        let is_ready = |slot: &Slot| {
            let has_inputs = slot.links.iter().flat_map(Links::all).all(|input| self.slots[input].result.is_some());
            slot.result.is_none() && has_inputs && !self.jobs.is_running(slot.key)
        };
        let Some(at) = self.slots.iter().position(is_ready) else { return false };
        let (id, key) = (self.notebook.cells[at].id.clone(), self.slots[at].key);
        emit(Reply::Working { cell: id.clone() }, None);
        if let Some(mut result) = self.attempt(at, emit).unwrap_or_else(|problem| Some(failed(Status::Error, problem)))
        {
            result.key = format!("{key:x}");
            result.notes.splice(..0, self.replacement_note(at, &result));
            emit(Reply::Finished { revision: self.revision, cell: id, result: Box::new(result.clone()) }, None);
            self.slots[at].result = Some(result);
        }
        emit(Reply::Working { cell: String::new() }, None);
        true
    }

    /// `None` if the cell now waits for training workers.
    fn attempt(&mut self, at: usize, emit: Emit) -> Result<Option<CellResult>> {
        let (cell, key) = (self.notebook.cells[at].clone(), self.slots[at].key);
        if cell.off {
            return Ok(Some(CellResult { summary: "Switched off".into(), ..CellResult::default() }));
        }
        let is_broken =
            |input: &usize| self.slots[*input].result.as_ref().is_some_and(|result| result.status != Status::Ok);
        if let Some(broken) = self.slots[at].links.clone()?.all().find(is_broken) {
            let waiting = || {
                Problem::new(format!("Waiting for “{}”, which needs attention.", self.notebook.cells[broken].heading()))
            };
            let same_cause = self.slots[broken]
                .result
                .as_ref()
                .filter(|result| result.status == Status::Blocked)
                .and_then(|result| result.problem.clone());
            return Ok(Some(failed(Status::Blocked, same_cause.unwrap_or_else(waiting))));
        }
        if let Some(output) = self.cache.get(key) {
            return Ok(Some(output.result.clone()));
        }
        let progress =
            |share: f64| emit(Reply::Progress { cell: cell.id.clone(), share, doing: "Reading".into() }, None);
        match self.jobs.resume(key).unwrap_or_else(|| self.execute(at, &progress))? {
            Outcome::Done(made) => Ok(Some(self.keep(at, *made)?.result.clone())),
            Outcome::Train { doing, tasks, then } => {
                self.jobs.start(key, &cell.id, doing, tasks, then);
                Ok(None)
            }
        }
    }

    fn inputs(&mut self, at: usize) -> Result<(Option<Rc<Output>>, Vec<Named>)> {
        let links = self.slots[at].links.clone()?;
        let others =
            links.others.into_iter().map(|(id, other)| Ok((id, self.output_at(other)?))).collect::<Result<_>>()?;
        Ok((links.input.map(|input| self.output_at(input)).transpose()?, others))
    }

    fn with_input<T>(
        &mut self,
        at: usize,
        progress: &dyn Fn(f64),
        work: impl FnOnce(&Step, Input) -> Result<T>,
    ) -> Result<T> {
        let step = self.notebook.cells[at].read()?;
        let (input, others) = self.inputs(at)?;
        let nothing = Table::default();
        let (table, lineage) = input.as_ref().map_or((&nothing, None), |input| (&input.table, Some(&input.lineage)));
        work(&step, Input { table, lineage, others: &others, files: &self.files, progress, trainers: self.trainers })
    }

    fn execute(&mut self, at: usize, progress: &dyn Fn(f64)) -> Result<Outcome> {
        // A file is about to be read beside whatever was read before.
        let incoming = self.notebook.cells[at]
            .file()
            .and_then(|name| self.files.get(name))
            .map_or(0, |file| file.size().min(1 << 30) as usize * 2);
        self.cache.trim(&self.slots.iter().map(|slot| slot.key).collect::<Vec<_>>(), incoming);
        self.with_input(at, progress, steps::run)
    }

    /// A finished cell's output, made again if it has been evicted.
    fn output_at(&mut self, at: usize) -> Result<Rc<Output>> {
        if let Some(output) = self.cache.get(self.slots[at].key) {
            return Ok(output);
        }
        let mut outcome = self.execute(at, &|_| {})?;
        loop {
            outcome = match outcome {
                Outcome::Done(made) => return self.keep(at, *made),
                Outcome::Train { tasks, then, .. } => {
                    then(tasks.iter().map(|task| Rc::new(learn::task::run(&task.to_bytes(), &mut |_| {}))).collect())?
                }
            };
        }
    }

    fn keep(&mut self, at: usize, Made { mut table, mut result, replay, learned, model }: Made) -> Result<Rc<Output>> {
        let (input, others) = self.inputs(at)?;
        let cell = &self.notebook.cells[at];
        let key = self.slots[at].key;
        let (step, restarts) = (cell.read()?, matches!(replay, Replay::Restart));
        if restarts {
            table.columns.iter_mut().for_each(|column| column.traits.sources = vec![column.name.as_str().into()]);
        }
        (result.rows, result.columns, result.is_split) = (table.rows, table.schema(), table.is_test.is_some());
        result.sketches = table::sketch::sketches(&table);
        result.split_marker =
            table.columns.iter().find(|column| column.traits.marks_split).map(|column| column.name.clone());
        let order = |column: &table::Column| {
            Some((
                column.name.clone(),
                column.dictionary().filter(|texts| texts.ordered)?.texts().map(String::from).collect(),
            ))
        };
        result.orders = table.columns.iter().filter_map(order).collect();
        let previous = input.filter(|_| !restarts).map(|input| input.lineage.clone());
        let kept = (restarts || matches!(step, Step::Split(_))).then(|| table.clone());
        let lineage = Rc::new(Lineage {
            key,
            heading: cell.heading(),
            step,
            others: if restarts { vec![] } else { others },
            replay,
            learned,
            previous,
            table: kept,
        });
        let output = Rc::new(Output { table, result, lineage, model });
        self.cache.insert(key, output.clone());
        Ok(output)
    }
}

fn failed(status: Status, problem: Problem) -> CellResult {
    CellResult { status, problem: Some(problem), ..CellResult::default() }
}
