//! The dialogs that give a notebook, or one step, as Python.

use super::icons::{Icon, Picture};
use super::sheet::Sheet;
use super::widgets::{Tabs, current_tab};
use crate::engine::Engine;
use crate::{browser, exports};
use leptos::prelude::*;
use notebook::protocol::{Answer, Library, Question};

const REMEMBERED: &str = "library";

/// A tab for each library, and under it the worker's answer about the one that is picked.
#[component]
fn ByLibrary(
    question: Box<dyn Fn(Library) -> Question + Send>,
    show: fn(Library, Vec<String>) -> AnyView,
) -> impl IntoView {
    let engine = expect_context::<Engine>();
    let picked = RwSignal::new(browser::recall(REMEMBERED).unwrap_or_default());
    let tabs = Memo::new(|_| Library::ALL.map(|each| each.name().to_owned()).to_vec());
    let current = current_tab(tabs, picked);
    let answered = move || {
        let mut all = Library::ALL.into_iter();
        let library = all.find(|each| each.name() == *current.read())?;
        browser::remember(REMEMBERED, Some(library.name()));
        let (question, outcome) = (question(library), RwSignal::new(None));
        leptos::task::spawn_local(async move {
            engine.up_to_date(None).await;
            let answer = engine.ask(question).await.map(|answered| answered.answer);
            outcome.try_set(Some(answer));
        });
        Some(move || match outcome.get() {
            Some(Ok(Answer::Texts(texts))) => show(library, texts),
            Some(Err(problem)) => view! { <p class="problem">{problem.message}</p> }.into_any(),
            _ => view! { <p class="quiet">"Waiting for the steps to finish…"</p> }.into_any(),
        })
    };
    view! {
        <Tabs tabs current picked />
        {answered}
    }
}

#[component]
pub fn ExportDialog() -> impl IntoView {
    let show = |library, gaps| view! { <Offer library gaps /> }.into_any();
    view! {
        <Sheet title="This notebook in Python">
            <ByLibrary question=Box::new(Question::Gaps) show />
        </Sheet>
    }
}

#[component]
fn Offer(library: Library, gaps: Vec<String>) -> impl IntoView {
    let engine = expect_context::<Engine>();
    let about = match library {
        Library::Pandas => "Code to learn from, change or hand in, with a block for each step. ",
        Library::Spark => "Runs on data of any size, on your own machine or a cluster. ",
    };
    let verdict = if gaps.is_empty() {
        "No step is known to differ from Quern's."
    } else {
        "These steps differ from Quern's. The script says so too, beside each:"
    };
    let warning = |gap| {
        view! {
            <li class="warning">
                <Icon picture=Picture::Warning />
                <span>{gap}</span>
            </li>
        }
    };
    let name = engine.app.notebook.read_untracked().file_stem();
    let usage = format!(
        "pip install {}\npython {name}.py --data-dir FOLDER",
        library.packages()
    );
    let download = move |jupyter| exports::code(engine, library, jupyter);
    view! {
        <p>{about} {verdict}</p>
        <ul class="notes">{gaps.into_iter().map(warning).collect_view()}</ul>
        <pre tabindex="0">{usage}</pre>
        <div class="row">
            <button class="primary" on:click=move |_| download(false)>
                "Download the script"
            </button>
            <button on:click=move |_| download(true)>"Download as a Jupyter notebook"</button>
        </div>
    }
}

#[component]
pub fn CodeDialog(cell: String) -> impl IntoView {
    let question = move |library| Question::CellCode {
        library,
        cell: cell.clone(),
    };
    let show = |_, code: Vec<String>| {
        view! {
            <pre tabindex="0">{code.concat()}</pre>
            <p class="quiet">"The whole script, with its helpers, is under Download."</p>
        }
        .into_any()
    };
    view! {
        <Sheet title="This step in Python">
            <ByLibrary question=Box::new(question) show />
        </Sheet>
    }
}
