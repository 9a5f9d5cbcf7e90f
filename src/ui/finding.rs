//! What an analysis found: in plain words, and ready to paste into a paper.

use super::this_cell::ThisCell;
use super::widgets::GridView;
use crate::browser;
use leptos::prelude::*;
use notebook::result::Finding;

/// The title of the tab.
pub const PAPER: &str = "For a paper";

#[component]
pub fn Plain() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    move || {
        let text = this.result.get()?.finding.as_ref()?.plain.clone();
        Some(view! { <p class="finding">{text}</p> })
    }
}

#[component]
fn CopyButton(what: &'static str, forms: Vec<(&'static str, String)>) -> impl IntoView {
    let app = expect_context::<ThisCell>().editor.app;
    let copy = move |_| {
        let copied = browser::copy_forms(&forms);
        app.attempt(async move {
            copied.await?;
            app.tell(format!("The {what} is copied."), false);
            Ok(())
        });
    };
    view! { <button on:click=copy>{format!("Copy the {what}")}</button> }
}

#[component]
pub fn Paper() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    move || {
        let Finding { formal, table, .. } = this.result.get()?.finding.clone()?;
        let pasted = table.for_pasting();
        // A word processor takes the first form as a table, and a spreadsheet either.
        let forms = vec![
            ("text/html", notebook::html::grid(&pasted)),
            ("text/plain", pasted.tabbed()),
        ];
        let has_table = !table.rows.is_empty();
        Some(view! {
            <div class="blocks">
                <p class="sentence">{formal.clone()}</p>
                {has_table.then(|| view! { <GridView grid=table /> })}
                <div class="row">
                    <CopyButton what="sentence" forms=vec![("text/plain", formal)] />
                    {has_table.then(|| view! { <CopyButton what="table" forms /> })}
                </div>
            </div>
        })
    }
}
