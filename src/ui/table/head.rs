//! A column's header.

use super::arrangement::{MOST_PINS, NARROWEST, pin, resize};
use super::body::pin_class;
use super::layout::Layout;
use super::look::Look;
use super::selection::Selection;
use crate::adding;
use crate::browser;
use crate::state::{Choice, Shared};
use crate::ui::menu::open_menu;
use crate::ui::widgets::pixels;
use leptos::prelude::*;
use notebook::format::count;
use notebook::result::Glance;
use notebook::starter;
use notebook::{ColumnInfo, palette};
use web_sys::{Element, MouseEvent, PointerEvent};

/// One column of a result, with what its header shows.
#[derive(Clone, PartialEq)]
pub struct Head {
    pub of: Shared,
    pub at: usize,
    pub column: ColumnInfo,
    pub glance: Glance,
}

fn bars_path(heights: &[f64]) -> String {
    let each = 96.0 / heights.len().max(6) as f64;
    let bar = |(at, height): (usize, &f64)| {
        let height = if *height > 0.0 {
            (height * 16.0).max(1.0)
        } else {
            0.0
        };
        format!(
            "M{:.1} 16h{:.1}v-{height:.1}h-{1:.1}z",
            at as f64 * each,
            each - 1.0
        )
    };
    heights.iter().enumerate().map(bar).collect()
}

/// Short enough for a header, and never rounded to none or all.
fn missing_share(missing: usize, rows: usize) -> String {
    match 100.0 * missing as f64 / rows as f64 {
        _ if missing == rows => "all".into(),
        ..1.0 => "<1%".into(),
        percent => format!("{:.0}%", percent.min(99.0)),
    }
}

impl Head {
    /// Its type, as the header names it.
    fn sort(&self) -> &'static str {
        match self.glance.details.period {
            Some(period) => period.id(),
            None if self.of.order_of(&self.column.name).is_some() => "ordered",
            None => self.column.kind.name(),
        }
    }

    /// The line under its name: its label or type, and the share that is missing.
    pub fn heading(&self) -> [String; 2] {
        let missing = match self.glance.missing {
            0 => String::new(),
            missing => format!(" · {} missing", missing_share(missing, self.of.rows)),
        };
        [
            notebook::steps::or(&self.glance.details.label, self.sort()).into(),
            missing,
        ]
    }

    /// The steps that suit it. A column of totals is in no table that a step could read.
    fn steps(&self, layout: Layout) -> Vec<Choice> {
        let (this, name) = (layout.this, &self.column.name);
        let columns = self.of.candidates();
        let is_offered = |entry: &palette::Entry| starter::suits(entry.spec.id, &columns, self.at);
        let choice = |entry: palette::Entry| {
            let name = name.clone();
            Choice::new(entry.name, move || {
                adding::add_for_column(this.editor, &this.id(), entry.spec, &entry.preset, &name)
            })
        };
        palette::for_column(name, self.column.kind)
            .into_iter()
            .filter(is_offered)
            .map(choice)
            .collect()
    }

    fn choices(&self, selection: Selection) -> Vec<Choice> {
        let (layout, at, name) = (selection.layout, self.at, self.column.name.clone());
        let (mut choices, pins) = (self.steps(layout), layout.pins.get());
        choices.push(Choice::new("Select column", move || {
            selection.choose_columns(at, at);
            browser::soon(move || selection.focus());
        }));
        let is_pinned = pins.contains(&at);
        if is_pinned || pins.len() < MOST_PINS {
            let label = if is_pinned {
                "Unpin column"
            } else {
                "Pin column"
            };
            choices.push(Choice::new(label, move || {
                pin(layout.this, &name, !is_pinned)
            }));
        }
        choices
    }
}

#[component]
pub fn Header(head: Head, selection: Selection) -> impl IntoView {
    let (layout, at, name) = (selection.layout, head.at, head.column.name.clone());
    let Glance {
        missing,
        bars,
        caption,
        details,
        ..
    } = head.glance.clone();
    let about = format!(
        "{}\n{}, {caption}, {} missing\nClick to sort, filter and more",
        format!("{name}\n{}", details.label).trim_end(),
        head.sort(),
        count(missing)
    );
    let [heading, missing] = head.heading();
    let distribution = (layout.look.get_untracked() == Look::Data).then(|| {
        view! {
            <small>{heading} <em>{missing}</em></small>
            <svg viewBox="0 0 96 16" preserveAspectRatio="none" aria-hidden="true">
                <path d=bars_path(&bars) />
            </svg>
            <small>{caption}</small>
        }
    });
    let side = if head.column.kind.is_measured() {
        "right"
    } else {
        ""
    };
    let change = if head.of.has_changed(&name) {
        " changed"
    } else {
        ""
    };
    let menu = move |event: MouseEvent| {
        open_menu(
            layout.this.editor.app,
            &event,
            &head.column.name,
            untrack(|| head.choices(selection)),
        )
    };
    view! {
        <th
            scope="col"
            aria-colindex=(at + 2).to_string()
            class=move || format!("{side}{change}{}", pin_class(&layout.pins.read(), at))
            style:width=move || pixels(layout.width_of(at))
        >
            <button aria-haspopup="menu" title=about on:click=menu>
                <strong>{name}</strong>
                {distribution}
            </button>
            <Edge layout at />
        </th>
    }
}

/// Dragged, it resizes a column. Double-clicked, it fits the column to its contents again.
#[component]
fn Edge(layout: Layout, at: usize) -> impl IntoView {
    // Where the pointer would be if the column had no width.
    let origin = StoredValue::new(None);
    let keep = move |width: Option<f64>| {
        if let Some(column) = untrack(|| layout.column(at)) {
            resize(layout.this, &column.name, width);
        }
    };
    let grab = move |event: PointerEvent| {
        event.prevent_default();
        _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
        origin.set_value(Some(
            f64::from(event.client_x()) - untrack(|| layout.width_of(at)),
        ));
    };
    let drag = move |event: PointerEvent| {
        if let Some(origin) = origin.get_value() {
            layout.dragged.set(Some((
                at,
                (f64::from(event.client_x()) - origin).max(NARROWEST),
            )));
        }
    };
    let release = move |_| {
        origin.set_value(None);
        if let Some((_, width)) = layout.dragged.get_untracked() {
            keep(Some(width));
            layout.dragged.set(None);
        }
    };
    view! {
        <span
            class="edge"
            title="Drag to resize"
            on:pointerdown=grab
            on:pointermove=drag
            on:lostpointercapture=release
            on:dblclick=move |_| keep(None)
        ></span>
    }
}
