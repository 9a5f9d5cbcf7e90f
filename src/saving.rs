//! Keeps the open notebook and its files in storage, after every edit.

use crate::state::{Saved, app};
use crate::storage::{self, Outcome, Record};
use leptos::prelude::*;
use std::cell::RefCell;
use std::collections::HashMap;
use web_sys::Blob;

#[derive(Default)]
struct Saver {
    revision: u32,
    /// The files as storage has them.
    stored: HashMap<String, Blob>,
    is_busy: bool,
    is_behind: bool,
}

thread_local!(static SAVER: RefCell<Saver> = RefCell::default());

/// Starts on a notebook that storage has at this revision, with these files. A new one is at 0.
pub fn begin(revision: u32, stored: HashMap<String, Blob>) {
    SAVER.with_borrow_mut(|saver| (saver.revision, saver.stored) = (revision, stored));
    app().saved.set(Saved::Yes);
}

/// Waits for the writes that are under way.
pub async fn settled() {
    while SAVER.with_borrow(|saver| saver.is_busy) {
        gloo::timers::future::TimeoutFuture::new(20).await;
    }
}

pub fn save() {
    if app().saved.get_untracked() == Saved::Yes {
        app().saved.set(Saved::Underway);
    }
    SAVER.with_borrow_mut(|saver| saver.is_behind = true);
    if SAVER.with_borrow_mut(|saver| std::mem::replace(&mut saver.is_busy, true)) {
        return;
    }
    leptos::task::spawn_local(async {
        let mut outcome = Ok(());
        while SAVER.with_borrow_mut(|saver| std::mem::take(&mut saver.is_behind)) {
            outcome = write().await;
        }
        SAVER.with_borrow_mut(|saver| saver.is_busy = false);
        app().saved.set(outcome.map_or_else(|error| Saved::No(storage::explained(&error).into()), |()| Saved::Yes));
    });
}

/// The notebook goes first and by itself, so that a file too large to keep does not cost the edits.
async fn write() -> Outcome<()> {
    let id = app().id.get_untracked();
    let notebook = app().notebook.get_untracked();
    let used = |name: String| Some((name.clone(), app().files.with_value(|files| files.get(&name).cloned())?));
    let files: HashMap<String, Blob> = notebook.files().into_iter().filter_map(used).collect();
    let (revision, stored) = SAVER.with_borrow(|saver| (saver.revision + 1, saver.stored.clone()));
    let sizes = files.iter().map(|(name, file)| (name.clone(), file.size())).collect();
    if !storage::put(&Record {
        id: id.clone(),
        title: notebook.title.clone(),
        text: notebook.to_json(),
        revision,
        modified: js_sys::Date::now(),
        files: sizes,
    })
    .await?
    {
        fork();
        return Ok(());
    }
    SAVER.with_borrow_mut(|saver| saver.revision = revision);
    // A page served over plain HTTP has no storage manager.
    if let Some(manager) =
        Some(gloo::utils::window().navigator().storage()).filter(|manager| revision == 1 && !manager.is_undefined())
    {
        _ = manager.persist();
    }
    for name in stored
        .keys()
        .filter(|name| !files.contains_key(*name))
        .chain(files.keys().filter(|name| stored.get(*name) != files.get(*name)))
    {
        // An outdated file must not come back with the notebook if its replacement does not fit.
        if stored.contains_key(name) {
            storage::put_file(&id, name, None).await?;
            SAVER.with_borrow_mut(|saver| saver.stored.remove(name));
        }
        if let Some(file) = files.get(name) {
            storage::put_file(&id, name, Some(file)).await?;
            SAVER.with_borrow_mut(|saver| saver.stored.insert(name.clone(), file.clone()));
        }
    }
    Ok(())
}

/// Another tab has saved this notebook. Both versions are kept, this one as a copy.
fn fork() {
    SAVER.with_borrow_mut(|saver| (saver.revision, saver.stored, saver.is_behind) = (0, HashMap::new(), true));
    app().notebook.update(|notebook| notebook.title += " (copy)");
    crate::opening::show_address(&storage::new_id(), true);
    app().complain("This notebook was changed or deleted in another tab. Nothing was overwritten: this tab goes on as a copy, and the first screen lists both.");
}
