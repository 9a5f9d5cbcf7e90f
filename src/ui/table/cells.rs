//! A table's headers and cells, and how wide they are.

use crate::editing;
use crate::state::Shared;
use crate::ui::cell::Id;
use crate::ui::widgets::{choice, open_menu, pixels};
use leptos::prelude::*;
use notebook::format::{count, readable};
use notebook::html::escaped;
use notebook::result::{CellResult, Glance, Window};
use notebook::{ColumnInfo, Kind, palette};
use std::fmt::Write;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    /// Each header shows its column's distribution.
    Data,
    /// Statistics, whose own distribution would say nothing.
    Summary,
}

thread_local!(static FONT_WIDTH: f64 = font_width().unwrap_or(1.0));

/// How much wider the device's font is than Inter, which the widths here are for.
fn font_width() -> Option<f64> {
    const IN_INTER: f64 = 120.0;
    let ruler: HtmlElement = gloo::utils::document().create_element("span").ok()?.unchecked_into();
    ruler.set_class_name("ruler");
    ruler.set_text_content(Some("Customer segment"));
    gloo::utils::body().append_child(&ruler).ok()?;
    let width = f64::from(ruler.offset_width());
    ruler.remove();
    Some((width / IN_INTER).clamp(1.0, 1.5))
}

impl Look {
    pub fn header_height(self) -> f64 {
        if self == Self::Data { 76.0 } else { 32.0 }
    }

    pub fn width(self, of: &CellResult, at: usize) -> f64 {
        let column = &of.columns[at];
        let letters = of.sketches.get(at).and_then(|sketch| sketch.letters);
        let least = match (self, column.kind) {
            (Self::Summary, _) if letters.is_some() => 64.0,
            (Self::Data, Kind::Date | Kind::Datetime) | (_, Kind::Datetime) => 180.0,
            (Self::Summary, _) => 112.0,
            (Self::Data, _) => 136.0,
        };
        let for_name = (column.name.chars().count() as f64 * 7.6 + 30.0).min(240.0);
        let each_letter = if column.kind == Kind::Text { 7.0 } else { 8.2 };
        let for_values = (letters.unwrap_or(0) as f64 * each_letter + 26.0).min(300.0);
        (for_name.max(for_values).max(least) * FONT_WIDTH.with(|scale| *scale)).round()
    }
}

pub fn body(window: &Window, result: &Shared) -> String {
    let mut html = String::new();
    for row in 0..window.columns.first().map_or(0, |column| column.values.len()) {
        _ = write!(html, "<tr><th scope=\"row\">{}</th>", count(window.first_row + row + 1));
        for (column, info) in window.columns.iter().zip(result.columns.iter().skip(window.first_column)) {
            let class = [(column.kind.is_numeric(), " right"), (result.has_changed(&info.name), " changed")]
                .map(|(applies, name)| if applies { name } else { "" })
                .concat();
            _ = match &column.values[row] {
                None => write!(html, "<td class=\"missing{class}\">missing</td>"),
                Some(text) => write!(
                    html,
                    "<td class=\"{class}\" title=\"{}\">{}</td>",
                    escaped(text),
                    escaped(&if column.kind.is_numeric() { readable(text) } else { text.clone() })
                ),
            };
        }
        html += "</tr>";
    }
    html
}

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
        let height = if *height > 0.0 { (height * 16.0).max(1.0) } else { 0.0 };
        format!("M{:.1} 16h{:.1}v-{height:.1}h-{1:.1}z", at as f64 * each, each - 1.0)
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

pub fn header(id: Id, look: Look, Head { of, at, glance }: Head) -> AnyView {
    let ColumnInfo { name, kind } = of.columns[at].clone();
    let about =
        format!("{name}\n{kind}, {}, {} missing\nClick for steps that suit it", glance.caption, count(glance.missing));
    let distribution = (look == Look::Data).then(|| {
        let missing = (glance.missing > 0).then(|| format!(" · {} missing", missing_share(glance.missing, of.rows)));
        view! {
            <small>{kind.name()} <em>{missing}</em></small>
            <svg viewBox="0 0 96 16" preserveAspectRatio="none" aria-hidden="true"><path d=bars_path(&glance.bars) /></svg>
            <small>{glance.caption}</small>
        }
    });
    let (is_changed, title) = (of.has_changed(&name), name.clone());
    let menu = move |event| {
        let entry = |entry: palette::Entry| {
            let name = name.clone();
            choice(entry.name.clone(), move || {
                editing::add_below(&id.read_value(), entry.spec.id, entry.preset.clone(), false, Some(&name))
            })
        };
        open_menu(&event, &name, palette::for_column(&name, kind).into_iter().map(entry).collect());
    };
    view! {
        <th scope="col" class:right=kind.is_numeric() class:changed=is_changed style:width=pixels(look.width(&of, at))>
            <button aria-haspopup="menu" title=about on:click=menu><strong>{title}</strong> {distribution}</button>
        </th>
    }
    .into_any()
}
