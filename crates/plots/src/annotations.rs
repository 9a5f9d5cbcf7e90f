//! What the user adds to a chart's axes: their ranges, reference lines and notes.

use crate::axes::calendar_name;
use crate::plot::Plot;
use notebook::figure::{Axis, Legend, Mark, Paint, Panel, Point, Scale, Shape};
use notebook::steps::{Along, ChartKind, PointNote, or};
use notebook::{Kind, Result, clock, refuse};
use table::Column;
use table::parse::convert::widened;

/// A line that ends before this share of the axis is too far from its name.
const LEAST_REACH: f64 = 0.85;

/// The panel's sides that the cell's X and Y lie along.
fn sides(panel: &Panel) -> [usize; 2] {
    if matches!(panel.y.scale, Scale::Band(_)) {
        [1, 0]
    } else {
        [0, 1]
    }
}

fn axis_at(panel: &mut Panel, side: usize) -> &mut Axis {
    if side == 0 {
        &mut panel.x
    } else {
        &mut panel.y
    }
}

/// Where a typed value lies along an axis. `None` for a category that the chart does not show.
fn place_on(axis: &Axis, typed: &str) -> Result<Option<f64>> {
    let typed = typed.trim();
    let (place, example) = match &axis.scale {
        Scale::Band(names) => {
            let is_it =
                |name: &String| name == typed || calendar_name(name).as_deref() == Some(typed);
            return Ok(names.iter().position(is_it).map(|at| at as f64));
        }
        Scale::Time => {
            // A year or a month stands for its first day.
            let whole = format!("{typed}{}", "0000-01-01".get(typed.len()..).unwrap_or(""));
            let moment = widened(&Column::of_labels([whole]), Kind::Datetime).floats()[0];
            (Some(moment), "a date, such as 2024-12-31")
        }
        Scale::Clock => {
            let micros = clock::duration(typed, clock::HOUR);
            (
                micros.map(|micros| micros as f64 / 1e6),
                "a time, such as 9:30:00",
            )
        }
        _ => (
            table::parse::number::parse(typed, false)
                .and_then(|number| number.value.json().as_f64()),
            "a number",
        ),
    };
    match place {
        Some(place) if axis.scale == Scale::Log && place <= 0.0 => {
            refuse!("A log scale has no place for {typed}. Type a number above 0.")
        }
        Some(place) if place.is_finite() => Ok(Some(place)),
        _ => refuse!(
            "“{typed}” has no place on the axis of {}. Type {example}.",
            axis.title
        ),
    }
}

/// Returns whether the axis is now narrower than it was.
fn set_range(axis: &mut Axis, [from, to]: [&str; 2]) -> Result<bool> {
    if matches!(axis.scale, Scale::Band(_) | Scale::Hidden) {
        return Ok(false);
    }
    let end = |typed: &str| {
        if typed.trim().is_empty() {
            Ok(None)
        } else {
            place_on(axis, typed)
        }
    };
    let (min, max) = (end(from)?.unwrap_or(axis.min), end(to)?.unwrap_or(axis.max));
    if min >= max && (min, max) != (axis.min, axis.max) {
        refuse!(
            "The axis of {} ends before it starts. Widen its range, or clear it.",
            axis.title
        );
    }
    let is_narrower = min > axis.min || max < axis.max;
    (axis.min, axis.max) = (min, max);
    Ok(is_narrower)
}

/// The points that stand for values: the ends of bars, dots, and the corners of lines.
fn points(mark: &Mark, along: usize) -> Vec<Point> {
    match &mark.shape {
        Shape::Rect(base, end) => {
            let mut point = *end;
            point[along] = base[along].midpoint(end[along]);
            vec![point]
        }
        Shape::Line(points) if points.len() > 2 => points.clone(),
        Shape::Dots(dots) => dots.centres.as_chunks().0.to_vec(),
        Shape::Cells { centres, .. } => centres.as_chunks().0.to_vec(),
        _ => vec![],
    }
}

fn is_inside(panel: &Panel, [x, y]: Point) -> bool {
    (panel.x.min..=panel.x.max).contains(&x) && (panel.y.min..=panel.y.max).contains(&y)
}

fn apply_ranges(plot: &Plot, panel: &mut Panel, tell: &mut dyn FnMut(&str)) -> Result<()> {
    let (step, [x, y]) = (&plot.step, sides(panel));
    let spans = |panel: &Panel| [&panel.x, &panel.y].map(|axis| axis.max - axis.min);
    let (before, floor) = (spans(panel), axis_at(panel, y).min);
    let is_cut = set_range(axis_at(panel, x), [&step.x_min, &step.x_max])?
        | set_range(axis_at(panel, y), [&step.y_min, &step.y_max])?;
    let after = spans(panel);
    for mark in &mut panel.marks {
        if let Shape::Cells { size, .. } = &mut mark.shape {
            *size = [0, 1].map(|side| size[side] * before[side] / after[side]);
        }
    }
    if is_cut
        && panel
            .marks
            .iter()
            .flat_map(|mark| points(mark, x))
            .any(|point| !is_inside(panel, point))
    {
        tell("Some values lie outside the axes.");
    }
    if step.kind == ChartKind::Bar && floor <= 0.0 && axis_at(panel, y).min > 0.0 {
        tell("The bars do not start at 0.");
    }
    Ok(())
}

