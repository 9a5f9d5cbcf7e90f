//! Talks to the table worker. A worker is only a cache: after a stop or a crash it is ended, and the notebook replayed.

mod channel;
mod crashes;
mod trainers;

pub use crashes::{forget_working, hold_tab_killer};

use crate::browser;
use crate::state::{Shared, app};
use channel::{Channel, Message};
use crashes::{crashed, working_key};
use gloo::timers::callback::Timeout;
use js_sys::{Array, Function, Promise};
use leptos::prelude::*;
use notebook::problem::Cause;
use notebook::protocol::{Answer, Question, Reply, Request};
use notebook::result::{CellResult, Status};
use notebook::{MAP_FILES, Problem, Result};
use std::cell::RefCell;
use std::collections::HashMap;
use wasm_bindgen::JsValue;
use web_sys::Blob;

/// Edits closer together than this make one run.
const PAUSE_MS: u32 = 160;

#[derive(Default)]
struct Client {
    channel: Option<Channel>,
    revision: u32,
    /// The last revision that the worker has taken in.
    planned: u32,
    timer: Option<Timeout>,
    /// The cell that the worker is busy with.
    working: String,
    /// Results of an older revision, held back until the next plan says whether they still stand.
    late: HashMap<String, CellResult>,
    tickets: u32,
    askers: HashMap<u32, Function>,
    answers: HashMap<u32, Answer>,
    maps: HashMap<String, Option<Blob>>,
    /// Crashes since the last finished cell that no cell could be blamed for.
    blameless_crashes: u32,
}

thread_local!(static CLIENT: RefCell<Client> = RefCell::default());

fn send(request: &Request, payload: &JsValue) {
    let message = serde_wasm_bindgen::to_value(request).expect("a request is plain data");
    CLIENT.with_borrow(|client| client.channel.iter().for_each(|channel| channel.send(&message, payload)));
}

pub fn add_file(name: &str, file: &Blob) {
    send(&Request::AddFile { name: name.into() }, file);
}

/// Starts a fresh worker, with the open notebook's files.
pub fn restart() {
    trainers::stop_all();
    let channel = Channel::open("tables", |message| match message {
        Message::Value(reply, payload) => {
            receive(serde_wasm_bindgen::from_value(reply).expect("the worker is of the same build"), payload)
        }
        Message::Crash(reason) => crashed(&reason),
    });
    let (askers, maps) = CLIENT.with_borrow_mut(|client| {
        (client.channel, client.working, client.timer) = (Some(channel), String::new(), None);
        client.late.clear();
        (std::mem::take(&mut client.askers), client.maps.clone())
    });
    askers.values().for_each(|asker| _ = asker.call0(&JsValue::NULL));
    maps.iter().for_each(|(name, file)| file.iter().for_each(|file| add_file(name, file)));
    app().files.with_value(|files| files.iter().for_each(|(name, file)| add_file(name, file)));
    app().progress.set(HashMap::new());
}

pub fn run_now() {
    let revision = CLIENT.with_borrow_mut(|client| {
        client.revision += 1;
        client.revision
    });
    send(
        &Request::Run {
            revision,
            notebook: app().notebook.with_untracked(|notebook| notebook.to_json()),
            stopped: app().stopped.get_value(),
            trainers: trainers::count(),
        },
        &JsValue::UNDEFINED,
    );
    if app().notebook.with_untracked(|notebook| {
        notebook.cells.iter().any(|cell| {
            notebook::steps::spec(&cell.step).is_some_and(|spec| spec.group == notebook::steps::Group::Models)
        })
    }) {
        browser::soon(trainers::warm_up);
    }
}

pub fn run_soon() {
    CLIENT.with_borrow_mut(|client| {
        (client.revision, client.timer) = (client.revision + 1, Some(Timeout::new(PAUSE_MS, run_now)))
    });
}

/// Whether the worker has the latest edit. Some, such as a new title, make no cell run, yet change what is exported.
pub fn has_latest_edit() -> bool {
    CLIENT.with_borrow(|client| client.planned == client.revision)
}

fn hold(cell: &str, reason: String) {
    app().stopped.update_value(|stopped| stopped.push((cell.into(), reason)));
}

pub fn stop(cell: &str) {
    hold(cell, "Stopped. Change a setting, or run it again.".into());
    if CLIENT.with_borrow(|client| client.working == cell) {
        restart();
    }
    run_now();
}

pub fn retry(cell: &str) {
    app().stopped.update_value(|stopped| stopped.retain(|(id, _)| id != cell));
    app().pending.update(|pending| _ = pending.insert(cell.into()));
    run_now();
}

