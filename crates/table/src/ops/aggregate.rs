//! One figure for each group. Missing values are skipped.

use super::groups::Groups;
use super::order::Key;
use super::weights::{is_weighable, mean_errors, weighted};
use crate::column::{Column, NO_ROW, NO_WHOLE};
use crate::traits::Reach;
use notebook::schema::Accepts;
use notebook::steps::Statistic;
use notebook::{Kind, Result, decimal, refuse};
use polars_buffer::Buffer;
use stats::{Moments, Paired, Total, quantile};

/// A statistic of a column, to be taken for each group.
#[derive(Clone, Copy)]
pub struct Aggregate<'a> {
    pub statistic: Statistic,
    pub column: Option<&'a Column>,
    /// For a percentile: from 0 to 1.
    pub share: f64,
    /// For a correlation.
    pub with: Option<&'a Column>,
    /// Sampling weights, all above 0.
    pub weights: Option<&'a Column>,
}

/// The values of a column that a statistic can be taken of.
pub fn numbers(column: &Column) -> Result<Buffer<f64>> {
    if column.kind != Kind::Boolean {
        // A column with no values was read as text, and may as well be numbers.
        if column.kind == Kind::Text && column.missing_count() == column.len() {
            return Ok(vec![f64::NAN; column.len()].into());
        }
        notebook::schema::require(&column.info(), Accepts::Measured)?;
    }
    Ok(column.floats())
}

/// Amounts of money have at most so many places.
const MONEY_PLACES: i32 = 4;

/// What gives the sum of some of these values. A sum of short decimals is one too, and is rounded
/// to it, so that equal totals are equal in any order.
pub(super) fn summing(values: &[f64]) -> fn(Total) -> f64 {
    if decimal::have_places(values, MONEY_PLACES) {
        |total| decimal::round(total.sum(), MONEY_PLACES)
    } else {
        Total::sum
    }
}

fn totals(values: &[f64], groups: &Groups) -> Vec<Total> {
    let mut totals = vec![Total::default(); groups.len()];
    for (value, group) in values.iter().zip(&groups.of_row) {
        let total = &mut totals[*group as usize];
        *total = total.merged(Total::of(*value));
    }
    totals
}

pub(super) fn has_whole_sums(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::Integer | Kind::Boolean | Kind::Time | Kind::Duration
    )
}

/// A sum of whole numbers. Their halves are added apart, so it cannot overflow.
#[derive(Clone, Copy, Default)]
struct WholeTotal {
    high: i64,
    low: u64,
    count: u32,
}

impl WholeTotal {
    fn sum(self) -> Option<i128> {
        (self.count > 0).then(|| (i128::from(self.high) << 32) + i128::from(self.low))
    }
}

fn whole_totals(column: &Column, groups: &Groups) -> Vec<WholeTotal> {
    let mut totals = vec![WholeTotal::default(); groups.len()];
    let mut add = |value: Option<i64>, group: &u32| {
        if let Some(value) = value {
            let total = &mut totals[*group as usize];
            total.high += value >> 32;
            total.low += u64::from(value as u32);
            total.count += 1;
        }
    };
    if column.has_stand_ins() {
        for (value, group) in column.integers().into_iter().zip(&groups.of_row) {
            add(value, group);
        }
    } else {
        for (value, group) in column.wholes().iter().zip(&groups.of_row) {
            add((*value != NO_WHOLE).then_some(*value), group);
        }
    }
    totals
}

/// A quantile of each group. The values are first laid out group by group.
fn quantiles(values: &[f64], groups: &Groups, share: f64) -> Vec<f64> {
    let pairs = || {
        values
            .iter()
            .zip(&groups.of_row)
            .filter(|(value, _)| !value.is_nan())
    };
    let mut next = vec![0; groups.len()];
    for (_, group) in pairs() {
        next[*group as usize] += 1;
    }
    let mut size = 0;
    for place in &mut next {
        (*place, size) = (size, size + *place);
    }
    let mut laid_out = vec![0.0; size];
    for (value, group) in pairs() {
        laid_out[next[*group as usize]] = *value;
        next[*group as usize] += 1;
    }
    let mut start = 0;
    let of_next = |end: usize| {
        quantile(
            &mut laid_out[std::mem::replace(&mut start, end)..end],
            share,
        )
    };
    next.into_iter().map(of_next).collect()
}

