//! Sampling weights: how many of a population each row stands for.

use super::groups::Groups;
use crate::column::Column;
use crate::table::Table;
use notebook::format::{count, counted, number};
use notebook::result::Note;
use notebook::schema::Accepts::Numeric;
use notebook::steps::Statistic;
use notebook::{Result, refuse};
use stats::{Sample, pick, present, share_error, weighted_quantile};

/// The rows whose weight is above 0, with notes on the others. With no name, all rows.
pub fn weighable(table: &Table, name: &str) -> Result<(Table, Vec<Note>)> {
    if name.is_empty() {
        return Ok((table.clone(), vec![]));
    }
    let column = table.typed(name, Numeric)?;
    let weights = column.floats();
    if let Some(row) = weights.iter().position(|weight| *weight < 0.0) {
        refuse!(
            "A weight cannot be below 0, and “{name}” is {} in row {}. If that stands for missing, \
             mark it so first.",
            number(weights[row]),
            count(row + 1)
        );
    }
    let (kept, missing) = (table.keep(|row| weights[row] > 0.0), column.missing_count());
    let mut notes = vec![];
    if missing > 0 {
        notes.push(Note::warning(format!(
            "{} left out, where the weight “{name}” is missing.",
            counted(missing, "row")
        )));
    }
    if kept.rows + missing < table.rows {
        notes.push(Note::plain(format!(
            "{} with a weight of 0 left out.",
            counted(table.rows - kept.rows - missing, "row")
        )));
    }
    Ok((kept, notes))
}

/// Each group's sum of the weights, or of their squares.
pub fn sums(weights: &[f64], groups: &Groups, power: i32) -> Vec<f64> {
    let mut sums = vec![0.0; groups.len()];
    for (weight, group) in weights.iter().zip(&groups.of_row) {
        sums[*group as usize] += weight.powi(power);
    }
    sums
}

/// The standard error of each group's share of all the weight.
pub fn share_errors(weights: &[f64], groups: &Groups) -> Column {
    let (own, squares) = (sums(weights, groups, 1), sums(weights, groups, 2));
    let [total, all_squares] = [&own, &squares].map(|sums| sums.iter().sum::<f64>());
    let error = |(own, squares): (&f64, &f64)| {
        let [inside, outside] = [*squares, all_squares - squares].map(|sum| sum / total / total);
        share_error(own / total, inside, outside, weights.len() as f64)
    };
    Column::of_numbers(own.iter().zip(&squares).map(error).collect())
}

/// A figure from each group's values and weights.
fn each(
    values: &[f64],
    weights: &[f64],
    groups: &Groups,
    figure: &dyn Fn(&[f64], &[f64]) -> f64,
) -> Column {
    let members = groups.members();
    Column::of_numbers(
        members
            .iter()
            .map(|rows| figure(&pick(values, rows), &pick(weights, rows)))
            .collect(),
    )
}

/// The standard error of each group's weighted mean.
pub fn mean_errors(values: &[f64], weights: &[f64], groups: &Groups) -> Column {
    each(values, weights, groups, &|values, weights| {
        Sample::weighted(values, weights).uncertainty.sqrt()
    })
}

/// Whether weights change a statistic.
pub fn is_weighable(statistic: Statistic) -> bool {
    !matches!(
        statistic,
        Statistic::Min | Statistic::Max | Statistic::Distinct
    )
}

/// A statistic for each group. Counts need only know which `values` are missing, and `share` is
/// for a percentile.
pub(super) fn weighted(
    statistic: Statistic,
    values: &[f64],
    share: f64,
    weights: &[f64],
    groups: &Groups,
) -> Result<Column> {
    let whole: f64 = weights.iter().sum();
    let sum = |values: &[f64], weights: &[f64]| -> f64 {
        values
            .iter()
            .zip(weights)
            .map(|(value, weight)| value * weight)
            .filter(|each| !each.is_nan())
            .sum()
    };
    let figure: &dyn Fn(&[f64], &[f64]) -> f64 = match statistic {
        Statistic::Rows | Statistic::Count => &|values, weights| sum(values, weights) + 0.0,
        Statistic::Share => &|values, weights| sum(values, weights) / whole + 0.0,
        Statistic::Sum => &|values, weights| {
            present(values)
                .next()
                .map_or(f64::NAN, |_| sum(values, weights))
        },
        Statistic::Mean => &|values, weights| Sample::weighted(values, weights).mean,
        Statistic::Variance => &|values, weights| Sample::weighted(values, weights).variance,
        Statistic::Deviation => {
            &|values, weights| Sample::weighted(values, weights).variance.sqrt()
        }
        Statistic::Median => &|values, weights| weighted_quantile(values, weights, 0.5),
        Statistic::Percentile => &|values, weights| weighted_quantile(values, weights, share),
        other => {
            refuse!("Quern has no weighted {other}. Take it in a step of its own, without weights.")
        }
    };
    Ok(each(values, weights, groups, figure))
}
