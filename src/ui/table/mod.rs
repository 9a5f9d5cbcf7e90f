//! A table of any size. Only the rows and columns in sight are asked for, and drawn.

mod cells;
mod foot;

use super::cell::Id;
use super::widgets::pixels;
use crate::client;
use crate::state::{Shared, app};
pub use cells::Look;
use cells::{Head, body, header};
use leptos::html;
use leptos::prelude::*;
use notebook::format::{count, counted};
use notebook::protocol::{Answer, Question};
use notebook::result::{Status, Window};
use notebook::steps::{Group, spec};

const ROW: f64 = 28.0;
/// Browsers cap an element's height, so a longer table scrolls in proportion.
const TALLEST: f64 = 8e6;
const EXPANDED_ROWS: usize = 22;
/// Taken for a table's width until that has been measured.
const FIRST_WIDTH: f64 = 1000.0;
const WIDEST_FADE: f64 = 110.0;

#[derive(Clone, PartialEq)]
struct Sight {
    key: String,
    rows: (usize, usize),
    columns: (usize, usize),
}

/// The column to bring into sight: the first that the step changed, or else one that it sorts or filters by.
fn subject(id: Id, result: &Shared) -> Option<usize> {
    let changed = result.columns.iter().position(|column| result.has_changed(&column.name));
    changed.or_else(|| {
        let cell = app()
            .cell(&id.read_value())
            .filter(|cell| spec(&cell.step).is_some_and(|spec| spec.group == Group::Rows))?;
        let name = cell.mentioned_columns().into_iter().next()?;
        result.columns.iter().position(|column| column.name == name)
    })
}

pub fn view(id: Id, result: Memo<Option<Shared>>, usual_rows: usize, look: Look) -> AnyView {
    let node = NodeRef::<html::Div>::new();
    let scrolled = RwSignal::new([0.0; 2]);
    let is_expanded = RwSignal::new(false);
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
        let mut starts = vec![0.0];
        if let Some(result) = result.get() {
            (0..result.columns.len()).for_each(|at| starts.push(starts[at] + look.width(&result, at)));
        }
        starts
    });
    let view_height = move || look.header_height() + ROW * shown_rows.get() as f64;
    let travel = move || (ROW * (rows.get() - shown_rows.get()) as f64).min(TALLEST);
    // Measured once it is on the page, where a table is as wide as its columns or else its cell.
    let measured = RwSignal::new(None::<f64>);
    let width = Memo::new(move |_| measured.get());
    Effect::new(move || {
        app().resizes.track();
        starts.track();
        let Some(scroller) = node.get() else { return };
        request_animation_frame(move || _ = measured.try_set(Some(scroller.client_width().into())));
    });
    let in_sight = Memo::new(move |_| {
        let ([left, _], starts) = (scrolled.get(), starts.read());
        let right = left + width.get().unwrap_or(f64::MAX) - numbers_width();
        starts.partition_point(|start| *start < left - 2.0)
            ..starts.partition_point(|start| *start <= right + 2.0).max(1) - 1
    });
    // A column that an edge cuts fades out, so that part of a number cannot pass for the whole.
    let fades = Memo::new(move |_| {
        let (left, starts, whole) = (scrolled.get()[0], starts.read(), in_sight.get());
        let right = left + width.get()? - numbers_width();
        let after = if whole.end + 1 < starts.len() { right - starts[whole.end] } else { 0.0 };
        Some([starts.get(whole.start)? - left, after].map(|cut| cut.clamp(0.0, WIDEST_FADE)))
    });
    let fade = move |side: usize| fades.get().map_or(0.0, |fades| fades[side]);
    let go_to = Callback::new(move |at: usize| {
        let left = starts.with_untracked(|starts| starts[at.min(starts.len() - 1)]);
        node.get_untracked().into_iter().for_each(|scroller| scroller.set_scroll_left(left as i32));
    });
    let sight = Memo::new(move |_| {
        let [left, top] = scrolled.get();
        let width = width.get().unwrap_or(FIRST_WIDTH);
        let starts = starts.read();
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
    let shown = RwSignal::new(None::<(Window, Shared)>);
    let is_asking = RwSignal::new(false);
    let asked = StoredValue::new(None::<Sight>);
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
    let subject = Memo::new(move |_| result.get().and_then(|result| untrack(|| subject(id, &result))));
    Effect::new(move || {
        let Some((at, width)) = subject.get().zip(width.get()) else { return };
        // With its neighbour, and as few columns scrolled away as may be.
        let first = starts.with_untracked(|starts| {
            let end = starts[(at + 2).min(starts.len() - 1)];
            starts.partition_point(|start| end - start > width - untrack(numbers_width))
        });
        go_to.run(first.min(at));
    });

    let heads = Memo::new(move |_| {
        let Some((window, of)) = &*shown.read() else { return vec![] };
        let columns = window.columns.iter().zip(window.first_column..of.columns.len());
        columns.map(|(column, at)| Head { of: of.clone(), at, glance: column.glance.clone() }).collect()
    });
    let drawn_left = move || {
        heads.read().first().map_or(0.0, |first| (0..first.at).map(|at| look.width(&first.of, at)).sum::<f64>())
    };
    let drawn_width = move || heads.read().iter().map(|head| look.width(&head.of, head.at)).sum::<f64>();
    let on_scroll = move |_| {
        node.get_untracked()
            .into_iter()
            .for_each(|scroller| scrolled.set([f64::from(scroller.scroll_left()), f64::from(scroller.scroll_top())]))
    };
    view! {
        <div class="table-frame">
            <div class="table" class:brief=look == Look::Summary node_ref=node tabindex="0" role="group" aria-label="Table" on:scroll=on_scroll>
                <div style:height=move || pixels(view_height())>
                    <div style:height=move || pixels(view_height() + travel()) style:width=move || pixels(starts.read().last().unwrap_or(&0.0) + numbers_width())>
                        <table style:margin-left=move || pixels(drawn_left()) style:width=move || pixels(drawn_width() + numbers_width())>
                            <thead>
                                <tr>
                                    <th scope="col" class="corner" style:width=move || pixels(numbers_width())><span class="unseen">"Row"</span></th>
                                    <For each=move || heads.get() key=|head| (head.at, head.of.key.clone()) children=move |head| header(id, look, head) />
                                </tr>
                            </thead>
                            <tbody inner_html=move || shown.read().as_ref().map(|(window, of)| body(window, of)).unwrap_or_default()></tbody>
                        </table>
                    </div>
                </div>
            </div>
            <div class="fade before" style:left=move || pixels(numbers_width()) style:width=move || pixels(fade(0)) style:height=move || pixels(view_height())></div>
            <div class="fade after" style:left=move || pixels(width.get().unwrap_or(0.0) - fade(1)) style:width=move || pixels(fade(1)) style:height=move || pixels(view_height())></div>
        </div>
        <div class="table-foot">
            <span>{move || format!("{} × {}", counted(rows.get(), "row"), counted(starts.read().len() - 1, "column"))}</span>
            {move || (rows.get() > usual_rows + 2).then(|| view! { <button class="link" on:click=move |_| is_expanded.update(|is| *is = !*is)>{move || if is_expanded.get() { "Fewer rows" } else { "More rows" }}</button> })}
            {foot::download(id)}
            {foot::pager(result, in_sight, go_to)}
        </div>
    }
    .into_any()
}
