//! Wires the client crate's saver to storage.

use crate::browser::{self, Files};
use crate::engine::Engine;
use crate::state::App;
use crate::storage::{self, Outcome, Record};
use client::{Save, Saver, Written};
use leptos::prelude::*;
use std::collections::BTreeMap;
use wasm_bindgen_futures::JsFuture;
use web_sys::Blob;

const LOOK_AGAIN_MS: u32 = 20;
const MOST_STORED_BYTES: f64 = 1e9;

/// Keeps the open notebook and its files in storage.
#[derive(Clone, Copy)]
pub struct Keeper {
    app: App,
    engine: Engine,
    saver: StoredValue<Saver<Blob>, LocalStorage>,
    /// Whether the browser has been asked to keep this notebook.
    has_asked: StoredValue<bool>,
    /// Whether the user has been told of a file that is too large to store.
    has_left_out: StoredValue<bool>,
}

/// The setting that the user has been told that the browser may clear its storage.
const TOLD_OF_CLEARING: &str = "told-of-clearing";

/// Asks the browser never to clear the storage by itself. True if it agrees.
async fn will_persist() -> bool {
    let manager = gloo::utils::window().navigator().storage();
    // A page served over plain HTTP has no storage manager.
    let Some(Ok(asked)) = (!manager.is_undefined()).then(|| manager.persist()) else {
        return false;
    };
    JsFuture::from(asked)
        .await
        .is_ok_and(|granted| granted.is_truthy())
}

async fn ask_to_persist(app: App) {
    if !will_persist().await && browser::recall(TOLD_OF_CLEARING).is_none() {
        browser::remember(TOLD_OF_CLEARING, Some("yes"));
        app.may_be_cleared.set(true);
    }
}

impl Keeper {
    pub fn new(app: App, engine: Engine) -> Self {
        Self {
            app,
            engine,
            saver: StoredValue::new_local(Saver::new(0, [])),
            has_asked: StoredValue::new(false),
            has_left_out: StoredValue::new(false),
        }
    }

    /// Starts on a notebook that storage has so. A new one has an empty record.
    pub fn begin(self, stored: &Record, files: Files) {
        self.saver
            .set_value(Saver::new(stored.revision, files).with_outdated(stored.outdated.clone()));
        self.has_asked.set_value(false);
        self.has_left_out.set_value(false);
        self.show_status();
    }

    /// Waits for the writes that are under way.
    pub async fn settled(self) {
        browser::wait_while(LOOK_AGAIN_MS, || self.saver.with_value(Saver::is_busy)).await;
    }

    pub fn save(self) {
        if self.saver.write_value().changed() {
            leptos::task::spawn_local(self.catch_up());
        }
        self.show_status();
    }

    fn show_status(self) {
        let status = self.saver.with_value(Saver::status);
        if status != self.app.saved.get_untracked() {
            self.app.saved.set(status);
        }
    }

    fn used_files(self) -> BTreeMap<String, Blob> {
        let files = self.app.files.read_value();
        let mut used = BTreeMap::new();
        for name in self.app.notebook.read_untracked().files() {
            match files.get(&name) {
                Some(file) if file.size() > MOST_STORED_BYTES => self.tell_of_leaving_out(&name),
                Some(file) => _ = used.insert(name, file.clone()),
                None => {}
            }
        }
        used
    }

    fn tell_of_leaving_out(self, name: &str) {
        if !std::mem::replace(&mut *self.has_left_out.write_value(), true) {
            self.app.complain(format!(
                "“{name}” is too large to keep in this browser. The notebook is saved, and asks \
                 for the file when it is opened again."
            ));
        }
    }

    async fn catch_up(self) {
        loop {
            let files = self.used_files();
            let Some(save) = self.saver.write_value().next_save(&files) else {
                break;
            };
            let outcome = self.write(save).await;
            let written =
                outcome.unwrap_or_else(|error| Written::Failed(storage::explained(&error).into()));
            self.saver.write_value().written(written);
        }
        self.show_status();
    }

    async fn write(self, save: Save<Blob>) -> Outcome<Written> {
        let (title, text) = self
            .app
            .notebook
            .with_untracked(|notebook| (notebook.title.clone(), notebook.to_json()));
        let record = Record {
            id: self.app.id.get_untracked(),
            title,
            text,
            revision: save.revision,
            modified: js_sys::Date::now(),
            files: storage::sizes(&save.files),
            outdated: save.outdated,
        };
        if !storage::put(&record, &save.put, &save.remove).await? {
            self.go_on_as_a_copy();
            return Ok(Written::Overtaken);
        }
        if !std::mem::replace(&mut *self.has_asked.write_value(), true) {
            leptos::task::spawn_local(ask_to_persist(self.app));
        }
        Ok(Written::Done)
    }

    /// Another tab has saved this notebook. Both versions are kept.
    fn go_on_as_a_copy(self) {
        let (app, id) = (self.app, storage::new_id());
        app.notebook.write().title += " (copy)";
        self.engine
            .drive(|client| client.edit(app.notebook.get_untracked()));
        browser::replace_address(&id);
        app.id.set(id);
        app.complain(
            "This notebook was changed or deleted in another tab. Nothing was overwritten: this \
             tab goes on as a copy, and the first screen lists both.",
        );
    }
}
