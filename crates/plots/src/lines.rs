//! Line and area charts.

use crate::axes::{axis_of, column_like, has_order};
use crate::errors;
use crate::levels::{Crossing, Levels};
use crate::plot::{Drawn, Plot, Side};
use crate::timeline::{Room, Timeline};
use notebook::figure::{Axis, Dots, Mark, Paint, Panel, Point, Shape, share_of};
use notebook::format::count;
use notebook::steps::{ChartKind, Statistic};
use notebook::{Kind, Result};
use stats::extent;
use table::ops::groups::{Groups, distinct_count};
use table::{Column, NO_ROW};

const MOST_POINTS: usize = 1500;
const MOST_DOTS: usize = 30;

/// The places along the line.
struct Steps {
    /// As numbers on the axis, and as the chart's data gives them.
    places: Vec<f64>,
    values: Column,
    of_row: Vec<u32>,
    axis: Axis,
    /// Whether they are every period, those with no rows too.
    is_complete: bool,
}

/// Months, ranges or other text in its own order.
fn in_order(x: &Column) -> Steps {
    let groups = Groups::sorted(&[x], x.len());
    let values = groups.keys(&[x]).remove(0);
    Steps {
        places: (0..groups.len()).map(|at| at as f64).collect(),
        axis: Axis::band(
            &x.name,
            values.values().map(|value| value.label()).collect(),
        ),
        values,
        of_row: groups.of_row,
        is_complete: false,
    }
}

fn over_time(plot: &Plot, x: &Column, timeline: Timeline) -> Steps {
    let places = timeline.starts.floats().to_vec();
    let range = extent(places.iter().copied());
    Steps {
        axis: axis_of(x, plot.step.log_x, range, plot.zoom.map(|zoom| zoom.x)),
        places,
        values: timeline.starts,
        of_row: timeline.of_row,
        is_complete: true,
    }
}

fn at_each_value(plot: &mut Plot, x: &Column) -> Steps {
    let (values, groups) = (x.floats(), Groups::sorted(&[x], x.len()));
    let distinct = stats::pick(&values, &groups.first);
    // One point past each end of a zoom, so that the line runs out of the picture.
    let (low, high) = plot.zoom.map_or((f64::MIN, f64::MAX), |zoom| zoom.x);
    let span = distinct.partition_point(|at| *at < low).saturating_sub(1)
        ..(distinct.partition_point(|at| *at <= high) + 1).min(distinct.len());
    let range = (distinct[span.start], distinct[span.end - 1]);
    let mut places = distinct[span.clone()].to_vec();
    let mut place_of = vec![NO_ROW; distinct.len()];
    for (group, place) in span.clone().zip(0..) {
        place_of[group] = place;
    }
    if places.len() > MOST_POINTS {
        let bands = MOST_POINTS / 2;
        for group in span.clone() {
            place_of[group] =
                ((share_of(distinct[group], range) * bands as f64) as u32).min(bands as u32 - 1);
        }
        plot.notes.push(format!(
            "The {} values of {} are summarised in {bands} equal steps. Drag to zoom in.",
            count(places.len()),
            x.name
        ));
        let (low, high) = range;
        places = (0..bands)
            .map(|band| low + (high / bands as f64 - low / bands as f64) * (band as f64 + 0.5))
            .collect();
    }
    Steps {
        axis: axis_of(x, plot.step.log_x, range, plot.zoom.map(|zoom| zoom.x)),
        values: column_like(x, &x.name, places.clone()),
        places,
        of_row: stats::pick(&place_of, &groups.of_row),
        is_complete: false,
    }
}

/// A line through points, some of which may be gaps. It is faint across those.
pub fn line_marks(points: &[Option<Point>], paint: Paint, tip: &str) -> Vec<Mark> {
    let whole: Vec<Point> = points.iter().flatten().copied().collect();
    let runs: Vec<Vec<Point>> = points
        .split(Option::is_none)
        .filter(|run| !run.is_empty())
        .map(|run| run.iter().flatten().copied().collect())
        .collect();
    let dotted = runs
        .iter()
        .filter(|run| whole.len() <= MOST_DOTS || run.len() == 1);
    let dots = Dots {
        centres: dotted.flatten().flatten().copied().collect(),
        radius: 3.0,
        ..Dots::default()
    };
    let mark = |shape: Shape| Mark::new(shape, paint).tip(tip.trim_end().into());
    let mut marks = vec![];
    if !dots.centres.is_empty() {
        marks.push(mark(Shape::Dots(dots)));
    }
    if runs.len() > 1 {
        marks.push(mark(Shape::Line(whole)).faded(0.2));
    }
    marks.extend(runs.into_iter().map(|run| mark(Shape::Line(run))));
    marks
}

