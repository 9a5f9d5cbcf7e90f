//! The lasso and the elastic net, solved exactly by bringing in one column at a time.

use crate::arithmetic::{add_scaled, dot};
use crate::covariance::Reduced;
use crate::data::Data;
use crate::directions::per_unit;
use crate::linear::Linear;
use stats::greatest;

/// A column of which the active ones leave less than this share is a combination of them.
const DEPENDENT: f64 = 1e-13;
/// A pull that exceeds its penalty by less than this share of the largest is rounding error.
const SETTLED: f64 = 1e-12;
const MOST_MOVES_PER_COLUMN: usize = 20;

/// Minimises `‖y − Xw‖² / 2n + l1·|w|₁ + l2·|w|² / 2`.
pub fn fit(data: &Data, y: &[f64], l1: f64, l2: f64) -> Result<Linear, String> {
    let reduced = Reduced::new(data, y, l2)?;
    let unit = |(at, row): (usize, &Vec<f64>)| if row[at] > 0.0 { row[at].sqrt() } else { 1.0 };
    let units: Vec<f64> = reduced.matrix.iter().enumerate().map(unit).collect();
    let mut solver = Solver {
        matrix: reduced.in_units(&units),
        products: per_unit(&reduced.products, &units),
        penalties: units.iter().map(|unit| l1 / unit).collect(),
        weights: vec![0.0; units.len()],
        active: vec![],
        factor: vec![],
    };
    let converged = solver.solve();
    let mut weights = per_unit(&solver.weights, &units);
    weights.push(reduced.y_mean - dot(&weights, &reduced.means));
    Ok(Linear {
        weights: vec![weights],
        converged,
        ..Linear::default()
    })
}

/// Every column has variance 1. The pull on each active one equals its penalty throughout.
struct Solver {
    matrix: Vec<Vec<f64>>,
    products: Vec<f64>,
    penalties: Vec<f64>,
    weights: Vec<f64>,
    /// The columns whose weight is not zero.
    active: Vec<usize>,
    /// The rows of the Cholesky factor of their part of the matrix.
    factor: Vec<Vec<f64>>,
}

impl Solver {
    /// How hard the residuals pull on a column's weight.
    fn pull(&self, column: usize) -> f64 {
        self.products[column] - dot(&self.matrix[column], &self.weights)
    }

    /// Says whether it reached the optimum.
    fn solve(&mut self) -> bool {
        let columns = self.weights.len();
        let slack = SETTLED * greatest(self.products.iter().map(|product| product.abs()));
        let mut is_stuck = vec![false; columns];
        for _ in 0..MOST_MOVES_PER_COLUMN * columns {
            // The pulls are differences of sums of the weights, and are no more exact than those.
            let noise = f64::EPSILON * self.weights.iter().map(|weight| weight.abs()).sum::<f64>();
            let strongest = (0..columns)
                .filter(|at| !is_stuck[*at] && !self.active.contains(at))
                .map(|at| (at, self.pull(at).abs() - self.penalties[at]))
                .max_by(|(_, a), (_, b)| a.total_cmp(b));
            match strongest {
                Some((column, excess)) if excess > slack + noise => {
                    is_stuck[column] = !self.bring_in(column);
                }
                _ => return true,
            }
        }
        false
    }

    /// Grows a column's weight until its pull has fallen to its penalty. Active columns make up for
    /// it, and those that reach zero leave. False if it cannot move.
    fn bring_in(&mut self, column: usize) -> bool {
        let sign = self.pull(column).signum();
        loop {
            let mut row = self.forward(column);
            let left = self.matrix[column][column] - dot(&row, &row);
            let shares = self.backward(&row);
            let excess = (sign * self.pull(column) - self.penalties[column]).max(0.0);
            let whole = if left > DEPENDENT {
                excess / left
            } else {
                f64::INFINITY
            };
            let first_zero = (0..self.active.len())
                .map(|place| {
                    (
                        place,
                        self.weights[self.active[place]] / (sign * shares[place]),
                    )
                })
                .filter(|(_, length)| *length > 0.0 && *length <= whole && length.is_finite())
                .min_by(|(_, a), (_, b)| a.total_cmp(b));
            let length = first_zero.map_or(whole, |(_, length)| length);
            // Between columns that are the same, a swap that only rounding asks for has no end.
            let gains = left > DEPENDENT || self.lightens(column, sign, &shares);
            if !length.is_finite() || !gains {
                return false;
            }
            self.weights[column] += sign * length;
            for (at, share) in self.active.iter().zip(&shares) {
                self.weights[*at] -= sign * length * share;
            }
            let Some((place, _)) = first_zero else {
                row.push(left.sqrt());
                self.factor.push(row);
                self.active.push(column);
                return true;
            };
            self.drop_out(place);
        }
    }

    /// Whether a column costs less in penalty than the active ones that add up to it.
    fn lightens(&self, column: usize, sign: f64, shares: &[f64]) -> bool {
        let cost =
            |(at, share): (&usize, &f64)| self.penalties[*at] * self.weights[*at].signum() * share;
        let theirs: f64 = self.active.iter().zip(shares).map(cost).sum();
        sign * theirs > self.penalties[column] * (1.0 + DEPENDENT.sqrt())
    }

    /// Solves the factor for a column's covariances with the active ones.
    fn forward(&self, column: usize) -> Vec<f64> {
        let mut solved: Vec<f64> = vec![];
        for (place, (row, at)) in self.factor.iter().zip(&self.active).enumerate() {
            solved.push((self.matrix[column][*at] - dot(&row[..place], &solved)) / row[place]);
        }
        solved
    }

    /// Solves the factor's transpose.
    fn backward(&self, values: &[f64]) -> Vec<f64> {
        let mut solved = values.to_vec();
        for (place, row) in self.factor.iter().enumerate().rev() {
            solved[place] /= row[place];
            let own = solved[place];
            add_scaled(&mut solved[..place], row, -own);
        }
        solved
    }

    /// Takes an active column out, and rotates the factor back into a triangle.
    fn drop_out(&mut self, place: usize) {
        let column = self.active.remove(place);
        self.weights[column] = 0.0;
        self.factor.remove(place);
        for at in place..self.factor.len() {
            let (a, b) = (self.factor[at][at], self.factor[at][at + 1]);
            let (cos, sin) = (a / a.hypot(b), b / a.hypot(b));
            for row in &mut self.factor[at..] {
                (row[at], row[at + 1]) = (
                    cos * row[at] + sin * row[at + 1],
                    cos * row[at + 1] - sin * row[at],
                );
            }
            self.factor[at].pop();
        }
    }
}
