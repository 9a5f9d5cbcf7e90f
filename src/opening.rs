//! Opening a notebook: from storage, from the examples, or a new one.

use crate::browser::{self, Files};
use crate::editing::Editor;
use crate::state::Staleness;
use crate::storage::{self, Record};
use client::Saved;
use gloo::utils::window;
use leptos::prelude::*;
use notebook::protocol::{APP_NOTEBOOK, TRAININGS};
use notebook::{Notebook, Result, refuse};

/// False if the user would rather stay with a notebook that could not be saved.
async fn may_leave(editor: Editor) -> bool {
    editor.keeper.settled().await;
    editor.app.saved.get_untracked() == Saved::Yes
        || window()
            .confirm_with_message(
                "This notebook is not fully saved in the browser. Leave it anyway?",
            )
            .unwrap_or(false)
}

/// Shows what the page's address names: a stored notebook, or else the first screen.
pub async fn follow_address(editor: Editor) -> Result<()> {
    let id = window()
        .location()
        .hash()
        .unwrap_or_default()
        .trim_start_matches('#')
        .to_owned();
    let current = editor.app.id.get_untracked();
    if id == current {
        return Ok(());
    }
    if !may_leave(editor).await {
        browser::replace_address(&current);
        return Ok(());
    }
    let outcome = if id.is_empty() {
        Ok(())
    } else {
        show_stored(editor, &id).await
    };
    if id.is_empty() || outcome.is_err() {
        show(editor, "", Notebook::new(""), vec![]);
        editor.keeper.begin(&Record::default(), vec![]);
        browser::replace_address("");
    }
    outcome
}

async fn show_stored(editor: Editor, id: &str) -> Result<()> {
    let Ok(Some((record, files))) = storage::load(id).await else {
        refuse!(
            "That notebook is not in this browser's storage. A link does not carry a notebook: \
             download it, and drop it here."
        )
    };
    let trainings = storage::trainings(id)
        .await
        .map(|file| (TRAININGS.into(), file));
    let with_trainings = files.iter().cloned().chain(trainings).collect();
    show(
        editor,
        id,
        Notebook::from_json(&record.text)?,
        with_trainings,
    );
    editor.keeper.begin(&record, files);
    editor.app.stale_files.set(
        record
            .outdated
            .into_iter()
            .map(|name| (name, Staleness::NotStored))
            .collect(),
    );
    Ok(())
}

fn show(Editor { app, engine, .. }: Editor, id: &str, mut notebook: Notebook, files: Files) {
    notebook.follow_controls();
    app.is_reading
        .set(app.is_standalone || browser::recall("reading").is_some_and(|own| own == id));
    engine.note_working(None);
    app.files.set_value(files.iter().cloned().collect());
    app.notebook.set(notebook.clone());
    app.id.set(id.into());
    app.opened.update(|count| *count += 1);
    app.results.write().clear();
    app.last_good.write().clear();
    app.history.set(Default::default());
    app.editing.set(String::new());
    app.may_be_cleared.set(false);
    app.stale_files.write().clear();
    app.notice.set(None);
    engine.open(notebook, files);
    window().scroll_to_with_x_and_y(0.0, 0.0);
}

/// Opens a notebook as a new one in storage.
pub async fn create(editor: Editor, notebook: Notebook, files: Files) -> Result<()> {
    if may_leave(editor).await {
        let id = storage::new_id();
        show(editor, &id, notebook, files);
        browser::push_address(&id);
        editor.keeper.begin(&Record::default(), vec![]);
        editor.keeper.save();
    }
    Ok(())
}

async fn fetch_notebook(path: &str) -> Result<Notebook> {
    let file = browser::fetch(&format!("examples/{path}.quern.json")).await?;
    Notebook::from_json(&browser::text_of(&file).await?)
}

/// Opens an example, with its data.
pub async fn example(editor: Editor, name: &str) -> Result<()> {
    let notebook = fetch_notebook(name).await?;
    let mut files = vec![];
    for name in notebook.files() {
        files.push((
            name.clone(),
            browser::fetch(&format!("examples/data/{name}")).await?,
        ));
    }
    let is_a_dashboard = !notebook.shown_controls().is_empty();
    create(editor, notebook, files).await?;
    editor.app.set_reading(is_a_dashboard);
    Ok(())
}

/// Opens the notebook of an app in one file.
pub async fn embedded(editor: Editor) -> Result<()> {
    let notebook =
        Notebook::from_json(&browser::text_of(&browser::fetch(APP_NOTEBOOK).await?).await?)?;
    let mut files = vec![];
    for name in notebook.files().into_iter().chain([TRAININGS.into()]) {
        let file = browser::fetch(&name).await?;
        files.push((name, file));
    }
    show(editor, "app", notebook, files);
    Ok(())
}

/// Opens a study, which asks for its data.
pub async fn template(editor: Editor, name: &str) -> Result<()> {
    create(
        editor,
        fetch_notebook(&format!("studies/{name}")).await?,
        vec![],
    )
    .await
}
