//! A figure as it is drawn, and what the user can do with it.

use crate::state::{Choice, Menu};
use crate::ui::menu::GAP;
use crate::ui::this_cell::ThisCell;
use crate::{adding, browser};
use chart::{Hit, Scene, Theme};
use leptos::prelude::*;
use notebook::document::safe_stem;
use notebook::figure::{Figure, Point, Region};
use notebook::protocol::{Answer, Question};
use notebook::steps::or;
use notebook::{Json, json};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{HtmlCanvasElement, PointerEvent};

/// A shorter drag is a click.
const LEAST_DRAG: f64 = 6.0;
const NARROWEST: f64 = 200.0;
/// Of a download, if the chart has not been drawn yet.
const USUAL_WIDTH: f64 = 800.0;
const PNG_DENSITY: f64 = 2.0;
/// In pixels. A slide is then 1920 wide.
const FIXED_PNG_HEIGHT: f64 = 1080.0;
/// Room for the legend, until the chart has been laid out.
const FIRST_MARGIN: f64 = 30.0;

/// A larger canvas stays blank in some browser. Safari's limits are the lowest.
const LONGEST_SIDE: f64 = 16_384.0;
const MOST_PIXELS: f64 = 4096.0 * 4096.0;

/// Whether the pointer went too short a way for a drag.
pub fn is_a_click([from_x, from_y]: Point, [to_x, to_y]: Point) -> bool {
    (from_x - to_x).hypot(from_y - to_y) < LEAST_DRAG
}

/// With so many pixels to each of the page's, or as many as a canvas can have.
fn paint(canvas: &HtmlCanvasElement, scene: &Scene, density: f64) {
    let density = density
        .min(LONGEST_SIDE / scene.width.max(scene.height))
        .min((MOST_PIXELS / (scene.width * scene.height)).sqrt());
    canvas.set_width((scene.width * density + 0.001).floor() as u32);
    canvas.set_height((scene.height * density + 0.001).floor() as u32);
    if let Some(mut backend) = CanvasBackend::with_canvas_object(canvas.clone()) {
        scene.paint(&mut backend, density, density);
    }
}

/// A region of a figure, drawn again in more detail.
pub struct Zoomed {
    pub figure: Figure,
    /// The conditions that its rows meet.
    pub filter: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Drawing {
    pub this: ThisCell,
    whole: StoredValue<Figure>,
    pub zoomed: RwSignal<Option<Zoomed>>,
    pub height: RwSignal<f64>,
    /// Set while it is shown as a picture of a fixed size, which has its notes in it.
    pub fixed_width: RwSignal<Option<f64>>,
    scene: StoredValue<Option<Scene>>,
    /// The page's pixels to each of the scene's.
    scale: StoredValue<f64>,
}

impl Drawing {
    pub fn new(this: ThisCell, figure: Figure) -> Self {
        let height = RwSignal::new(figure.height + FIRST_MARGIN);
        Self {
            this,
            whole: StoredValue::new(figure),
            zoomed: RwSignal::new(None),
            height,
            fixed_width: RwSignal::new(None),
            scene: StoredValue::new(None),
            scale: StoredValue::new(1.0),
        }
    }

    /// Reads the figure that is shown.
    pub fn with<T>(self, read: impl FnOnce(&Figure) -> T) -> T {
        match &*self.zoomed.read() {
            Some(zoomed) => read(&zoomed.figure),
            None => read(&self.whole.read_value()),
        }
    }

    pub fn is_zoomable(self) -> bool {
        self.whole.read_value().zoomable
    }

    /// On the page.
    pub fn width(self) -> f64 {
        self.scene
            .read_value()
            .as_ref()
            .map_or(USUAL_WIDTH, |scene| scene.width * self.scale.get_value())
    }

    pub fn theme(self) -> Theme {
        if self.this.editor.app.is_dark.get() {
            Theme::DARK
        } else {
            Theme::LIGHT
        }
    }

    /// Readers cannot add steps.
    pub fn can_filter(self) -> bool {
        !self.this.editor.app.is_reading.get_untracked()
    }

    pub fn draw(self, canvas: &HtmlCanvasElement, theme: &Theme) {
        let Some(holder) = canvas
            .parent_element()
            .filter(|_| canvas.is_connected() && !self.whole.is_disposed())
        else {
            return;
        };
        let room = f64::from(holder.client_width()).max(NARROWEST);
        // For readers a chart fills its tile, since a small slide cannot be read.
        let fixed = self
            .whole
            .read_value()
            .fixed_size()
            .filter(|_| self.can_filter());
        let scene = untrack(|| {
            self.with(|figure| match fixed {
                Some(_) => Scene::picture(figure, room, theme),
                None => Scene::new(figure, room, theme),
            })
        });
        let scale = (room / scene.width).min(1.0);
        paint(
            canvas,
            &scene,
            gloo::utils::window().device_pixel_ratio() * scale,
        );
        self.height.set(scene.height * scale);
        self.fixed_width.set(fixed.map(|[width, _]| width));
        self.scale.set_value(scale);
        self.scene.set_value(Some(scene));
    }

