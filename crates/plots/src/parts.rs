//! Pies and packed bubbles.

use crate::levels::{Crossing, Levels};
use crate::measure::Measure;
use crate::plot::{Drawn, Plot, Side};
use notebook::figure::{Axis, Legend, Mark, Paint, Panel, Point, Scale, Shape};
use notebook::format::percent;
use notebook::steps::{Labelling, Statistic};
use notebook::{Result, refuse};
use stats::{extent, present};
use std::f64::consts::TAU;

/// Draws one panel from each facet's values, in which an empty part is 0.
fn draw(
    plot: &mut Plot,
    most: usize,
    merge_rest: bool,
    panel: impl Fn(&Levels, &Measure, &[f64]) -> Panel,
) -> Result<Drawn> {
    let x = plot.required(Side::X)?;
    let mut measure = plot.measure(&plot.step.y, Statistic::Sum)?;
    let parts = plot.ranked(&x, &measure, most, merge_rest)?;
    let whole = Levels::whole(x.len());
    let crossing = Crossing::new([&plot.facets, &parts, &whole]);
    measure.simplify(&crossing.groups);
    let values = measure.of(&crossing.groups)?;
    let shown = &values[..values.len() - 1];
    if present(shown).any(|value| value < 0.0) || !present(shown).sum::<f64>().is_normal() {
        refuse!(
            "Areas can only show amounts above 0, and “{}” has others. Use a bar chart.",
            measure.title
        );
    }
    let panels = shown
        .chunks(parts.len())
        .map(|sizes| Panel {
            aspect: Some(1.0),
            ..panel(
                &parts,
                &measure,
                &sizes.iter().map(|size| size.max(0.0)).collect::<Vec<_>>(),
            )
        })
        .collect();
    Ok(Drawn {
        panels,
        legend: if merge_rest {
            parts.legend()
        } else {
            Legend::None
        },
        data: crossing.data(&measure, &values),
        height: if merge_rest { 320.0 } else { 440.0 },
    })
}

/// Clockwise from the top, in turns.
fn on_circle([x, y]: Point, radius: f64, turn: f64) -> Point {
    [
        x + radius * (turn * TAU).sin(),
        y + radius * (turn * TAU).cos(),
    ]
}

pub fn pie(plot: &mut Plot) -> Result<Drawn> {
    let labelling = plot.step.values;
    draw(plot, 8, true, |parts, measure, sizes| {
        let label = measure.labeller(sizes);
        let total = sizes.iter().sum::<f64>();
        let mut start = 0.0;
        let mut marks = vec![];
        for (part, size) in sizes.iter().enumerate().filter(|(_, size)| **size > 0.0) {
            let (share, paint) = (size / total, parts.paint(part));
            let steps = (share * 120.0).ceil();
            let arc = (0..=steps as u32)
                .map(|step| on_circle([0.0; 2], 1.0, start + share * f64::from(step) / steps));
            let tip = format!(
                "{}{}: {} ({})",
                parts.tip(part),
                measure.title,
                measure.text(*size),
                percent(share)
            );
            marks.push(
                Mark::new(
                    Shape::Polygon(arc.chain((share < 1.0).then_some([0.0; 2])).collect()),
                    paint,
                )
                .tip(tip)
                .selects(parts.filter(part)),
            );
            if share >= 0.06 && labelling != Labelling::Hide {
                let mut text = percent(share);
                if !measure.is_share && (share >= 0.1 || labelling == Labelling::Show) {
                    let [_, brief] = label(*size);
                    text = format!("{text}\n{brief}");
                }
                marks.push(Mark::new(
                    Shape::Label {
                        at: on_circle([0.0; 2], 0.7, start + share / 2.0),
                        room: [0.56, 0.25],
                        text,
                    },
                    paint,
                ));
            }
            start += share;
        }
        Panel::new(
            Axis::new("", Scale::Hidden, (-1.02, 1.02)),
            Axis::new("", Scale::Hidden, (-1.02, 1.02)),
            marks,
        )
    })
}

pub fn bubbles(plot: &mut Plot) -> Result<Drawn> {
    draw(plot, 30, false, |parts, measure, sizes| {
        let largest = stats::greatest(sizes.iter().copied());
        let mut placed = Vec::<(Point, f64)>::new();
        let mut marks = vec![];
        for (part, size) in sizes.iter().enumerate().filter(|(_, size)| **size > 0.0) {
            // Each circle takes the free place nearest the middle, among those that touch another.
            // The middle is wider than tall.
            let radius = (size / largest).sqrt();
            let is_free = |[x, y]: &Point| {
                placed.iter().all(|([other_x, other_y], other)| {
                    (x - other_x).hypot(y - other_y) >= radius + other + 0.015
                })
            };
            let touching = placed.iter().flat_map(|(centre, other)| {
                (0..48).map(move |step| {
                    on_circle(*centre, radius + other + 0.02, f64::from(step) / 48.0)
                })
            });
            let centre = touching
                .filter(is_free)
                .min_by(|a, b| a[0].hypot(a[1] * 1.7).total_cmp(&b[0].hypot(b[1] * 1.7)))
                .unwrap_or([0.0; 2]);
            placed.push((centre, radius));
            let paint = Paint::Ramp(0.15 + 0.85 * size / largest);
            let outline = (0..60)
                .map(|step| on_circle(centre, radius, f64::from(step) / 60.0))
                .collect();
            marks.push(
                Mark::new(Shape::Polygon(outline), paint)
                    .tip(format!(
                        "{}{}: {}",
                        parts.tip(part),
                        measure.title,
                        measure.text(*size)
                    ))
                    .selects(parts.filter(part)),
            );
            marks.push(Mark::new(
                Shape::Label {
                    at: centre,
                    room: [1.8 * radius, 1.2 * radius],
                    text: format!("{}\n{}", parts.labels[part], measure.text(*size)),
                },
                paint,
            ));
        }
        let [x, y] =
            [0, 1].map(|side| {
                Axis::around(
                    "",
                    Scale::Hidden,
                    extent(placed.iter().flat_map(|(centre, radius)| {
                        [centre[side] - radius, centre[side] + radius]
                    })),
                )
            });
        Panel::new(x, y, marks)
    })
}
