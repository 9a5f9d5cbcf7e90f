//! The dialogs, other than the palette.

use super::keys::SHORTCUTS;
use super::widgets::{Icon, close_dialog, icon, icon_button, modal};
use crate::state::{Dialog, app};
use crate::{client, exports};
use leptos::prelude::*;
use notebook::protocol::{Answer, Question};

fn titled(title: &'static str, contents: AnyView) -> AnyView {
    let contents = view! { <header><h2>{title}</h2> {icon_button(Icon::Close, "Close", |event| close_dialog(&event))}</header> {contents} };
    modal("sheet", title.into(), None, || app().dialog.set(None), contents.into_any())
}

/// Shows the worker's answer once it comes.
fn answered(question: Question, show: fn(Vec<String>) -> AnyView) -> impl IntoView {
    let answer = RwSignal::new(None);
    leptos::task::spawn_local(async move {
        exports::up_to_date(None).await;
        answer.try_set(Some(
            client::ask(question)
                .await
                .map(|(answer, _)| if let Answer::Texts(texts) = answer { texts } else { vec![] }),
        ));
    });
    move || match answer.get() {
        None => view! { <p class="quiet">"Waiting for the steps to finish…"</p> }.into_any(),
        Some(Err(problem)) => view! { <p class="problem">{problem.message}</p> }.into_any(),
        Some(Ok(texts)) => show(texts),
    }
}

fn spark(gaps: Vec<String>) -> AnyView {
    let verdict = if gaps.is_empty() {
        "Every step has a faithful counterpart in Spark."
    } else {
        "These steps differ in Spark. The script says so too, beside each:"
    };
    view! {
        <p>"One script that runs this notebook on data of any size, on your own machine or a cluster. " {verdict}</p>
        <ul class="notes">{gaps.into_iter().map(|gap| view! { <li class="warning">{icon(Icon::Warning)} <span>{gap}</span></li> }).collect_view()}</ul>
        <pre>"pip install pyspark matplotlib\npython script.py --data-dir FOLDER"</pre>
        <div class="row">
            <button class="primary" on:click=|_| exports::spark(false)>"Download the script"</button>
            <button on:click=|_| exports::spark(true)>"Download as a Jupyter notebook"</button>
        </div>
    }
    .into_any()
}

pub fn view() -> impl IntoView {
    move || {
        Some(match app().dialog.get()? {
            Dialog::Palette(at) => super::palette::view(at),
            Dialog::Spark => titled("Export to PySpark", answered(Question::SparkGaps, spark).into_any()),
            Dialog::Code(cell) => titled(
                "This step in PySpark",
                answered(Question::SparkCell { cell }, |code| {
                    view! { <pre tabindex="0">{code.concat()}</pre> }.into_any()
                })
                .into_any(),
            ),
            Dialog::Shortcuts => {
                let rows = SHORTCUTS.map(|(keys, meaning)| view! { <dt><kbd>{keys}</kbd></dt> <dd>{meaning}</dd> });
                titled("Keyboard shortcuts", view! { <dl>{rows}</dl> <p class="quiet">"On a Mac, ⌘ stands for Ctrl. Tab reaches every control."</p> }.into_any())
            }
        })
    }
}
