//! The first screen.

mod shelf;

use super::widgets::{Icon, file_picker, icon};
use crate::opening::{self, attempt};
use leptos::prelude::*;
use notebook::Notebook;
use shelf::shelf;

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
