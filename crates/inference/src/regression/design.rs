//! Variables and their products, as the columns of a regression.

use crate::matrix::Sparse;
use std::ops::Range;

/// One explanatory column of a table.
#[derive(Clone, Debug)]
pub enum Variable {
    Number(Vec<f64>),
    /// Each row's level. Level 0 is the reference, and has no column.
    Category {
        codes: Vec<u32>,
        levels: usize,
    },
}

impl Variable {
    /// The number of its columns.
    pub fn width(&self) -> usize {
        match self {
            Self::Number(_) => 1,
            Self::Category { levels, .. } => levels - 1,
        }
    }

    /// The one column that may not be 0 in a row, and its value.
    fn entry(&self, row: usize) -> Option<(usize, f64)> {
        match self {
            Self::Number(values) => Some((0, values[row])),
            Self::Category { codes, .. } => Some(((codes[row] as usize).checked_sub(1)?, 1.0)),
        }
    }
}

/// The terms of a model. Each is a product of variables, and the first, of none, is the intercept.
pub struct Design {
    pub variables: Vec<Variable>,
    pub terms: Vec<Vec<usize>>,
    /// Each term's first column, and then the number of columns.
    starts: Vec<usize>,
}

impl Design {
    /// The intercept, each variable, and then the products.
    pub fn new(variables: Vec<Variable>, products: Vec<Vec<usize>>) -> Self {
        let singles = (0..variables.len()).map(|at| vec![at]);
        let terms = Vec::from_iter([vec![]].into_iter().chain(singles).chain(products));
        let mut starts = vec![0usize];
        for term in &terms {
            let width = term.iter().fold(1usize, |width, at| {
                width.saturating_mul(variables[*at].width())
            });
            starts.push(starts[starts.len() - 1].saturating_add(width));
        }
        Self {
            variables,
            terms,
            starts,
        }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.starts[self.terms.len()]
    }

    /// The columns of a term.
    pub fn columns(&self, term: usize) -> Range<usize> {
        self.starts[term]..self.starts[term + 1]
    }

    /// The term that a column belongs to.
    pub fn term_of(&self, column: usize) -> usize {
        self.starts.partition_point(|start| *start <= column) - 1
    }

    /// The variables that a column is the product of, each with which of its own columns that is.
    pub fn factors(&self, column: usize) -> Vec<(usize, usize)> {
        let term = self.term_of(column);
        let mut rest = column - self.starts[term];
        let factor = |variable: &usize| {
            let width = self.variables[*variable].width();
            let own = rest % width;
            rest /= width;
            (*variable, own)
        };
        self.terms[term].iter().map(factor).collect()
    }

    /// Replaces `entries` with those of a row.
    pub(super) fn row(&self, row: usize, entries: &mut Sparse) {
        entries.clear();
        'terms: for (term, start) in self.terms.iter().zip(&self.starts) {
            let (mut column, mut stride, mut product) = (*start, 1, 1.0);
            for variable in term.iter().map(|at| &self.variables[*at]) {
                let Some((own, value)) = variable.entry(row) else {
                    continue 'terms;
                };
                (column, stride, product) = (
                    column + own * stride,
                    stride * variable.width(),
                    product * value,
                );
            }
            entries.push((column, product));
        }
    }

    /// For each variable, the weighted means of its own columns.
    pub fn means(&self, weights: &[f64]) -> Vec<Vec<f64>> {
        let total: f64 = weights.iter().sum();
        let means = |variable: &Variable| {
            let mut means = vec![0.0; variable.width()];
            for (row, weight) in weights.iter().enumerate() {
                if let Some((own, value)) = variable.entry(row) {
                    means[own] += value * weight / total;
                }
            }
            means
        };
        self.variables.iter().map(means).collect()
    }

    /// A made-up row, from values for each variable's own columns.
    pub fn imagined(&self, values: &[Vec<f64>]) -> Vec<f64> {
        let product = |column: usize| {
            self.factors(column)
                .iter()
                .map(|(variable, own)| values[*variable][*own])
                .product()
        };
        (0..self.width()).map(product).collect()
    }
}
