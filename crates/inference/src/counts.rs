//! Whether the rows and the columns of a table of counts are related.

use crate::matrix::Symmetric;
use crate::outcome::{LEVEL, Test};
use stats::normal_p;

/// The weighted test solves for each cell, so past this many it takes them as all alike.
const MOST_CONTRASTS: usize = 200;

/// Counts or sums of weights, row by row. No row or column is all 0.
pub struct Counts {
    pub cells: Vec<Vec<f64>>,
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    pub total: f64,
}

impl Counts {
    /// Adds up the margins.
    pub fn new(cells: Vec<Vec<f64>>) -> Self {
        let rows = Vec::from_iter(cells.iter().map(|row| row.iter().sum::<f64>()));
        let column = |at: usize| cells.iter().map(|row| row[at]).sum();
        let columns = (0..cells.first().map_or(0, Vec::len)).map(column).collect();
        Self {
            total: rows.iter().sum(),
            cells,
            rows,
            columns,
        }
    }

    /// Each cell's row and column.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows.len())
            .flat_map(|row| (0..self.columns.len()).map(move |column| (row, column)))
    }

    /// What a cell would hold if there were no relation.
    pub fn expected(&self, (row, column): (usize, usize)) -> f64 {
        self.rows[row] * (self.columns[column] / self.total)
    }

    fn excess(&self, (row, column): (usize, usize)) -> f64 {
        self.cells[row][column] - self.expected((row, column))
    }

    /// 0 unless it has two rows and two columns.
    pub fn freedom(&self) -> usize {
        self.rows.len().saturating_sub(1) * self.columns.len().saturating_sub(1)
    }

    /// Pearson's test, with no correction for continuity.
    pub fn chi_square(&self) -> Test {
        let terms = self
            .places()
            .map(|place| self.excess(place).powi(2) / self.expected(place));
        Test::chi_square(terms.sum(), self.freedom() as f64)
    }

    /// The strength of the relation, from 0 to 1.
    pub fn cramers_v(&self) -> f64 {
        let narrowest = self.rows.len().min(self.columns.len()) - 1;
        (self.chi_square().statistic / self.total / narrowest as f64).sqrt()
    }

    /// Cochran's rule for when chi-square fails, for a table that was made of so many rows.
    pub fn is_sparse(&self, rows: f64) -> bool {
        let expected = || {
            self.places()
                .map(|place| self.expected(place) * rows / self.total)
        };
        let few = expected().filter(|count| *count < 5.0 - 1e-9).count();
        few * 5 > self.places().count() || expected().any(|count| count < 1.0 - 1e-9)
    }

    /// How far a cell is from what is expected, in standard errors, as if the table were of so
    /// many rows: its adjusted residual.
    pub fn residual(&self, (row, column): (usize, usize), rows: f64) -> f64 {
        let free = (1.0 - self.rows[row] / self.total) * (1.0 - self.columns[column] / self.total);
        self.excess((row, column))
            / (self.expected((row, column)) * free * self.total / rows).sqrt()
    }

    /// Whether a residual is beyond chance, given how many cells were looked at. Of two rows or
    /// columns, one mirrors the other.
    pub fn stands_out(&self, residual: f64) -> bool {
        let looks = |count: usize| if count == 2 { 1.0 } else { count as f64 };
        normal_p(residual) * looks(self.rows.len()) * looks(self.columns.len()) < LEVEL
    }

    /// Rao and Scott's second-order F test, for sums of the sampling weights of so many rows.
    /// `squares` has the sums of their squares. Also gives the number of unweighted rows that
    /// would tell as much.
    pub fn rao_scott(&self, squares: &[Vec<f64>], rows: f64) -> (Test, f64) {
        let freedom = self.freedom() as f64;
        let (sum, sum_of_squares) = if self.freedom() > MOST_CONTRASTS {
            let effect = rows * squares.iter().flatten().sum::<f64>() / self.total.powi(2);
            (freedom * effect, freedom * effect * effect)
        } else {
            self.design_effects(squares, rows)
        };
        let above = sum * sum / sum_of_squares;
        let statistic = self.chi_square().statistic * rows / self.total / sum;
        (
            Test::f(statistic, above, above * (rows - 1.0)),
            rows * freedom / sum,
        )
    }

    /// The sum of the eigenvalues of the design effects, and that of their squares.
    fn design_effects(&self, squares: &[Vec<f64>], rows: f64) -> (f64, f64) {
        let (height, width) = (self.rows.len() - 1, self.columns.len() - 1);
        // Each contrast sets a cell against the last row and the last column.
        let signs = |at: usize, last: usize| match at == last {
            true => Vec::from_iter((0..last).map(|each| (each, -1.0))),
            false => vec![(at, 1.0)],
        };
        let (mut plain, mut weighted) = (
            Symmetric::new(self.freedom()),
            Symmetric::new(self.freedom()),
        );
        let mut means = vec![0.0; self.freedom()];
        let filled = || {
            self.places()
                .filter(|(row, column)| self.cells[*row][*column] > 0.0)
        };
        let contrasts = |(row, column): (usize, usize)| {
            let mut all = vec![];
            for (down, first) in signs(row, height) {
                let across = signs(column, width).into_iter();
                all.extend(across.map(|(across, second)| (down * width + across, first * second)));
            }
            all
        };
        for (at, sign) in filled().flat_map(contrasts) {
            means[at] += sign;
        }
        for (row, column) in filled() {
            let (share, own) = (
                self.cells[row][column] / self.total,
                contrasts((row, column)),
            );
            plain.add_outer(&own, 1.0 / (share * rows).sqrt());
            let mut centred = Vec::from_iter(means.iter().map(|mean| -mean).enumerate());
            for (at, sign) in own {
                centred[at].1 += sign / share;
            }
            centred.retain(|(_, value)| *value != 0.0);
            weighted.add_outer(
                &centred,
                (squares[row][column] * rows / (rows - 1.0)).sqrt() / self.total,
            );
        }
        let effects = plain.inverse().times(&weighted);
        let places = || (0..effects.len()).flat_map(|a| (0..effects.len()).map(move |b| (a, b)));
        (
            (0..effects.len()).map(|at| effects[at][at].value()).sum(),
            places()
                .map(|(a, b)| effects[a][b].value() * effects[b][a].value())
                .sum(),
        )
    }
}
