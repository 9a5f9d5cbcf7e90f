//! The rows and columns that are in sight, as an ARIA grid.

use super::body::body;
use super::fetching::Fetched;
use super::find::Finder;
use super::head::{Head, Header};
use super::layout::Layout;
use super::selection::Selection;
use super::typing::Typing;
use super::widths::Room;
use super::{keyboard, pointing};
use crate::ui::widgets::pixels;
use leptos::html;
use leptos::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};
use web_sys::{HtmlElement, KeyboardEvent, MouseEvent};

static GRIDS: AtomicUsize = AtomicUsize::new(0);

fn heads(Fetched { of, columns, .. }: &Fetched) -> Vec<Head> {
    let head = |(at, shown): &(usize, notebook::result::WindowColumn)| {
        let column = of.shown_columns().nth(*at)?.clone();
        Some(Head {
            of: of.clone(),
            at: *at,
            column,
            glance: shown.glance.clone(),
        })
    };
    columns.iter().filter_map(head).collect()
}

/// Each column is measured once for a result, so that scrolling down moves nothing sideways.
fn measure(layout: Layout, fetched: &Fetched) {
    let (of, look) = (&fetched.of, layout.look.get_untracked());
    for (head, (_, column)) in heads(fetched).into_iter().zip(&fetched.columns) {
        if layout
            .seen
            .read_untracked()
            .get(&head.column.name)
            .is_none_or(|(key, _)| *key != of.key)
        {
            let room = Room::seen(
                column,
                &head.heading().concat(),
                look,
                !of.totals.is_empty(),
            );
            layout
                .seen
                .write()
                .insert(head.column.name, (of.key.clone(), room));
        }
    }
}

#[component]
pub fn Grid(
    selection: Selection,
    fetched: ReadSignal<Option<Fetched>>,
    typing: Typing,
    finder: Finder,
) -> impl IntoView {
    let (layout, rows) = (selection.layout, NodeRef::<html::Tbody>::new());
    let active_id = format!("active-cell-{}", GRIDS.fetch_add(1, Ordering::Relaxed));
    let html = Memo::new(move |_| {
        let wanted = finder.text.read().to_lowercase();
        fetched.with(|fetched| Some(body(fetched.as_ref()?, &layout.pins.read(), &wanted)))
    });
    Effect::new(move |drawn: Option<Option<String>>| {
        let (html, rows) = (html.get()?, rows.get()?);
        if drawn.flatten().as_ref() != Some(&html) {
            rows.set_inner_html(&html);
        }
        selection.paint(fetched.read().as_ref()?, &active_id);
        Some(html)
    });
    Effect::new(move || {
        if let Some(fetched) = &*fetched.read() {
            measure(layout, fetched);
        }
    });
    Effect::new(move || {
        let Some(grid) = selection.grid.get() else {
            return;
        };
        let style = HtmlElement::style(&grid);
        for (place, pin) in layout.pins.get().into_iter().enumerate() {
            _ = style.set_property(
                &format!("--pin{place}"),
                &pixels(layout.numbers_width() + layout.inset(pin)),
            );
        }
    });

    let heads = Memo::new(move |_| fetched.read().as_ref().map(heads).unwrap_or_default());
    let drawn_width = move || {
        heads
            .read()
            .iter()
            .map(|head| layout.width_of(head.at))
            .sum::<f64>()
    };
    // Pinned columns that were scrolled past take the place of some that are not drawn.
    let left = move || {
        heads
            .read()
            .last()
            .map_or(0.0, |last| layout.start_of(last.at + 1) - drawn_width())
    };
    let key = move |event: KeyboardEvent| {
        if untrack(|| keyboard::handle(&event, selection, typing, finder)).is_some() {
            event.prevent_default();
        }
    };
    let drag = StoredValue::new_local(None);
    let press = move |event: MouseEvent| {
        let spot = untrack(|| pointing::press(selection, drag, &event));
        if let Some(spot) = spot.filter(|_| event.detail() == 2 && !event.shift_key()) {
            drag.set_value(None);
            typing.start(spot, None);
        }
    };
    view! {
        <table
            role="grid"
            tabindex="0"
            aria-label="Table"
            aria-multiselectable="true"
            aria-rowcount=move || (layout.rows.get() + 1).to_string()
            aria-colcount=move || (layout.columns() + 1).to_string()
            node_ref=selection.grid
            style:margin-left=move || pixels(left())
            style:width=move || pixels(drawn_width() + layout.numbers_width())
            on:keydown=key
            on:mousedown=press
        >
            <thead>
                <tr aria-rowindex="1">
                    <th
                        scope="col"
                        class="corner"
                        aria-colindex="1"
                        style:width=move || pixels(layout.numbers_width())
                    >
                        <span class="unseen">"Row"</span>
                    </th>
                    <For
                        each=move || heads.get()
                        key=|head| (head.at, head.of.key.clone())
                        let:head
                    >
                        <Header head selection />
                    </For>
                </tr>
            </thead>
            <tbody node_ref=rows></tbody>
        </table>
    }
}
