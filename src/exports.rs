//! Downloads.

use crate::browser;
use crate::engine::Engine;
use leptos::prelude::*;
use notebook::document::{BUNDLE_SUFFIX, FILE_SUFFIX, MODEL_SUFFIX, safe_stem};
use notebook::protocol::{Library, Question, SITE, TableFormat};

fn named(engine: Engine, suffix: &str) -> String {
    engine
        .app
        .notebook
        .with_untracked(|notebook| notebook.file_stem() + suffix)
}

fn from_worker(engine: Engine, name: String, question: Question) {
    engine.app.attempt(async move {
        engine.app.tell(format!("Preparing {name}…"), false);
        engine
            .up_to_date(
                if let Question::Download { cell, .. } | Question::Model { cell } = &question {
                    Some(cell)
                } else {
                    None
                },
            )
            .await;
        let bytes = engine.ask(question).await?.bytes.unwrap_or_default();
        browser::download(&name, &browser::blob(&bytes));
        engine.app.notice.set(None);
        Ok(())
    });
}

pub fn notebook(engine: Engine) {
    browser::download(
        &named(engine, FILE_SUFFIX),
        &browser::blob(
            &engine
                .app
                .notebook
                .with_untracked(|notebook| notebook.to_json())
                .into(),
        ),
    );
}

pub fn bundle(engine: Engine) {
    from_worker(engine, named(engine, BUNDLE_SUFFIX), Question::Bundle);
}

pub fn report(engine: Engine) {
    from_worker(engine, named(engine, ".html"), Question::Report);
}

pub fn workbook(engine: Engine, cells: Vec<String>) {
    from_worker(engine, named(engine, ".xlsx"), Question::Workbook { cells });
}

/// Hands the worker the site's files that the app needs, and has it packed.
pub fn app(engine: Engine, is_trimmed: bool, assets: Vec<String>) {
    let name = named(engine, "_app.html");
    engine.app.attempt(async move {
        engine.app.tell(format!("Preparing {name}…"), false);
        for asset in assets {
            let file = browser::fetch(&asset).await?;
            engine.drive(|client| client.add_file(&format!("{SITE}{asset}"), file.into()));
        }
        from_worker(engine, name, Question::App { is_trimmed });
        Ok(())
    });
}

pub fn code(engine: Engine, library: Library, jupyter: bool) {
    from_worker(
        engine,
        named(engine, if jupyter { ".ipynb" } else { ".py" }),
        Question::Code { library, jupyter },
    );
}

pub fn table(engine: Engine, cell: &str, format: TableFormat) {
    from_worker(
        engine,
        format!("{}.{}", safe_stem(cell), format.extension()),
        Question::Download {
            cell: cell.into(),
            format,
        },
    );
}

pub fn model(engine: Engine, cell: &str) {
    from_worker(
        engine,
        named(engine, MODEL_SUFFIX),
        Question::Model { cell: cell.into() },
    );
}
