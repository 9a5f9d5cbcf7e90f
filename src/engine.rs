//! Wires the client crate's machine to the workers and to the page's signals.

use crate::browser::{self, Files};
use crate::channel::{Channel, Message};
use crate::state::{App, Shared};
use crate::storage;
use client::{Answered, Change, Client, Command};
use futures_channel::oneshot;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use notebook::protocol::Question;
use notebook::result::Status;
use notebook::{MAP_FILES, Notebook, Problem, Result};
use std::collections::HashMap;
use wasm_bindgen::JsValue;

/// Edits closer together than this make one run.
const PAUSE_MS: u32 = 160;
const LOOK_AGAIN_MS: u32 = 100;

#[derive(Default)]
struct Wires {
    tables: Option<Channel>,
    trainers: HashMap<usize, Channel>,
    pause: Option<Timeout>,
    askers: HashMap<u32, oneshot::Sender<Result<Answered<JsValue>>>>,
}

/// The workers. Components take this from their context.
#[derive(Clone, Copy)]
pub struct Engine {
    pub app: App,
    client: StoredValue<Client<JsValue>, LocalStorage>,
    wires: StoredValue<Wires, LocalStorage>,
}

/// One for each core, unless an app or the address says otherwise, as `?trainers=N`.
fn trainer_count() -> usize {
    let window = gloo::utils::window();
    let chosen = window
        .location()
        .search()
        .ok()
        .and_then(|search| search.strip_prefix("?trainers=")?.parse().ok());
    let of_an_app = gloo::utils::document_element().get_attribute("data-trainers");
    of_an_app
        .and_then(|count| count.parse().ok())
        .or(chosen)
        .unwrap_or(window.navigator().hardware_concurrency() as usize)
}

async fn maps() -> Result<Vec<(String, JsValue)>> {
    let mut maps = vec![];
    for name in MAP_FILES {
        maps.push((name.into(), browser::fetch(name).await?.into()));
    }
    Ok(maps)
}

impl Engine {
    pub fn start(app: App) -> Self {
        let client = StoredValue::new_local(Client::new(trainer_count()));
        let engine = Self {
            app,
            client,
            wires: StoredValue::new_local(Wires::default()),
        };
        engine.obey_client();
        engine
    }

    /// Tells the client something, and does what it then asks.
    pub fn drive(self, tell: impl FnOnce(&mut Client<JsValue>)) {
        tell(&mut self.client.write_value());
        self.obey_client();
    }

    pub fn open(self, notebook: Notebook, files: Files) {
        let files = files
            .into_iter()
            .map(|(name, file)| (name, file.into()))
            .collect();
        let held = self.tab_killer().map(|cell| {
            (
                cell,
                "The page has twice been lost while this step ran, so it was not run. It may need \
                 too much memory."
                    .into(),
            )
        });
        self.drive(|client| client.open(notebook, files, held));
    }

    pub async fn ask(self, question: Question) -> Result<Answered<JsValue>> {
        let (sender, answer) = oneshot::channel();
        self.drive(|client| {
            _ = self
                .wires
                .write_value()
                .askers
                .insert(client.ask(question), sender)
        });
        answer
            .await
            .unwrap_or_else(|_| Err(Problem::new("The page is closing.")))
    }

    /// Waits for one cell or for all, so that what is asked next is about what the notebook now
    /// says.
    pub async fn up_to_date(self, cell: Option<&str>) {
        let is_running = || {
            self.app.pending.with_untracked(|pending| {
                cell.map_or(!pending.is_empty(), |cell| pending.contains(cell))
            })
        };
        let is_behind = || !self.client.with_value(Client::has_latest_edit) || is_running();
        browser::wait_while(LOOK_AGAIN_MS, is_behind).await;
    }

    /// Stores what has been trained. If that fails, the notebook only trains again when it opens.
    async fn keep_trainings(self) {
        let id = self.app.id.get_untracked();
        if let Ok(Answered {
            bytes: Some(bytes), ..
        }) = self.ask(Question::Trainings).await
        {
            _ = storage::put_trainings(&id, &browser::blob(&bytes)).await;
        }
    }

