//! A chart on a canvas, with hover, zoom, filters and downloads.

use super::cell::Id;
use super::widgets::{choice, pixels};
use crate::opening::attempt;
use crate::state::{Menu, app};
use crate::{browser, client, editing};
use chart::{Hit, Scene, Theme};
use leptos::html;
use leptos::prelude::*;
use notebook::figure::{Figure, Point, Region};
use notebook::protocol::{Answer, Question};
use notebook::{Json, json};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{HtmlCanvasElement, PointerEvent};

/// A shorter drag is a click.
const LEAST_DRAG: f64 = 6.0;

fn paint(canvas: &HtmlCanvasElement, scene: &Scene, density: f64) {
    canvas.set_width((scene.width * density).round() as u32);
    canvas.set_height((scene.height * density).round() as u32);
    if let Some(mut backend) = CanvasBackend::with_canvas_object(canvas.clone()) {
        scene.paint(&mut backend, density, density);
    }
}

#[derive(Clone, Copy)]
struct Chart {
    id: Id,
    whole: StoredValue<Figure>,
    zoomed: RwSignal<Option<Figure>>,
    /// The conditions for the zoomed region.
    region_filter: StoredValue<Vec<String>>,
    scene: StoredValue<Option<Scene>>,
}

impl Chart {
    fn with<T>(self, read: impl FnOnce(&Figure) -> T) -> T {
        self.zoomed.with(|zoomed| self.whole.with_value(|whole| read(zoomed.as_ref().unwrap_or(whole))))
    }

    fn hit(self, at: Point) -> Option<Hit> {
        untrack(|| self.with(|figure| self.scene.read_value().as_ref()?.hit(figure, at)))
    }

    fn add_filter(self, conditions: &[String], action: &str) {
        let conditions: Vec<Json> =
            conditions.iter().filter_map(|condition| serde_json::from_str(condition).ok()).collect();
        editing::add_below(
            &self.id.read_value(),
            "filter",
            json!({"action": action, "conditions": conditions}),
            true,
            None,
        );
    }

    fn offer_filter(self, event: &PointerEvent, conditions: Vec<String>) {
        let option = |label: &str, action: &'static str| {
            let conditions = conditions.clone();
            choice(label, move || self.add_filter(&conditions, action))
        };
        let choices = vec![option("Keep only these rows", "keep"), option("Remove these rows", "remove")];
        let menu = Menu {
            title: "Filter".into(),
            at: [f64::from(event.client_x()) + 4.0, f64::from(event.client_y()) + 4.0],
            choices,
        };
        // After the click that ends this gesture, which would otherwise close it.
        browser::soon(move || app().menu.set(Some(menu).filter(|_| !conditions.is_empty())));
    }

    fn zoom(self, region: Region, filter: Vec<String>) {
        let cell = self.id.get_value();
        attempt(async move {
            if let (Answer::Figure(figure), _) = client::ask(Question::Zoom { cell, region }).await? {
                self.region_filter.try_set_value(filter);
                self.zoomed.try_set(Some(*figure));
            }
            Ok(())
        });
    }

    fn release(self, event: &PointerEvent, from: Point, to: Point) {
        if (from[0] - to[0]).hypot(from[1] - to[1]) < LEAST_DRAG {
            return self.offer_filter(event, self.hit(to).map(|hit| hit.filter).unwrap_or_default());
        }
        match untrack(|| self.with(|figure| self.scene.read_value().as_ref()?.dragged(figure, from, to))) {
            Some((region, filter)) if self.whole.read_value().zoomable => self.zoom(region, filter),
            Some((_, filter))
                if untrack(|| app().cell(&self.id.read_value())).is_some_and(|cell| cell.step == "chart") =>
            {
                self.offer_filter(event, filter)
            }
            _ => {}
        }
    }

    /// Always on white, as a report wants it.
    fn download(self, as_svg: bool) {
        let width = self.scene.read_value().as_ref().map_or(800.0, |scene| scene.width);
        let name =
            notebook::document::safe_stem(notebook::steps::or(&self.whole.read_value().title, &self.id.read_value()));
        let figure = untrack(|| self.with(Figure::clone));
        if as_svg {
            return browser::download(
                &format!("{name}.svg"),
                &browser::blob(&chart::svg(&figure, width, &Theme::LIGHT).into()),
            );
        }
        let Ok(canvas) =
            gloo::utils::document().create_element("canvas").map(JsCast::unchecked_into::<HtmlCanvasElement>)
        else {
            return;
        };
        paint(&canvas, &Scene::new(&figure, width, &Theme::LIGHT), 2.0);
        _ = canvas.to_blob(
            Closure::once_into_js(move |picture: web_sys::Blob| browser::download(&format!("{name}.png"), &picture))
                .unchecked_ref(),
        );
    }
}