/// The axis grows to show a line, unless its range was set.
fn add_lines(plot: &Plot, panel: &mut Panel) -> Result<()> {
    for line in plot
        .step
        .lines
        .iter()
        .filter(|line| !line.value.trim().is_empty())
    {
        let side = sides(panel)[usize::from(line.axis == Along::Y)];
        let axis = axis_at(panel, side);
        let Some(value) = place_on(axis, &line.value)? else {
            continue;
        };
        if !(axis.min..=axis.max).contains(&value) && plot.zoom.is_none() {
            let wider = Axis::around(
                "",
                axis.scale.clone(),
                (axis.min.min(value), axis.max.max(value)),
            );
            if value < axis.min {
                axis.min = wider.min
            } else {
                axis.max = wider.max
            }
        }
        let text = or(&line.text, &line.value).into();
        panel
            .marks
            .push(Mark::new(Shape::Rule { side, value, text }, Paint::Ink));
    }
    Ok(())
}

/// The point of the note's series that lies nearest along X. Of several, it is the highest.
fn noted_point(note: &PointNote, panel: &mut Panel, legend: &Legend) -> Result<Option<Point>> {
    let [x, y] = sides(panel);
    let Some(place) = place_on(axis_at(panel, x), &note.x)? else {
        return Ok(None);
    };
    let line = match legend {
        Legend::Series { title, .. } if !note.series.is_empty() => {
            format!("{title}: {}", note.series)
        }
        _ => String::new(),
    };
    let is_meant = |mark: &&Mark| line.is_empty() || mark.tip.lines().any(|own| own == line);
    let distance = |point: &Point| (point[x] - place).abs();
    let is_listed = matches!(axis_at(panel, x).scale, Scale::Band(_));
    let is_on_the_axis = (axis_at(panel, x).min..=axis_at(panel, x).max).contains(&place);
    Ok(panel
        .marks
        .iter()
        .filter(is_meant)
        .flat_map(|mark| points(mark, x))
        .min_by(|a, b| {
            distance(a)
                .total_cmp(&distance(b))
                .then(b[y].total_cmp(&a[y]))
        })
        .filter(|point| {
            is_on_the_axis && is_inside(panel, *point) && (!is_listed || distance(point) < 0.5)
        }))
}

/// Puts each line's name at its end, if they all reach that far.
fn name_lines(panel: &mut Panel, legend: &Legend) -> Option<()> {
    let Legend::Series { title, entries } = legend else {
        return None;
    };
    let name = |(name, paint): &(String, Paint)| {
        let tip = format!("{title}: {name}");
        let own = panel.marks.iter().filter(|mark| mark.tip == tip);
        let [x, height] = own
            .flat_map(|mark| points(mark, 0))
            .max_by(|a, b| a[0].total_cmp(&b[0]))?;
        let reaches = x - panel.x.min >= (panel.x.max - panel.x.min) * LEAST_REACH;
        (reaches && is_inside(panel, [x, height])).then(|| {
            Mark::new(
                Shape::Name {
                    height,
                    text: name.clone(),
                },
                *paint,
            )
        })
    };
    let names: Vec<Mark> = entries.iter().map(name).collect::<Option<_>>()?;
    panel.marks.extend(names);
    Some(())
}

/// Sets the ranges, and adds the reference lines, the notes and the names of lines.
pub fn annotate(plot: &mut Plot, panels: &mut [Panel], legend: &Legend) -> Result<()> {
    let mut told: Vec<String> = vec![];
    let mut tell = |text: &str| {
        if !told.iter().any(|own| own == text) {
            told.push(text.into());
        }
    };
    for panel in panels.iter_mut() {
        add_lines(plot, panel)?;
        if plot.zoom.is_none() {
            apply_ranges(plot, panel, &mut tell)?;
        }
        let (x, y) = (panel.x.clone(), panel.y.clone());
        panel.marks.retain(|mark| match mark.shape {
            Shape::Rule { side, value, .. } => {
                ([&x, &y][side].min..=[&x, &y][side].max).contains(&value)
            }
            _ => true,
        });
        if let Some(overlay) = panel.overlay.as_mut().filter(|overlay| overlay.y.is_quiet) {
            (overlay.y.min, overlay.y.max) = (y.min, y.max);
        }
    }
    for note in plot
        .step
        .notes
        .iter()
        .filter(|note| !note.x.trim().is_empty())
    {
        let mut is_placed = false;
        for panel in panels.iter_mut() {
            if let Some(at) = noted_point(note, panel, legend)? {
                panel.marks.push(Mark::new(
                    Shape::Note {
                        at,
                        text: note.text.clone(),
                    },
                    Paint::Ink,
                ));
                is_placed = true;
            }
        }
        if !is_placed && plot.zoom.is_none() {
            tell(&format!(
                "There is no point at {} for the note “{}”.",
                note.x, note.text
            ));
        }
    }
    if let ([panel], ChartKind::Line) = (panels, plot.step.kind) {
        name_lines(panel, legend);
    }
    plot.notes.extend(told);
    Ok(())
}
