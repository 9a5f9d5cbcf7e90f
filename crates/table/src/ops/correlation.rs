//! How columns move together.

use crate::column::Column;
use notebook::steps::Coefficient;
use notebook::{Result, refuse};
use polars_buffer::Buffer;
use stats::{Line, ranks};

const MOST_COEFFICIENTS: usize = 500 * 500;

/// A column's values, or their ranks.
struct Series {
    values: Buffer<f64>,
    has_gaps: bool,
}

impl Series {
    fn of(column: &Column, method: Coefficient) -> Self {
        let values = match method {
            Coefficient::Spearman => ranks(&column.floats()).into(),
            Coefficient::Pearson => column.floats(),
        };
        Self {
            values,
            has_gaps: column.missing_count() > 0,
        }
    }

    /// Ranked again, among the rows that `other` has too.
    fn ranks_shared_with(&self, other: &Self) -> Vec<f64> {
        let pairs = self.values.iter().zip(other.values.iter());
        let shared: Vec<f64> = pairs
            .map(|(own, other)| if other.is_nan() { *other } else { *own })
            .collect();
        ranks(&shared)
    }

    fn coefficient(&self, other: &Self, method: Coefficient) -> f64 {
        let line = if method == Coefficient::Spearman && (self.has_gaps || other.has_gaps) {
            Line::through(
                &self.ranks_shared_with(other),
                &other.ranks_shared_with(self),
            )
        } else {
            Line::through(&self.values, &other.values)
        };
        // A column against itself is 1, whatever the rounding.
        if (line.correlation - 1.0).abs() < 1e-15 {
            1.0
        } else {
            line.correlation
        }
    }
}

/// One row for each of `rows`, with a coefficient for each of `columns`, from the rows that have
/// both values.
pub fn correlations(
    rows: &[&Column],
    columns: &[&Column],
    method: Coefficient,
) -> Result<Vec<Vec<f64>>> {
    if rows.len() * columns.len() > MOST_COEFFICIENTS {
        refuse!("A matrix takes at most 500 columns. Choose fewer, or rank them against one.");
    }
    let columns: Vec<Series> = columns
        .iter()
        .map(|column| Series::of(column, method))
        .collect();
    let row = |column: &&Column| {
        let own = Series::of(column, method);
        columns
            .iter()
            .map(|other| own.coefficient(other, method))
            .collect()
    };
    Ok(rows.iter().map(row).collect())
}
