//! How columns move together, and how sure that is.

use crate::charts::intervals;
use crate::report::{Report, counts, ends, numbers};
use crate::wording::{Unit, called, fixed, p_is, p_value};
use inference::correlation::assess;
use inference::{Contrast, LEVEL, pairs};
use notebook::Result;
use notebook::figure::Scale;
use notebook::format::{count, counted};
use notebook::result::{Block, Finding, Grid};
use notebook::schema::Accepts::Numeric;
use notebook::sorting::arrange;
use notebook::steps::{Coefficient, Correlation};
use recipe::Made;
use table::ops::correlation::correlations;
use table::{Column, Table};

const MOST_SHADED: usize = 60;
/// Only so many pairs are listed for reading. The table can have them all.
const MOST_LISTED: usize = 100;
/// From so many pairs on, some will look clear by chance.
const MANY_PAIRS: usize = 10;

struct Pair<'a> {
    columns: [&'a Column; 2],
    rows: usize,
    found: Contrast,
}

/// The strongest `most` of the pairs, in that order.
fn assessed<'a>(
    mut all: Vec<([&'a Column; 2], f64)>,
    most: usize,
    method: Coefficient,
) -> Vec<Pair<'a>> {
    let strength = |value: &f64| value.abs().max(-1.0);
    arrange(&mut all, |(_, a), (_, b)| {
        strength(b).total_cmp(&strength(a))
    });
    let pair = |(columns, value): ([&'a Column; 2], f64)| {
        let [a, b] = columns.map(Column::is_missing);
        let rows = a.iter().zip(b).filter(|(a, b)| !**a && !b).count();
        Pair {
            columns,
            rows,
            found: assess(value, rows, method == Coefficient::Spearman),
        }
    };
    all.into_iter().take(most).map(pair).collect()
}

fn names(name: &str, pairs: &[Pair], side: usize) -> Column {
    Column::of_labels(pairs.iter().map(|pair| &pair.columns[side].name)).named(name)
}

fn table_of(pairs: &[Pair]) -> Vec<Column> {
    let mut columns = vec![names("first", pairs, 0), names("second", pairs, 1)];
    columns.push(numbers("correlation", pairs, |pair| {
        pair.found.difference.value
    }));
    columns.extend(ends(pairs, |pair| pair.found.difference));
    columns.extend([
        numbers("p_value", pairs, |pair| pair.found.test.p),
        counts("n", pairs, |pair| pair.rows),
    ]);
    columns
}

fn finding(pairs: &[Pair], all: usize, method: Coefficient, table: Grid) -> Option<Finding> {
    // Two rows always lie on a line, and the strongest pair may be one of very few.
    let tested = pairs.iter().filter(|pair| !pair.found.test.p.is_nan());
    let best = tested
        .clone()
        .find(|pair| pair.found.test.is_clear())
        .or(tested.clone().next())?;
    let (
        Contrast {
            difference: value,
            test,
        },
        [a, b],
    ) = (&best.found, best.columns.map(called));
    let figures = format!("{}{}", fixed(value.value, 3), Unit::Plain.aside(*value));
    let strength = ["very weak", "weak", "moderate", "strong"][[0.1, 0.3, 0.5]
        .iter()
        .filter(|start| value.value.abs() >= **start)
        .count()];
    let plain = match test.is_clear() {
        true => format!(
            "{} {a} and {b} tend to {}: a {strength} correlation of {figures}.",
            if all > 1 {
                "Of all the pairs, most clearly"
            } else {
                "In these rows,"
            },
            if value.value > 0.0 {
                "rise together"
            } else {
                "move in opposite ways"
            }
        ),
        false if all > 1 => format!(
            "The data cannot tell any of these correlations from chance. The strongest is of {a} \
             and {b}: {figures}."
        ),
        false => format!(
            "The data cannot tell whether {a} and {b} move together. Their correlation here is \
             {figures}."
        ),
    };
    let formal = format!(
        "The {method} correlation of {a} and {b} (n = {}) was {} = {}, {}.",
        count(best.rows),
        if method == Coefficient::Pearson {
            "r"
        } else {
            "ρ"
        },
        Unit::Plain.cited(*value),
        p_is(test.p)
    );
    Some(Finding {
        plain,
        formal,
        table,
    })
}

/// Adds the pairs for reading, and what they say.
fn with_pairs(mut made: Made, pairs: &[Pair], all: usize, step: &Correlation) -> Made {
    let pairs = &pairs[..pairs.len().min(MOST_LISTED)];
    let name = |pair: &Pair| match step.against.is_empty() {
        true => pair.columns.map(called).join(" and "),
        false => called(pair.columns[0]),
    };
    let row = |pair: &Pair| {
        let Contrast { difference, test } = &pair.found;
        vec![
            name(pair),
            fixed(difference.value, 3),
            Unit::Plain.interval(*difference),
            p_value(test.p),
            count(pair.rows),
        ]
    };
    let grid = Grid::new(
        &[
            if step.against.is_empty() {
                "Pair"
            } else {
                "Column"
            },
            "Correlation",
            "95% interval",
            "p",
            "n",
        ],
        pairs.iter().map(row),
    );
    let Some(finding) = finding(pairs, all, step.method, grid.clone()) else {
        return made;
    };
    let known = pairs
        .iter()
        .filter(|pair| !pair.found.difference.value.is_nan());
    let figure = intervals(
        "Correlation",
        Scale::Linear,
        Unit::Plain,
        &Vec::from_iter(known.map(|pair| (name(pair), pair.found.difference))),
    );
    if all > pairs.len() {
        made.note(format!(
            "The strongest {MOST_LISTED} of {} pairs are listed. Under More options the table can \
             have all.",
            count(all)
        ));
    }
    if all >= MANY_PAIRS {
        let expected = (all as f64 * LEVEL).round() as usize;
        made.note(format!(
            "The p-values are for each pair alone. Of {} unrelated pairs, about {} would be below \
             0.05.",
            count(all),
            count(expected)
        ));
    }
    made.showing("Pairs", vec![Block::Grid(grid), figure.into()])
        .finding(finding)
}

/// A matrix, or one column's correlations from the strongest down.
pub fn correlation(step: &Correlation, table: &Table) -> Result<Made> {
    let mut chosen = table.several(&step.columns, Numeric)?;
    let listed = if step.pairs { usize::MAX } else { MOST_LISTED };
    if !step.against.is_empty() {
        let against = table.typed(&step.against, Numeric)?;
        chosen.retain(|column| column.name != step.against);
        let values = correlations(&[against], &chosen, step.method)?.remove(0);
        let pairs = assessed(
            chosen
                .iter()
                .map(|column| [*column, against])
                .zip(values)
                .collect(),
            usize::MAX,
            step.method,
        );
        let ranked = vec![
            names("column", &pairs, 0),
            numbers("correlation", &pairs, |pair| pair.found.difference.value),
        ];
        let made = Made::of_columns(if step.pairs { table_of(&pairs) } else { ranked });
        return Ok(with_pairs(
            made.says(format!(
                "{}, strongest first",
                counted(chosen.len(), "column")
            )),
            &pairs,
            pairs.len(),
            step,
        ));
    }
    let matrix = correlations(&chosen, &chosen, step.method)?;
    let all =
        Vec::from_iter(pairs(chosen.len()).map(|(a, b)| ([chosen[a], chosen[b]], matrix[a][b])));
    let (count, pairs) = (all.len(), assessed(all, listed, step.method));
    let labels = Vec::from_iter(chosen.iter().map(|column| column.name.clone()));
    let cells = labels
        .iter()
        .zip(&matrix)
        .map(|(name, values)| Column::of_numbers(values.clone()).named(name));
    let columns = if step.pairs {
        table_of(&pairs)
    } else {
        [Column::of_labels(&labels).named("column")]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let mut made = Made::of_columns(columns).says(counted(chosen.len(), "column"));
    if chosen.len() <= MOST_SHADED {
        made = made.showing(
            "Heat map",
            vec![figures::correlation_figure(&labels, &matrix).into()],
        );
    }
    Ok(with_pairs(made, &pairs, count, step))
}
