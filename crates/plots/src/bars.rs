//! Bar charts.

use crate::levels::{Crossing, Levels};
use crate::measure::Measure;
use crate::plot::{Drawn, Plot, Side};
use crate::timeline::Room;
use crate::{errors, overlay};
use figures::oriented;
use notebook::figure::{Axis, Mark, Paint, Panel, Scale, Shape};
use notebook::format::percent;
use notebook::steps::{BarOrder, Direction, Labelling, Stacking, Statistic};
use notebook::{Result, refuse};
use stats::extent;
use table::Column;

const USUAL_BARS: usize = 25;
/// More bars than this show their values only if asked to.
const MOST_LABELLED: usize = 40;

/// Whether the categories go down the side, where long names have room.
pub fn is_horizontal(direction: Direction, categories: &Levels) -> bool {
    let longest = categories
        .labels
        .iter()
        .map(|label| label.chars().count())
        .max()
        .unwrap_or(0);
    direction == Direction::Horizontal
        || (direction == Direction::Auto
            && longest > 5
            && longest * categories.len() > 70
            && categories.len() <= 60)
}

/// One bar, or one piece of a stack.
struct Bar {
    /// Its facet, its place and its colour.
    cell: [usize; 3],
    /// Where its lane starts and ends.
    sides: [f64; 2],
    base: f64,
    /// Its value, or its share of a full stack.
    length: f64,
}

/// The categories, and whether they are every period of some time.
fn places(plot: &mut Plot, x: &Column, measure: &Measure) -> Result<(Levels, bool)> {
    let is_over_time = plot.step.top.is_none()
        && matches!(plot.step.order, BarOrder::Auto | BarOrder::Label)
        && x.missing_count() == 0;
    let room = Room {
        most: 3 * USUAL_BARS,
        may_merge: true,
        zoom: None,
    };
    if is_over_time && let Some(timeline) = plot.timeline(x, measure, room) {
        return Ok((Levels::of_periods(timeline), true));
    }
    Ok((plot.ranked(x, measure, USUAL_BARS, false)?, false))
}

/// Sets the bars side by side in so many lanes, or stacks them in one.
fn arranged(
    crossing: &Crossing,
    values: &[f64],
    lanes: usize,
    is_full: bool,
    is_log: bool,
) -> Vec<Bar> {
    let colours = crossing.levels[2].len();
    let mut bars = vec![];
    for [facet, place, _] in crossing.combinations().step_by(colours) {
        let here = &values[crossing.cell([facet, place, 0])..][..colours];
        let whole = if is_full {
            stats::present(here)
                .map(f64::abs)
                .sum::<f64>()
                .max(f64::MIN_POSITIVE)
        } else {
            1.0
        };
        let mut piles = [0.0; 2];
        for (colour, value) in here.iter().enumerate() {
            if value.is_nan() || (is_log && *value <= 0.0) {
                continue;
            }
            let (pile, length) = (&mut piles[usize::from(*value < 0.0)], value / whole);
            let (lane, base) = if lanes > 1 { (colour, 0.0) } else { (0, *pile) };
            *pile += length;
            let side = |lane: usize| place as f64 - 0.4 + 0.8 * lane as f64 / lanes as f64;
            bars.push(Bar {
                cell: [facet, place, colour],
                sides: [side(lane), side(lane + 1)],
                base,
                length,
            });
        }
    }
    bars
}