/// `None` for a statistic that is not one of [`Moments`].
pub fn of_moments(statistic: Statistic) -> Option<fn(Moments) -> f64> {
    Some(match statistic {
        Statistic::Mean => |moments| moments.mean,
        Statistic::Deviation => Moments::deviation,
        Statistic::Variance => Moments::variance,
        Statistic::Skewness => Moments::skewness,
        Statistic::Kurtosis => Moments::kurtosis,
        _ => return None,
    })
}

/// The sums of a column, if 64 bits hold them.
pub(super) fn narrowed(sums: Vec<Option<i128>>, column: &Column) -> Result<Column> {
    let narrowed = sums
        .into_iter()
        .map(|sum| sum.map(i64::try_from).transpose());
    let Ok(sums) = narrowed.collect::<std::result::Result<Vec<_>, _>>() else {
        refuse!(
            "The sum of “{}” is too large for a whole number. Change its type to number first.",
            column.name
        );
    };
    let sums = Column::of_integers(&sums);
    Ok(if column.kind.is_clock() {
        Column::of_wholes(Kind::Duration, sums.wholes().to_vec())
    } else {
        sums
    })
}

fn first_in_order(key: Key, groups: &Groups) -> Column {
    let mut best = vec![(u64::MAX, NO_ROW); groups.len()];
    for ((rank, group), row) in key.ranks().into_iter().zip(&groups.of_row).zip(0..) {
        let (best_rank, _) = best[*group as usize];
        if rank < best_rank {
            best[*group as usize] = (rank, row);
        }
    }
    key.column
        .take_or_missing(&best.into_iter().map(|(_, row)| row).collect::<Vec<_>>())
}

/// Each group's most common value; of equally common ones, the first in sorted order.
pub fn mode(column: &Column, groups: &Groups) -> Column {
    let group_ids = Column::of_counts(groups.of_row.iter().map(|group| *group as usize));
    let pairs = Groups::sorted(&[&group_ids, column], column.len());
    let missing = column.is_missing();
    let mut best = vec![(0, NO_ROW); groups.len()];
    for (size, row) in pairs
        .sizes()
        .into_iter()
        .zip(pairs.first)
        .filter(|(_, row)| !missing[*row as usize])
    {
        let best = &mut best[groups.of_row[row as usize] as usize];
        let (best_size, _) = *best;
        if size > best_size {
            *best = (size, row);
        }
    }
    column.take_or_missing(&best.into_iter().map(|(_, row)| row).collect::<Vec<_>>())
}

impl<'a> Aggregate<'a> {
    /// There is no column for a count of rows.
    pub fn new(statistic: Statistic, column: Option<&'a Column>) -> Self {
        Self {
            statistic,
            column,
            share: 0.5,
            with: None,
            weights: None,
        }
    }

    /// The figure of each group.
    pub fn of(self, groups: &Groups) -> Result<Column> {
        let figures = match self.weights.filter(|_| is_weighable(self.statistic)) {
            Some(weights) => self.weighted(&weights.floats(), groups)?,
            None => self.figures(groups)?,
        };
        Ok(self.in_its_unit(figures))
    }

    /// For a weighted mean, the standard error of each group's.
    pub fn errors(self, groups: &Groups) -> Result<Column> {
        let (column, weights) = self
            .column
            .zip(self.weights)
            .expect("it is a weighted mean");
        let errors = mean_errors(&numbers(column)?, &weights.floats(), groups);
        Ok(Self {
            statistic: Statistic::Deviation,
            ..self
        }
        .in_its_unit(errors))
    }

    fn weighted(self, weights: &[f64], groups: &Groups) -> Result<Column> {
        let one_unless = |is_missing: bool| if is_missing { f64::NAN } else { 1.0 };
        let values: Buffer<f64> = match (self.statistic, self.column) {
            (Statistic::Rows | Statistic::Share, _) => vec![1.0; weights.len()].into(),
            (Statistic::Count, Some(column)) => {
                column.is_missing().into_iter().map(one_unless).collect()
            }
            (_, Some(column)) => numbers(column)?,
            (_, None) => return self.figures(groups),
        };
        weighted(self.statistic, &values, self.share, weights, groups)
    }

