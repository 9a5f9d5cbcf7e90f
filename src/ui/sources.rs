//! What a source offers beside its table: to stack files, and to use more sheets.

use super::icons::{Icon, Picture};
use super::this_cell::ThisCell;
use crate::browser;
use crate::state::App;
use leptos::prelude::*;
use notebook::document::safe_stem;
use notebook::format::{counted, listed};
use notebook::stacking::Stackable;
use notebook::{Cell, Json, Notebook, json};

/// More sheets than this are chosen in the form.
const MOST_SHEETS: usize = 24;

fn stackable(app: App, id: &str) -> Option<Stackable> {
    let columns = |cell: &Cell| {
        let result = app.good_result(&cell.id)?;
        Some(
            result
                .own_columns
                .iter()
                .map(|column| column.name.clone())
                .collect(),
        )
    };
    let is_at_an_end = |group: &Stackable| {
        group.target == id || group.others.last().is_some_and(|last| last == id)
    };
    app.notebook
        .read()
        .stackable(&columns)
        .into_iter()
        .find(is_at_an_end)
}

/// What the offer says, and its button.
fn wording(notebook: &Notebook, group: &Stackable) -> Option<(String, &'static str)> {
    let target = notebook.cell(&group.target)?;
    let others: Vec<&str> = group
        .others
        .iter()
        .filter_map(|id| notebook.cell(id)?.file())
        .collect();
    let same = if group.are_same {
        "the same columns"
    } else {
        "nearly the same columns"
    };
    Some(if target.files().count() > 1 {
        let verb = if others.len() == 1 { "has" } else { "have" };
        let stacked = counted(target.files().count(), "stacked file");
        (
            format!("{} {verb} {same} as the {stacked}.", listed(&others, 3)),
            "Add to that table",
        )
    } else {
        (
            format!("{} have {same}.", counted(others.len() + 1, "file")),
            "Make one table",
        )
    })
}

/// Shows on the source that would stay, and on the last of those that would join it.
#[component]
pub fn StackOffer() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let app = this.editor.app;
    let group = Memo::new(move |_| stackable(app, &this.id()));
    let stack = move |_| {
        if let Some(group) = group.get_untracked() {
            this.editor.edit("", |notebook| notebook.stack(&group));
            browser::reveal(&group.target);
        }
    };
    move || {
        let (text, label) = wording(&app.notebook.read_untracked(), &group.get()?)?;
        Some(view! {
            <div class="offer">
                <Icon picture=Picture::Information />
                <p>{text}</p>
                <button class="primary" on:click=stack>
                    {label}
                </button>
            </div>
        })
    }
}

/// Adds a source for each of these sheets that has none. They go last, so that the flow stays.
fn add_sources(this: ThisCell, sheets: &[String]) {
    let (own, app) = (this.cell.get_untracked(), this.editor.app);
    let reads = |cell: &Cell, sheet: &String| {
        let result = app.good_result(&cell.id);
        cell.file() == own.file()
            && result.is_some_and(|result| {
                result
                    .reading()
                    .is_some_and(|reading| reading.sheet == *sheet)
            })
    };
    this.editor.edit("", |notebook| {
        let mut shown = None;
        for sheet in sheets {
            if let Some(cell) = notebook.cells.iter().find(|cell| reads(cell, sheet)) {
                shown = Some(cell.id.clone());
                continue;
            }
            let settings = json!({"file": own.file(), "sheet": sheet});
            let cell = Cell::new(&safe_stem(sheet).to_lowercase(), "source", settings);
            shown = Some(notebook.insert(usize::MAX, cell));
        }
        if let Some(id) = shown {
            browser::reveal(&id);
        }
    });
}

/// For a file with several sheets or entries.
#[component]
pub fn OtherSheets() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let others = Memo::new(move |_| {
        let (result, cell) = (this.result.get()?, this.cell.read());
        let reading = result.reading()?;
        let stacked = cell.settings.get("more_sheets").and_then(Json::as_array);
        let is_other = |sheet: &&String| {
            **sheet != reading.sheet
                && !stacked.is_some_and(|all| all.iter().any(|own| own == *sheet))
        };
        let others: Vec<String> = reading.sheets.iter().filter(is_other).cloned().collect();
        Some((reading.sheet.clone(), others)).filter(|(_, others)| !others.is_empty())
    });
    let stack = move |_| {
        let Some((own, others)) = others.get_untracked() else {
            return;
        };
        this.edit("", |cell| {
            let mut all = cell
                .settings
                .get("more_sheets")
                .and_then(Json::as_array)
                .cloned()
                .unwrap_or_default();
            all.extend(others.into_iter().map(Json::from));
            cell.settings.insert("sheet".into(), own.into());
            cell.settings.insert("more_sheets".into(), all.into());
        });
    };
    let chip = move |sheet: String| {
        let (label, own) = (format!("Add {sheet} as a table"), [sheet.clone()]);
        view! {
            <button class="chip-button" aria-label=label on:click=move |_| add_sources(this, &own)>
                <Icon picture=Picture::Add />
                {sheet}
            </button>
        }
    };
    move || {
        let (_, others) = others.get()?;
        let (all, are_several) = (StoredValue::new(others.clone()), others.len() > 1);
        let add_each = move |_| add_sources(this, &all.get_value());
        Some(view! {
            <div class="row sheets">
                <span class="quiet">"Add as a table:"</span>
                {others.into_iter().take(MOST_SHEETS).map(chip).collect_view()}
                <Show when=move || are_several>
                    <button class="link" on:click=add_each>
                        "Add each"
                    </button>
                </Show>
                <button class="link" on:click=stack>
                    "Stack all in this table"
                </button>
            </div>
        })
    }
}
