//! Wires the client crate's saver to storage.

use crate::browser::{self, Files};
use crate::engine::Engine;
use crate::state::App;
use crate::storage::{self, Outcome, Record};
use client::{Saver, StorageWrite, Written};
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use std::collections::BTreeMap;
use web_sys::Blob;

const LOOK_AGAIN_MS: u32 = 20;

/// Keeps the open notebook and its files in storage.
#[derive(Clone, Copy)]
pub struct Keeper {
    app: App,
    engine: Engine,
    saver: StoredValue<Saver<Blob>, LocalStorage>,
}

/// Asks the browser not to clear the storage when space runs short.
fn ask_to_persist() {
    let manager = gloo::utils::window().navigator().storage();
    // A page served over plain HTTP has no storage manager.
    if !manager.is_undefined() {
        _ = manager.persist();
    }
}

impl Keeper {
    pub fn new(app: App, engine: Engine) -> Self {
        Self {
            app,
            engine,
            saver: StoredValue::new_local(Saver::new(0, [])),
        }
    }

    /// Starts on a notebook that storage has at this revision, with these files. A new one is at 0.
    pub fn begin(self, revision: u32, stored: Files) {
        self.saver.set_value(Saver::new(revision, stored));
        self.show_status();
    }

    /// Waits for the writes that are under way.
    pub async fn settled(self) {
        while self.saver.with_value(Saver::is_busy) {
            TimeoutFuture::new(LOOK_AGAIN_MS).await;
        }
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
        let names = self.app.notebook.read_untracked().files();
        names
            .into_iter()
            .filter_map(|name| Some((name.clone(), files.get(&name)?.clone())))
            .collect()
    }

    async fn catch_up(self) {
        loop {
            let files = self.used_files();
            let Some(write) = self.saver.write_value().next_write(&files) else {
                break;
            };
            let outcome = self.write(write, &files).await;
            let written =
                outcome.unwrap_or_else(|error| Written::Failed(storage::explained(&error).into()));
            self.saver.write_value().written(written);
        }
        self.show_status();
    }

    async fn write(
        self,
        write: StorageWrite<Blob>,
        files: &BTreeMap<String, Blob>,
    ) -> Outcome<Written> {
        let id = self.app.id.get_untracked();
        match write {
            StorageWrite::RemoveFile(name) => storage::put_file(&id, &name, None).await?,
            StorageWrite::PutFile(name, file) => storage::put_file(&id, &name, Some(&file)).await?,
            StorageWrite::Notebook { revision } => {
                let (title, text) = self
                    .app
                    .notebook
                    .with_untracked(|notebook| (notebook.title.clone(), notebook.to_json()));
                let files = files
                    .iter()
                    .map(|(name, file)| (name.clone(), file.size()))
                    .collect();
                if !storage::put(&Record {
                    id,
                    title,
                    text,
                    revision,
                    modified: js_sys::Date::now(),
                    files,
                })
                .await?
                {
                    self.go_on_as_a_copy();
                    return Ok(Written::Overtaken);
                }
                if revision == 1 {
                    ask_to_persist();
                }
            }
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
