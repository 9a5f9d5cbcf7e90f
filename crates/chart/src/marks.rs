//! A panel's marks as forms in pixels.

use crate::clip::Frame;
use crate::position::place;
use crate::scene::{Form, Label, Scene};
use crate::text::{LINE, SIZE, fitted, width};
use notebook::figure::{Dots, Paint, Panel, Point, Shape};

/// Area grows with the value.
pub fn radius(dots: &Dots, at: usize) -> f64 {
    dots.size.as_ref().map_or(dots.radius, |size| {
        dots.radius * (0.3 + 16.0 * size.share(at)).sqrt()
    })
}

impl Scene {
    pub(crate) fn marks(&mut self, panel: &Panel, frame: Frame) {
        let to_pixels = |point: &Point| place(panel, frame, *point);
        let theme = self.theme;
        // A hair of slack keeps what lies exactly on an edge.
        let bounds = Frame::between(frame.low.map(|at| at - 0.6), frame.high.map(|at| at + 0.6));
        for mark in &panel.marks {
            let mut add = |form: Form, paint: Paint| {
                self.items.push((form, theme.colour(paint), mark.opacity))
            };
            match &mark.shape {
                Shape::Rect(a, b) => {
                    let mut rect =
                        Frame::between(frame.nearest(to_pixels(a)), frame.nearest(to_pixels(b)));
                    let is_cut_off = |side: usize| {
                        let [from, to] = [a, b].map(|corner| to_pixels(corner)[side]);
                        from.max(to) < bounds.low[side] || from.min(to) > bounds.high[side]
                    };
                    if is_cut_off(0) || is_cut_off(1) {
                        continue;
                    }
                    for side in 0..2 {
                        // Neighbours stay apart, and the smallest bar still shows.
                        rect.low[side] = if rect.size(side) > 5.0 {
                            rect.low[side] + 1.0
                        } else {
                            rect.low[side].min(rect.high[side] - 1.0)
                        };
                    }
                    add(Form::Rect(rect), mark.paint);
                }
                Shape::Line(points) => {
                    let thickness = if matches!(mark.paint, Paint::Series(_) | Paint::Exact(_))
                        && points.len() < 400
                    {
                        2.0
                    } else {
                        1.3
                    };
                    for stretch in bounds
                        .line(&points.iter().map(to_pixels).collect::<Vec<_>>())
                        .into_iter()
                    {
                        add(Form::Line(stretch, thickness), mark.paint);
                    }
                }
                Shape::Polygon(points) => {
                    let outline: Vec<Point> =
                        points.iter().chain(points.first()).map(to_pixels).collect();
                    let inside = bounds.polygon(outline.clone());
                    if inside.len() > 2 {
                        add(Form::Polygon(inside), mark.paint);
                    }
                    let border = if mark.paint == Paint::Land {
                        theme.muted
                    } else {
                        theme.paper
                    };
                    self.items.extend(
                        bounds
                            .line(&outline)
                            .into_iter()
                            .filter(|_| mark.opacity == 1.0)
                            .map(|stretch| (Form::Line(stretch, 0.7), border, 0.8)),
                    );
                }
                Shape::Dots(dots) => {
                    for (at, centre) in dots
                        .centres
                        .as_chunks()
                        .0
                        .iter()
                        .map(to_pixels)
                        .enumerate()
                        .filter(|(_, centre)| bounds.holds(*centre, 0.0))
                    {
                        add(
                            Form::Circle(centre, radius(dots, at)),
                            dots.shade
                                .as_ref()
                                .map_or(mark.paint, |shade| Paint::Ramp(shade.share(at))),
                        );
                    }
                }
                Shape::Cells {
                    size,
                    centres,
                    shades,
                    ..
                } => {
                    let cells = centres.as_chunks().0.iter().map(to_pixels).zip(shades);
                    for (centre, shade) in cells.filter(|(centre, _)| bounds.holds(*centre, 0.0)) {
                        let corner = |sign: f64| {
                            [0, 1].map(|side| {
                                centre[side] + sign * size[side] * frame.size(side) / 2.0
                            })
                        };
                        add(
                            Form::Rect(Frame::between(corner(-1.0), corner(1.0))),
                            Paint::Ramp(*shade),
                        );
                    }
                }
                // These go on top of all the marks.
                Shape::Value { .. }
                | Shape::Name { .. }
                | Shape::Note { .. }
                | Shape::Rule { .. } => {}
                Shape::Label { at, room, text } => {
                    let centre = to_pixels(at);
                    let room = Frame::between(
                        to_pixels(at),
                        to_pixels(&[at[0] + room[0], at[1] + room[1]]),
                    );
                    let lines: Vec<&str> = text
                        .lines()
                        .take(((room.size(1) + LINE - SIZE) / LINE) as usize)
                        .collect();
                    // A name may be shortened, but a number may not.
                    let fits = |line: &&str| {
                        width(line) <= room.size(0) - 2.0
                            || (line.contains(char::is_alphabetic)
                                && line.len() > 6
                                && room.size(0) > 44.0)
                    };
                    for (index, line) in lines.iter().enumerate().filter(|_| lines.iter().all(fits))
                    {
                        let y = centre[1] + (index as f64 - (lines.len() - 1) as f64 / 2.0) * LINE;
                        self.add(
                            Form::Text(Label::new(
                                fitted(line, room.size(0) - 2.0),
                                [centre[0], y],
                                0.5,
                            )),
                            theme.ink_on(mark.paint),
                        );
                    }
                }
            }
        }
    }
}
