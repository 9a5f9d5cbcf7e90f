//! A table of any size. Only the rows and columns in sight are asked for, and drawn.

use super::cell::Id;
use super::widgets::{choice, open_menu};
use crate::state::{Shared, app};
use crate::{client, editing};
use leptos::html;
use leptos::prelude::*;
use notebook::format::{count, counted, percent, readable};
use notebook::html::escaped;
use notebook::protocol::{Answer, Question};
use notebook::result::{Glance, Status, Window};
use notebook::{ColumnInfo, Kind, palette};
use std::fmt::Write;

const ROW: f64 = 28.0;
const HEADER: f64 = 76.0;
/// Browsers cap an element's height, so a longer table scrolls in proportion.
const TALLEST: f64 = 8e6;
const EXPANDED_ROWS: usize = 22;

#[derive(Clone, PartialEq)]
struct Sight {
    key: String,
    rows: (usize, usize),
    columns: (usize, usize),
}

fn width_of(column: &ColumnInfo) -> f64 {
    let least = match column.kind {
        Kind::Text => 150.0,
        Kind::Datetime | Kind::Date => 168.0,
        _ => 124.0,
    };
    (column.name.chars().count() as f64 * 7.6 + 30.0).clamp(least, 240.0).round()
}

fn body(window: &Window, result: &Shared) -> String {
    let mut html = String::new();
    for row in 0..window.columns.first().map_or(0, |column| column.values.len()) {
        _ = write!(html, "<tr><th scope=\"row\">{}</th>", count(window.first_row + row + 1));
        for (column, info) in window.columns.iter().zip(result.columns.iter().skip(window.first_column)) {
            let class = [(column.kind.is_numeric(), " right"), (result.changed.contains(&info.name), " changed")]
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

fn header(id: Id, column: ColumnInfo, glance: &Glance, rows: usize, is_changed: bool) -> AnyView {
    let each = 96.0 / glance.bars.len().max(6) as f64;
    let bar = |(at, height): (usize, &f64)| {
        format!(
            "M{:.1} 16h{:.1}v-{:.1}h-{1:.1}z",
            at as f64 * each,
            each - 1.0,
            if *height > 0.0 { (height * 16.0).max(1.0) } else { 0.0 }
        )
    };
    let (bars, missing) = (
        glance.bars.iter().enumerate().map(bar).collect::<String>(),
        (glance.missing > 0).then(|| format!(" · {} missing", percent(glance.missing as f64 / rows as f64))),
    );
    let (name, kind, width) = (column.name.clone(), column.kind, width_of(&column));
    let about =
        format!("{name}\n{kind}, {}, {} missing\nClick for steps that suit it", glance.caption, count(glance.missing));
    let menu = move |event| {
        let entry = |entry: palette::Entry| {
            let name = column.name.clone();
            choice(entry.name.clone(), move || {
                editing::add_below(&id.read_value(), entry.spec.id, entry.preset.clone(), false, Some(&name))
            })
        };
        open_menu(&event, &column.name, palette::for_column(&column.name, kind).into_iter().map(entry).collect());
    };
    view! {
        <th scope="col" class:right=kind.is_numeric() class:changed=is_changed style:width=format!("{width}px")>
            <button aria-haspopup="menu" title=about on:click=menu>
                <strong>{name}</strong>
                <small>{if missing.is_some() { kind.name().replace("integer", "int").replace("number", "num") } else { kind.to_string() }} <em>{missing}</em></small>
                <svg viewBox="0 0 96 16" preserveAspectRatio="none" aria-hidden="true"><path d=bars /></svg>
                <small>{glance.caption.clone()}</small>
            </button>
        </th>
    }
    .into_any()
}

pub fn view(id: Id, result: Memo<Option<Shared>>, usual_rows: usize) -> AnyView {
    let (node, scrolled, is_expanded) = (NodeRef::<html::Div>::new(), RwSignal::new([0.0; 2]), RwSignal::new(false));
    let rows = Memo::new(move |_| result.read().as_ref().map_or(0, |result| result.rows));
    let shown_rows = Memo::new(move |_| {
        rows.get().min(if is_expanded.get() {
            EXPANDED_ROWS
        } else if rows.get() <= usual_rows + 2 {
            usual_rows + 2
        } else {
            usual_rows
        })
    });
    let numbers_width = move || 26.0 + 7.5 * count(rows.get()).len() as f64;
    // Where each column starts, and then where the last ends.
    let starts = Memo::new(move |_| {
        result.read().iter().flat_map(|result| &result.columns).fold(vec![0.0], |mut starts, column| {
            starts.push(starts[starts.len() - 1] + width_of(column));
            starts
        })
    });
    let (view_height, travel) = (
        move || HEADER + ROW * shown_rows.get() as f64,
        move || (ROW * (rows.get() - shown_rows.get()) as f64).min(TALLEST),
    );
    let sight = Memo::new(move |_| {
        app().resizes.track();
        let ([left, top], width, starts) = (scrolled.get(), f64::from(node.get()?.client_width()), starts.read());
        let first =
            ((top / travel().max(1.0)).clamp(0.0, 1.0) * (rows.get() - shown_rows.get()) as f64).round() as usize;
        let columns = (
            starts.partition_point(|start| *start <= left).saturating_sub(2),
            (starts.partition_point(|start| *start < left + width) + 1).min(starts.len() - 1),
        );
        let key = result.read().as_ref().filter(|_| app().status(&id.read_value()) == Status::Ok)?.key.clone();
        Some(Sight { key, rows: (first, first + shown_rows.get()), columns })
    });

    // One question at a time: however fast the scrolling, the next asks for where it has got to.
    let (shown, is_asking, asked) =
        (RwSignal::new(None::<(Window, Shared)>), RwSignal::new(false), StoredValue::new(None::<Sight>));
    Effect::new(move || {
        let Some((wanted, of)) = sight
            .get()
            .filter(|wanted| !is_asking.get() && asked.read_value().as_ref() != Some(wanted))
            .zip(result.get_untracked())
        else {
            return;
        };
        is_asking.set(true);
        asked.set_value(Some(wanted.clone()));
        let question = Question::Window { cell: id.get_value(), rows: wanted.rows, columns: wanted.columns };
        leptos::task::spawn_local(async move {
            match client::ask(question).await {
                Ok((Answer::Window(window), _)) => _ = shown.try_set(Some((window, of))),
                _ => {
                    gloo::timers::future::TimeoutFuture::new(500).await;
                    asked.try_set_value(None);
                }
            }
            is_asking.try_set(false);
        });
    });
    // Brings the first column that the step made into sight.
    let first_changed = Memo::new(move |_| {
        result
            .read()
            .as_ref()
            .and_then(|result| result.columns.iter().position(|column| result.changed.contains(&column.name)))
    });
    Effect::new(move || {
        let Some((at, scroller)) = first_changed.get().zip(node.get()) else { return };
        let end = starts.with_untracked(|starts| starts[(at + 2).min(starts.len() - 1)]);
        crate::browser::soon(move || scroller.set_scroll_left((end + 90.0) as i32 - scroller.client_width()));
    });

    let heads = Memo::new(move |_| {
        shown.read().as_ref().map(|(window, of)| {
            (
                window.first_column,
                window.columns.iter().map(|column| column.glance.clone()).collect::<Vec<_>>(),
                of.clone(),
            )
        })
    });
    let placed = move || {
        heads.read().as_ref().map_or((0.0, 0.0), |(first, glances, of)| {
            [0..*first, *first..first + glances.len()]
                .map(|span| of.columns.get(span).unwrap_or_default().iter().map(width_of).sum::<f64>())
                .into()
        })
    };
    let head_cells = move || {
        heads
            .read()
            .iter()
            .flat_map(|(first, glances, of)| {
                of.columns.iter().skip(*first).zip(glances).map(|(column, glance)| {
                    (column.clone(), glance.clone(), of.key.clone(), of.changed.contains(&column.name))
                })
            })
            .collect::<Vec<_>>()
    };
    let on_scroll = move |_| {
        node.get_untracked()
            .into_iter()
            .for_each(|scroller| scrolled.set([f64::from(scroller.scroll_left()), f64::from(scroller.scroll_top())]))
    };
    view! {
        <div class="table" node_ref=node tabindex="0" role="group" aria-label="Table" on:scroll=on_scroll>
            <div style:height=move || format!("{}px", view_height())>
                <div style:height=move || format!("{}px", view_height() + travel()) style:width=move || format!("{}px", starts.read().last().unwrap_or(&0.0) + numbers_width())>
                    <table style:margin-left=move || format!("{}px", placed().0) style:width=move || format!("{}px", placed().1 + numbers_width())>
                        <thead>
                            <tr>
                                <th scope="col" class="corner" style:width=move || format!("{}px", numbers_width())><span class="unseen">"Row"</span></th>
                                <For each=head_cells key=|(column, _, key, _)| (column.clone(), key.clone()) children=move |(column, glance, _, is_changed)| header(id, column, &glance, rows.get_untracked(), is_changed) />
                            </tr>
                        </thead>
                        <tbody inner_html=move || shown.read().as_ref().map(|(window, of)| body(window, of)).unwrap_or_default()></tbody>
                    </table>
                </div>
            </div>
        </div>
        <div class="table-foot">
            <span>{move || format!("{} × {}", counted(rows.get(), "row"), counted(starts.read().len() - 1, "column"))}</span>
            {move || (rows.get() > usual_rows + 2).then(|| view! { <button class="link" on:click=move |_| is_expanded.update(|is| *is = !*is)>{move || if is_expanded.get() { "Fewer rows" } else { "More rows" }}</button> })}
            <button class="link" aria-haspopup="menu" on:click=move |event| open_menu(&event, "Download the table", notebook::protocol::TableFormat::ALL.map(|format| choice(format.name(), move || crate::exports::table(&id.read_value(), format))).into())>"Download table"</button>
        </div>
    }
    .into_any()
}