pub fn draw(plot: &mut Plot) -> Result<Drawn> {
    let x = plot.required(Side::X)?;
    let mut measure = plot.measure(&plot.step.y, Statistic::Mean)?;
    let (places, has_every_period) = places(plot, &x, &measure)?;
    let (facets, colours) = (plot.facets.clone(), plot.colours()?);
    let crossing = Crossing::new([&facets, &places, &colours]);
    measure.simplify(&crossing.groups);
    let mut values = measure.of(&crossing.groups)?;
    let shown = if has_every_period {
        crossing.completed(&measure, &mut values)
    } else {
        crossing.filled(&values)
    };
    let margins = errors::margins(plot, &measure, &crossing.groups)?;
    let step = &plot.step;
    let is_full = step.stacking == Stacking::Full;
    let is_log = step.log_y && !is_full;
    let has_series = colours.len() > 1 && colours.name != places.name;
    let is_stacked = has_series && step.stacking != Stacking::Grouped;
    if margins.is_some() && (is_stacked || is_full) {
        refuse!("Stacked bars cannot have error bars. Arrange the colours side by side.");
    }
    let lanes = if has_series && !is_stacked {
        colours.len()
    } else {
        1
    };
    let floor = if is_log {
        stats::least(values.iter().copied().filter(|value| *value > 0.0)).min(1e300) / 2.0
    } else {
        0.0
    };
    let bars = arranged(&crossing, &values, lanes, is_full, is_log);
    let has_line = !step.line.is_empty();
    let has_values = match step.values {
        Labelling::Auto => bars.len() <= MOST_LABELLED && margins.is_none() && !has_line,
        chosen => chosen == Labelling::Show,
    };
    let label = measure.labeller(&values[..values.len() - 1]);
    let mut marks = vec![vec![]; facets.len()];
    let mut ends = vec![floor];
    for Bar {
        cell,
        sides: [left, right],
        base,
        length,
    } in bars
    {
        let ([facet, place, colour], cell) = (cell, crossing.cell(cell));
        let (value, end) = (values[cell], base + length);
        let margin = margins.as_ref().map_or(f64::NAN, |margins| margins[cell]);
        let base = if is_log { base.max(floor) } else { base };
        let remark = match margin {
            _ if is_full => format!(" ({})", percent(length)),
            _ if margin.is_finite() => format!(" ± {}", measure.text(margin)),
            _ => String::new(),
        };
        let tip = format!(
            "{}{}{}: {}{remark}",
            places.tip(place),
            colours.tip(colour),
            measure.title,
            measure.text(value)
        );
        let paint = Paint::Series(colour);
        let bar = Mark::new(Shape::Rect([left, base], [right, end]), paint);
        marks[facet].push(
            bar.tip(tip)
                .selects([places.filter(place), colours.filter(colour)].concat()),
        );
        marks[facet].extend(errors::error_bar(
            [left.midpoint(right), end],
            margin,
            (right - left) / 8.0,
            Paint::Ink,
        ));
        // `max` passes over a margin that is NaN.
        let reach = margin.max(0.0);
        ends.extend([
            end + reach,
            (end - reach).max(if is_log { floor } else { f64::MIN }),
        ]);
        if has_values {
            let gap = if has_series { 0.0 } else { 0.1 };
            let value = Shape::Value {
                corners: [[left - gap, base], [right + gap, end + reach]],
                texts: if is_full {
                    [(); 2].map(|()| percent(length))
                } else {
                    label(value)
                },
                is_inside: is_stacked,
            };
            marks[facet].push(Mark::new(value, paint));
        }
    }
    let mut y = Axis::around(&measure.title, measure.scale(is_log), extent(ends));
    if is_full {
        y = Axis::new("Share", Scale::Percent, (y.min.max(-1.0), 1.0));
    } else if is_log {
        y.min = floor;
    }
    // Time runs across, and so does a line.
    let direction = match step.direction {
        _ if has_line => Direction::Vertical,
        Direction::Auto if has_every_period => Direction::Vertical,
        chosen => chosen,
    };
    let panel = |marks: Vec<Mark>| {
        oriented(
            Panel::new(Axis::band(&x.name, places.labels.clone()), y.clone(), marks),
            is_horizontal(direction, &places),
            lanes,
        )
    };
    let (mut panels, heights): (Vec<Panel>, Vec<f64>) = marks.into_iter().map(panel).unzip();
    let mut data = crossing.keys(&shown);
    data.push(crossing.measured(&shown, &measure, &values));
    if let Some(margins) = &margins {
        data.extend(errors::ends(
            &measure,
            &crossing.cells(&shown),
            &values,
            margins,
        ));
    }
    if has_line {
        data.push(overlay::add_line(
            plot,
            &places,
            &measure,
            &mut panels,
            &shown,
        )?);
    }
    if is_log && values.iter().any(|value| *value <= 0.0) {
        plot.notes
            .push("Bars that are not above 0 cannot show on a log scale.".into());
    }
    Ok(Drawn {
        panels,
        legend: colours.legend(),
        data,
        height: heights[0],
    })
}
