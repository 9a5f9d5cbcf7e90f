//! The first screen.

use super::widgets::{Icon, choice, file_picker, icon, icon_button, open_menu};
use crate::opening::{self, attempt};
use crate::storage::{self, Record};
use gloo::utils::window;
use leptos::prelude::*;
use notebook::format::{bytes, counted};
use notebook::{Notebook, Problem, Result};

/// The file, the title, what it shows, and a sketch.
const EXAMPLES: [(&str, &str, &str, &str); 4] = [
    (
        "orders",
        "Clean a messy table",
        "Duplicates, misspellings and gaps in a shop's orders.",
        "M8 8h104v44H8zM8 19h104M8 30h104M8 41h104M38 8v44M76 8v44M84 35l4 4 8-8",
    ),
    (
        "weather",
        "Predict a number",
        "Compare models for Seattle's daily high.",
        "M10 50L110 10M20 42h.1M30 47h.1M38 33h.1M50 38h.1M58 25h.1M70 32h.1M78 17h.1M90 23h.1M100 9h.1",
    ),
    (
        "penguins",
        "Classify and cluster",
        "Tell three species of penguin apart.",
        "M14 38a14 12 0 1028 0 14 12 0 10-28 0M46 20a14 12 0 1028 0 14 12 0 10-28 0M78 38a15 13 0 1030 0 15 13 0 10-30 0M24 35h.1M32 42h.1M56 17h.1M65 23h.1M88 34h.1M98 42h.1",
    ),
    (
        "world",
        "Draw a map",
        "Life expectancy and income, country by country.",
        "M14 30a46 24 0 1092 0 46 24 0 10-92 0M14 30h92M60 6v48M60 6C30 14 30 46 60 54M60 6c30 8 30 40 0 48",
    ),
];

const TEMPLATES: [(&str, &str); 5] = [
    ("boston", "Boston housing"),
    ("california", "California house values"),
    ("delhi", "Delhi house prices"),
    ("income", "Census income"),
    ("acs", "New York census tracts"),
];

pub fn view() -> impl IntoView {
    let example = |(path, title, about, sketch): (&'static str, &'static str, &'static str, &'static str)| {
        view! {
            <button class="example" on:click=move |_| attempt(opening::example(path, true))>
                <svg viewBox="0 0 120 60" aria-hidden="true"><path d=sketch /></svg>
                <strong>{title}</strong>
                <span>{about}</span>
            </button>
        }
    };
    let template = |(name, title): (&'static str, &'static str)| {
        view! { <button class="chip-button" on:click=move |_| attempt(async move { opening::example(&format!("studies/{name}"), false).await })>{title}</button> }
    };
    let invitation = view! {
        {icon(Icon::Upload)}
        <strong>"Drop a file here, or " <u>"choose one"</u></strong>
        <span>"CSV, Excel, JSON, Parquet or a Quern notebook. You can also paste a table."</span>
    };
    view! {
        <header class="top"><span class="brand"><img src="icon.svg" alt="" />"Quern"</span><span class="spacer"></span>{super::theme_button()}
            <button on:click=|_| attempt(opening::create(Notebook::new(""), vec![]))>{icon(Icon::Add)} "Empty notebook"</button>
        </header>
        <main class="home">
            <h1>"Clean, chart and model your data, without code."</h1>
            <p class="lead">"Everything runs in this browser. Nothing is installed, and nothing is uploaded."</p>
            {file_picker("drop-zone", invitation.into_any(), true, |files| attempt(opening::take(files)))}
            {shelf()}
            <h2>"Open an example"</h2>
            <div class="examples">{EXAMPLES.map(example)}</div>
            <h2>"Start from a template"</h2>
            <p class="quiet">"Each is a finished study of a public data set, and asks you for its file."</p>
            <div class="row">{TEMPLATES.map(template)}</div>
        </main>
    }
}

fn age(modified: f64) -> String {
    let minutes = (js_sys::Date::now() - modified) / 60_000.0;
    let units = [(1440.0, "day"), (60.0, "hour"), (1.0, "minute")];
    units
        .into_iter()
        .find(|(size, _)| minutes >= *size)
        .map_or("just now".into(), |(size, unit)| counted((minutes / size) as usize, unit) + " ago")
}

fn size(record: &Record) -> f64 {
    record.files.iter().map(|(_, size)| size).sum::<f64>() + record.text.len() as f64
}

fn failed(error: wasm_bindgen::JsValue) -> Problem {
    Problem::new(format!("{}.", storage::explained(&error)))
}

/// Saves a stored notebook under another title: in place, or as a copy.
async fn retitle(id: &str, title: String, as_copy: bool) -> Result<()> {
    let Some((record, files)) = storage::load(id).await.map_err(failed)? else { return Ok(()) };
    let text = Notebook { title: title.clone(), ..Notebook::from_json(&record.text)? }.to_json();
    let (id, revision) = if as_copy { (storage::new_id(), 1) } else { (record.id, record.revision + 1) };
    if !storage::put(&Record {
        id: id.clone(),
        title,
        text,
        revision,
        modified: js_sys::Date::now(),
        files: record.files,
    })
    .await
    .map_err(failed)?
    {
        notebook::refuse!("Another tab has just changed that notebook. Try again.");
    }
    for (name, file) in files.iter().filter(|_| as_copy) {
        storage::put_file(&id, name, Some(file)).await.map_err(failed)?;
    }
    Ok(())
}

fn shelf() -> impl IntoView {
    let records = RwSignal::new(Vec::<Record>::new());
    let then_list = move |change: std::pin::Pin<Box<dyn Future<Output = Result<()>>>>| {
        attempt(async move {
            let outcome = change.await;
            records.try_set(storage::list().await.unwrap_or_default());
            outcome
        });
    };
    then_list(Box::pin(async { Ok(()) }));
    let row = move |record: Record| {
        let (title, stored) = (
            notebook::steps::or(&record.title, "Untitled").to_owned(),
            StoredValue::new((record.id.clone(), record.title.clone())),
        );
        let rename = move || {
            let (id, title) = stored.get_value();
            if let Ok(Some(title)) = window().prompt_with_message_and_default("New name", &title) {
                then_list(Box::pin(async move { retitle(&id, title, false).await }));
            }
        };
        let (duplicate, delete) = (
            move || {
                then_list(Box::pin(async move {
                    retitle(&stored.get_value().0, stored.get_value().1 + " (copy)", true).await
                }))
            },
            move || {
                let (id, title) = stored.get_value();
                if window()
                    .confirm_with_message(&format!(
                        "Delete “{title}” and its copy of the data from this browser? This cannot be undone."
                    ))
                    .unwrap_or(false)
                {
                    then_list(Box::pin(async move { storage::delete(&id).await.map_err(failed) }));
                }
            },
        );
        let menu = move |event| {
            open_menu(
                &event,
                "Notebook",
                vec![choice("Rename", rename), choice("Duplicate", duplicate), choice("Delete", delete)],
            )
        };
        view! {
            <li>
                <a href=format!("#{}", record.id)>{title.clone()}</a>
                <span class="quiet">{format!("{} · {}", age(record.modified), bytes(size(&record)))}</span>
                {icon_button(Icon::More, format!("Actions for {title}"), menu)}
            </li>
        }
    };
    move || {
        let all = Some(records.get()).filter(|all| !all.is_empty())?;
        Some(view! {
            <h2>"Your notebooks" <small>{format!("{} used in this browser", bytes(all.iter().map(size).sum()))}</small></h2>
            <ul class="shelf">{all.into_iter().map(row).collect_view()}</ul>
        })
    }
}
