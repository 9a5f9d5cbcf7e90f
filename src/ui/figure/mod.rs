//! A chart on a canvas, with hover, zoom, filters and downloads.

mod drawing;

use super::widgets::pixels;
use crate::browser;
use drawing::{Drawing, is_a_click};
use leptos::html;
use leptos::prelude::*;
use notebook::figure::{Figure, Point};
use web_sys::{Element, PointerEvent};

#[component]
pub fn FigureView(figure: Figure) -> impl IntoView {
    let drawing = Drawing::new(expect_context(), figure);
    let shows_data = RwSignal::new(false);
    let data = move || drawing.with(|figure| notebook::html::grid(&figure.data));
    let notes = move || {
        let is_apart = drawing.fixed_width.read().is_none();
        is_apart.then(|| drawing.with(|figure| figure.notes.join(" ")))
    };
    view! {
        <figure>
            <Plot drawing />
            <figcaption>
                <span>{notes}</span>
                <ZoomTools drawing />
                <button
                    class="link"
                    hidden=move || drawing.with(|figure| figure.data.rows.is_empty())
                    aria-expanded=move || shows_data.get().to_string()
                    on:click=move |_| shows_data.update(|shows| *shows = !*shows)
                >
                    "Numbers"
                </button>
                <button
                    class="link"
                    aria-label="Copy as a picture"
                    on:click=move |_| drawing.copy()
                >
                    "Copy"
                </button>
                <button
                    class="link"
                    aria-label="Download as PNG"
                    on:click=move |_| drawing.download_png()
                >
                    "PNG"
                </button>
                <button
                    class="link"
                    aria-label="Download as SVG"
                    on:click=move |_| drawing.download_svg()
                >
                    "SVG"
                </button>
            </figcaption>
            <Show when=move || shows_data.get()>
                <div
                    class="grid"
                    tabindex="0"
                    role="group"
                    aria-label="The chart's data"
                    inner_html=data
                ></div>
            </Show>
        </figure>
    }
}

fn place(event: &PointerEvent) -> Point {
    [f64::from(event.offset_x()), f64::from(event.offset_y())]
}

#[component]
fn Plot(drawing: Drawing) -> impl IntoView {
    let (app, node) = (drawing.this.editor.app, NodeRef::<html::Canvas>::new());
    Effect::new(move || {
        let theme = drawing.theme();
        app.resizes.track();
        drawing.zoomed.track();
        // Each chart in a task of its own, so that a resize does not block the page for all of them
        // together.
        if let Some(canvas) = node.get() {
            browser::soon(move || drawing.draw(&canvas, &theme));
        }
    });
    let (pointer, pressed) = (RwSignal::new(None::<Point>), RwSignal::new(None::<Point>));
    // A finger cannot hover. Its first tap shows what lies there until the next, and only a second
    // tap on that acts.
    let is_touch = RwSignal::new(false);
    let tapped = StoredValue::new(None::<String>);
    let press = move |event: PointerEvent| {
        _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
        is_touch.set(event.pointer_type() == "touch");
        pressed.set(Some(place(&event)).filter(|_| event.button() == 0));
    };
    let release = move |event: PointerEvent| {
        let Some(from) = pressed.try_update(Option::take).flatten() else {
            return;
        };
        let to = place(&event);
        if is_touch.get_untracked() {
            let tip = drawing
                .hit(to)
                .map(|hit| hit.tip)
                .filter(|_| is_a_click(from, to));
            if tip.is_some() && tip != tapped.get_value() {
                tapped.set_value(tip);
                return pointer.set(Some(to));
            }
            tapped.set_value(None);
            pointer.set(None);
        }
        drawing.release(&event, from, to);
    };
    let forget = move || {
        pointer.set(None);
        pressed.set(None);
        tapped.set_value(None);
    };
    let leave = move |event: PointerEvent| {
        if event.pointer_type() != "touch" {
            forget()
        }
    };
    let elsewhere = window_event_listener(leptos::ev::pointerdown, move |event| {
        let is_here = node
            .get_untracked()
            .is_some_and(|canvas| event.target() == Some(canvas.into()));
        if !is_here && pointer.get_untracked().is_some() {
            forget();
        }
    });
    on_cleanup(move || elsewhere.remove());
    let overlay = move || {
        let at = pointer.get()?;
        Some(match pressed.get() {
            Some(from) => view! { <Band from to=at /> }.into_any(),
            None => view! { <Tip drawing at is_touch=is_touch.get() /> }.into_any(),
        })
    };
    view! {
        <div class="plot">
            <canvas
                node_ref=node
                role="img"
                aria-label=move || drawing.with(|figure| figure.description.clone())
                class:zoomable=drawing.is_zoomable()
                class:fixed=move || drawing.fixed_width.read().is_some()
                style:max-width=move || drawing.fixed_width.get().map_or("none".into(), pixels)
                style:height=move || pixels(drawing.height.get())
                on:pointerdown=press
                on:pointermove=move |event| pointer.set(Some(place(&event)))
                on:pointerup=release
                on:pointerleave=leave
                on:pointercancel=move |_| forget()
            ></canvas>
            {overlay}
        </div>
    }
}

/// The rectangle that is being dragged.
#[component]
fn Band(from: Point, to: Point) -> impl IntoView {
    let ([from_x, from_y], [x, y]) = (from, to);
    view! {
        <div
            class="band"
            style:left=pixels(x.min(from_x))
            style:top=pixels(y.min(from_y))
            style:width=pixels((x - from_x).abs())
            style:height=pixels((y - from_y).abs())
        ></div>
    }
}

/// What lies under the pointer.
#[component]
fn Tip(drawing: Drawing, at: Point, is_touch: bool) -> impl IntoView {
    let (hit, [x, y]) = (drawing.hit(at)?, at);
    let is_right = x > drawing.width() / 2.0;
    let can_filter = !hit.filter.is_empty();
    let marker = hit.at.map(
        |[x, y]| view! { <div class="marker" style:left=pixels(x) style:top=pixels(y)></div> },
    );
    Some(view! {
        {marker}
        <div
            class="tip"
            role="tooltip"
            class:flipped=is_right
            style:left=pixels(x)
            style:top=pixels(y)
        >
            {hit.tip}
            <Show when=move || can_filter>
                <small>{if is_touch { "Tap again to filter" } else { "Click to filter" }}</small>
            </Show>
        </div>
    })
}

#[component]
fn ZoomTools(drawing: Drawing) -> impl IntoView {
    let filter = move || {
        drawing
            .zoomed
            .read()
            .as_ref()
            .map(|zoomed| zoomed.filter.clone())
            .unwrap_or_default()
    };
    let keep = move |_| drawing.add_filter(&untrack(filter), "keep");
    view! {
        <Show when=move || !filter().is_empty()>
            <button class="link" on:click=keep>
                "Keep only these rows"
            </button>
        </Show>
        <Show when=move || drawing.zoomed.read().is_some()>
            <button class="link" on:click=move |_| drawing.zoomed.set(None)>
                "Reset zoom"
            </button>
        </Show>
    }
}
