use crate::levels::{Crossing, Levels};
use crate::plot::{Drawn, Plot, Side};
use crate::timeline::Room;
use figures::oriented;
use notebook::Result;
use notebook::figure::{Axis, Mark, Paint, Panel, Scale, Shape};
use notebook::format::percent;
use notebook::steps::{BarOrder, Direction, Stacking, Statistic};
use stats::extent;

const USUAL_BARS: usize = 25;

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

pub fn draw(plot: &mut Plot) -> Result<Drawn> {
    let x = plot.required(Side::X)?;
    let measure = plot.measure(&plot.step.y, Statistic::Mean)?;
    let is_over_time =
        plot.step.top.is_none() && plot.step.order != BarOrder::Value && x.missing_count() == 0;
    let room = Room {
        most: 3 * USUAL_BARS,
        may_merge: true,
        zoom: None,
    };
    let timeline = if is_over_time {
        plot.timeline(&x, &measure, room)
    } else {
        None
    };
    let has_every_period = timeline.is_some();
    let places = match timeline {
        Some(timeline) => Levels::of_periods(timeline),
        None => plot.ranked(&x, &measure, USUAL_BARS, false)?,
    };
    let colours = plot.colours()?;
    let crossing = Crossing::new([&plot.facets, &places, &colours]);
    let stacking = plot.step.stacking;
    let mut values = measure.of(&crossing.groups)?;
    let shown = if has_every_period {
        crossing.completed(&measure, &mut values)
    } else {
        crossing.filled(&values)
    };
    let is_log = plot.step.log_y && stacking != Stacking::Full;
    let floor = if is_log {
        stats::least(values.iter().copied().filter(|value| *value > 0.0)).min(1e300) / 2.0
    } else {
        0.0
    };
    let lanes = if stacking == Stacking::Grouped && colours.name != places.name {
        colours.len()
    } else {
        1
    };
    let mut marks = vec![vec![]; plot.facets.len()];
    let mut ends = vec![floor];
    for (facet, place) in
        (0..plot.facets.len()).flat_map(|facet| (0..places.len()).map(move |place| (facet, place)))
    {
        let here = &values[crossing.cell([facet, place, 0])..][..colours.len()];
        let whole = if stacking == Stacking::Full {
            stats::present(here)
                .map(f64::abs)
                .sum::<f64>()
                .max(f64::MIN_POSITIVE)
        } else {
            1.0
        };
        let mut piles = [0.0; 2];
        for (colour, value) in here
            .iter()
            .enumerate()
            .filter(|(_, value)| !value.is_nan() && (!is_log || **value > 0.0))
        {
            let pile = &mut piles[usize::from(*value < 0.0)];
            let lane = if lanes > 1 { colour } else { 0 };
            let base = if lanes > 1 {
                0.0
            } else {
                std::mem::replace(pile, *pile + value / whole)
            };
            let left = place as f64 - 0.4 + 0.8 * lane as f64 / lanes as f64;
            let width = 0.8 / lanes as f64;
            let share = if stacking == Stacking::Full {
                format!(" ({})", percent(value / whole))
            } else {
                String::new()
            };
            let bar = Mark::new(
                Shape::Rect(
                    [left, if is_log { base.max(floor) } else { base }],
                    [left + width, base + value / whole],
                ),
                Paint::Series(colour),
            );
            marks[facet].push(
                bar.tip(format!(
                    "{}{}{}: {}{share}",
                    places.tip(place),
                    colours.tip(colour),
                    measure.title,
                    measure.text(*value)
                ))
                .selects([places.filter(place), colours.filter(colour)].concat()),
            );
            ends.push(base + value / whole);
        }
    }
    let mut y = Axis::around(&measure.title, measure.scale(is_log), extent(ends));
    if stacking == Stacking::Full {
        y = Axis::new("Share", Scale::Percent, (y.min.max(-1.0), 1.0));
    } else if is_log {
        y.min = floor;
        if values.iter().any(|value| *value <= 0.0) {
            plot.notes
                .push("Bars that are not above 0 cannot show on a log scale.".into());
        }
    }
    // Time runs across.
    let direction = match plot.step.direction {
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
    let (panels, heights): (Vec<Panel>, Vec<f64>) = marks.into_iter().map(panel).unzip();
    Ok(Drawn {
        panels,
        legend: colours.legend(),
        data: [
            crossing.keys(&shown),
            vec![crossing.measured(&shown, &measure, &values)],
        ]
        .concat(),
        height: heights[0],
    })
}
