//! The one dialog that can be open.

use super::code::{CodeDialog, ExportDialog};
use super::keys::SHORTCUTS;
use super::palette::Palette;
use super::sharing::{AppDialog, WorkbookDialog};
use super::sheet::Sheet;
use crate::state::{App, Dialog};
use leptos::prelude::*;

#[component]
pub fn Dialogs() -> impl IntoView {
    let app = expect_context::<App>();
    move || {
        Some(match app.dialog.get()? {
            Dialog::Palette(at) => view! { <Palette at /> }.into_any(),
            Dialog::Export => view! { <ExportDialog /> }.into_any(),
            Dialog::Code(cell) => view! { <CodeDialog cell /> }.into_any(),
            Dialog::App => view! { <AppDialog /> }.into_any(),
            Dialog::Workbook => view! { <WorkbookDialog /> }.into_any(),
            Dialog::Shortcuts => view! { <Shortcuts /> }.into_any(),
        })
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
