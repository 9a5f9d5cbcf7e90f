//! The charts that several analyses draw.

use crate::scale::Scale as Ratings;
use crate::wording::{Unit, share};
use figures::{dots, oriented};
use inference::Estimate;
use notebook::figure::{Axis, Figure, Legend, Mark, Paint, Panel, Point, Scale, Shape};
use notebook::result::Grid;
use stats::{extent, pick, shuffled};

/// Past so many lines a chart cannot be read, and the table has them all.
pub const MOST_LINES: usize = 40;

/// A line from one point to another.
pub fn stroke(from: Point, to: Point, paint: Paint) -> Mark {
    Mark::new(Shape::Line(vec![from, to]), paint)
}

/// An upright interval, with a dot at its estimate.
pub fn whisker(at: f64, estimate: Estimate, paint: Paint, tip: String) -> Vec<Mark> {
    let has_ends = estimate.low.is_finite() && estimate.high.is_finite();
    let line = has_ends.then(|| stroke([at, estimate.low], [at, estimate.high], paint));
    line.into_iter()
        .chain([dots(&[[at, estimate.value]], 4.5, paint).tip(tip)])
        .collect()
}

/// The area between the ends of some intervals, each at its place across.
pub fn band(estimates: &[(f64, Estimate)], paint: Paint) -> Mark {
    let known = || {
        estimates
            .iter()
            .filter(|(_, each)| each.low.is_finite() && each.high.is_finite())
    };
    let low = known().map(|(at, each)| [*at, each.low]);
    let high = known().map(|(at, each)| [*at, each.high]);
    figures::band(low.collect(), high.collect(), paint)
}

/// At most so many of the items, chosen from a fixed seed.
pub fn some_of<T: Clone>(items: &[T], most: usize) -> Vec<T> {
    pick(items, &shuffled(items.len(), most, 0))
}

/// The range that some intervals cover.
pub fn reach(estimates: impl IntoIterator<Item = Estimate>) -> (f64, f64) {
    extent(
        estimates
            .into_iter()
            .flat_map(|each| [each.low, each.value, each.high])
            .filter(|end| end.is_finite()),
    )
}

impl Unit {
    /// That of an axis in this unit.
    pub fn scale(self) -> Scale {
        match self {
            Self::Plain => Scale::Linear,
            Self::Clock => Scale::Clock,
            Self::Share | Self::Points => Scale::Percent,
        }
    }
}

fn cut_short(lines: usize) -> Option<String> {
    (lines > MOST_LINES).then(|| format!("The first {MOST_LINES} of {lines}."))
}

/// Named estimates with their intervals, beside the line of no effect. On a log scale that is 1.
pub fn intervals(axis: &str, scale: Scale, unit: Unit, all: &[(String, Estimate)]) -> Figure {
    let (shown, none) = (
        &all[..all.len().min(MOST_LINES)],
        f64::from(scale == Scale::Log),
    );
    let mut marks = vec![stroke(
        [-0.5, none],
        [shown.len() as f64 - 0.5, none],
        Paint::Muted,
    )];
    for (at, (name, estimate)) in shown.iter().enumerate() {
        let is_clear = estimate.low > none || estimate.high < none;
        let tip = format!(
            "{name}: {}{}",
            unit.text(estimate.value),
            unit.aside(*estimate)
        );
        marks.extend(whisker(
            at as f64,
            *estimate,
            if is_clear {
                Paint::Series(0)
            } else {
                Paint::Muted
            },
            tip,
        ));
    }
    let ends = shown
        .iter()
        .map(|(_, each)| *each)
        .chain([Estimate::around(none, 0.0)]);
    let (low, high) = reach(ends);
    let room = if scale == Scale::Log {
        0.0
    } else {
        (high - low) * 0.01
    };
    let names = Axis::band("", shown.iter().map(|(name, _)| name.clone()).collect());
    let (panel, height) = oriented(
        Panel::new(
            names,
            Axis::around(axis, scale, (low - room, high + room)),
            marks,
        ),
        true,
        1,
    );
    let row = |(name, each): &(String, Estimate)| {
        vec![name.clone(), unit.text(each.value), unit.interval(*each)]
    };
    let key = "Lines are 95% intervals. Grey ones include no effect.".to_owned();
    Figure {
        height,
        notes: [key].into_iter().chain(cut_short(all.len())).collect(),
        description: format!("{axis}, with 95% intervals."),
        data: Grid::new(&["Name", axis, "95% interval"], shown.iter().map(row)),
        ..Figure::single("", panel)
    }
}

