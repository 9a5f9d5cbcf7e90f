//! The one dialog that can be open.

use super::icons::{Icon, Picture};
use super::keys::SHORTCUTS;
use super::palette::Palette;
use super::sharing::{AppDialog, WorkbookDialog};
use super::sheet::Sheet;
use crate::engine::Engine;
use crate::exports;
use crate::state::{App, Dialog};
use leptos::prelude::*;
use notebook::protocol::{Answer, Question};

#[component]
pub fn Dialogs() -> impl IntoView {
    let app = expect_context::<App>();
    move || {
        Some(match app.dialog.get()? {
            Dialog::Palette(at) => view! { <Palette at /> }.into_any(),
            Dialog::Spark => view! { <SparkDialog /> }.into_any(),
            Dialog::Code(cell) => view! { <CodeDialog cell /> }.into_any(),
            Dialog::App => view! { <AppDialog /> }.into_any(),
            Dialog::Workbook => view! { <WorkbookDialog /> }.into_any(),
            Dialog::Shortcuts => view! { <Shortcuts /> }.into_any(),
        })
    }
}

/// Shows the worker's answer once it comes.
#[component]
fn Answered(question: Question, show: fn(Vec<String>) -> AnyView) -> impl IntoView {
    let (engine, outcome) = (expect_context::<Engine>(), RwSignal::new(None));
    leptos::task::spawn_local(async move {
        engine.up_to_date(None).await;
        outcome.try_set(Some(
            engine.ask(question).await.map(|answered| answered.answer),
        ));
    });
    move || match outcome.get() {
        Some(Ok(Answer::Texts(texts))) => show(texts),
        Some(Err(problem)) => view! { <p class="problem">{problem.message}</p> }.into_any(),
        _ => view! { <p class="quiet">"Waiting for the steps to finish…"</p> }.into_any(),
    }
}

#[component]
fn SparkDialog() -> impl IntoView {
    let show = |gaps| view! { <SparkOffer gaps /> }.into_any();
    view! {
        <Sheet title="Export to PySpark">
            <Answered question=Question::SparkGaps show />
        </Sheet>
    }
}

#[component]
fn SparkOffer(gaps: Vec<String>) -> impl IntoView {
    let engine = expect_context::<Engine>();
    let about = "One script that runs this notebook on data of any size, on your own machine or a \
                 cluster. ";
    let verdict = if gaps.is_empty() {
        "Every step has a faithful counterpart in Spark."
    } else {
        "These steps differ in Spark. The script says so too, beside each:"
    };
    let warning = |gap| {
        view! {
            <li class="warning">
                <Icon picture=Picture::Warning />
                <span>{gap}</span>
            </li>
        }
    };
    view! {
        <p>{about} {verdict}</p>
        <ul class="notes">{gaps.into_iter().map(warning).collect_view()}</ul>
        <pre>"pip install pyspark matplotlib\npython script.py --data-dir FOLDER"</pre>
        <div class="row">
            <button class="primary" on:click=move |_| exports::spark(engine, false)>
                "Download the script"
            </button>
            <button on:click=move |_| exports::spark(
                engine,
                true,
            )>"Download as a Jupyter notebook"</button>
        </div>
    }
}

#[component]
fn CodeDialog(cell: String) -> impl IntoView {
    let question = Question::SparkCell { cell };
    let show = |code: Vec<String>| view! { <pre tabindex="0">{code.concat()}</pre> }.into_any();
    view! {
        <Sheet title="This step in PySpark">
            <Answered question show />
        </Sheet>
    }
}

#[component]
fn Shortcuts() -> impl IntoView {
    let rows = SHORTCUTS.map(|(keys, meaning)| {
        view! {
            <dt>
                <kbd>{keys}</kbd>
            </dt>
            <dd>{meaning}</dd>
        }
    });
    view! {
        <Sheet title="Keyboard shortcuts">
            <dl>{rows}</dl>
            <p class="quiet">"On a Mac, ⌘ stands for Ctrl. Tab reaches every control."</p>
        </Sheet>
    }
}
