//! Files that are dropped, picked or pasted.

use super::{Files, create};
use crate::state::app;
use crate::{browser, client, editing, saving};
use leptos::prelude::*;
use notebook::document::{BUNDLE_SUFFIX, safe_stem};
use notebook::protocol::{Answer, Question};
use notebook::{Cell, Notebook, Result, json};
use web_sys::{Blob, FileList};

pub fn listed(list: Option<FileList>) -> Files {
    list.iter()
        .flat_map(|list| (0..list.length()).filter_map(|at| list.get(at)))
        .map(|file| (file.name(), file.into()))
        .collect()
}

async fn unbundled(name: &str, bundle: &Blob) -> Result<Files> {
    client::add_file(name, bundle);
    let (Answer::Texts(entries), _) = client::ask(Question::BundleNames { file: name.into() }).await? else {
        return Ok(vec![]);
    };
    let mut files = vec![];
    for entry in entries {
        let (_, bytes) = client::ask(Question::BundleEntry { file: name.into(), name: entry.clone() }).await?;
        files.push((entry.trim_start_matches("data/").into(), browser::blob(&bytes)));
    }
    Ok(files)
}

/// By its name, even as a browser numbers a second download; or, if that was changed, by how it starts.
async fn is_notebook(name: &str, file: &Blob) -> Result<bool> {
    let start = file.slice_with_i32_and_i32(0, 2000).unwrap_or_else(|_| file.clone());
    let looks_so = |start: String| {
        start.trim_start_matches(['\u{feff}', '{', ' ', '\n', '\r']).starts_with("\"format\"")
            && start.contains("\"cells\"")
    };
    Ok(name.ends_with(".json") && (name.contains(".quern") || looks_so(browser::text_of(&start).await?)))
}

fn source(name: &str) -> Cell {
    Cell::new(&safe_stem(name.split('.').next().unwrap_or(name)).to_lowercase(), "source", json!({ "file": name }))
}

/// Takes any mix of data files, a notebook and a bundle.
pub async fn take(given: Files) -> Result<()> {
    let (mut notebooks, mut data) = (vec![], vec![]);
    for (name, file) in given {
        let is_bundle = name.ends_with(".zip") && name.contains(BUNDLE_SUFFIX.trim_end_matches(".zip"));
        for (name, file) in if is_bundle { unbundled(&name, &file).await? } else { vec![(name, file)] } {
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
    let names: Vec<String> = data.iter().map(|(name, _)| name.clone()).collect();
    let add_sources = |notebook: &mut Notebook| {
        let used = notebook.files();
        if notebook.title.is_empty() {
            notebook.title.extend(names.first().and_then(|name| name.split('.').next()));
        }
        names.iter().filter(|name| !used.contains(name)).map(|name| notebook.insert(usize::MAX, source(name))).last()
    };
    match (notebooks.pop(), names.first()) {
        (Some(notebook), _) => create(notebook, data).await?,
        (None, Some(_)) if app().id.get_untracked().is_empty() => {
            let mut notebook = Notebook::new("");
            add_sources(&mut notebook);
            create(notebook, data).await?;
        }
        (None, Some(_)) => {
            data.iter().for_each(|(name, file)| supply(name, file));
            editing::edit("", |notebook| add_sources(notebook).iter().for_each(|id| browser::reveal(id)));
        }
        (None, None) => {}
    }
    Ok(())
}

/// Gives the open notebook a file, in place of any of that name.
pub fn supply(name: &str, file: &Blob) {
    let readers: Vec<String> = app().notebook.with_untracked(|notebook| {
        notebook.cells.iter().filter(|cell| cell.file() == Some(name)).map(|cell| cell.id.clone()).collect()
    });
    app().stopped.update_value(|stopped| stopped.retain(|(id, _)| !readers.contains(id)));
    app().pending.update(|pending| pending.extend(readers));
    app().files.update_value(|files| _ = files.insert(name.into(), file.clone()));
    client::add_file(name, file);
    saving::save();
    client::run_soon();
}
