//! The data behind a comparison, drawn.

use super::method::Method;
use super::subject::{Line, Subject, Values};
use super::tables::described;
use crate::charts::{MOST_LINES, diverging, reach, some_of, stroke, whisker};
use crate::scale::Scale;
use crate::wording::Unit;
use figures::dots;
use figures::oriented;
use inference::Estimate;
use notebook::figure::{Axis, Figure, Mark, Paint, Panel, Shape};
use notebook::format::count;
use notebook::steps::Layout;
use stats::{extent, quantiles};

const MOST_DOTS: usize = 300;
const MOST_PAIRS: usize = 100;
/// Steps of this never fall on the same place twice, so dots spread evenly.
const GOLDEN: f64 = 0.618_033_988_75;

fn ratings(subject: &Subject, scale: &Scale) -> Figure {
    // Two spellings of an answer have one number, and the rows that are outside the scale are gone.
    let mut plain = Scale {
        points: scale.points.clone(),
        asides: vec![],
        ..*scale
    };
    plain.points.dedup_by_key(|(_, number)| *number);
    let shares = |line: &Line| {
        let weight = |row: usize| line.weights.as_ref().map_or(1.0, |weights| weights[row]);
        let rows = || 0..line.values.len();
        let sum_at = |number: f64| {
            rows()
                .filter(|row| line.values[*row] == number)
                .map(weight)
                .sum::<f64>()
        };
        let total: f64 = rows().map(weight).sum();
        (
            line.label.clone(),
            plain
                .points
                .iter()
                .map(|(_, number)| sum_at(*number) / total)
                .collect(),
        )
    };
    diverging(&plain, &Vec::from_iter(subject.lines.iter().map(shares)))
}

/// Each row as a dot, or for pairs as a line.
fn rows_of(subject: &Subject, lines: &[Line]) -> Vec<Mark> {
    if let (Layout::Paired, [a, b]) = (subject.layout, lines) {
        let pairs = some_of(&a.values, MOST_PAIRS)
            .into_iter()
            .zip(some_of(&b.values, MOST_PAIRS));
        return pairs
            .map(|(a, b)| stroke([0.08, a], [0.92, b], Paint::Series(0)).faded(0.3))
            .collect();
    }
    let swarm = |(at, line): (usize, &Line)| {
        let place = |(row, value): (usize, f64)| {
            [
                at as f64 - 0.32 + 0.4 * (row as f64 * GOLDEN).fract(),
                value,
            ]
        };
        let points = Vec::from_iter(
            some_of(&line.values, MOST_DOTS)
                .into_iter()
                .enumerate()
                .map(place),
        );
        dots(&points, 2.6, Paint::Series(at)).faded(0.55)
    };
    lines.iter().enumerate().map(swarm).collect()
}

/// The groups side by side.
pub fn of_data(subject: &Subject, method: Method) -> Figure {
    let (lines, unit) = (
        &subject.lines[..subject.lines.len().min(MOST_LINES)],
        subject.unit,
    );
    let (mut marks, title, mut range, mut notes) = match &subject.values {
        Values::Ratings(scale) => return ratings(subject, scale),
        Values::YesOrNo(event) => {
            let bar = |(at, line): (usize, &Line)| {
                Mark::new(
                    Shape::Rect([at as f64 - 0.3, 0.0], [at as f64 + 0.3, line.mean.value]),
                    Paint::Series(0),
                )
                .faded(0.6)
            };
            let (_, high) = reach(lines.iter().map(|line| line.mean));
            (
                Vec::from_iter(lines.iter().enumerate().map(bar)),
                format!("Share of “{event}”"),
                (0.0, high),
                vec![],
            )
        }
        Values::Amounts => {
            let most = if subject.layout == Layout::Paired {
                MOST_PAIRS
            } else {
                MOST_DOTS
            };
            let sampled = lines
                .iter()
                .any(|line| line.values.len() > most)
                .then(|| format!("At most {} rows of each are drawn.", count(most)));
            let (low, high) = reach(
                lines
                    .iter()
                    .map(|line| line.mean)
                    .filter(|_| !method.goes_by_ranks()),
            );
            let drawn = lines.iter().flat_map(|line| some_of(&line.values, most));
            let range = extent(drawn.chain([low, high].into_iter().filter(|end| end.is_finite())));
            let title = if subject.layout == Layout::Paired {
                String::new()
            } else {
                subject.name.clone()
            };
            (
                rows_of(subject, lines),
                title,
                range,
                Vec::from_iter(sampled),
            )
        }
    };
    let is_beside = matches!(subject.values, Values::Amounts) && subject.layout != Layout::Paired;
    let (centre, spread) = if method.goes_by_ranks() {
        ("median", "the middle half")
    } else {
        ("mean", "its 95% interval")
    };
    for (at, line) in lines.iter().enumerate() {
        let mut estimate = line.mean;
        if method.goes_by_ranks() {
            let [low, value, high] = quantiles(&line.values, [0.25, 0.5, 0.75]);
            estimate = Estimate { value, low, high };
        }
        let tip = format!(
            "{}: {}\n{}",
            line.label,
            unit.text(estimate.value),
            unit.interval(estimate)
        );
        marks.extend(whisker(
            at as f64 + if is_beside { 0.24 } else { 0.0 },
            estimate,
            Paint::Ink,
            tip,
        ));
    }
    let centre = if unit == Unit::Share { "share" } else { centre };
    notes.insert(
        0,
        format!("Each large dot is the {centre}, and its line is {spread}."),
    );
    if lines.len() < subject.lines.len() {
        notes.push(format!("The first {MOST_LINES} groups."));
    }
    if subject.layout == Layout::OneSample {
        marks.insert(
            0,
            stroke(
                [-0.5, subject.against],
                [0.5, subject.against],
                Paint::Series(1),
            ),
        );
        range = (range.0.min(subject.against), range.1.max(subject.against));
    }
    let names = Axis::band("", lines.iter().map(|line| line.label.clone()).collect());
    let is_sideways = subject.layout != Layout::Paired;
    let (panel, _) = oriented(
        Panel::new(names, Axis::around(&title, unit.scale(), range), marks),
        is_sideways,
        1,
    );
    let each = if lines.len() <= 5 { 56.0 } else { 34.0 };
    Figure {
        height: if is_sideways {
            70.0 + each * lines.len() as f64
        } else {
            300.0
        },
        notes,
        description: format!("{} in each group, with its {centre}.", subject.name),
        data: described(subject, method),
        ..Figure::single("", panel)
    }
}
