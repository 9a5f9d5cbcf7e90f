//! A chart laid out in CSS pixels, and its painting.

use crate::clip::Frame;
use crate::text;
use crate::theme::{Colour, Theme};
use notebook::figure::Point;
use plotters::prelude::{Color, DrawingBackend, FontTransform, IntoFont, RGBColor};
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Between the picture's edge and what it shows.
pub const EDGE: f64 = 8.0;
/// Between neighbouring things.
pub const GAP: f64 = 6.0;

const FONT: &str = "Inter, system-ui, sans-serif";

/// Something to draw, in pixels.
#[derive(Clone, Debug)]
pub enum Form {
    Rect(Frame),
    /// With its width.
    Line(Vec<Point>, f64),
    Polygon(Vec<Point>),
    Circle(Point, f64),
    Text(Label),
}

/// Centred across its line. `anchor` is how far along the text `at` lies: 0, 0.5 or 1.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    pub at: Point,
    pub anchor: f64,
    /// Reads upward.
    pub turned: bool,
    pub bold: bool,
    /// Against the usual type.
    pub scale: f64,
}

impl Label {
    /// Upright text at a point.
    pub fn new(text: String, at: Point, anchor: f64) -> Self {
        Self {
            text,
            at,
            anchor,
            turned: false,
            bold: false,
            scale: 1.0,
        }
    }

    /// The same text, on its side.
    pub fn turned(self) -> Self {
        Self {
            turned: true,
            ..self
        }
    }

    pub(crate) fn frame(&self) -> Frame {
        let [x, y] = self.at;
        let length = text::width(&self.text) * self.scale;
        let half = text::SIZE * self.scale / 2.0;
        let before = length * self.anchor;
        let after = length * (1.0 - self.anchor);
        if self.turned {
            Frame::between([x - half, y + before], [x + half, y - after])
        } else {
            Frame::between([x - before, y - half], [x + after, y + half])
        }
    }
}

/// A figure that has been laid out, ready to paint or to point at.
#[derive(Clone, Debug)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    pub(crate) items: Vec<(Form, Colour, f64)>,
    /// Where each of the figure's panels plots its data.
    pub(crate) frames: Vec<Frame>,
    pub(crate) theme: Theme,
}

impl Scene {
    pub(crate) fn text(&mut self, label: Label, is_strong: bool) {
        if !label.text.is_empty() {
            self.add(
                Form::Text(label),
                if is_strong {
                    self.theme.ink
                } else {
                    self.theme.faint_ink
                },
            );
        }
    }

    pub(crate) fn add(&mut self, form: Form, colour: Colour) {
        self.items.push((form, colour, 1.0));
    }

    /// Each text with the corners of the room that it takes.
    pub fn labels(&self) -> impl Iterator<Item = (&str, [Point; 2])> {
        self.items.iter().filter_map(|(form, ..)| {
            if let Form::Text(label) = form {
                Some((label.text.as_str(), [label.frame().low, label.frame().high]))
            } else {
                None
            }
        })
    }

    /// `scale` is the backend's units in a CSS pixel, and `font_scale` the same for type.
    pub fn paint(&self, backend: &mut impl DrawingBackend, scale: f64, font_scale: f64) {
        let point = |[x, y]: Point| ((x * scale).round() as i32, (y * scale).round() as i32);
        let page = (
            Form::Rect(Frame::between([0.0; 2], [self.width, self.height])),
            self.theme.paper,
            1.0,
        );
        for (form, [red, green, blue], opacity) in [&page].into_iter().chain(&self.items) {
            let colour = RGBColor(*red, *green, *blue).mix(*opacity);
            // Neither a canvas nor a string can fail to be drawn on.
            _ = match form {
                Form::Rect(frame) => {
                    backend.draw_rect(point(frame.low), point(frame.high), &colour, true)
                }
                Form::Line(points, width) => backend.draw_path(
                    points.iter().copied().map(point),
                    &colour.stroke_width((width * scale).round().max(1.0) as u32),
                ),
                Form::Polygon(points) => {
                    backend.fill_polygon(points.iter().copied().map(point), &colour)
                }
                Form::Circle(centre, radius) => backend.draw_circle(
                    point(*centre),
                    (radius * scale).round().max(1.0) as u32,
                    &colour,
                    true,
                ),
                Form::Text(label) => {
                    let font = (
                        FONT,
                        text::SIZE * label.scale * font_scale,
                        if label.bold { "bold" } else { "normal" },
                    )
                        .into_font();
                    let anchor = Pos::new(
                        [HPos::Left, HPos::Center, HPos::Right][(label.anchor * 2.0) as usize],
                        VPos::Center,
                    );
                    let style = font
                        .transform(if label.turned {
                            FontTransform::Rotate270
                        } else {
                            FontTransform::None
                        })
                        .color(&colour)
                        .pos(anchor);
                    backend.draw_text(&label.text, &style, point(label.at))
                }
            };
        }
    }
}
