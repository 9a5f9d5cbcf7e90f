//! An open notebook: the outline and the column of cells.

use super::banners::Banners;
use super::cell::CellView;
use super::icons::{Icon, Picture};
use super::outline::Outline;
use super::widgets::FilePicker;
use crate::editing::Editor;
use crate::state::{App, Dialog};
use crate::{browser, intake};
use leptos::prelude::*;
use notebook::steps::or;

/// Cells drawn in one go while a notebook opens, so that a long one never blocks the page. The
/// frame comes first and by itself, since the browser compiles each view's code as it is first
/// drawn.
const BATCH: usize = 3;
const ALL: usize = usize::MAX;

/// How many cells to draw. It grows batch by batch, and ends at [`ALL`].
fn drawn_so_far(app: App) -> RwSignal<usize> {
    let drawn = RwSignal::new(0);
    Effect::new(move || {
        let so_far = drawn.get();
        if so_far < ALL {
            let next = if so_far < untrack(|| app.cell_count()) {
                so_far + BATCH
            } else {
                ALL
            };
            browser::soon(move || _ = drawn.try_set(next));
        }
    });
    drawn
}

#[component]
pub fn NotebookView() -> impl IntoView {
    let editor = expect_context::<Editor>();
    let (app, drawn) = (editor.app, drawn_so_far(editor.app));
    let ids = Memo::new(move |_| {
        app.notebook
            .read()
            .cells
            .iter()
            .take(drawn.get())
            .map(|cell| cell.id.clone())
            .collect::<Vec<_>>()
    });
    let add_at_end = move |_| {
        app.dialog
            .set(Some(Dialog::Palette(untrack(|| app.cell_count()))))
    };
    let take = move |files| intake::take(editor, files);
    let is_busy = move || (drawn.get() < ALL || !app.arriving.read().is_empty()).to_string();
    view! {
        <div class="workspace">
            <Outline ids />
            <main class="cells" aria-busy=is_busy>
                <h1 class="unseen">
                    {move || or(&app.notebook.read().title, "Untitled").to_owned()}
                </h1>
                <Banners />
                <Show when=move || app.cell_count() == 0>
                    <FilePicker class="drop-zone" multiple=true take>
                        <Icon picture=Picture::Upload />
                        <strong>"Drop a data file here, or " <u>"choose one"</u></strong>
                    </FilePicker>
                </Show>
                <For each=move || ids.get() key=String::clone let:id>
                    <CellView id />
                </For>
                <div class="row ending">
                    <button class="primary" on:click=add_at_end>
                        <Icon picture=Picture::Add />
                        "Add a step"
                    </button>
                    <FilePicker class="button" multiple=true take>
                        <Icon picture=Picture::Upload />
                        "Add a file"
                    </FilePicker>
                </div>
            </main>
        </div>
    }
}
