//! Which colour each series gets: its own throughout the notebook, or the one that was chosen.

use crate::levels::COLOURS;
use crate::plot::Plot;
use notebook::figure::{Legend, Mark, Paint, Panel, Scale, Shape};
use notebook::steps::{Chart, ChartKind, Hue, SeriesColour};
use notebook::{Result, refuse};
use table::Column;
use table::ops::groups::Groups;

/// A column with more values than this is coloured as it comes.
const MOST_RANKED: usize = 5000;
const GREY: Paint = Paint::Series(COLOURS - 1);

/// Every value that the column had before any filter, in order. Texts keep their dictionary through
/// filters, joins and summaries, and other values are looked up where the table's path starts.
fn all_values(plot: &Plot, name: &str) -> Option<Vec<String>> {
    let own = plot.table.find(name)?;
    let all = match own.dictionary() {
        Some(texts) if texts.codes() > MOST_RANKED => return None,
        Some(texts) => {
            let mut all = Column::of_codes((1..texts.codes() as u32).collect(), texts.clone());
            all.traits.sorts_naturally = own.traits.sorts_naturally;
            all
        }
        None => plot
            .input
            .above?
            .kept
            .start
            .find(name)
            .filter(|first| first.kind == own.kind)?
            .clone(),
    };
    let groups = Groups::sorted(&[&all], all.len());
    let label = |row: &u32| all.get(*row as usize).label();
    (groups.len() <= MOST_RANKED).then(|| groups.first.iter().map(label).collect())
}

/// Each series takes the colour of its rank among all values, or the next that is free.
fn lasting(entries: &[(String, Paint)], all: &[String]) -> Vec<Paint> {
    let is_rest = |at: usize| entries[at].1 == GREY && !all.contains(&entries[at].0);
    let hues = if entries.len() == COLOURS {
        COLOURS
    } else {
        COLOURS - 1
    };
    let mut paints: Vec<Option<Paint>> = (0..entries.len())
        .map(|at| is_rest(at).then_some(GREY))
        .collect();
    for tries in [1, COLOURS] {
        for (at, (name, _)) in entries.iter().enumerate() {
            let rank = all.iter().position(|own| own == name).unwrap_or(all.len());
            let free = (rank..rank + tries)
                .map(|hue| Paint::Series(hue % hues))
                .find(|paint| !paints.contains(&Some(*paint)));
            paints[at] = paints[at].or(free);
        }
    }
    paints
        .into_iter()
        .map(|paint| paint.unwrap_or(GREY))
        .collect()
}

fn paint_of(chosen: &SeriesColour) -> Result<Paint> {
    if chosen.hue != Hue::Code {
        return Ok(Paint::Series(chosen.hue as usize));
    }
    let digits = chosen.code.trim().trim_start_matches('#');
    match u32::from_str_radix(digits, 16) {
        Ok(code) if digits.len() == 6 => {
            Ok(Paint::Exact([16, 8, 0].map(|shift| (code >> shift) as u8)))
        }
        _ => refuse!(
            "“{}” is not a colour's code. Write it as #1f77b9.",
            chosen.code
        ),
    }
}

/// The colour of the series or the category of this name, given the one that it would have.
fn chosen(step: &Chart, name: &str, usual: Paint, has_highlight: bool) -> Result<Paint> {
    if has_highlight && name != step.highlight {
        return Ok(Paint::Muted);
    }
    let named = |wanted: &str| step.colours.iter().find(|each| each.series == wanted);
    let is_alone = step.colour.is_empty() && step.kind != ChartKind::Pie;
    named(name)
        .or(named("").filter(|_| is_alone))
        .map_or(Ok(usual), paint_of)
}

/// The category that a mark of a bar or a box stands at.
fn category<'a>(names: &'a [String], side: usize, mark: &Mark) -> &'a str {
    let place = match &mark.shape {
        Shape::Rect(a, b)
        | Shape::Value {
            corners: [a, b], ..
        } => Some(a[side].midpoint(b[side])),
        Shape::Line(points) | Shape::Polygon(points) => points.first().map(|point| point[side]),
        Shape::Dots(dots) => dots.centres.get(side).copied(),
        _ => None,
    };
    place
        .and_then(|place| names.get(place.round() as usize))
        .map_or("", String::as_str)
}

/// The names of the bars or boxes, and the side that they lie along.
fn categories(plot: &Plot, panel: &Panel) -> Option<(Vec<String>, usize)> {
    let has_some = matches!(
        plot.step.kind,
        ChartKind::Bar | ChartKind::Box | ChartKind::Violin
    );
    match (&panel.x.scale, &panel.y.scale) {
        (Scale::Band(names), _) if has_some => Some((names.clone(), 0)),
        (_, Scale::Band(names)) if has_some => Some((names.clone(), 1)),
        _ => None,
    }
}

/// Repaints the marks and the legend.
pub fn recolour(plot: &mut Plot, panels: &mut [Panel], legend: &mut Legend) -> Result<()> {
    let step = &plot.step;
    let places = panels.first().and_then(|panel| categories(plot, panel));
    let has_highlight = match (&*legend, &places) {
        (Legend::Series { entries, .. }, _) => {
            entries.iter().any(|(name, _)| *name == step.highlight)
        }
        (_, Some((names, _))) => names.contains(&step.highlight),
        _ => false,
    } && !step.highlight.is_empty();
    let mut changes: Vec<(Paint, Paint)> = vec![];
    if let Legend::Series { title, entries } = legend {
        let all = all_values(plot, title).unwrap_or_default();
        let paints = lasting(entries, &all);
        for ((name, paint), lasting) in entries.iter_mut().zip(paints) {
            changes.push((*paint, chosen(step, name, lasting, has_highlight)?));
            *paint = changes[changes.len() - 1].1;
        }
    }
    for panel in panels {
        for mark in panel
            .marks
            .iter_mut()
            .filter(|mark| matches!(mark.paint, Paint::Series(_)))
        {
            mark.paint = match changes.iter().find(|(old, _)| *old == mark.paint) {
                Some((_, new)) => *new,
                None => {
                    let name = places
                        .as_ref()
                        .map_or("", |(names, side)| category(names, *side, mark));
                    chosen(step, name, mark.paint, has_highlight)?
                }
            };
        }
        if has_highlight && matches!(step.kind, ChartKind::Line | ChartKind::Scatter) {
            let (behind, before): (Vec<Mark>, Vec<Mark>) = panel
                .marks
                .drain(..)
                .partition(|mark| mark.paint == Paint::Muted);
            panel.marks = [behind, before].concat();
        }
    }
    if !has_highlight && !step.highlight.is_empty() {
        plot.notes
            .push(format!("There is no “{}” to highlight.", step.highlight));
    }
    Ok(())
}
