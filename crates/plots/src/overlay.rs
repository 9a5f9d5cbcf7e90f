//! A line over bars.

use crate::levels::{Crossing, Levels};
use crate::lines::line_marks;
use crate::measure::Measure;
use crate::plot::Plot;
use notebook::Result;
use notebook::figure::{Axis, Paint, Panel, Point};
use notebook::steps::{Height, Statistic};
use stats::extent;
use table::Column;

/// A line shares the bars' axis if neither is more than this many times the other.
const MOST_SHARED_RATIO: f64 = 4.0;

/// Adds the line to each panel. Returns its value for each of the `shown` bars.
pub fn add_line(
    plot: &Plot,
    places: &Levels,
    bars: &Measure,
    panels: &mut [Panel],
    shown: &[[usize; 3]],
) -> Result<Column> {
    let step = &plot.step;
    let summary = match (step.line_summary, step.summary) {
        (Height::Auto, Height::Count | Height::Share) => Height::Auto,
        (Height::Auto, of_the_bars) => of_the_bars,
        (own, _) => own,
    };
    let whole = Levels::whole(plot.table.rows);
    let crossing = Crossing::new([&plot.facets, places, &whole]);
    let mut measure = Measure {
        weights: bars.weights.clone(),
        ..Measure::new(summary, &plot.table, &step.line, Statistic::Mean)?
    };
    measure.simplify(&crossing.groups);
    let values = measure.of(&crossing.groups)?;
    let drawn = &values[..values.len() - 1];
    let (low, high) = extent(drawn.iter().copied().chain([0.0]));
    let own = Axis::around(&measure.title, measure.scale(false), (low, high));
    let paint = if step.colour.is_empty() {
        Paint::Series(5)
    } else {
        Paint::Ink
    };
    for (panel, values) in panels.iter_mut().zip(drawn.chunks(places.len())) {
        let ratio = (own.max - own.min) / (panel.y.max - panel.y.min);
        let is_shared = own.scale == panel.y.scale
            && measure.display() == bars.display()
            && (1.0 / MOST_SHARED_RATIO..MOST_SHARED_RATIO).contains(&ratio);
        let mut y = own.clone();
        if is_shared {
            (y.min, y.max) = (y.min.min(panel.y.min), y.max.max(panel.y.max));
            (panel.y.min, panel.y.max, y.is_quiet) = (y.min, y.max, true);
        }
        let point =
            |(value, place): (&f64, u32)| (!value.is_nan()).then_some([f64::from(place), *value]);
        let points: Vec<Option<Point>> = values.iter().zip(0..).map(point).collect();
        panel.overlay = Some(Panel::new(panel.x.clone(), y, line_marks(&points, paint, "")).into());
    }
    let beside = |[facet, place, _]: &[usize; 3]| values[crossing.cell([*facet, *place, 0])];
    Ok(measure.column_of(shown.iter().map(beside).collect()))
}