/// A bar on its side, with its share written in it if there is room.
pub fn labelled_bar(
    line: f64,
    thickness: f64,
    (from, to): (f64, f64),
    paint: Paint,
    tip: String,
) -> [Mark; 2] {
    let shape = Shape::Rect([from, line - thickness / 2.0], [to, line + thickness / 2.0]);
    let text = format!("{:.0}%", 100.0 * (to - from));
    let label = Shape::Label {
        at: [from.midpoint(to), line],
        room: [to - from, thickness],
        text,
    };
    [Mark::new(shape, paint).tip(tip), Mark::new(label, paint)]
}

/// Bars on their side, one for each line, with no axis for their lengths.
pub fn stacked(
    lines: &[(String, Vec<f64>)],
    parts: Vec<(String, Paint)>,
    marks: Vec<Mark>,
    span: (f64, f64),
) -> Figure {
    let shown = &lines[..lines.len().min(MOST_LINES)];
    let names = Axis::band("", shown.iter().map(|(name, _)| name.clone()).collect());
    let heads = Vec::from_iter(
        ["Name"]
            .into_iter()
            .chain(parts.iter().map(|(name, _)| name.as_str())),
    );
    let row = |(name, shares): &(String, Vec<f64>)| {
        [name.clone()]
            .into_iter()
            .chain(shares.iter().map(|each| share(*each)))
            .collect()
    };
    Figure {
        height: 70.0 + 30.0 * shown.len() as f64,
        notes: Vec::from_iter(cut_short(lines.len())),
        description: "The share of each answer, as stacked bars.".into(),
        data: Grid::new(&heads, shown.iter().map(row)),
        legend: Legend::Series {
            title: String::new(),
            entries: parts,
        },
        ..Figure::single(
            "",
            Panel::new(Axis::new("", Scale::Hidden, span), names, marks),
        )
    }
}

/// Ratings as bars about the middle of their scale. Each line has a share for each point and then
/// for each aside, which stand apart on the right.
pub fn diverging(scale: &Ratings, lines: &[(String, Vec<f64>)]) -> Figure {
    let (middle, half) = (scale.middle(), (scale.ends.1 - scale.ends.0) / 2.0);
    let paint = |number: f64| match number == middle {
        true => Paint::Muted,
        false => {
            Paint::Diverging((number - middle).signum() * 0.15 + 0.85 * (number - middle) / half)
        }
    };
    let points = scale
        .points
        .iter()
        .map(|(answer, number)| (answer.clone(), paint(*number)));
    let parts = Vec::from_iter(
        points.chain(
            scale
                .asides
                .iter()
                .map(|aside| (aside.clone(), Paint::Land)),
        ),
    );
    let side = |shares: &[f64], sign: f64| -> f64 {
        let weight = |number: f64| {
            if number == middle {
                0.5
            } else {
                f64::from((number - middle) * sign > 0.0)
            }
        };
        scale
            .points
            .iter()
            .zip(shares)
            .map(|((_, number), share)| weight(*number) * share)
            .sum()
    };
    let shown = &lines[..lines.len().min(MOST_LINES)];
    let [left, right] =
        [-1.0, 1.0].map(|sign| stats::greatest(shown.iter().map(|(_, shares)| side(shares, sign))));
    let (mut marks, mut end) = (
        vec![stroke(
            [0.0, -0.5],
            [0.0, shown.len() as f64 - 0.5],
            Paint::Ink,
        )],
        right,
    );
    for (line, (name, shares)) in shown.iter().enumerate() {
        let mut from = -side(shares, -1.0);
        for (at, ((answer, paint), size)) in parts.iter().zip(shares).enumerate() {
            if at == scale.points.len() {
                from = right + 0.04;
            }
            if *size > 0.0 {
                let tip = format!("{name}\n{answer}: {}", share(*size));
                marks.extend(labelled_bar(
                    line as f64,
                    0.76,
                    (from, from + size),
                    *paint,
                    tip,
                ));
                from += size;
                end = end.max(from);
            }
        }
    }
    stacked(lines, parts, marks, (-left - 0.01, end + 0.01))
}
