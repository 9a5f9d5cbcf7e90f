//! A chart on a canvas, with hover, zoom, filters and downloads.

mod drawing;

use super::widgets::pixels;
use crate::browser;
use chart::Theme;
use drawing::Drawing;
use leptos::html;
use leptos::prelude::*;
use notebook::figure::{Figure, Point};
use web_sys::{Element, PointerEvent};

#[component]
pub fn FigureView(figure: Figure) -> impl IntoView {
    let drawing = Drawing::new(expect_context(), figure);
    let shows_data = RwSignal::new(false);
    let data = move || drawing.with(|figure| notebook::html::grid(&figure.data));
    view! {
        <figure>
            <Plot drawing />
            <figcaption>
                <span>{move || drawing.with(|figure| figure.notes.join(" "))}</span>
                <ZoomTools drawing />
                <button
                    class="link"
                    aria-expanded=move || shows_data.get().to_string()
                    on:click=move |_| shows_data.update(|shows| *shows = !*shows)
                >
                    "Data"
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
        let theme = if app.is_dark.get() {
            Theme::DARK
        } else {
            Theme::LIGHT
        };
        app.resizes.track();
        drawing.zoomed.track();
        // Each chart in a task of its own, so that a resize does not block the page for all of them
        // together.
        if let Some(canvas) = node.get() {
            browser::soon(move || drawing.draw(&canvas, &theme));
        }
    });
    let (pointer, pressed) = (RwSignal::new(None::<Point>), RwSignal::new(None::<Point>));
    let press = move |event: PointerEvent| {
        _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
        pressed.set(Some(place(&event)).filter(|_| event.button() == 0));
    };
    let release = move |event: PointerEvent| {
        if let Some(from) = pressed.try_update(Option::take).flatten() {
            drawing.release(&event, from, place(&event));
        }
    };
    let leave = move |_| {
        pointer.set(None);
        pressed.set(None);
    };
    let overlay = move || {
        let at = pointer.get()?;
        Some(match pressed.get() {
            Some(from) => view! { <Band from to=at /> }.into_any(),
            None => view! { <Tip drawing at /> }.into_any(),
        })
    };
    view! {
        <div class="plot">
            <canvas
                node_ref=node
                role="img"
                aria-label=move || drawing.with(|figure| figure.description.clone())
                class:zoomable=drawing.is_zoomable()
                style:height=move || pixels(drawing.height.get())
                on:pointerdown=press
                on:pointermove=move |event| pointer.set(Some(place(&event)))
                on:pointerup=release
                on:pointerleave=leave
                on:pointercancel=leave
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
fn Tip(drawing: Drawing, at: Point) -> impl IntoView {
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
                <small>"Click to filter"</small>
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