/// The answer, and the buffer that came with it.
pub async fn ask(question: Question) -> Result<(Answer, JsValue)> {
    let ticket = CLIENT.with_borrow_mut(|client| {
        client.tickets += 1;
        client.tickets
    });
    let answered =
        Promise::new(&mut |resolve, _| CLIENT.with_borrow_mut(|client| _ = client.askers.insert(ticket, resolve)));
    send(&Request::Ask { ticket, question }, &JsValue::UNDEFINED);
    let payload = wasm_bindgen_futures::JsFuture::from(answered).await.unwrap_or_default();
    match CLIENT.with_borrow_mut(|client| client.answers.remove(&ticket)) {
        None => Err(Problem::new(
            "The engine was restarted before it could answer. If it ran out of memory, try a smaller table.",
        )),
        Some(Answer::Failed(problem)) => Err(problem),
        Some(answer) => Ok((answer, payload)),
    }
}

fn show_progress(cell: &str, share: Option<f64>, doing: &str) {
    app().progress.update(|progress| _ = progress.insert(cell.into(), (share, doing.into())));
}

fn receive(reply: Reply, payload: JsValue) {
    let is_current = |revision: u32| CLIENT.with_borrow(|client| client.revision == revision);
    match reply {
        Reply::Planned { revision, cells } if is_current(revision) => {
            let late = CLIENT.with_borrow_mut(|client| {
                client.planned = revision;
                std::mem::take(&mut client.late)
            });
            app().pending.set(cells.iter().cloned().collect());
            late.into_iter().filter(|(cell, _)| !cells.contains(cell)).for_each(|(cell, result)| finish(cell, result));
        }
        Reply::Planned { .. } => {}
        Reply::Finished { revision, cell, result } if is_current(revision) => finish(cell, *result),
        Reply::Finished { cell, result, .. } => CLIENT.with_borrow_mut(|client| _ = client.late.insert(cell, *result)),
        Reply::Working { cell } => {
            browser::remember(&working_key(), Some(cell.as_str()).filter(|cell| !cell.is_empty()));
            if !cell.is_empty() {
                show_progress(&cell, None, "Working");
            }
            CLIENT.with_borrow_mut(|client| client.working = cell);
        }
        Reply::Progress { cell, share, doing } => show_progress(&cell, Some(share), &doing),
        Reply::Train { job, part, parts, cell, doing } => {
            trainers::start(trainers::Task { job, part, parts, cell, doing }, &payload)
        }
        Reply::Abandon { job } => trainers::abandon(job),
        Reply::Answer { ticket, answer } => {
            let asker = CLIENT.with_borrow_mut(|client| {
                client.answers.insert(ticket, answer);
                client.askers.remove(&ticket)
            });
            asker.iter().for_each(|asker| _ = asker.apply(&JsValue::NULL, &Array::of1(&payload)));
        }
    }
}

fn finish(cell: String, result: CellResult) {
    if let Some(Cause::AbsentFile(name)) = result.problem.as_ref().map(|problem| &problem.cause)
        && MAP_FILES.contains(&name.as_str())
    {
        // The cell stays pending, and runs again when the outlines have come.
        app().pending.update(|pending| _ = pending.insert(cell.clone()));
        return load_maps(cell);
    }
    CLIENT.with_borrow_mut(|client| client.blameless_crashes = 0);
    let (app, result) = (app(), Shared(result.into()));
    if result.status == Status::Ok && !result.columns.is_empty() {
        app.last_good.update(|results| _ = results.insert(cell.clone(), result.clone()));
    }
    app.pending.update(|pending| _ = pending.remove(&cell));
    app.progress.update(|progress| _ = progress.remove(&cell));
    app.results.update(|results| _ = results.insert(cell, result));
}

fn load_maps(cell: String) {
    let is_first = CLIENT
        .with_borrow_mut(|client| client.maps.is_empty() && client.maps.insert(MAP_FILES[0].into(), None).is_none());
    leptos::task::spawn_local(async move {
        for name in MAP_FILES.into_iter().filter(|_| is_first) {
            match browser::fetch(name).await {
                Ok(file) => {
                    add_file(name, &file);
                    CLIENT.with_borrow_mut(|client| client.maps.insert(name.into(), Some(file)));
                }
                Err(problem) => {
                    CLIENT.with_borrow_mut(|client| client.maps.clear());
                    hold(&cell, problem.message);
                    break;
                }
            }
        }
        if is_first {
            run_now();
        }
    });
}
