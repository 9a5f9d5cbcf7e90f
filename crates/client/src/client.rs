//! Talks to the table worker. A worker is only a cache: after a stop or a crash it is ended, and
//! the notebook replayed.

use crate::command::{Answered, Change, Command, Progress};
use crate::trainers::{Pool, Task};
use notebook::format::shortened;
use notebook::problem::Cause;
use notebook::protocol::{Answer, Question, Reply, Request};
use notebook::result::CellResult;
use notebook::steps::{Group, spec};
use notebook::{MAP_FILES, Notebook, Problem, Result};
use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

/// After more crashes in a row that no cell can be blamed for, the worker is not started again.
const MOST_BLAMELESS_CRASHES: u32 = 2;
const LONGEST_DETAIL: usize = 160;

/// The page's side of the protocol. After any call, do what [`Self::take_commands`] gives.
pub struct Client<P> {
    notebook: Notebook,
    files: BTreeMap<String, P>,
    maps: Vec<(String, P)>,
    /// The cells that wait for the maps to be fetched.
    wanting_maps: Vec<String>,
    /// Cells that are not to run until they are edited or retried, each with the reason.
    stopped: BTreeMap<String, String>,
    revision: u32,
    /// The last revision that the worker has taken in.
    planned: u32,
    /// The cell that the worker is busy with.
    working: Option<String>,
    /// The worker has been given cells, and may hold their tables.
    is_used: bool,
    /// Results of an older revision, held back until the next plan says whether they still stand.
    late: BTreeMap<String, Box<CellResult>>,
    tickets: u32,
    unanswered: BTreeSet<u32>,
    /// Crashes since the last finished cell that no cell could be blamed for.
    blameless_crashes: u32,
    pool: Pool,
    commands: Vec<Command<P>>,
}

fn crash_message(reason: &str) -> String {
    let detail = shortened(reason.lines().last().unwrap_or_default(), LONGEST_DETAIL);
    format!(
        "This step crashed its worker, which was restarted. The notebook is intact. A damaged \
         file or too little memory can do this: try another file, or fewer rows. ({detail})"
    )
}

impl<P: Clone> Client<P> {
    /// With no notebook, and a table worker on its way.
    pub fn new(trainers: usize) -> Self {
        Self {
            notebook: Notebook::new(""),
            files: BTreeMap::new(),
            maps: vec![],
            wanting_maps: vec![],
            stopped: BTreeMap::new(),
            revision: 0,
            planned: 0,
            working: None,
            is_used: false,
            late: BTreeMap::new(),
            tickets: 0,
            unanswered: BTreeSet::new(),
            blameless_crashes: 0,
            pool: Pool::new(trainers),
            commands: vec![Command::StartTables],
        }
    }

    /// What the page must now do, in order.
    pub fn take_commands(&mut self) -> Vec<Command<P>> {
        take(&mut self.commands)
    }

    /// Leaves the open notebook for another. `held` names a cell that is not to run, and the
    /// reason.
    pub fn open(
        &mut self,
        notebook: Notebook,
        files: Vec<(String, P)>,
        held: Option<(String, String)>,
    ) {
        self.files.clear();
        if self.is_used {
            self.restart();
        }
        for (name, file) in files {
            self.add_file(&name, file);
        }
        self.show(Change::Pending(
            notebook.cells.iter().map(|cell| cell.id.clone()).collect(),
        ));
        self.stopped = BTreeMap::from_iter(held);
        self.notebook = notebook;
        self.run();
    }

    /// Takes the notebook as it is after an edit.
    pub fn edit(&mut self, notebook: Notebook) {
        let changed = notebook.changed_since(&self.notebook);
        self.notebook = notebook;
        self.run_after_pause(changed);
    }

    /// Gives the worker a file to answer questions about.
    pub fn add_file(&mut self, name: &str, file: P) {
        self.files.insert(name.into(), file.clone());
        self.commands.push(Command::Send(
            Request::AddFile { name: name.into() },
            Some(file),
        ));
    }

