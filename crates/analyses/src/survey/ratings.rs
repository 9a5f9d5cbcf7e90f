//! The answers to rating questions, in their own order.

use super::items::{MOST_GROUPS, heading, item_names, plan};
use crate::charts::diverging;
use crate::levels::Levels;
use crate::report::{Report, as_percent, counts, numbers};
use crate::rows::{Rows, given};
use crate::scale::Scale;
use crate::wording::share;
use notebook::format::{abridged, count, counted, listed};
use notebook::result::{AnalysisPlan, Block, Finding, Grid, Note};
use notebook::schema::Accepts::Any;
use notebook::sorting::arrange;
use notebook::steps::Ratings;
use notebook::{Result, refuse};
use recipe::Made;
use table::{Column, Table};

/// One question in one group. Its lists have the scale's points and then its asides.
struct Line {
    item: usize,
    group: usize,
    label: String,
    counts: Vec<usize>,
    shares: Vec<f64>,
}

impl Line {
    fn base(&self) -> usize {
        self.counts.iter().sum()
    }
}

/// The questions and groups that have any answer.
fn lines(
    columns: &[&Column],
    names: &[String],
    answers: &[&String],
    levels: &Levels,
    rows: &Rows,
) -> Vec<Line> {
    let mut lines = vec![];
    for (item, column) in columns.iter().enumerate() {
        let (given, missing) = (Levels::of(column), column.is_missing());
        let places = Vec::from_iter(
            given
                .labels
                .iter()
                .map(|label| answers.iter().position(|answer| *answer == label)),
        );
        let mut sums = vec![vec![(0, 0.0); answers.len()]; levels.len()];
        for row in (0..column.len()).filter(|row| !missing[*row]) {
            let (count, weight) = &mut sums[levels.of_row(row)]
                [places[given.of_row(row)].expect("the scale has every answer")];
            (*count, *weight) = (*count + 1, *weight + rows.weight(row));
        }
        for (group, sums) in sums.into_iter().enumerate() {
            let total: f64 = sums.iter().map(|(_, weight)| weight).sum();
            let label = match (&levels.keys, columns.len()) {
                (None, _) => abridged(&names[item]),
                (_, 1) => levels.labels[group].clone(),
                _ => format!("{}: {}", abridged(&names[item]), levels.labels[group]),
            };
            let (counts, shares) = sums
                .into_iter()
                .map(|(count, weight)| (count, weight / total))
                .unzip();
            lines.extend((total > 0.0).then_some(Line {
                item,
                group,
                label,
                counts,
                shares,
            }));
        }
    }
    lines
}

fn sentences(scale: &Scale, lines: &[Line]) -> [String; 2] {
    let side = |sign: f64| {
        Vec::from_iter(
            (0..scale.points.len())
                .filter(|at| (scale.points[*at].1 - scale.middle()) * sign > 0.0),
        )
    };
    let (upper, lower) = (side(1.0), side(-1.0));
    let sum =
        |line: &Line, side: &[usize]| side.iter().map(|at| line.shares[*at]).sum::<f64>() + 0.0;
    let words = |side: &[usize]| {
        Vec::from_iter(side.iter().map(|at| format!("“{}”", scale.points[*at].0))).join(" or ")
    };
    let mut order = Vec::from_iter(lines);
    arrange(&mut order, |a, b| sum(b, &upper).total_cmp(&sum(a, &upper)));
    let (best, worst) = (order[0], order[order.len() - 1]);
    let sides = [&upper, &lower].into_iter().filter(|side| !side.is_empty());
    let both = Vec::from_iter(
        sides.map(|side| format!("{} chose {}", share(sum(best, side)), words(side))),
    );
    let plain = match (lines.len(), upper.is_empty()) {
        _ if both.is_empty() => format!("All who gave a rating chose “{}”.", scale.points[0].0),
        (1, _) => format!(
            "Of the {} who answered, {}.",
            count(best.base()),
            both.join(", and ")
        ),
        (_, true) => "Nobody chose an answer above the middle of the scale.".into(),
        _ => format!(
            "The share who chose {} is highest for {} ({}) and lowest for {} ({}).",
            words(&upper),
            best.label,
            share(sum(best, &upper)),
            worst.label,
            share(sum(worst, &upper))
        ),
    };
    let mut bases = Vec::from_iter(
        [Iterator::min, Iterator::max]
            .map(|end| count(end(lines.iter().map(Line::base)).unwrap_or(0))),
    );
    bases.dedup();
    let formal = format!(
        "{} (n = {}).",
        plain.trim_end_matches('.'),
        bases.join(" to ")
    );
    [plain, formal]
}

