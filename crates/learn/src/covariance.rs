//! The rows reduced to their cross-products.

use crate::data::{Data, Feature};
use smartcore::linalg::basic::arrays::Array;
use smartcore::linalg::basic::matrix::DenseMatrix;
use smartcore::linalg::traits::evd::EVDDecomposable;

/// All that a linear fit needs of its rows, unless they are badly conditioned.
pub struct Reduced {
    pub means: Vec<f64>,
    pub y_mean: f64,
    /// The covariances, with the ridge penalty on the diagonal.
    pub matrix: Vec<Vec<f64>>,
    /// Each column's covariance with the target.
    pub products: Vec<f64>,
}

impl Reduced {
    /// `l2` is the ridge penalty.
    pub fn new(data: &Data, y: &[f64], l2: f64) -> Result<Self, String> {
        let y_mean = stats::mean(y);
        let (means, mut matrix) = covariance(data);
        let deviations: Vec<f64> = y.iter().map(|y| y - y_mean).collect();
        let products: Vec<f64> = centred(data, &means).transposed_times(&deviations)[..means.len()]
            .iter()
            .map(|sum| sum / data.rows as f64)
            .collect();
        for (at, row) in matrix.iter_mut().enumerate() {
            row[at] += l2;
        }
        require_finite(matrix.iter().flatten().chain(&products))?;
        Ok(Self {
            means,
            y_mean,
            matrix,
            products,
        })
    }

    /// The matrix, with each column measured in its unit.
    pub fn in_units(&self, units: &[f64]) -> Vec<Vec<f64>> {
        let scaled = |(row, own): (&Vec<f64>, &f64)| {
            row.iter()
                .zip(units)
                .map(|(value, other)| value / own / other)
                .collect()
        };
        self.matrix.iter().zip(units).map(scaled).collect()
    }
}

fn require_finite<'a>(mut values: impl Iterator<Item = &'a f64>) -> Result<(), String> {
    if values.all(|value| value.is_finite()) {
        return Ok(());
    }
    Err("The values are too large to multiply. Scale them, or take their logarithm, first.".into())
}

/// Eigenvalues with their vectors, largest first.
pub fn eigen(matrix: &[Vec<f64>]) -> Result<Vec<(f64, Vec<f64>)>, String> {
    let size = matrix.len();
    require_finite(matrix.iter().flatten())?;
    let found = DenseMatrix::new(size, size, matrix.concat(), true)
        .and_then(|matrix| matrix.evd_mut(true))
        .map_err(|error| error.to_string())?;
    let mut pairs: Vec<(f64, Vec<f64>)> = (0..size)
        .map(|at| {
            (
                found.d[at],
                (0..size).map(|row| *found.V.get((row, at))).collect(),
            )
        })
        .collect();
    pairs.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    Ok(pairs)
}

/// The columns' means and covariances (divided by n).
pub fn covariance(data: &Data) -> (Vec<f64>, Vec<Vec<f64>>) {
    let (width, rows) = (data.width(), data.rows as f64);
    let means: Vec<f64> = data.transposed_times(&vec![1.0; data.rows])[..width]
        .iter()
        .map(|sum| sum / rows)
        .collect();
    let products = centred(data, &means).cross_products(&vec![1.0; data.rows]);
    // The numbers are centred already, and so have no mean left to take out.
    let left = |at: usize| products[width][at] / rows;
    (
        means,
        (0..width)
            .map(|a| {
                (0..width)
                    .map(|b| products[a][b] / rows - left(a) * left(b))
                    .collect()
            })
            .collect(),
    )
}

/// The data with each number's mean taken out. Categories stay as they are.
pub fn centred(data: &Data, means: &[f64]) -> Data {
    let feature = |(at, feature): (usize, &Feature)| match feature {
        // A constant's mean can be off by a rounding error, which scaling would blow up.
        Feature::Number(values) if values.iter().all(|value| *value == values[0]) => {
            Feature::Number(vec![0.0; values.len()])
        }
        Feature::Number(values) => {
            Feature::Number(values.iter().map(|value| value - means[at]).collect())
        }
        category => category.clone(),
    };
    Data {
        rows: data.rows,
        features: data.placed().map(feature).collect(),
    }
}
