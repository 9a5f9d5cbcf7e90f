//! Bars, upright or on their side.

use notebook::figure::{Axis, Figure, Mark, Paint, Panel, Scale, Shape};
use notebook::format::{count, number};
use notebook::result::Grid;
use stats::extent;

/// Lays marks drawn with the categories along x on their side if need be, and gives the panel's
/// height.
pub fn oriented(mut panel: Panel, horizontal: bool, bars_each: usize) -> (Panel, f64) {
    if !horizontal {
        return (panel, 340.0);
    }
    let height = (80.0 + (panel.x.max + 0.5) * (14.0 + 9.0 * bars_each.min(4) as f64)).max(160.0);
    std::mem::swap(&mut panel.x, &mut panel.y);
    for mark in &mut panel.marks {
        match &mut mark.shape {
            Shape::Rect(a, b) => {
                a.reverse();
                b.reverse();
            }
            Shape::Line(points) | Shape::Polygon(points) => {
                for point in points.iter_mut() {
                    point.reverse();
                }
            }
            Shape::Dots(dots) => {
                for each in dots.centres.chunks_mut(2) {
                    <[f64]>::reverse(each);
                }
            }
            Shape::Value { corners, .. } => corners.iter_mut().for_each(|corner| corner.reverse()),
            Shape::Note { at, .. } => at.reverse(),
            Shape::Rule { side, .. } => *side = 1 - *side,
            Shape::Cells { .. } | Shape::Label { .. } | Shape::Name { .. } => {}
        }
    }
    (panel, height)
}

/// Horizontal bars in the order given, for models' reports.
pub fn ranked_bars(title: &str, axis: &str, mut bars: Vec<(String, f64)>) -> Figure {
    const MOST: usize = 20;
    bars.retain(|(_, value)| value.is_finite());
    let data = Grid::new(
        &["Name", axis],
        bars.iter()
            .take(500)
            .map(|(name, value)| vec![name.clone(), number(*value)]),
    );
    let notes = if bars.len() > MOST {
        vec![format!("The top {MOST} of {}.", count(bars.len()))]
    } else {
        vec![]
    };
    bars.truncate(MOST);
    let bar = |(at, (name, value)): (usize, &(String, f64))| {
        Mark::new(
            Shape::Rect([at as f64 - 0.35, 0.0], [at as f64 + 0.35, *value]),
            Paint::Series(usize::from(*value < 0.0)),
        )
        .tip(format!("{name}: {}", number(*value)))
    };
    let names = Axis::band("", bars.iter().map(|(name, _)| name.clone()).collect());
    let values = Axis::around(
        axis,
        Scale::Linear,
        extent(bars.iter().map(|(_, value)| *value).chain([0.0])),
    );
    let (panel, height) = oriented(
        Panel::new(names, values, bars.iter().enumerate().map(bar).collect()),
        true,
        1,
    );
    let leaders: Vec<String> = data.rows.iter().take(3).map(|row| row.join(" ")).collect();
    Figure {
        height: height + 20.0,
        notes,
        description: format!("{title}, led by {}.", leaders.join(", ")),
        data,
        ..Figure::single(title, panel)
    }
}