    /// Gives the notebook a file, in place of any of that name, and runs the cells that read it.
    pub fn supply(&mut self, name: &str, file: P) {
        self.add_file(name, file);
        let readers = self
            .notebook
            .cells
            .iter()
            .filter(|cell| cell.files().any(|own| own == name));
        self.run_after_pause(readers.map(|cell| cell.id.clone()).collect());
    }

    /// Sends the notebook as it now is.
    pub fn run(&mut self) {
        self.revision += 1;
        self.is_used |= !self.notebook.cells.is_empty();
        let request = Request::Run {
            revision: self.revision,
            notebook: self.notebook.to_json(),
            stopped: self.stopped.clone().into_iter().collect(),
            trainers: self.pool.size(),
        };
        self.commands.push(Command::Send(request, None));
        if self
            .notebook
            .cells
            .iter()
            .filter_map(|cell| spec(&cell.step))
            .any(|spec| spec.group == Group::Models)
        {
            self.commands.push(Command::WarmUpSoon);
        }
    }

    /// Whether the worker has the latest edit. Some, such as a new title, make no cell run, yet
    /// change what is exported.
    pub fn has_latest_edit(&self) -> bool {
        self.planned == self.revision
    }

    /// Stops a cell, whether it runs or waits.
    pub fn stop(&mut self, cell: &str) {
        self.stopped.insert(
            cell.into(),
            "Stopped. Change a setting, or run it again.".into(),
        );
        if self.working.as_deref() == Some(cell) {
            self.restart();
        }
        self.run();
    }

    /// Runs a cell that was stopped.
    pub fn retry(&mut self, cell: &str) {
        self.stopped.remove(cell);
        self.show(Change::Outdated(vec![cell.into()]));
        self.run();
    }

    /// Gives the ticket that the one [`Command::Answer`] will carry.
    pub fn ask(&mut self, question: Question) -> u32 {
        self.tickets += 1;
        self.unanswered.insert(self.tickets);
        if self.blameless_crashes > MOST_BLAMELESS_CRASHES {
            self.give_up_questions();
        } else {
            self.commands.push(Command::Send(
                Request::Ask {
                    ticket: self.tickets,
                    question,
                },
                None,
            ));
        }
        self.tickets
    }

    /// Takes a message from the table worker.
    pub fn receive(&mut self, reply: Reply, bytes: Option<P>) {
        match reply {
            Reply::Planned { revision, cells } if revision == self.revision => {
                self.planned = revision;
                let mut standing = take(&mut self.late);
                standing.retain(|cell, _| !cells.contains(cell));
                self.show(Change::Pending(cells));
                for (cell, result) in standing {
                    self.finish(cell, result);
                }
            }
            Reply::Planned { .. } => {}
            Reply::Finished {
                revision,
                cell,
                result,
            } if revision == self.revision => self.finish(cell, result),
            Reply::Finished { cell, result, .. } => _ = self.late.insert(cell, result),
            Reply::Provisional {
                revision,
                cell,
                result,
            } if revision == self.revision => self.show(Change::Provisional(cell, result)),
            Reply::Provisional { .. } => {}
            Reply::Working { cell } if cell.is_empty() => self.set_working(None),
            Reply::Working { cell } => {
                self.set_working(Some(cell.clone()));
                self.show(Change::Progress(
                    cell,
                    Progress {
                        doing: "Working".into(),
                        share: None,
                    },
                ));
            }
            Reply::Progress { cell, share, doing } => self.show(Change::Progress(
                cell,
                Progress {
                    doing,
                    share: Some(share),
                },
            )),
            Reply::Train {
                job,
                part,
                parts,
                cell,
                doing,
            } => {
                let bytes = bytes.expect("a task comes with its bytes");
                self.pool.start(
                    Task {
                        job,
                        part,
                        parts,
                        cell,
                        doing,
                    },
                    bytes,
                    &mut self.commands,
                );
            }
            Reply::Abandon { job } => self.pool.abandon(job, &mut self.commands),
            Reply::Answer { ticket, answer } => {
                self.unanswered.remove(&ticket);
                let outcome = match answer {
                    Answer::Failed(problem) => Err(problem),
                    answer => Ok(Answered { answer, bytes }),
                };
                self.commands.push(Command::Answer(ticket, outcome));
            }
        }
    }

