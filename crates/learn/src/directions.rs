//! The independent directions in which the features vary: from their cross-products where those
//! keep enough digits, and otherwise from a QR decomposition of the rows.

use crate::arithmetic::dot;
use crate::covariance::{Reduced, centred, eigen};
use crate::data::{Data, Feature, ONLY_BLENDS};
use crate::triangle::absorb;
use smartcore::linalg::basic::arrays::Array;
use smartcore::linalg::basic::matrix::DenseMatrix;
use smartcore::linalg::traits::svd::SVDDecomposable;
use stats::{Moments, greatest};

/// Cross-products say little of a direction with less than this share of the largest variance.
const DOUBTFUL: f64 = 1e-7;
/// What the error in such a direction's vector can add to its deviation.
const BLUR: f64 = 1e-11;
/// A deviation below this share of the values that make it is their rounding error.
const ROUNDING: f64 = 3e-14;
const BLOCK: usize = 256;

pub struct Direction {
    /// Of length 1, with each column in its unit.
    pub vector: Vec<f64>,
    pub deviation: f64,
    /// The least-squares weight along it.
    pub weight: f64,
}

pub struct Directions {
    /// A number's deviation, so that its scale cannot pass for collinearity. 1 for a category.
    pub units: Vec<f64>,
    /// The largest first.
    pub varying: Vec<Direction>,
    /// Those in which no row differs from another.
    pub flat: Vec<Vec<f64>>,
}

struct Finder<'a> {
    reduced: &'a Reduced,
    centred: Data,
    y: &'a [f64],
    l2: f64,
    units: Vec<f64>,
    /// How far from zero each column lies, in its unit.
    sizes: Vec<f64>,
}

impl Directions {
    /// `l2` is the ridge penalty that `reduced` has.
    pub fn of(data: &Data, y: &[f64], reduced: &Reduced, l2: f64) -> Result<Self, String> {
        let mut units = vec![1.0; reduced.means.len()];
        let mut sizes = units.clone();
        for (at, feature) in data.placed() {
            if matches!(feature, Feature::Number(_)) && reduced.matrix[at][at] > 0.0 {
                units[at] = reduced.matrix[at][at].sqrt();
                sizes[at] += reduced.means[at].abs() / units[at];
            }
        }
        let centred = centred(data, &reduced.means);
        let finder = Finder {
            reduced,
            centred,
            y,
            l2,
            units,
            sizes,
        };
        match finder.by_cross_products()? {
            Some(found) => Ok(found),
            None => finder.by_rows(),
        }
    }

    /// The largest variance over the smallest.
    pub fn condition(&self) -> f64 {
        match &self.varying[..] {
            [first, .., last] => (first.deviation / last.deviation).powi(2),
            _ => 1.0,
        }
    }
}

/// From columns in their units to the columns as they are.
pub fn per_unit(values: &[f64], units: &[f64]) -> Vec<f64> {
    values
        .iter()
        .zip(units)
        .map(|(value, unit)| value / unit)
        .collect()
}

impl Finder<'_> {
    fn rounding(&self, vector: &[f64]) -> f64 {
        ROUNDING
            * greatest(
                vector
                    .iter()
                    .zip(&self.sizes)
                    .map(|(part, size)| part.abs() * size),
            )
    }

    /// Measures a direction on the rows themselves.
    fn is_flat(&self, vector: &[f64]) -> bool {
        let mut weights = per_unit(vector, &self.units);
        let of_penalty = self.l2 * dot(&weights, &weights);
        weights.push(0.0);
        let mut along = vec![0.0; self.centred.rows];
        self.centred.times(&weights, &mut along);
        (Moments::of(&along).population_variance() + of_penalty).sqrt()
            <= BLUR + self.rounding(vector)
    }

    /// `None` if they lose a direction that the rows have.
    fn by_cross_products(&self) -> Result<Option<Directions>, String> {
        let pairs = eigen(&self.reduced.in_units(&self.units))?;
        let (largest, _) = pairs[0];
        let products = per_unit(&self.reduced.products, &self.units);
        let (mut varying, mut flat) = (vec![], vec![]);
        for (variance, vector) in pairs {
            if variance > largest * DOUBTFUL && variance > BLUR {
                let weight = dot(&vector, &products) / variance;
                varying.push(Direction {
                    vector,
                    deviation: variance.sqrt(),
                    weight,
                });
            } else if self.is_flat(&vector) {
                flat.push(vector);
            } else {
                return Ok(None);
            }
        }
        Ok(Some(Directions {
            units: self.units.clone(),
            varying,
            flat,
        }))
    }

    /// Some rows by column: ones, the features in their units, and the target.
    fn block(&self, rows: std::ops::Range<usize>) -> Vec<Vec<f64>> {
        let mut columns = vec![vec![1.0; rows.len()]];
        for (at, feature) in self.centred.placed() {
            match feature {
                Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
                Feature::Number(values) => {
                    let scaled = values[rows.clone()]
                        .iter()
                        .map(|value| value / self.units[at]);
                    columns.push(scaled.collect());
                }
                Feature::Category { codes, levels } => {
                    for level in 0..*levels as u16 {
                        let flags = codes[rows.clone()]
                            .iter()
                            .map(|code| f64::from(*code == level));
                        columns.push(flags.collect());
                    }
                }
            }
        }
        columns.push(
            self.y[rows]
                .iter()
                .map(|y| y - self.reduced.y_mean)
                .collect(),
        );
        columns
    }

    fn by_rows(&self) -> Result<Directions, String> {
        let (rows, width) = (self.centred.rows, self.units.len());
        let mut triangle = vec![vec![0.0; width + 2]; width + 2];
        for (at, unit) in self.units.iter().enumerate() {
            triangle[at + 1][at + 1] = (self.l2 * rows as f64).sqrt() / unit;
        }
        for first in (0..rows).step_by(BLOCK) {
            absorb(
                &mut triangle,
                &mut self.block(first..rows.min(first + BLOCK)),
            );
        }
        // The ones have taken the means with them, so what follows them is centred.
        let inner = &triangle[1..=width];
        let square: Vec<f64> = inner
            .iter()
            .flat_map(|row| &row[1..=width])
            .copied()
            .collect();
        let of_target: Vec<f64> = inner.iter().map(|row| row[width + 1]).collect();
        let found = DenseMatrix::new(width, width, square, false)
            .and_then(|matrix| matrix.svd_mut())
            .map_err(|error| error.to_string())?;
        let column = |matrix: &DenseMatrix<f64>, at: usize| -> Vec<f64> {
            (0..width).map(|row| *matrix.get((row, at))).collect()
        };
        let (mut varying, mut flat) = (vec![], vec![]);
        for (at, singular) in found.s.iter().enumerate() {
            let (vector, deviation) = (column(&found.V, at), singular / (rows as f64).sqrt());
            if deviation > self.rounding(&vector) && *singular > ROUNDING * found.s[0] {
                let weight = dot(&column(&found.U, at), &of_target) / singular;
                varying.push(Direction {
                    vector,
                    deviation,
                    weight,
                });
            } else {
                flat.push(vector);
            }
        }
        Ok(Directions {
            units: self.units.clone(),
            varying,
            flat,
        })
    }
}
