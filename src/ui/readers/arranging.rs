//! Moving, sizing, hiding and showing the tiles.

use crate::editing::Editor;
use crate::ui::form::{Labelled, Picker};
use crate::ui::icons::{IconButton, Picture};
use crate::ui::this_cell::ThisCell;
use leptos::prelude::*;
use notebook::readers::{ROW, Tile, WIDTHS};

/// Changes the layout, given the place in it of the cell with this id.
fn arrange(editor: Editor, id: &str, change: impl FnOnce(&mut Vec<Tile>, usize)) {
    editor.edit("", |notebook| {
        let Some(at) = notebook.position(id) else {
            return;
        };
        notebook.cells[at].unreported = false;
        let (shown, mut tiles) = (notebook.tiles(), notebook.layout());
        // With the hidden ones last, a tile's neighbours are those that it is seen beside.
        notebook::sorting::arrange_by(&mut tiles, |tile| !shown.contains(tile));
        let place = tiles
            .iter()
            .position(|tile| tile.at == at)
            .unwrap_or(tiles.len());
        if place == tiles.len() {
            tiles.push(Tile { at, width: ROW });
        }
        change(&mut tiles, place);
        notebook.set_layout(&tiles);
    });
}

#[component]
pub fn Arranger(width: Memo<usize>) -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let resize = move |width: usize| {
        arrange(this.editor, &this.id(), |tiles, place| {
            tiles[place].width = width
        })
    };
    let shift = move |by: isize| {
        arrange(this.editor, &this.id(), |tiles, place| {
            let other = place.saturating_add_signed(by).min(tiles.len() - 1);
            tiles.swap(place, other);
        });
    };
    let options = Signal::stored(Vec::from(
        WIDTHS.map(|(width, name)| Labelled::new(&width.to_string(), name)),
    ));
    let value = Signal::derive(move || width.get().to_string());
    let choose = move |width: String| resize(width.parse().unwrap_or(ROW));
    view! {
        <div class="arranger">
            <Picker label="Width" options value choose />
            <IconButton picture=Picture::Up label="Move earlier" action=move |_| shift(-1) />
            <IconButton picture=Picture::Down label="Move later" action=move |_| shift(1) />
            <IconButton picture=Picture::Close label="Hide" action=move |_| resize(0) />
        </div>
    }
}

/// The cells that are not shown, each a click from being so.
#[component]
pub fn Others() -> impl IntoView {
    let editor = expect_context::<Editor>();
    let buttons = move || {
        let notebook = editor.app.notebook.read();
        let tiles = notebook.tiles();
        let others = notebook.cells.iter().enumerate().filter(|(at, cell)| {
            !cell.off && cell.control().is_none() && tiles.iter().all(|tile| tile.at != *at)
        });
        let button = |(_, cell): (usize, &notebook::Cell)| {
            let id = cell.id.clone();
            let show = move |_| arrange(editor, &id, |tiles, place| tiles[place].width = ROW);
            view! {
                <button class="chip-button" on:click=show>
                    {cell.heading()}
                </button>
            }
        };
        others.map(button).collect_view()
    };
    view! {
        <div class="row others">
            <span class="quiet">"Also show:"</span>
            {buttons}
        </div>
    }
}
