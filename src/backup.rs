//! All the stored notebooks with their data, as one zip archive, and back.

use crate::browser::{self, Files};
use crate::editing::Editor;
use crate::state::App;
use crate::storage::{self, Record, failed};
use leptos::prelude::*;
use notebook::document::{BUNDLE_SUFFIX, FILE_SUFFIX, safe_stem};
use notebook::format::counted;
use notebook::protocol::Question;
use notebook::{Json, Result};
use std::collections::BTreeMap;
use web_sys::Blob;

/// Each notebook has a folder in this one, which is laid out as a bundle is.
const FOLDER: &str = "notebooks/";
const DATA: &str = "data/";

async fn entries() -> Result<Files> {
    let mut entries = vec![];
    for listed in storage::list().await.map_err(failed)? {
        let Some((record, files)) = storage::load(&listed.id).await.map_err(failed)? else {
            continue;
        };
        let folder = format!("{FOLDER}{}/", record.id);
        entries.push((
            format!("{folder}{}{FILE_SUFFIX}", safe_stem(&record.title)),
            browser::blob(&record.text.into()),
        ));
        entries.extend(
            files
                .into_iter()
                .map(|(name, file)| (format!("{folder}{DATA}{name}"), file)),
        );
    }
    Ok(entries)
}

/// Downloads every stored notebook.
pub fn download(
    Editor {
        app,
        engine,
        keeper,
        ..
    }: Editor,
) {
    app.attempt(async move {
        app.tell("Preparing the backup…", false);
        keeper.settled().await;
        let mut names = vec![];
        for (name, file) in entries().await? {
            engine.drive(|client| client.add_file(&name, file.into()));
            names.push(name);
        }
        let bytes = engine
            .ask(Question::Archive { files: names })
            .await?
            .bytes
            .unwrap_or_default();
        let today = String::from(js_sys::Date::new_0().to_iso_string());
        browser::download(
            &format!("all_notebooks_{}{BUNDLE_SUFFIX}", &today[..10]),
            &browser::blob(&bytes),
        );
        app.notice.set(None);
        Ok(())
    });
}

/// Whether an archive's entries are those of a backup.
pub fn is_backup(entries: &Files) -> bool {
    !entries.is_empty() && entries.iter().all(|(name, _)| name.starts_with(FOLDER))
}

async fn is_same(a: &Blob, b: &Blob) -> Result<bool> {
    const PIECE: f64 = 8e6;
    let mut start = 0.0;
    while a.size() == b.size() && start < a.size() {
        let [own, other] = [a, b].map(|file| {
            file.slice_with_f64_and_f64(start, start + PIECE)
                .unwrap_or_else(|_| file.clone())
        });
        if browser::bytes_of(&own).await? != browser::bytes_of(&other).await? {
            return Ok(false);
        }
        start += PIECE;
    }
    Ok(a.size() == b.size())
}

/// Whether one of the stored notebooks is just this one.
async fn is_stored(text: &str, files: &Files) -> Result<bool> {
    let all = storage::list().await.map_err(failed)?;
    for twin in all.into_iter().filter(|record| record.text == text) {
        let stored = storage::load(&twin.id)
            .await
            .map_err(failed)?
            .map_or(vec![], |(_, files)| files);
        let mut same = 0;
        for (name, file) in files {
            if let Some((_, other)) = stored.iter().find(|(own, _)| own == name) {
                same += usize::from(is_same(file, other).await?);
            }
        }
        if same == files.len() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Stores a notebook as its text is, which may be of a newer format. False if it is there already.
async fn restore_one(id: &str, notebook: &Blob, files: Files) -> Result<bool> {
    let text = browser::text_of(notebook).await?;
    if is_stored(&text, &files).await? {
        return Ok(false);
    }
    let title = text.parse::<Json>().unwrap_or_default()["title"]
        .as_str()
        .unwrap_or_default()
        .to_owned();
    let sizes = storage::sizes(files.iter().map(|(name, file)| (name, file)));
    let mut record = Record {
        id: id.into(),
        title,
        text,
        revision: 1,
        modified: js_sys::Date::now(),
        files: sizes,
        outdated: vec![],
    };
    let is_an_id = !id.is_empty() && id.bytes().all(|c| c.is_ascii_alphanumeric());
    // Its own id keeps links to it working. If that is taken, both versions stay.
    if !(is_an_id && storage::put(&record, &files, &[]).await.map_err(failed)?) {
        record.id = storage::new_id();
        storage::put(&record, &files, &[]).await.map_err(failed)?;
    }
    Ok(true)
}

/// Adds a backup's notebooks to those that are stored, and overwrites none.
pub async fn restore(app: App, entries: Files) -> Result<()> {
    let mut folders = BTreeMap::<String, (Option<Blob>, Files)>::new();
    for (path, file) in entries {
        let Some((id, name)) = path[FOLDER.len()..].split_once('/') else {
            continue;
        };
        let (notebook, files) = folders.entry(id.into()).or_default();
        match name.strip_prefix(DATA) {
            Some(name) => files.push((name.into(), file)),
            None if name.ends_with(FILE_SUFFIX) => *notebook = Some(file),
            None => {}
        }
    }
    let (mut added, mut known) = (0, 0);
    for (id, (notebook, files)) in folders {
        let Some(notebook) = notebook else {
            continue;
        };
        if restore_one(&id, &notebook, files).await? {
            added += 1
        } else {
            known += 1
        }
        *app.restored.write() += 1;
    }
    let already = if known > 0 {
        format!(" {} had not changed.", counted(known, "notebook"))
    } else {
        String::new()
    };
    app.tell(
        format!(
            "{} restored to the first screen.{already}",
            counted(added, "notebook")
        ),
        false,
    );
    Ok(())
}
