//! What stands under a table: its size, its download, and a way to the columns that are out of sight.

use crate::exports;
use crate::state::Shared;
use crate::ui::cell::Id;
use crate::ui::widgets::{Icon, choice, icon, open_menu};
use leptos::prelude::*;
use notebook::format::{count, shortened};
use notebook::protocol::TableFormat;
use std::ops::Range;

/// With more columns than this, paging through them is slow.
const MOST_TO_PAGE: usize = 20;

pub fn download(id: Id) -> impl IntoView {
    let offer = move |format: TableFormat| choice(format.name(), move || exports::table(&id.read_value(), format));
    let menu = move |event| open_menu(&event, "Download the table", TableFormat::ALL.map(offer).into());
    view! { <button class="link" aria-haspopup="menu" on:click=menu>"Download table"</button> }
}

fn finder(result: Memo<Option<Shared>>, go_to: Callback<usize>) -> impl IntoView {
    // Hundreds of options under every table would slow a long notebook, so they are made when needed.
    let is_listed = RwSignal::new(false);
    let options = move || {
        let result = result.get().filter(|_| is_listed.get())?;
        let names = result.columns.iter().map(|column| shortened(&column.name, 50)).enumerate();
        Some(names.map(|(at, name)| view! { <option value=at>{name}</option> }).collect_view())
    };
    let choose = move |event| event_target_value(&event).parse().into_iter().for_each(|at| go_to.run(at));
    view! {
        <select aria-label="Go to a column" on:focus=move |_| is_listed.set(true) on:pointerenter=move |_| is_listed.set(true) on:change=choose>
            <option value="">"Go to a column"</option>
            {options}
        </select>
    }
}

/// `in_sight` is the columns that show whole, and `go_to` scrolls one to the left edge.
pub fn pager(result: Memo<Option<Shared>>, in_sight: Memo<Range<usize>>, go_to: Callback<usize>) -> impl IntoView {
    let columns = Memo::new(move |_| result.read().as_ref().map_or(0, |result| result.columns.len()));
    let is_needed = Memo::new(move |_| in_sight.read().len() < columns.get());
    let back = move |_| go_to.run(in_sight.with_untracked(|sight| sight.start.saturating_sub(sight.len().max(1))));
    let forward = move |_| go_to.run(in_sight.with_untracked(|sight| sight.end.max(sight.start + 1)));
    let place = move || match in_sight.get() {
        Range { start, end } if end > start + 1 => format!("Columns {}–{}", count(start + 1), count(end)),
        Range { start, .. } => format!("Column {}", count(start + 1)),
    };
    move || {
        is_needed.get().then(|| {
            view! {
                <span class="pager">
                    {move || (columns.get() > MOST_TO_PAGE).then(|| finder(result, go_to))}
                    <span>{place}</span>
                    <button class="icon-button back" aria-label="Earlier columns" disabled=move || in_sight.read().start == 0 on:click=back>{icon(Icon::Chevron)}</button>
                    <button class="icon-button" aria-label="Later columns" disabled=move || { in_sight.read().end >= columns.get() } on:click=forward>{icon(Icon::Chevron)}</button>
                </span>
            }
        })
    }
}
