//! How far the estimates would move in another sample.

use super::family::Family;
use super::fit::{Fit, Problem};
use crate::matrix::Symmetric;
use stats::Precise;

/// What the standard errors allow for.
#[derive(Clone, Debug, PartialEq)]
pub enum Errors {
    /// The outcome varies as its family says.
    Usual,
    /// It varies in any way: HC1 in a linear model, and HC0 in the others.
    Robust,
    /// The rows of each list may be alike in any way.
    Clustered(Vec<Vec<u32>>),
}

impl Problem {
    /// A row's pull on the estimates, for each unit of its entries.
    fn pull(&self, fit: &Fit, row: usize) -> f64 {
        self.weights[row] * self.family.residual(self.outcomes[row], fit.scores[row])
    }

    /// `spare` is the number of rows less that of the estimates.
    pub(super) fn covariance(&self, fit: &Fit, errors: &Errors, spare: f64) -> Symmetric {
        let (width, rows, is_linear) = (
            self.design.width(),
            self.rows() as f64,
            self.family == Family::Linear,
        );
        let (mut filling, mut entries) = (Symmetric::new(width), vec![]);
        match errors {
            Errors::Usual => {
                let noise = Precise::from(if is_linear { fit.deviance / spare } else { 1.0 });
                return Symmetric::from_fn(width, |a, b| {
                    Precise::default().plus_product(fit.bread.at(a, b), noise)
                });
            }
            _ if is_linear && fit.deviance == 0.0 => {}
            Errors::Robust => {
                let correction = if is_linear {
                    (rows / spare).sqrt()
                } else {
                    1.0
                };
                for row in 0..self.rows() {
                    self.design.row(row, &mut entries);
                    filling.add_outer(&entries, correction * self.pull(fit, row));
                }
            }
            Errors::Clustered(clusters) => {
                let count = clusters.len() as f64;
                let correction = (count / (count - 1.0) * (rows - 1.0) / spare).sqrt();
                for cluster in clusters {
                    let mut sums = Vec::from_iter((0..width).map(|column| (column, 0.0)));
                    for row in cluster.iter().map(|row| *row as usize) {
                        self.design.row(row, &mut entries);
                        let pull = self.pull(fit, row);
                        for (column, value) in &entries {
                            sums[*column].1 += value * pull;
                        }
                    }
                    sums.retain(|(_, sum)| *sum != 0.0);
                    filling.add_outer(&sums, correction);
                }
            }
        }
        fit.bread.around(&filling)
    }
}
