//! A picked file is only a handle, which breaks when the file is edited. So Quern works from a
//! copy, and watches the handle.

use crate::browser::{self, Files};
use crate::state::{App, Original, Staleness};
use leptos::prelude::*;
use notebook::{Problem, Result};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, Response};

const LOOK_AGAIN_MS: u32 = 10;
/// Copying more bytes than this takes long enough to be noticed.
const SLOW_TO_COPY: f64 = 30e6;

/// Through a stream, so that the page never holds all of it.
async fn copy_of(handle: &Blob) -> Option<Blob> {
    let response = Response::new_with_opt_readable_stream(Some(&handle.stream())).ok()?;
    Some(
        JsFuture::from(response.blob().ok()?)
            .await
            .ok()?
            .unchecked_into(),
    )
}

/// Whether a handle still gives what was copied, as far as its start shows.
async fn is_unchanged(Original { copy, handle }: &Original) -> bool {
    let start = async |file: &Blob| {
        JsFuture::from(file.slice_with_i32_and_i32(0, 1000).ok()?.text())
            .await
            .ok()?
            .as_string()
    };
    let now = start(handle).await;
    now.is_some() && handle.size() == copy.size() && now == start(copy).await
}

/// Hands over a copy of each file. Drops take turns, or a large file could replace a small one that
/// came after it.
pub fn with_copies(app: App, given: Files, take: impl AsyncFnOnce(Files) -> Result<()> + 'static) {
    let turn = app.arriving.read_untracked().end;
    app.arriving.write().end += 1;
    app.attempt(async move {
        browser::wait_while(LOOK_AGAIN_MS, || app.arriving.read_untracked().start < turn).await;
        let is_slow = given.iter().any(|(_, file)| file.size() > SLOW_TO_COPY);
        if is_slow {
            app.tell("Making Quern's own copy of the file…", false);
        }
        let copies = copied(app, given).await;
        if is_slow {
            app.notice.set(None);
        }
        let outcome = async { take(copies?).await }.await;
        app.arriving.write().start += 1;
        outcome
    });
}

async fn copied(app: App, given: Files) -> Result<Files> {
    let in_use = |original: &Original| {
        app.files
            .read_value()
            .values()
            .any(|file| *file == original.copy)
    };
    app.originals.write_value().retain(in_use);
    let mut copies = vec![];
    for (name, handle) in given {
        let original = Original {
            copy: copy_of(&handle).await.unwrap_or_else(|| handle.clone()),
            handle,
        };
        // With no room for a copy, the handle will do. One that cannot be read will not.
        if !is_unchanged(&original).await {
            return Err(Problem::new(format!(
                "“{name}” could not be read. It may be a folder, or be open in another program."
            )));
        }
        copies.push((name, original.copy.clone()));
        app.originals.write_value().push(original);
    }
    Ok(copies)
}

/// Notes which of the notebook's files have changed on disk.
pub async fn look_for_changes(app: App) {
    for original in app.originals.get_value() {
        if is_unchanged(&original).await {
            continue;
        }
        app.originals
            .write_value()
            .retain(|other| other.copy != original.copy);
        let files = app.files.get_value();
        let names = files.into_iter().filter(|(_, file)| *file == original.copy);
        app.stale_files
            .write()
            .extend(names.map(|(name, _)| (name, Staleness::ChangedOnDisk)));
    }
}
