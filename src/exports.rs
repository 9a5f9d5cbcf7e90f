//! Downloads.

use crate::opening::attempt;
use crate::state::app;
use crate::{browser, client};
use leptos::prelude::*;
use notebook::document::{BUNDLE_SUFFIX, FILE_SUFFIX, safe_stem};
use notebook::protocol::{Question, TableFormat};

fn named(suffix: &str) -> String {
    app().notebook.with_untracked(|notebook| notebook.file_stem() + suffix)
}

/// Waits for the cells that it needs, so that what is downloaded is what the notebook now says.
pub async fn up_to_date(cell: Option<&str>) {
    let is_running =
        || app().pending.with_untracked(|pending| cell.map_or(!pending.is_empty(), |cell| pending.contains(cell)));
    while !client::has_latest_edit() || is_running() {
        gloo::timers::future::TimeoutFuture::new(100).await;
    }
}

fn from_worker(name: String, question: Question) {
    attempt(async move {
        app().tell(format!("Preparing {name}…"), false);
        up_to_date(if let Question::Download { cell, .. } = &question { Some(cell) } else { None }).await;
        browser::download(&name, &browser::blob(&client::ask(question).await?.1));
        app().notice.set(None);
        Ok(())
    });
}

pub fn notebook() {
    browser::download(
        &named(FILE_SUFFIX),
        &browser::blob(&app().notebook.with_untracked(|notebook| notebook.to_json()).into()),
    );
}

pub fn bundle() {
    from_worker(named(BUNDLE_SUFFIX), Question::Bundle);
}

pub fn report() {
    from_worker(named(".html"), Question::Report);
}

pub fn spark(jupyter: bool) {
    from_worker(named(if jupyter { ".ipynb" } else { ".py" }), Question::Spark { jupyter });
}

pub fn table(cell: &str, format: TableFormat) {
    from_worker(
        format!("{}.{}", safe_stem(cell), format.extension()),
        Question::Download { cell: cell.into(), format },
    );
}
