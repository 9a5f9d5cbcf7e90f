//! Box and violin plots.

use crate::axes::{along, axis_of, column_like};
use crate::bars::is_horizontal;
use crate::distribution::kernel_density;
use crate::levels::{Crossing, Levels};
use crate::measure::Measure;
use crate::plot::{Drawn, Plot, Side};
use figures::oriented;
use notebook::Result;
use notebook::figure::{Axis, Dots, Mark, Paint, Panel, Point, Shape};
use notebook::format::{count, number};
use notebook::steps::{ChartKind, Statistic};
use stats::{extent, quantiles, sorted};
use table::Column;

const BOX_FIGURES: [&str; 5] = ["lower_whisker", "p25", "median", "p75", "upper_whisker"];

const MOST_OUTLIERS: usize = 200;

/// Whiskers reach the furthest values within 1.5 interquartile ranges of the box.
fn box_figures(values: &[f64]) -> [f64; 5] {
    let [lower, median, upper] = quantiles(values, [0.25, 0.5, 0.75]);
    let (low, high) = extent(values.iter().copied().filter(|value| {
        (lower - 1.5 * (upper - lower)..=upper + 1.5 * (upper - lower)).contains(value)
    }));
    [low.min(lower), lower, median, upper, high.max(upper)]
}

pub fn draw(plot: &mut Plot) -> Result<Drawn> {
    let (y, colours) = (plot.continuous(Side::Y)?, plot.colours()?);
    let median = Measure {
        name: String::new(),
        affixes: Default::default(),
        weights: None,
        title: String::new(),
        statistic: Statistic::Median,
        column: Some(Column::of_numbers(y.floats().to_vec())),
        is_share: false,
    };
    let places = match plot.table.optional(&plot.step.x)?.cloned() {
        Some(x) => plot.ranked(&x, &median, 20, false)?,
        None => Levels::whole(y.len()),
    };
    let crossing = Crossing::new([&plot.facets, &places, &colours]);
    let all = y.floats();
    let (scaled, back) = along(&y, plot.step.log_y);
    let lanes = if colours.name == places.name {
        1
    } else {
        colours.len()
    };
    let mut marks = vec![vec![]; plot.facets.len()];
    let mut keys = vec![];
    let mut figures = vec![];
    let mut thinned = false;
    for ([facet, place, colour], rows) in crossing
        .combinations()
        .zip(crossing.groups.members().iter())
        .filter(|(_, rows)| !rows.is_empty())
    {
        let (values, paint) = (stats::pick(&all, rows), Paint::Series(colour));
        let five @ [low, lower, middle, upper, high] = box_figures(&values);
        let centre = place as f64 - 0.4 + 0.8 * ((colour % lanes) as f64 + 0.5) / lanes as f64;
        let half = if places.len() * lanes == 1 {
            0.2
        } else {
            0.36 / lanes as f64
        };
        let lines = [
            "Upper whisker",
            "Upper quartile",
            "Median",
            "Lower quartile",
            "Lower whisker",
        ]
        .into_iter()
        .zip(five.into_iter().rev());
        let tip = format!(
            "{}{}{}Rows: {}",
            places.tip(place),
            colours.tip(colour),
            lines
                .map(|(name, value)| format!("{name}: {}\n", number(value)))
                .collect::<String>(),
            count(rows.len())
        );
        let body = |shape: Shape| {
            Mark::new(shape, paint)
                .faded(0.75)
                .tip(tip.clone())
                .selects([places.filter(place), colours.filter(colour)].concat())
        };
        let line =
            |from: Point, to: Point| Mark::new(Shape::Line(vec![from, to]), Paint::Ink).faded(0.75);
        let violin = if plot.step.kind == ChartKind::Violin {
            kernel_density(&stats::pick(&scaled, rows), 0.0)
        } else {
            None
        };
        let marks = &mut marks[facet];
        let box_half = if violin.is_some() { half / 8.0 } else { half };
        if let Some(curve) = violin {
            let widest = stats::greatest(curve.iter().map(|[_, height]| *height));
            let side = |sign: f64| {
                curve
                    .iter()
                    .map(move |[at, height]| [centre + sign * half * height / widest, back(*at)])
            };
            marks.extend([
                body(Shape::Polygon(side(1.0).chain(side(-1.0).rev()).collect())),
                Mark::new(
                    Shape::Rect([centre - box_half, lower], [centre + box_half, upper]),
                    Paint::Land,
                ),
            ]);
        } else {
            let outliers = sorted(
                &values
                    .iter()
                    .copied()
                    .filter(|value| *value < low || *value > high)
                    .collect::<Vec<_>>(),
            );
            thinned |= outliers.len() > MOST_OUTLIERS;
            let shown = outliers
                .iter()
                .step_by(outliers.len().div_ceil(MOST_OUTLIERS).max(1))
                .chain(outliers.last().filter(|_| outliers.len() > MOST_OUTLIERS));
            let dots = Dots {
                centres: shown.flat_map(|value| [centre, *value]).collect(),
                radius: 2.2,
                ..Dots::default()
            };
            marks.extend([
                body(Shape::Rect([centre - half, lower], [centre + half, upper])),
                Mark::new(Shape::Dots(dots), paint).faded(0.5),
            ]);
        }
        marks.extend([
            line([centre, low], [centre, lower]),
            line([centre, upper], [centre, high]),
            line([centre - box_half, middle], [centre + box_half, middle]),
        ]);
        keys.push([facet, place, colour]);
        figures.push((rows.len(), five));
    }
    let mut data = [
        crossing.keys(&keys),
        vec![Column::of_counts(figures.iter().map(|(rows, _)| *rows)).named("count")],
    ]
    .concat();
    data.extend(BOX_FIGURES.iter().enumerate().map(|(at, name)| {
        column_like(&y, name, figures.iter().map(|(_, five)| five[at]).collect())
    }));
    let y_axis = axis_of(&y, plot.step.log_y, extent(all.iter().copied()), None);
    let panel = |marks: Vec<Mark>| {
        oriented(
            Panel::new(
                Axis::band(&places.name, places.labels.clone()),
                y_axis.clone(),
                marks,
            ),
            is_horizontal(plot.step.direction, &places),
            lanes + 1,
        )
    };
    let (panels, heights): (Vec<Panel>, Vec<f64>) = marks.into_iter().map(panel).unzip();
    if thinned {
        plot.notes.push(format!(
            "About {MOST_OUTLIERS} evenly spaced outliers are drawn for each box."
        ));
    }
    Ok(Drawn {
        panels,
        legend: colours.legend(),
        data,
        height: heights[0],
    })
}
