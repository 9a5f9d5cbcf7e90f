//! A column's header.

use super::look::Look;
use crate::adding;
use crate::state::{Choice, Shared};
use crate::ui::menu::open_menu;
use crate::ui::this_cell::ThisCell;
use crate::ui::widgets::pixels;
use leptos::prelude::*;
use notebook::format::count;
use notebook::result::Glance;
use notebook::{ColumnInfo, palette};

/// One column of a result, with what its header shows.
#[derive(Clone, PartialEq)]
pub struct Head {
    pub of: Shared,
    pub at: usize,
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

#[component]
pub fn Header(head: Head, look: Look) -> impl IntoView {
    let (this, Head { of, at, glance }) = (expect_context::<ThisCell>(), head);
    let ColumnInfo { name, kind } = of.columns[at].clone();
    let details = of.details_of(&name);
    let sort = match details.period {
        Some(period) => period.id(),
        None if of.order_of(&name).is_some() => "ordered",
        None => kind.name(),
    };
    let about = format!(
        "{}\n{sort}, {}, {} missing\nClick for steps that suit it",
        format!("{name}\n{}", details.label).trim_end(),
        glance.caption,
        count(glance.missing)
    );
    let label = details.label;
    let distribution = match look {
        Look::Data => Some(view! { <Distribution sort label glance rows=of.rows /> }),
        Look::Summary => None,
    };
    let (is_changed, title) = (of.has_changed(&name), name.clone());
    let menu = move |event| {
        let choice = |entry: palette::Entry| {
            let name = name.clone();
            Choice::new(entry.name, move || {
                adding::add_below(
                    this.editor,
                    &this.id(),
                    entry.spec.id,
                    entry.preset.clone(),
                    false,
                    Some(&name),
                );
            })
        };
        open_menu(
            this.editor.app,
            &event,
            &name,
            palette::for_column(&name, kind)
                .into_iter()
                .map(choice)
                .collect(),
        );
    };
    view! {
        <th
            scope="col"
            class:right=kind.is_measured()
            class:changed=is_changed
            style:width=pixels(look.width(&of, at))
        >
            <button aria-haspopup="menu" title=about on:click=menu>
                <strong>{title}</strong>
                {distribution}
            </button>
        </th>
    }
}

#[component]
fn Distribution(sort: &'static str, label: String, glance: Glance, rows: usize) -> impl IntoView {
    let heading = if label.is_empty() { sort.into() } else { label };
    let missing = match glance.missing {
        0 => None,
        missing => Some(format!(" · {} missing", missing_share(missing, rows))),
    };
    view! {
        <small>{heading} <em>{missing}</em></small>
        <svg viewBox="0 0 96 16" preserveAspectRatio="none" aria-hidden="true">
            <path d=bars_path(&glance.bars) />
        </svg>
        <small>{glance.caption}</small>
    }
}
