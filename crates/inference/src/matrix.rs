//! Symmetric matrices with twice the usual digits. Sums of squares lose half of theirs, so this
//! leaves as many as a QR decomposition would, and a row of categories costs only its few entries.

use stats::Precise;

/// A pivot this far below what it started as is only rounding.
pub const NOTHING_LEFT: f64 = 1e-24;

/// Entries that are not 0, each with its position, in ascending order.
pub type Sparse = Vec<(usize, f64)>;

/// Holds its lower triangle.
#[derive(Clone, Debug)]
pub struct Symmetric {
    rows: Vec<Vec<Precise>>,
}

impl Symmetric {
    pub fn new(size: usize) -> Self {
        Self {
            rows: (1..=size)
                .map(|length| vec![Precise::default(); length])
                .collect(),
        }
    }

    pub fn from_fn(size: usize, entry: impl Fn(usize, usize) -> Precise) -> Self {
        Self {
            rows: (0..size)
                .map(|a| (0..=a).map(|b| entry(a, b)).collect())
                .collect(),
        }
    }

    pub fn size(&self) -> usize {
        self.rows.len()
    }

    pub fn at(&self, a: usize, b: usize) -> Precise {
        self.rows[a.max(b)][a.min(b)].settled()
    }

    pub fn value(&self, a: usize, b: usize) -> f64 {
        self.at(a, b).value()
    }

    /// Adds the product of `factor × entries` with itself.
    pub fn add_outer(&mut self, entries: &[(usize, f64)], factor: f64) {
        for (done, (a, first)) in entries.iter().enumerate() {
            let (row, first) = (&mut self.rows[*a], first * factor);
            for (b, second) in &entries[..=done] {
                row[*b].add_product(first, second * factor);
            }
        }
    }

    /// Takes one variable out of the others. Afterwards the swept block holds minus its inverse,
    /// beside it stand the others' regressions on it, and the rest is what those leave.
    pub fn sweep(&mut self, pivot: usize) {
        let inverse = self.at(pivot, pivot).inverse();
        let column = Vec::from_iter((0..self.size()).map(|at| self.at(at, pivot)));
        let scaled = Vec::from_iter(
            column
                .iter()
                .map(|each| Precise::default().plus_product(*each, inverse)),
        );
        for (row, factor) in self
            .rows
            .iter_mut()
            .zip(&scaled)
            .filter(|(_, factor)| factor.value() != 0.0)
        {
            for (entry, other) in row.iter_mut().zip(&column) {
                *entry = entry.plus_product(factor.negated(), *other);
            }
        }
        for (at, value) in scaled.into_iter().enumerate() {
            self.rows[at.max(pivot)][at.min(pivot)] = value;
        }
        self.rows[pivot][pivot] = inverse.negated();
    }

    /// Sweeps each of the first `count` variables that the earlier ones leave anything of, and
    /// tells which those were.
    pub fn sweep_first(&mut self, count: usize) -> Vec<bool> {
        let starts = Vec::from_iter((0..count).map(|at| self.value(at, at)));
        let sweep = |(at, start): (usize, f64)| {
            let is_new = self.value(at, at) > start * NOTHING_LEFT;
            if is_new {
                self.sweep(at);
            }
            is_new
        };
        starts.into_iter().enumerate().map(sweep).collect()
    }

    /// The inverse of the block that was swept, with 0 for the variables that were not.
    pub fn swept_inverse(&self, swept: &[bool]) -> Self {
        Self::from_fn(swept.len(), |a, b| {
            if swept[a] && swept[b] {
                self.at(a, b).negated()
            } else {
                Precise::default()
            }
        })
    }

    /// A generalised inverse, if it is singular.
    pub fn inverse(mut self) -> Self {
        let swept = self.sweep_first(self.size());
        self.swept_inverse(&swept)
    }

    fn dot(&self, row: usize, other: impl Fn(usize) -> Precise) -> Precise {
        (0..self.size()).fold(Precise::default(), |sum, at| {
            sum.plus_product(self.at(row, at), other(at))
        })
    }

    /// The product, row by row.
    pub fn times(&self, other: &Self) -> Vec<Vec<Precise>> {
        let row = |a: usize| {
            (0..self.size())
                .map(|b| self.dot(a, |at| other.at(at, b)))
                .collect()
        };
        (0..self.size()).map(row).collect()
    }

    /// This, times `filling`, times this.
    pub fn around(&self, filling: &Self) -> Self {
        let half = self.times(filling);
        Self::from_fn(self.size(), |a, b| self.dot(b, |at| half[a][at]))
    }

    /// The variance of a weighted sum, if this holds the covariances.
    pub fn quadratic(&self, factors: &[f64]) -> f64 {
        let term = |sum: Precise, (row, factor): (usize, &f64)| {
            sum.plus_product((*factor).into(), self.dot(row, |at| factors[at].into()))
        };
        factors
            .iter()
            .enumerate()
            .filter(|(_, factor)| **factor != 0.0)
            .fold(Precise::default(), term)
            .value()
    }

    /// The squared distance of some of the values from 0, if this holds their covariances; and the
    /// number of dimensions that it is measured in.
    pub fn distance(&self, values: &[f64], among: &[usize]) -> (f64, usize) {
        let last = among.len();
        let mut bordered = Self::from_fn(last + 1, |a, b| match (among.get(a), among.get(b)) {
            (Some(a), Some(b)) => self.at(*a, *b),
            (None, Some(b)) => values[*b].into(),
            _ => Precise::default(),
        });
        let rank = bordered
            .sweep_first(last)
            .into_iter()
            .filter(|is_new| *is_new)
            .count();
        (-bordered.value(last, last), rank)
    }
}