    /// The table worker is lost. The cell that it was busy with is held back, and the rest run
    /// again.
    pub fn crashed(&mut self, reason: &str) {
        match self.working.clone() {
            Some(cell) => _ = self.stopped.insert(cell, crash_message(reason)),
            None => self.blameless_crashes += 1,
        }
        if self.blameless_crashes <= MOST_BLAMELESS_CRASHES {
            self.restart();
            return self.run();
        }
        self.commands.push(Command::EndTables);
        self.give_up_questions();
        self.show(Change::Problem(format!(
            "Quern's engine keeps failing to start ({reason}). Your notebook is intact. Check the \
             connection, and reload."
        )));
    }

    /// Starts every trainer, so that the first model need not wait for them.
    pub fn warm_up(&mut self) {
        self.pool.warm_up(&mut self.commands);
    }

    /// A trainer has done this share of its task.
    pub fn trainer_progressed(&mut self, place: usize, share: f64) {
        self.pool.progressed(place, share, &mut self.commands);
    }

    /// A trainer has answered.
    pub fn trainer_finished(&mut self, place: usize, bytes: P) {
        if let Some(Task { job, part, .. }) = self.pool.finished(place) {
            self.commands
                .push(Command::Send(Request::Trained { job, part }, Some(bytes)));
        }
    }

    /// A trainer is lost. Only its cell fails, and the tables stay.
    pub fn trainer_crashed(&mut self, place: usize, reason: &str) {
        if let Some(task) = self.pool.end(place, &mut self.commands) {
            self.stopped.insert(task.cell, crash_message(reason));
            self.run();
        }
    }

    /// The outcome of [`Command::FetchMaps`].
    pub fn maps_fetched(&mut self, maps: Result<Vec<(String, P)>>) {
        let cells = take(&mut self.wanting_maps);
        match maps {
            Ok(maps) => {
                self.maps = maps;
                self.send_files(self.maps.clone());
            }
            Err(problem) => self.stopped.extend(
                cells
                    .into_iter()
                    .map(|cell| (cell, problem.message.clone())),
            ),
        }
        self.run();
    }

    fn show(&mut self, change: Change) {
        self.commands.push(Command::Show(change));
    }

    fn set_working(&mut self, cell: Option<String>) {
        self.working.clone_from(&cell);
        self.commands.push(Command::NoteWorking(cell));
    }

    fn send_files(&mut self, files: impl IntoIterator<Item = (String, P)>) {
        self.commands.extend(
            files
                .into_iter()
                .map(|(name, file)| Command::Send(Request::AddFile { name }, Some(file))),
        );
    }

    fn run_after_pause(&mut self, changed: Vec<String>) {
        self.stopped.retain(|cell, _| !changed.contains(cell));
        self.show(Change::Outdated(changed));
        // What the worker finishes meanwhile may be out of date already.
        self.revision += 1;
        self.commands.push(Command::RunAfterPause);
    }

    fn give_up_questions(&mut self) {
        let problem = Problem::new(
            "The engine was restarted before it could answer. If it ran out of memory, try a \
             smaller table.",
        );
        for ticket in take(&mut self.unanswered) {
            self.commands
                .push(Command::Answer(ticket, Err(problem.clone())));
        }
    }

    fn restart(&mut self) {
        self.pool.end_all(&mut self.commands);
        self.commands.push(Command::StartTables);
        self.working = None;
        self.is_used = false;
        self.late.clear();
        self.give_up_questions();
        self.send_files(self.maps.clone());
        self.send_files(self.files.clone());
        self.show(Change::NoProgress);
    }

    fn finish(&mut self, cell: String, result: Box<CellResult>) {
        if let Some(Problem {
            cause: Cause::AbsentFile(name),
            ..
        }) = &result.problem
            && MAP_FILES.contains(&name.as_str())
        {
            // The cell stays pending, and runs again when the outlines have come.
            if self.maps.is_empty() && self.wanting_maps.is_empty() {
                self.commands.push(Command::FetchMaps);
            }
            self.wanting_maps.push(cell.clone());
            return self.show(Change::Outdated(vec![cell]));
        }
        self.blameless_crashes = 0;
        self.show(Change::Finished(cell, result));
    }
}
