//! A comparison's tables: of its groups, and of their pairs.

use super::method::Method;
use super::sentences::{median, of_pairs as pairs_in_words};
use super::subject::{Line, Subject, Values};
use super::testing::{MOST_FOLLOWED, Outcome};
use crate::charts::intervals;
use crate::report::{counts, ends, numbers};
use crate::wording::{Unit, p_value};
use inference::{Contrast, pairs};
use notebook::format::count;
use notebook::result::{Block, Grid};
use notebook::steps::Layout;
use notebook::{Result, refuse};
use table::Column;

/// A row for each group.
pub fn of_groups(subject: &Subject) -> Vec<Column> {
    let lines = &subject.lines;
    let mut columns = vec![
        subject.keys.clone(),
        counts("n", lines, |line| line.values.len()),
    ];
    match subject.values {
        Values::YesOrNo(_) => columns.extend([
            counts("count", lines, |line| line.events() as usize),
            numbers("share", lines, |line| line.mean.value),
        ]),
        _ => columns.extend([
            numbers("median", lines, |line| line.median),
            numbers("std", lines, |line| line.sample.variance.sqrt()),
            numbers("mean", lines, |line| line.mean.value),
        ]),
    }
    columns.extend(ends(lines, |line| line.mean));
    columns
}

/// A row for each pair of groups.
pub fn of_pairs(subject: &Subject, outcome: &Outcome) -> Result<Vec<Column>> {
    if !(3..=MOST_FOLLOWED).contains(&subject.lines.len()) {
        refuse!(
            "Pairs are listed for 3 to {MOST_FOLLOWED} groups. Under More options, give the table \
             a row for each group."
        );
    }
    let (first, second): (Vec<u32>, Vec<u32>) = pairs(subject.lines.len())
        .map(|(a, b)| (a as u32, b as u32))
        .unzip();
    let mut columns = vec![
        subject.keys.take(first).named("first"),
        subject.keys.take(second).named("second"),
        numbers("difference", &outcome.pairs, |pair| pair.difference.value),
    ];
    columns.extend(ends(&outcome.pairs, |pair| pair.difference));
    columns.push(numbers("p_value", &outcome.pairs, |pair| pair.test.p));
    Ok(columns)
}

/// The groups' figures, for reading.
pub fn described(subject: &Subject, method: Method) -> Grid {
    let unit = subject.unit;
    let first = if subject.layout == Layout::Groups {
        &subject.group
    } else {
        "Column"
    };
    let heads: &[&str] = match &subject.values {
        Values::YesOrNo(event) => &[event, "Share", "95% interval"],
        Values::Ratings(_) if method.goes_by_ranks() => &["Median", "Mean score"],
        _ => &["Mean", "95% interval", "SD", "Median"],
    };
    let row = |line: &Line| {
        let (mean, interval) = (unit.text(line.mean.value), unit.interval(line.mean));
        let figures = match &subject.values {
            Values::YesOrNo(_) => vec![count(line.events() as usize), mean, interval],
            Values::Ratings(_) if method.goes_by_ranks() => vec![median(subject, line), mean],
            _ => vec![
                mean,
                interval,
                unit.text(line.sample.variance.sqrt()),
                median(subject, line),
            ],
        };
        [vec![line.label.clone(), count(line.values.len())], figures].concat()
    };
    Grid::new(
        &[&[first, "n"], heads].concat(),
        subject.lines.iter().map(row),
    )
}

/// The pairs, for reading.
pub fn follow_ups(subject: &Subject, method: Method, outcome: &Outcome) -> Vec<Block> {
    let (unit, axis) = match subject.unit.of_a_gap() {
        _ if method.goes_by_ranks() => (Unit::Plain, "Difference in mean rank"),
        Unit::Points => (Unit::Points, "Difference in percentage points"),
        unit => (unit, "Difference"),
    };
    let name =
        |(a, b): (usize, usize)| format!("{} − {}", subject.lines[a].label, subject.lines[b].label);
    let named: Vec<(String, &Contrast)> = pairs(subject.lines.len())
        .map(name)
        .zip(&outcome.pairs)
        .collect();
    // Only the intervals of Tukey and of Games and Howell hold for all the pairs together.
    let are_corrected = matches!(method, Method::Anova | Method::WelchAnova);
    let row = |(name, pair): &(String, &Contrast)| {
        let interval = are_corrected.then(|| unit.interval(pair.difference));
        [name.clone(), unit.text(pair.difference.value)]
            .into_iter()
            .chain(interval)
            .chain([p_value(pair.test.p)])
            .collect()
    };
    let heads = Vec::from_iter(
        ["Pair", axis]
            .into_iter()
            .chain(are_corrected.then_some("95% interval"))
            .chain(["Corrected p"]),
    );
    let mut blocks = vec![
        Block::Sentence(pairs_in_words(subject, method, outcome)),
        Block::Grid(Grid::new(&heads, named.iter().map(row))),
    ];
    if are_corrected {
        let estimates = Vec::from_iter(
            named
                .into_iter()
                .map(|(name, pair)| (name, pair.difference)),
        );
        blocks.push(intervals(axis, unit.scale(), unit, &estimates).into());
    }
    blocks
}