pub fn view(id: Id, figure: Figure) -> AnyView {
    let node = NodeRef::<html::Canvas>::new();
    let height = RwSignal::new(figure.height + 30.0);
    let shows_data = RwSignal::new(false);
    let chart = Chart {
        id,
        whole: StoredValue::new(figure),
        zoomed: RwSignal::new(None),
        region_filter: StoredValue::default(),
        scene: StoredValue::new(None),
    };
    Effect::new(move || {
        let (Some(canvas), theme) = (node.get(), if app().is_dark.get() { Theme::DARK } else { Theme::LIGHT }) else {
            return;
        };
        app().resizes.track();
        chart.zoomed.track();
        // Each chart in a task of its own, so that a resize does not block the page for all of them together.
        browser::soon(move || {
            if canvas.is_connected() && !chart.whole.is_disposed() {
                let scene = untrack(|| {
                    chart.with(|figure| Scene::new(figure, f64::from(canvas.client_width()).max(200.0), &theme))
                });
                paint(&canvas, &scene, gloo::utils::window().device_pixel_ratio());
                height.set(scene.height);
                chart.scene.set_value(Some(scene));
            }
        });
    });
    let pointer = RwSignal::new(None::<Point>);
    let pressed = RwSignal::new(None::<Point>);
    let place = |event: &PointerEvent| [f64::from(event.offset_x()), f64::from(event.offset_y())];
    let press = move |event: PointerEvent| {
        _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
        pressed.set(Some(place(&event)).filter(|_| event.button() == 0));
    };
    let release = move |event: PointerEvent| {
        pressed
            .try_update(Option::take)
            .flatten()
            .into_iter()
            .for_each(|from| chart.release(&event, from, place(&event)))
    };
    let leave = move |_| [pointer, pressed].iter().for_each(|point| point.set(None));
    let overlay = move || {
        let [x, y] = pointer.get()?;
        if let Some([from_x, from_y]) = pressed.get() {
            let band = view! { <div class="band" style:left=pixels(x.min(from_x)) style:top=pixels(y.min(from_y)) style:width=pixels((x - from_x).abs()) style:height=pixels((y - from_y).abs())></div> };
            return Some(band.into_any());
        }
        let hit = chart.hit([x, y])?;
        let is_right = x > chart.scene.read_value().as_ref()?.width / 2.0;
        let marker = hit.at.map(|[x, y]| view! { <div class="marker" style:left=pixels(x) style:top=pixels(y)></div> });
        let hint = (!hit.filter.is_empty()).then(|| view! { <small>"Click to filter"</small> });
        Some(view! { {marker} <div class="tip" role="tooltip" class:flipped=is_right style:left=pixels(x) style:top=pixels(y)>{hit.tip} {hint}</div> }.into_any())
    };
    let zoom_tools = move || {
        let can_filter = chart.zoomed.read().as_ref().map(|_| !chart.region_filter.read_value().is_empty())?;
        Some(view! {
            {can_filter.then(|| view! { <button class="link" on:click=move |_| chart.add_filter(&chart.region_filter.get_value(), "keep")>"Keep only these rows"</button> })}
            <button class="link" on:click=move |_| chart.zoomed.set(None)>"Reset zoom"</button>
        })
    };
    let data = move || {
        shows_data.get().then(|| view! { <div class="grid" tabindex="0" role="group" aria-label="The chart's data" inner_html=chart.with(|figure| notebook::html::grid(&figure.data))></div> })
    };
    view! {
        <figure>
            <div class="plot">
                <canvas
                    node_ref=node
                    role="img"
                    aria-label=move || chart.with(|figure| figure.description.clone())
                    class:zoomable=chart.whole.read_value().zoomable
                    style:height=move || pixels(height.get())
                    on:pointerdown=press
                    on:pointermove=move |event| pointer.set(Some(place(&event)))
                    on:pointerup=release
                    on:pointerleave=leave
                    on:pointercancel=leave
                ></canvas>
                {overlay}
            </div>
            <figcaption>
                <span>{move || chart.with(|figure| figure.notes.join(" "))}</span>
                {zoom_tools}
                <button class="link" aria-expanded=move || shows_data.get().to_string() on:click=move |_| shows_data.update(|shows| *shows = !*shows)>"Data"</button>
                <button class="link" aria-label="Download as PNG" on:click=move |_| chart.download(false)>"PNG"</button>
                <button class="link" aria-label="Download as SVG" on:click=move |_| chart.download(true)>"SVG"</button>
            </figcaption>
            {data}
        </figure>
    }
    .into_any()
}