    /// Notes which cell is running, where that outlives the tab.
    pub fn note_working(self, cell: Option<&str>) {
        if !self.app.is_standalone {
            browser::remember(&self.setting("working"), cell);
        }
    }

    fn setting(self, name: &str) -> String {
        format!("{name}.{}", self.app.id.get_untracked())
    }

    /// A cell can take the whole tab down with it. This is one that has done so twice running.
    fn tab_killer(self) -> Option<String> {
        let (before, last) = (
            browser::recall(&self.setting("deaths")),
            browser::recall(&self.setting("working")),
        );
        browser::remember(&self.setting("deaths"), last.as_deref());
        self.note_working(None);
        last.filter(|cell| before.as_ref() == Some(cell))
    }

    fn obey_client(self) {
        let commands = self.client.write_value().take_commands();
        for command in commands {
            self.obey(command);
        }
    }

    fn obey(self, command: Command<JsValue>) {
        let mut wires = self.wires.write_value();
        match command {
            Command::StartTables => {
                wires.tables = Some(Channel::open("tables", move |message| {
                    self.hear_tables(message)
                }))
            }
            Command::EndTables => wires.tables = None,
            Command::Send(request, payload) => {
                if let Some(tables) = &wires.tables {
                    let message =
                        serde_wasm_bindgen::to_value(&request).expect("a request is plain data");
                    tables.send(&message, &payload.unwrap_or(JsValue::UNDEFINED));
                }
            }
            Command::StartTrainer(place) => {
                wires.trainers.insert(
                    place,
                    Channel::open("trainer", move |message| self.hear_trainer(place, message)),
                );
            }
            Command::EndTrainer(place) => _ = wires.trainers.remove(&place),
            Command::Train(place, task) => wires.trainers[&place].send(&JsValue::NULL, &task),
            Command::RunAfterPause => {
                wires.pause = Some(Timeout::new(PAUSE_MS, move || self.drive(Client::run)))
            }
            Command::WarmUpSoon => browser::soon(move || self.drive(Client::warm_up)),
            Command::FetchMaps => leptos::task::spawn_local(async move {
                let maps = maps().await;
                self.drive(|client| client.maps_fetched(maps));
            }),
            Command::NoteWorking(cell) => self.note_working(cell.as_deref()),
            Command::Answer(ticket, outcome) => {
                if let Some(asker) = wires.askers.remove(&ticket) {
                    _ = asker.send(outcome);
                }
            }
            Command::Show(change) => {
                if matches!(&change, Change::Finished(_, result) if !result.metrics.is_empty())
                    && !self.app.is_standalone
                {
                    leptos::task::spawn_local(self.keep_trainings());
                }
                show(self.app, change);
            }
        }
    }

    fn hear_tables(self, message: Message) {
        self.drive(|client| match message {
            Message::Value { value, bytes } => {
                client.receive(
                    serde_wasm_bindgen::from_value(value).expect("the worker is of the same build"),
                    bytes,
                );
            }
            Message::Crash(reason) => client.crashed(&reason),
        });
    }

    fn hear_trainer(self, place: usize, message: Message) {
        self.drive(|client| match message {
            Message::Value { value, bytes: None } => {
                client.trainer_progressed(place, value.as_f64().unwrap_or(0.0))
            }
            Message::Value {
                bytes: Some(bytes), ..
            } => client.trainer_finished(place, bytes),
            Message::Crash(reason) => client.trainer_crashed(place, &reason),
        });
    }
}

fn show(app: App, change: Change) {
    match change {
        Change::Pending(cells) => app.pending.set(cells.into_iter().collect()),
        Change::Outdated(cells) => app.pending.write().extend(cells),
        Change::Progress(cell, progress) => _ = app.progress.write().insert(cell, progress),
        Change::NoProgress => app.progress.write().clear(),
        Change::Finished(cell, result) => {
            let result = Shared::from(result);
            if result.status == Status::Ok && !result.columns.is_empty() {
                app.last_good.write().insert(cell.clone(), result.clone());
            }
            app.pending.write().remove(&cell);
            app.progress.write().remove(&cell);
            app.results.write().insert(cell, result);
        }
        Change::Provisional(cell, result) => _ = app.results.write().insert(cell, result.into()),
        Change::Problem(text) => app.complain(text),
    }
}
