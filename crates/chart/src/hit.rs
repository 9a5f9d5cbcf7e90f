//! What lies under the pointer.

use crate::axis::{moment, value_at};
use crate::clip::Frame;
use crate::marks::radius;
use crate::position::{is_band, place};
use crate::scene::Scene;
use notebook::clock::readable_seconds;
use notebook::figure::{Axis, Figure, Mark, Panel, Point, Region, Scale, Shape};
use notebook::format::{exact, percent, significant};
use notebook::json;

/// How near, in pixels, the pointer must come to a dot or a line.
const REACH: f64 = 14.0;

/// What lies under the pointer.
#[derive(Clone, Debug, PartialEq)]
pub struct Hit {
    pub tip: String,
    /// The conditions that select the rows, as JSON objects.
    pub filter: Vec<String>,
    /// The dot or point that the tip is about.
    pub at: Option<Point>,
}

fn told(axis: &Axis, value: f64) -> String {
    let text = match &axis.scale {
        Scale::Band(_) => return String::new(),
        Scale::Time => moment(value),
        Scale::Clock => readable_seconds(value),
        _ if let Some(display) = &axis.display => display.text(value),
        Scale::Percent => percent(value),
        _ => significant(value, 6),
    };
    format!("\n{}: {text}", axis.title)
}

fn encloses(outline: &[Point], [x, y]: Point) -> bool {
    let crosses = |(a, b): &(&Point, &Point)| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    outline
        .iter()
        .zip(outline.iter().cycle().skip(1))
        .filter(crosses)
        .count()
        % 2
        == 1
}

/// With its distance, by which the nearest mark wins.
fn hit_mark(panel: &Panel, frame: Frame, mark: &Mark, pointer: Point) -> Option<(f64, Hit)> {
    let hit = |more: String, at: Option<Point>| Hit {
        tip: format!("{}{more}", mark.tip).trim().into(),
        filter: mark.filter.clone(),
        at,
    };
    let nearest = |points: &[Point], reach: f64| {
        let distances = points
            .iter()
            .map(|point| place(panel, frame, *point))
            .map(|[x, y]| (x - pointer[0]).hypot(y - pointer[1]));
        let (at, distance) = distances
            .enumerate()
            .min_by(|(_, a), (_, b)| a.total_cmp(b))
            .filter(|(_, distance)| *distance <= reach)?;
        Some((
            at,
            distance,
            told(&panel.x, points[at][0]) + &told(&panel.y, points[at][1]),
            Some(place(panel, frame, points[at])),
        ))
    };
    match &mark.shape {
        Shape::Rect(a, b) => {
            if Frame::between(place(panel, frame, *a), place(panel, frame, *b)).holds(pointer, 0.5)
            {
                Some((REACH / 2.0, hit(String::new(), None)))
            } else {
                None
            }
        }
        Shape::Polygon(_) if mark.tip.is_empty() => None,
        Shape::Polygon(points) => {
            if encloses(
                &points
                    .iter()
                    .map(|point| place(panel, frame, *point))
                    .collect::<Vec<_>>(),
                pointer,
            ) {
                Some((REACH / 2.0, hit(String::new(), None)))
            } else {
                None
            }
        }
        Shape::Line(points) if points.len() > 2 || !mark.tip.is_empty() => {
            nearest(points, 3.0 * REACH).map(|(_, distance, text, at)| (distance, hit(text, at)))
        }
        Shape::Dots(dots) => {
            let (index, distance, mut text, at) = nearest(dots.centres.as_chunks().0, 3.0 * REACH)
                .filter(|(index, distance, ..)| *distance <= REACH.max(radius(dots, *index)))?;
            text.extend(
                [&dots.shade, &dots.size]
                    .into_iter()
                    .flatten()
                    .map(|channel| {
                        format!(
                            "\n{}: {}",
                            channel.name,
                            significant(channel.values[index], 6)
                        )
                    }),
            );
            Some((distance, hit(text, at)))
        }
        Shape::Cells {
            centres,
            values,
            meaning,
            ..
        } => nearest(centres.as_chunks().0, REACH).map(|(index, distance, text, at)| {
            (
                distance,
                hit(
                    format!("{meaning}: {}{text}", significant(values[index], 4)),
                    at,
                ),
            )
        }),
        Shape::Line(_)
        | Shape::Label { .. }
        | Shape::Value { .. }
        | Shape::Name { .. }
        | Shape::Note { .. }
        | Shape::Rule { .. } => None,
    }
}

impl Scene {
    fn panel_at<'a>(&self, figure: &'a Figure, pointer: Point) -> Option<(&'a Panel, Frame)> {
        figure
            .panels
            .iter()
            .zip(self.frames.iter().copied())
            .find(|(_, frame)| frame.holds(pointer, 4.0))
    }

    /// The mark nearest to the pointer, if one is within reach.
    pub fn hit(&self, figure: &Figure, pointer: Point) -> Option<Hit> {
        let (panel, frame) = self.panel_at(figure, pointer)?;
        let layers = panel.overlay.as_deref().into_iter().chain([panel]);
        let hits = layers
            .flat_map(|layer| layer.marks.iter().rev().map(move |mark| (layer, mark)))
            .filter_map(|(layer, mark)| hit_mark(layer, frame, mark, pointer))
            .filter(|(_, hit)| !hit.tip.is_empty());
        let (_, mut hit) = hits.min_by(|(a, _), (b, _)| a.total_cmp(b))?;
        if !hit.filter.is_empty() {
            hit.filter.extend(panel.filter.clone());
        }
        Some(hit)
    }

    /// The data that a drag spans, and the conditions that select its rows.
    pub fn dragged(
        &self,
        figure: &Figure,
        from: Point,
        to: Point,
    ) -> Option<(Region, Vec<String>)> {
        let (panel, frame) = self.panel_at(figure, from)?;
        let span = Frame::between(frame.nearest(from), frame.nearest(to));
        let [x, y] = [0, 1].map(|side| {
            [span.low, span.high].map(|corner| (corner[side] - frame.low[side]) / frame.size(side))
        });
        // A drag that is flat along an axis leaves that axis whole.
        let range = |axis: &Axis, [low, high]: [f64; 2], side: usize| {
            if span.size(side) < 4.0 {
                (axis.min, axis.max)
            } else {
                (value_at(axis, low), value_at(axis, high))
            }
        };
        let region = Region {
            x: range(&panel.x, x, 0),
            y: range(
                &panel.y,
                if is_band(&panel.y) {
                    y
                } else {
                    [1.0 - y[1], 1.0 - y[0]]
                },
                1,
            ),
        };
        let condition = |(axis, (low, high)): (&Axis, (f64, f64))| {
            let places = (2.0 - (high - low).log10().floor()).clamp(0.0, 15.0) as usize;
            let text = |value: f64| {
                if axis.scale == Scale::Time {
                    moment(value)
                } else if axis.scale == Scale::Clock {
                    readable_seconds(value)
                } else {
                    exact(format!("{value:.places$}").parse().unwrap_or(value))
                }
            };
            let column = axis
                .column
                .as_ref()
                .filter(|_| (low, high) != (axis.min, axis.max))?;
            Some(
                json!({
                    "column": column,
                    "test": "between",
                    "value": text(low),
                    "upper": text(high),
                })
                .to_string(),
            )
        };
        let mut filter: Vec<String> = [(&panel.x, region.x), (&panel.y, region.y)]
            .into_iter()
            .filter_map(condition)
            .collect();
        if !filter.is_empty() {
            filter.extend(panel.filter.clone());
        }
        Some((region, filter))
    }
}
