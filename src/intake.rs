//! Files that are dropped, picked or pasted.

use crate::browser::{self, Files};
use crate::editing::Editor;
use crate::engine::Engine;
use crate::opening::create;
use crate::{backup, originals};
use leptos::prelude::*;
use notebook::document::{BUNDLE_SUFFIX, MODEL_SUFFIX, safe_stem};
use notebook::protocol::{Answer, Question};
use notebook::{Cell, Notebook, Result, json};
use web_sys::Blob;

/// Enough of a file to tell a notebook by.
const START_BYTES: i32 = 2000;

async fn unbundled(engine: Engine, name: &str, bundle: Blob) -> Result<Files> {
    engine.drive(|client| client.add_file(name, bundle.into()));
    let Answer::Texts(entries) = engine
        .ask(Question::BundleNames { file: name.into() })
        .await?
        .answer
    else {
        return Ok(vec![]);
    };
    let mut files = vec![];
    for entry in entries {
        let bytes = engine
            .ask(Question::BundleEntry {
                file: name.into(),
                name: entry.clone(),
            })
            .await?
            .bytes;
        files.push((
            entry.trim_start_matches("data/").into(),
            browser::blob(&bytes.unwrap_or_default()),
        ));
    }
    Ok(files)
}

/// By its name, even as a browser numbers a second download; or, if that was changed, by how it
/// starts.
async fn is_notebook(name: &str, file: &Blob) -> Result<bool> {
    let start = file
        .slice_with_i32_and_i32(0, START_BYTES)
        .unwrap_or_else(|_| file.clone());
    let looks_so = |start: String| {
        start
            .trim_start_matches(['\u{feff}', '{', ' ', '\n', '\r'])
            .starts_with("\"format\"")
            && start.contains("\"cells\"")
    };
    Ok(name.ends_with(".json")
        && (name.contains(".quern") || looks_so(browser::text_of(&start).await?)))
}

/// The cell that reads a data file, or uses a saved model.
fn reader(name: &str) -> Cell {
    if name.ends_with(MODEL_SUFFIX) {
        return Cell::new("scored", "predict", json!({"from": "file", "file": name}));
    }
    Cell::new(
        &safe_stem(name.split('.').next().unwrap_or(name)).to_lowercase(),
        "source",
        json!({ "file": name }),
    )
}

/// Takes any mix of data files, saved models, a notebook, a bundle and a backup.
pub fn take(editor: Editor, given: Files) {
    originals::with_copies(editor.app, given, async move |copies| {
        sort_out(editor, copies).await
    });
}

async fn sort_out(editor: Editor, given: Files) -> Result<()> {
    let (mut notebooks, mut data) = (vec![], vec![]);
    for (name, file) in given {
        let is_bundle =
            name.ends_with(".zip") && name.contains(BUNDLE_SUFFIX.trim_end_matches(".zip"));
        let entries = if is_bundle {
            unbundled(editor.engine, &name, file).await?
        } else {
            vec![(name, file)]
        };
        if is_bundle && backup::is_backup(&entries) {
            backup::restore(editor.app, entries).await?;
            continue;
        }
        for (name, file) in entries {
            if is_notebook(&name, &file).await? {
                notebooks.push(Notebook::from_json(&browser::text_of(&file).await?)?)
            } else {
                data.push((name, file))
            }
        }
    }
    if notebooks.len() > 1 {
        notebook::refuse!("That is {} notebooks. Open one at a time.", notebooks.len());
    }
    let (models, names): (Vec<String>, Vec<String>) = data
        .iter()
        .map(|(name, _)| name.clone())
        .partition(|name| name.ends_with(MODEL_SUFFIX));
    let names = [names, models].concat();
    let add_sources = |notebook: &mut Notebook| {
        let used = notebook.files();
        if notebook.title.is_empty() {
            notebook
                .title
                .extend(names.first().and_then(|name| name.split('.').next()));
        }
        names
            .iter()
            .filter(|name| !used.contains(name))
            .map(|name| {
                // A model that came before any data waits at the top for some.
                let waits = notebook
                    .cells
                    .first()
                    .is_some_and(|cell| cell.step == "predict");
                notebook.insert(if waits { 0 } else { usize::MAX }, reader(name))
            })
            .last()
    };
    match (notebooks.pop(), names.first()) {
        (Some(notebook), _) => create(editor, notebook, data).await?,
        (None, Some(_)) if editor.app.id.get_untracked().is_empty() => {
            let mut notebook = Notebook::new("");
            add_sources(&mut notebook);
            create(editor, notebook, data).await?;
        }
        (None, Some(_)) => {
            for (name, file) in data {
                editor.supply(&name, file);
            }
            editor.edit("", |notebook| {
                if let Some(id) = add_sources(notebook) {
                    browser::reveal(&id);
                }
            });
        }
        (None, None) => {}
    }
    Ok(())
}