/// A row for each question and answer, from the highest answer down.
pub fn ratings(step: &Ratings, table: &Table) -> Result<Made> {
    let rows = Rows::complete(table, &given([&step.by]), &step.weight)?;
    let (columns, levels) = (
        rows.table.several(&step.columns, Any)?,
        Levels::at_most(MOST_GROUPS, &rows.table, &step.by)?,
    );
    let (scale, names) = (Scale::of(&columns, &step.order)?, item_names(&columns));
    let answers = Vec::from_iter(
        scale
            .points
            .iter()
            .map(|(answer, _)| answer)
            .chain(&scale.asides),
    );
    let lines = lines(&columns, &names, &answers, &levels, &rows);
    if lines.is_empty() {
        refuse!(
            "Nobody answered these questions. Choose other columns, or loosen the filters above."
        );
    }
    let order = Vec::from_iter(
        (0..scale.points.len())
            .rev()
            .chain(scale.points.len()..answers.len()),
    );
    let flat: Vec<(&Line, usize)> = lines
        .iter()
        .flat_map(|line| order.iter().map(move |at| (line, *at)))
        .collect();
    let mut made =
        vec![Column::of_labels(flat.iter().map(|(line, _)| &names[line.item])).named("item")];
    made.extend(levels.column(flat.iter().map(|(line, _)| line.group)));
    let listing = Vec::from_iter(order.iter().map(|at| answers[*at].clone()));
    made.extend([
        Column::of_levels(&listing, (0..flat.len()).map(|row| Some(row % order.len())))
            .named("answer"),
        counts("count", &flat, |(line, at)| line.counts[*at]),
        counts("base", &flat, |(line, _)| line.base()),
        as_percent(numbers("share", &flat, |(line, at)| line.shares[*at])),
    ]);

    let row = |line: &Line| {
        let cells = order
            .iter()
            .map(|at| format!("{} ({})", share(line.shares[*at]), count(line.counts[*at])));
        [line.label.clone()]
            .into_iter()
            .chain(cells)
            .chain([count(line.base())])
            .collect()
    };
    let grid = Grid::new(
        &[&["Item".into()], &listing[..], &["n".into()]].concat(),
        lines.iter().map(row),
    );
    let mut figure = diverging(
        &scale,
        &Vec::from_iter(
            lines
                .iter()
                .map(|line| (line.label.clone(), line.shares.clone())),
        ),
    );
    figure.title = heading(&columns);
    let [plain, formal] = sentences(&scale, &lines);
    let unordered = (!scale.is_ordered).then(|| {
        let all = Vec::from_iter(scale.points.iter().map(|(answer, _)| answer));
        Note::warning(format!(
            "Quern does not know the order of {}, and goes by the alphabet. Under More options, \
             list the scale from low to high.",
            listed(&all, 4)
        ))
    });
    let mut made = Made::of_columns(made)
        .says(format!(
            "{}, as percentages of those who answered",
            counted(columns.len(), "question")
        ))
        .showing("Ratings", vec![figure.into(), Block::Grid(grid.clone())])
        .finding(Finding {
            plain,
            formal,
            table: grid,
        })
        .noting(unordered);
    if !scale.asides.is_empty() {
        made.note(format!(
            "Outside the scale, but part of the base: {}.",
            listed(&scale.asides, 4)
        ));
    }
    Ok(made
        .planned(AnalysisPlan {
            points: scale.points.clone(),
            ..plan(&columns, &names)
        })
        .noting(rows.notes.clone()))
}