    /// Gives bare [figures](Self::figures) their type, their format and their lineage.
    pub fn in_its_unit(self, mut figures: Column) -> Column {
        if let Some(kind) = self
            .column
            .and_then(|column| self.statistic.of_clock(column.kind))
            && figures.kind == Kind::Number
        {
            figures = Column::of_seconds(kind, &figures.floats());
        }
        if let Some(column) = self.column
            && self.statistic.keeps_the_unit()
        {
            figures.details = Default::default();
            figures = figures.inheriting(&column.details.unlabelled());
        }
        figures
            .made_from(self.column.into_iter().chain(self.with).chain(self.weights))
            .reaching(Reach::All)
    }

    /// The bare figure of each group, without weights.
    pub fn figures(self, groups: &Groups) -> Result<Column> {
        let column = match (self.statistic, self.column) {
            (Statistic::Rows, _) => return Ok(Column::of_counts(groups.sizes())),
            (Statistic::Share, _) => {
                return Ok(Column::of_numbers(
                    groups
                        .sizes()
                        .iter()
                        .map(|size| *size as f64 / groups.of_row.len() as f64)
                        .collect(),
                ));
            }
            (_, Some(column)) => column,
            (statistic, None) => notebook::ask!("Choose the column to take the {statistic} of."),
        };
        let count = |rows: &mut dyn Iterator<Item = usize>| {
            let (mut counts, missing) = (vec![0; groups.len()], column.is_missing());
            for row in rows.filter(|row| !missing[*row]) {
                counts[groups.of_row[row] as usize] += 1;
            }
            Ok(Column::of_counts(counts))
        };
        let quantiles = |share: f64| {
            Ok(Column::of_numbers(quantiles(
                &numbers(column)?,
                groups,
                share,
            )))
        };
        let from_totals = |divisor: fn(Total) -> f64| {
            let values = numbers(column)?;
            let sum = summing(&values);
            let all = totals(&values, groups).into_iter();
            Ok(Column::of_numbers(
                all.map(|total| sum(total) / divisor(total)).collect(),
            ))
        };
        match self.statistic {
            Statistic::Count => count(&mut (0..column.len())),
            Statistic::Distinct => {
                let group_ids =
                    Column::of_counts(groups.of_row.iter().map(|group| *group as usize));
                count(
                    &mut Groups::of(&[&group_ids, column], column.len())
                        .first
                        .into_iter()
                        .map(|row| row as usize),
                )
            }
            Statistic::Sum if has_whole_sums(column.kind) => {
                let totals = whole_totals(column, groups).into_iter();
                narrowed(totals.map(WholeTotal::sum).collect(), column)
            }
            Statistic::Mean if column.kind == Kind::Integer => {
                let mean =
                    |total: WholeTotal| total.sum().unwrap_or(0) as f64 / f64::from(total.count);
                Ok(Column::of_numbers(
                    whole_totals(column, groups).into_iter().map(mean).collect(),
                ))
            }
            Statistic::Sum => from_totals(|_| 1.0),
            Statistic::Mean => from_totals(|total| total.count),
            Statistic::Min | Statistic::Max => Ok(first_in_order(
                Key::new(column, self.statistic == Statistic::Max),
                groups,
            )),
            Statistic::Median => quantiles(0.5),
            Statistic::Percentile => quantiles(self.share),
            Statistic::Deviation
            | Statistic::Variance
            | Statistic::Skewness
            | Statistic::Kurtosis => {
                let all = Moments::by_group(&numbers(column)?, &groups.of_row, groups.len());
                let figure = of_moments(self.statistic).expect("it is one of them");
                Ok(Column::of_numbers(all.into_iter().map(figure).collect()))
            }
            Statistic::Correlation => {
                let Some(with) = self.with else {
                    notebook::ask!("Choose the column to correlate with.")
                };
                let (x, y) = (numbers(column)?, numbers(with)?);
                let all = Paired::by_group(&x, &y, &groups.of_row, groups.len());
                Ok(Column::of_numbers(
                    all.into_iter().map(Paired::correlation).collect(),
                ))
            }
            Statistic::Rows | Statistic::Share => unreachable!("answered above"),
        }
    }
}
