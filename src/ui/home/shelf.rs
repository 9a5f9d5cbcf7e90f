//! The notebooks that are stored in this browser.

use super::view;
use crate::opening::attempt;
use crate::storage::{self, Record};
use crate::ui::widgets::{Icon, choice, icon_button, open_menu};
use gloo::utils::window;
use leptos::prelude::*;
use notebook::format::{bytes, counted};
use notebook::{Notebook, Problem, Result};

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

pub(super) fn shelf() -> impl IntoView {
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
        let title = notebook::steps::or(&record.title, "Untitled").to_owned();
        let stored = StoredValue::new((record.id.clone(), record.title.clone()));
        let rename = move || {
            let (id, title) = stored.get_value();
            if let Ok(Some(title)) = window().prompt_with_message_and_default("New name", &title) {
                then_list(Box::pin(async move { retitle(&id, title, false).await }));
            }
        };
        let duplicate = move || {
            then_list(Box::pin(
                async move { retitle(&stored.get_value().0, stored.get_value().1 + " (copy)", true).await },
            ))
        };
        let delete = move || {
            let (id, title) = stored.get_value();
            if window()
                .confirm_with_message(&format!(
                    "Delete “{title}” and its copy of the data from this browser? This cannot be undone."
                ))
                .unwrap_or(false)
            {
                then_list(Box::pin(async move { storage::delete(&id).await.map_err(failed) }));
            }
        };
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
