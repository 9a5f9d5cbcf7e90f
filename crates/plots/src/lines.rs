//! Line and area charts.

use crate::axes::{axis_of, column_like};
use crate::levels::{Crossing, Levels};
use crate::plot::{Drawn, Plot, Side};
use notebook::Result;
use notebook::figure::{Axis, Dots, Mark, Paint, Panel, Point, Shape, share_of};
use notebook::format::count;
use notebook::steps::{ChartKind, Statistic};
use stats::extent;
use table::ops::groups::Groups;
use table::{Column, NO_ROW};

const MOST_POINTS: usize = 1500;

pub fn draw(plot: &mut Plot) -> Result<Drawn> {
    let x = plot.continuous(Side::X)?;
    let is_area = plot.step.kind == ChartKind::Area;
    let measure = plot.measure(
        &plot.step.y,
        if is_area {
            Statistic::Sum
        } else {
            Statistic::Mean
        },
    )?;
    let colours = plot.colours()?;
    let (values, groups) = (x.floats(), Groups::sorted(&[&x], x.len()));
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
    let steps = Levels::plain(
        "",
        vec![String::new(); places.len()],
        stats::pick(&place_of, &groups.of_row),
    );
    let crossing = Crossing::new([&plot.facets, &steps, &colours]);
    let heights = measure.of(&crossing.groups)?;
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
            let mut line: Vec<Point> = used
                .iter()
                .filter_map(|place| Some([places[*place], height(*place, colour)?]))
                .collect();
            if is_area {
                line = pile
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
                pile.clone_from(&line);
            }
            ends.extend(line.iter().map(|[_, y]| *y));
            if line.len() <= 30 {
                marks.push(
                    Mark::new(
                        Shape::Dots(Dots {
                            centres: line.concat(),
                            radius: 3.0,
                            ..Dots::default()
                        }),
                        paint,
                    )
                    .tip(colours.tip(colour).trim_end().into()),
                );
            }
            marks.push(
                Mark::new(Shape::Line(line), paint).tip(
                    format!(
                        "{}{}",
                        colours.tip(colour),
                        if is_area && colour > 0 {
                            "(with the layers below)"
                        } else {
                            ""
                        }
                    )
                    .trim_end()
                    .into(),
                ),
            );
        }
    }
    let x_axis = axis_of(&x, plot.step.log_x, range, plot.zoom.map(|zoom| zoom.x));
    let y_axis = Axis::around(&measure.title, measure.scale(plot.step.log_y), extent(ends));
    let filled: Vec<[usize; 3]> = crossing
        .combinations()
        .filter(|each| !heights[crossing.cell(*each)].is_nan())
        .collect();
    let along = column_like(
        &x,
        &x.name,
        filled.iter().map(|[_, place, _]| places[*place]).collect(),
    );
    let data = [
        crossing.keys(&filled),
        vec![
            along,
            Column::of_numbers(
                filled
                    .iter()
                    .map(|each| heights[crossing.cell(*each)])
                    .collect(),
            )
            .named(&measure.title),
        ],
    ]
    .concat();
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
