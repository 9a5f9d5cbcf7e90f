//! The first screen.

use super::icons::{Icon, Picture};
use super::shelf::Shelf;
use super::top_bar::ThemeButton;
use super::widgets::FilePicker;
use crate::editing::Editor;
use crate::{intake, opening};
use leptos::prelude::*;
use notebook::Notebook;

struct Example {
    file: &'static str,
    title: &'static str,
    about: &'static str,
    /// An SVG path.
    sketch: &'static str,
}

const EXAMPLES: [Example; 7] = [
    Example {
        file: "dashboard",
        title: "Send a dashboard",
        about: "Big numbers, charts and controls, in one file.",
        sketch: "M8 6h30v14H8zM45 6h30v14H45zM82 6h30v14H82zM12 54V42M24 54V34M36 54V38M48 \
                 54V28M66 50l12-12 12 6 20-16",
    },
    Example {
        file: "orders",
        title: "Clean a messy table",
        about: "Duplicates, misspellings and missing values in a shop's orders.",
        sketch: "M8 8h104v44H8zM8 19h104M8 30h104M8 41h104M38 8v44M76 8v44M84 35l4 4 8-8",
    },
    Example {
        file: "survey",
        title: "Analyse a survey",
        about: "Ratings, ticks, and whether a difference is real.",
        sketch: "M60 4v52M44 10h60v10H44zM28 25h62v10H28zM14 40h62v10H14z",
    },
    Example {
        file: "weather",
        title: "Predict a number",
        about: "Compare models for Seattle's daily high.",
        sketch: "M10 50L110 10M20 42h.1M30 47h.1M38 33h.1M50 38h.1M58 25h.1M70 32h.1M78 17h.1M90 \
                 23h.1M100 9h.1",
    },
    Example {
        file: "hires",
        title: "Forecast next year",
        about: "Bike hires by month, and by day for each station.",
        sketch: "M6 48l10-14 10 10 10-18 10 12 10-18 10 12M66 32l46-26v36zM66 32l10-10 10 8 10-11 \
            10 7",
    },
    Example {
        file: "penguins",
        title: "Classify and cluster",
        about: "Tell three species of penguin apart.",
        sketch: "M14 38a14 12 0 1028 0 14 12 0 10-28 0M46 20a14 12 0 1028 0 14 12 0 10-28 0M78 \
                 38a15 13 0 1030 0 15 13 0 10-30 0M24 35h.1M32 42h.1M56 17h.1M65 23h.1M88 \
                 34h.1M98 42h.1",
    },
    Example {
        file: "world",
        title: "Draw a map",
        about: "Life expectancy and income, country by country.",
        sketch: "M14 30a46 24 0 1092 0 46 24 0 10-92 0M14 30h92M60 6v48M60 6C30 14 30 46 60 54M60 \
                 6c30 8 30 40 0 48",
    },
];

/// Each file, with its title.
const TEMPLATES: [(&str, &str); 5] = [
    ("boston", "Boston housing"),
    ("california", "California house values"),
    ("delhi", "Delhi house prices"),
    ("income", "Census income"),
    ("acs", "New York census tracts"),
];

#[component]
pub fn Home() -> impl IntoView {
    let editor = expect_context::<Editor>();
    let start_empty = move |_| {
        editor
            .app
            .attempt(opening::create(editor, Notebook::new(""), vec![]))
    };
    let examples = EXAMPLES.map(|example| view! { <ExampleCard example /> });
    let templates = TEMPLATES.map(|(file, title)| view! { <TemplateButton file title /> });
    view! {
        <header class="top">
            <span class="brand">
                <img src="icon.svg" alt="" />
                "Quern"
            </span>
            <span class="spacer"></span>
            <ThemeButton />
            <button on:click=start_empty>
                <Icon picture=Picture::Add />
                "Empty notebook"
            </button>
        </header>
        <main class="home">
            <h1>"Clean, chart and model your data, without code."</h1>
            <p class="lead">
                "Everything runs in this browser. Nothing is installed, and nothing is uploaded."
            </p>
            <FilePicker
                class="drop-zone"
                multiple=true
                take=move |files| intake::take(editor, files)
            >
                <Icon picture=Picture::Upload />
                <strong>"Drop a file here, or " <u>"choose one"</u></strong>
                <span>
                    "CSV, Excel, JSON, Parquet, SPSS, Stata or a Quern notebook. "
                    "You can also paste a table."
                </span>
            </FilePicker>
            <Shelf />
            <h2>"Open an example"</h2>
            <div class="examples">{examples}</div>
            <h2>"Start from a template"</h2>
            <p class="quiet">
                "Each is a finished study of a public data set, and asks you for its file."
            </p>
            <div class="row">{templates}</div>
        </main>
    }
}

#[component]
fn ExampleCard(example: Example) -> impl IntoView {
    let editor = expect_context::<Editor>();
    let open = move |_| editor.app.attempt(opening::example(editor, example.file));
    view! {
        <button class="example" on:click=open>
            <svg viewBox="0 0 120 60" aria-hidden="true">
                <path d=example.sketch />
            </svg>
            <strong>{example.title}</strong>
            <span>{example.about}</span>
        </button>
    }
}

#[component]
fn TemplateButton(file: &'static str, title: &'static str) -> impl IntoView {
    let editor = expect_context::<Editor>();
    let open = move |_| editor.app.attempt(opening::template(editor, file));
    view! {
        <button class="chip-button" on:click=open>
            {title}
        </button>
    }
}