    fn in_the_scene(self, at: Point) -> Point {
        at.map(|length| length / self.scale.get_value())
    }

    pub fn hit(self, at: Point) -> Option<Hit> {
        let at = self.in_the_scene(at);
        let mut hit =
            untrack(|| self.with(|figure| self.scene.read_value().as_ref()?.hit(figure, at)))?;
        hit.at = hit
            .at
            .map(|at| at.map(|length| length * self.scale.get_value()));
        hit.filter.retain(|_| self.can_filter());
        Some(hit)
    }

    pub fn add_filter(self, conditions: &[String], action: &str) {
        let conditions: Vec<Json> = conditions
            .iter()
            .filter_map(|condition| serde_json::from_str(condition).ok())
            .collect();
        let preset = json!({"action": action, "conditions": conditions});
        adding::add_below(
            self.this.editor,
            &self.this.id(),
            "filter",
            preset,
            true,
            None,
        );
    }

    fn offer_filter(self, event: &PointerEvent, conditions: Vec<String>) {
        if conditions.is_empty() {
            return;
        }
        let option = |label: &str, action: &'static str| {
            let conditions = conditions.clone();
            Choice::new(label, move || self.add_filter(&conditions, action))
        };
        let menu = Menu {
            title: "Filter".into(),
            at: [event.client_x(), event.client_y()].map(|length| f64::from(length) + GAP),
            choices: vec![
                option("Keep only these rows", "keep"),
                option("Remove these rows", "remove"),
            ],
        };
        // After the click that ends this gesture, which would otherwise close it.
        browser::soon(move || self.this.editor.app.menu.set(Some(menu)));
    }

    fn zoom(self, region: Region, filter: Vec<String>) {
        let (engine, cell) = (self.this.editor.engine, self.this.id());
        engine.app.attempt(async move {
            if let Answer::Figure(figure) =
                engine.ask(Question::Zoom { cell, region }).await?.answer
            {
                self.zoomed.try_set(Some(Zoomed {
                    figure: *figure,
                    filter,
                }));
            }
            Ok(())
        });
    }

    /// Ends a click or a drag.
    pub fn release(self, event: &PointerEvent, from: Point, to: Point) {
        if is_a_click(from, to) {
            return self.offer_filter(
                event,
                self.hit(to).map(|hit| hit.filter).unwrap_or_default(),
            );
        }
        let [from, to] = [from, to].map(|at| self.in_the_scene(at));
        let dragged = untrack(|| {
            self.with(|figure| self.scene.read_value().as_ref()?.dragged(figure, from, to))
        });
        let Some((region, mut filter)) = dragged else {
            return;
        };
        filter.retain(|_| self.can_filter());
        if self.is_zoomable() {
            self.zoom(region, filter);
        } else if self.this.cell.read_untracked().step == "chart" {
            self.offer_filter(event, filter);
        }
    }

    fn file_name(self, extension: &str) -> String {
        format!(
            "{}.{extension}",
            safe_stem(or(&self.whole.read_value().title, &self.this.id()))
        )
    }

    /// As it is seen, with its notes.
    fn picture(self) -> Scene {
        let width = self
            .scene
            .read_value()
            .as_ref()
            .map_or(USUAL_WIDTH, |scene| scene.width);
        untrack(|| self.with(|figure| Scene::picture(figure, width, &self.theme())))
    }

    fn painted(self) -> HtmlCanvasElement {
        let canvas = gloo::utils::document()
            .create_element("canvas")
            .expect("a known tag")
            .unchecked_into();
        let fixed = self.whole.read_value().fixed_size();
        paint(
            &canvas,
            &self.picture(),
            fixed.map_or(PNG_DENSITY, |[_, height]| FIXED_PNG_HEIGHT / height),
        );
        canvas
    }

    pub fn download_svg(self) {
        let svg = chart::scene_svg(&self.picture(), &self.whole.read_value().description);
        browser::download(&self.file_name("svg"), &browser::blob(&svg.into()));
    }

    pub fn download_png(self) {
        let (name, picture) = (self.file_name("png"), browser::picture_of(&self.painted()));
        self.this.editor.app.attempt(async move {
            browser::download(&name, picture.await?.unchecked_ref());
            Ok(())
        });
    }

    pub fn copy(self) {
        let (app, copied) = (self.this.editor.app, browser::copy_picture(&self.painted()));
        app.attempt(async move {
            copied.await?;
            app.tell("The chart is copied.", false);
            Ok(())
        });
    }
}
