use super::levels::{Crossing, Levels};
use super::{Drawn, Plot, Side};
use notebook::Result;
use notebook::figure::{Axis, Figure, Mark, Paint, Panel, Scale, Shape};
use notebook::format::{count, number, percent};
use notebook::result::Grid;
use notebook::steps::{Direction, Stacking, Statistic};
use stats::extent;

/// Whether the categories go down the side, where long names have room.
pub fn is_horizontal(direction: Direction, categories: &Levels) -> bool {
    let longest = categories.labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
    direction == Direction::Horizontal
        || (direction == Direction::Auto && longest > 5 && longest * categories.len() > 70 && categories.len() <= 60)
}

/// Lays marks drawn with the categories along x on their side if need be, and gives the panel's height.
pub fn oriented(mut panel: Panel, horizontal: bool, bars_each: usize) -> (Panel, f64) {
    if !horizontal {
        return (panel, 340.0);
    }
    let height = (80.0 + (panel.x.max + 0.5) * (14.0 + 9.0 * bars_each.min(4) as f64)).max(160.0);
    std::mem::swap(&mut panel.x, &mut panel.y);
    for mark in &mut panel.marks {
        match &mut mark.shape {
            Shape::Rect(a, b) => [a, b].into_iter().for_each(|point| point.reverse()),
            Shape::Line(points) | Shape::Polygon(points) => points.iter_mut().for_each(|point| point.reverse()),
            Shape::Dots(dots) => dots.centres.chunks_mut(2).for_each(<[f64]>::reverse),
            Shape::Cells { .. } | Shape::Label { .. } => {}
        }
    }
    (panel, height)
}

pub fn draw(plot: &mut Plot) -> Result<Drawn> {
    let x = plot.required(Side::X)?;
    let measure = plot.measure(&plot.step.y, Statistic::Mean)?;
    let places = Levels::ranked(plot, &x, &measure, 25, false)?;
    let colours = plot.colours()?;
    let crossing = Crossing::new([&plot.facets, &places, &colours]);
    let stacking = plot.step.stacking;
    let values = measure.of(&crossing.groups)?;
    let is_log = plot.step.log_y && stacking != Stacking::Full;
    let floor =
        if is_log { extent(values.iter().copied().filter(|value| *value > 0.0)).0.min(1e300) / 2.0 } else { 0.0 };
    let lanes = if stacking == Stacking::Grouped && colours.name != places.name { colours.len() } else { 1 };
    let mut marks = vec![vec![]; plot.facets.len()];
    let mut ends = vec![floor];
    for (facet, place) in (0..plot.facets.len()).flat_map(|facet| (0..places.len()).map(move |place| (facet, place))) {
        let here = &values[crossing.cell([facet, place, 0])..][..colours.len()];
        let whole = if stacking == Stacking::Full {
            stats::present(here).map(f64::abs).sum::<f64>().max(f64::MIN_POSITIVE)
        } else {
            1.0
        };
        let mut piles = [0.0; 2];
        for (colour, value) in
            here.iter().enumerate().filter(|(_, value)| !value.is_nan() && (!is_log || **value > 0.0))
        {
            let pile = &mut piles[usize::from(*value < 0.0)];
            let lane = if lanes > 1 { colour } else { 0 };
            let base = if lanes > 1 { 0.0 } else { std::mem::replace(pile, *pile + value / whole) };
            let left = place as f64 - 0.4 + 0.8 * lane as f64 / lanes as f64;
            let width = 0.8 / lanes as f64;
            let share =
                if stacking == Stacking::Full { format!(" ({})", percent(value / whole)) } else { String::new() };
            let bar = Mark::new(
                Shape::Rect([left, if is_log { base.max(floor) } else { base }], [left + width, base + value / whole]),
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
        plot.notes.extend(
            values
                .iter()
                .any(|value| *value <= 0.0)
                .then(|| "Bars that are not above 0 cannot show on a log scale.".into()),
        );
    }
    let panel = |marks: Vec<Mark>| {
        oriented(
            Panel::new(Axis::band(&x.name, places.labels.clone()), y.clone(), marks),
            is_horizontal(plot.step.direction, &places),
            lanes,
        )
    };
    let (panels, heights): (Vec<Panel>, Vec<f64>) = marks.into_iter().map(panel).unzip();
    Ok(Drawn { panels, legend: colours.legend(), data: crossing.data(&measure.title, &values), height: heights[0] })
}

/// Horizontal bars in the order given, for models' reports.
pub fn ranked_bars(title: &str, axis: &str, mut bars: Vec<(String, f64)>) -> Figure {
    const MOST: usize = 20;
    bars.retain(|(_, value)| value.is_finite());
    let data =
        Grid::new(&["Name", axis], bars.iter().take(500).map(|(name, value)| vec![name.clone(), number(*value)]));
    let notes = Vec::from_iter((bars.len() > MOST).then(|| format!("The top {MOST} of {}.", count(bars.len()))));
    bars.truncate(MOST);
    let bar = |(at, (name, value)): (usize, &(String, f64))| {
        Mark::new(
            Shape::Rect([at as f64 - 0.35, 0.0], [at as f64 + 0.35, *value]),
            Paint::Series(usize::from(*value < 0.0)),
        )
        .tip(format!("{name}: {}", number(*value)))
    };
    let names = Axis::band("", bars.iter().map(|(name, _)| name.clone()).collect());
    let values = Axis::around(axis, Scale::Linear, extent(bars.iter().map(|(_, value)| *value).chain([0.0])));
    let (panel, height) = oriented(Panel::new(names, values, bars.iter().enumerate().map(bar).collect()), true, 1);
    let leaders: Vec<String> = data.rows.iter().take(3).map(|row| row.join(" ")).collect();
    Figure {
        height: height + 20.0,
        notes,
        description: format!("{title}, led by {}.", leaders.join(", ")),
        data,
        ..Figure::single(title, panel)
    }
}