pub fn draw(plot: &mut Plot) -> Result<Drawn> {
    let given = plot.required(Side::X)?;
    let is_listed =
        given.kind == Kind::Text && has_order(&given) && distinct_count(&given) <= MOST_POINTS;
    let x = if is_listed {
        given
    } else {
        plot.continuous(Side::X)?
    };
    let is_area = plot.step.kind == ChartKind::Area;
    let mut measure = plot.measure(
        &plot.step.y,
        if is_area {
            Statistic::Sum
        } else {
            Statistic::Mean
        },
    )?;
    let colours = plot.colours()?;
    let room = Room {
        most: MOST_POINTS,
        may_merge: measure.adds_up(),
        zoom: plot.zoom.map(|zoom| zoom.x),
    };
    let Steps {
        places,
        values,
        of_row,
        axis: x_axis,
        is_complete,
    } = match plot.timeline(&x, &measure, room) {
        Some(timeline) => over_time(plot, &x, timeline),
        None if is_listed => in_order(&x),
        None => at_each_value(plot, &x),
    };
    let steps = Levels::plain("", vec![String::new(); places.len()], of_row);
    let facets = plot.facets.clone();
    let crossing = Crossing::new([&facets, &steps, &colours]);
    measure.simplify(&crossing.groups);
    let margins = errors::margins(plot, &measure, &crossing.groups)?;
    let mut heights = measure.of(&crossing.groups)?;
    let shown = if is_complete {
        crossing.completed(&measure, &mut heights)
    } else {
        crossing.filled(&heights)
    };
    let mut ends = Vec::from_iter(
        (is_area || measure.column.is_none())
            .then_some(0.0)
            .filter(|_| !plot.step.log_y),
    );
    let mut marks = vec![vec![]; plot.facets.len()];
    for (facet, marks) in marks.iter_mut().enumerate() {
        let height = |place: usize, colour: usize| {
            Some(heights[crossing.cell([facet, place, colour])])
                .filter(|value| !value.is_nan() && (!plot.step.log_y || *value > 0.0))
        };
        let used: Vec<usize> = (0..places.len())
            .filter(|place| (0..colours.len()).any(|colour| height(*place, colour).is_some()))
            .collect();
        let mut pile: Vec<Point> = used.iter().map(|place| [places[*place], 0.0]).collect();
        for colour in 0..colours.len() {
            let paint = Paint::Series(colour);
            let point = |place: usize| Some([places[place], height(place, colour)?]);
            let mut points: Vec<Option<Point>> = (0..places.len())
                .map(point)
                .filter(|point| is_complete || point.is_some())
                .collect();
            if is_area {
                let line: Vec<Point> = pile
                    .iter()
                    .zip(&used)
                    .map(|([x, base], place)| [*x, base + height(*place, colour).unwrap_or(0.0)])
                    .collect();
                marks.push(
                    Mark::new(
                        Shape::Polygon(line.iter().chain(pile.iter().rev()).copied().collect()),
                        paint,
                    )
                    .faded(0.55),
                );
                points = line.iter().copied().map(Some).collect();
                pile = line;
            }
            ends.extend(points.iter().flatten().map(|[_, y]| *y));
            for (place, margins) in (0..places.len()).zip(margins.iter().cycle()) {
                let margin = margins[crossing.cell([facet, place, colour])];
                if let Some([x, y]) = point(place).filter(|_| margin.is_finite()) {
                    let cap = (x_axis.max - x_axis.min) / 250.0;
                    marks.extend(
                        errors::error_bar([x, y], margin, cap, paint)
                            .into_iter()
                            .map(|mark| mark.faded(0.6)),
                    );
                    ends.extend(
                        [y - margin, y + margin]
                            .into_iter()
                            .filter(|end| !plot.step.log_y || *end > 0.0),
                    );
                }
            }
            let below = if is_area && colour > 0 {
                "(with the layers below)"
            } else {
                ""
            };
            marks.extend(line_marks(&points, paint, &(colours.tip(colour) + below)));
        }
    }
    let y_axis = Axis::around(&measure.title, measure.scale(plot.step.log_y), extent(ends));
    let along = values
        .take(Vec::from_iter(
            shown.iter().map(|[_, place, _]| *place as u32),
        ))
        .dense();
    let mut data = [
        crossing.keys(&shown),
        vec![along, crossing.measured(&shown, &measure, &heights)],
    ]
    .concat();
    if let Some(margins) = &margins {
        data.extend(errors::ends(
            &measure,
            &crossing.cells(&shown),
            &heights,
            margins,
        ));
    }
    Ok(Drawn {
        panels: marks
            .into_iter()
            .map(|marks| Panel::new(x_axis.clone(), y_axis.clone(), marks))
            .collect(),
        legend: colours.legend(),
        data,
        height: 340.0,
    })
}
