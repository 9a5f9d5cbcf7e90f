//! Least squares and its penalised forms. The rows are reduced to their cross-products, which
//! smartcore solves.

use crate::arithmetic::{add_scaled, dot};
use crate::data::{Data, Feature};
use serde::{Deserialize, Serialize};
use smartcore::linalg::basic::arrays::Array;
use smartcore::linalg::basic::matrix::DenseMatrix;
use smartcore::linalg::traits::evd::EVDDecomposable;
use smartcore::linear::elastic_net::{ElasticNet, ElasticNetParameters};
use stats::mean;

/// Directions with less than this share of the largest variance are taken as collinear.
const COLLINEAR: f64 = 1e-12;

/// A fitted linear or logistic model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Linear {
    /// For each output: one weight a one-hot column, then the intercept.
    pub weights: Vec<Vec<f64>>,
    /// Least squares only, in the order of the weights.
    pub standard_errors: Vec<f64>,
    pub degrees_of_freedom: f64,
    pub collinear: bool,
    pub converged: bool,
}

impl Linear {
    /// One run of rows for each output.
    pub(crate) fn scores(&self, data: &Data) -> Vec<f64> {
        let mut scores = vec![0.0; data.rows * self.weights.len()];
        for (scores, weights) in scores.chunks_mut(data.rows.max(1)).zip(&self.weights) {
            data.times(weights, scores);
        }
        scores
    }
}

/// Eigenvalues with their vectors, largest first.
pub(crate) fn eigen(matrix: &[Vec<f64>]) -> Result<Vec<(f64, Vec<f64>)>, String> {
    let size = matrix.len();
    if !matrix.iter().flatten().all(|value| value.is_finite()) {
        return Err(
            "The values are too large to multiply. Scale them, or take their logarithm, first."
                .into(),
        );
    }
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
pub(crate) fn covariance(data: &Data) -> (Vec<f64>, Vec<Vec<f64>>) {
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

fn centred(data: &Data, means: &[f64]) -> Data {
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

/// Minimises `‖y − Xw‖² / 2n + l1·|w|₁ + l2·|w|² / 2`. Collinear columns share their weight, as in
/// scikit-learn.
pub(crate) fn fit(data: &Data, y: &[f64], l1: f64, l2: f64) -> Result<Linear, String> {
    let (rows, y_mean) = (data.rows as f64, mean(y));
    let (means, mut matrix) = covariance(data);
    let deviations: Vec<f64> = y.iter().map(|y| y - y_mean).collect();
    let products: Vec<f64> = centred(data, &means).transposed_times(&deviations)[..means.len()]
        .iter()
        .map(|sum| sum / rows)
        .collect();
    for (at, row) in matrix.iter_mut().enumerate().take(means.len()) {
        row[at] += l2;
    }

    // Numbers go to unit variance, so that their units cannot pass for collinearity.
    let mut units = vec![1.0; means.len()];
    for (at, feature) in data.placed() {
        if matches!(feature, Feature::Number(_)) && matrix[at][at] > 0.0 {
            units[at] = matrix[at][at].sqrt();
        }
    }
    let scaled: Vec<Vec<f64>> = matrix
        .iter()
        .zip(&units)
        .map(|(row, a)| {
            row.iter()
                .zip(&units)
                .map(|(value, b)| value / a / b)
                .collect()
        })
        .collect();
    let mut directions = eigen(&scaled)?;
    let (largest, _) = directions[0];
    let floor = largest * COLLINEAR;
    directions.retain(|(variance, _)| *variance > floor && *variance > 0.0);
    // The pseudo-inverse of the matrix is the sum of these vectors' outer products.
    let inverse: Vec<Vec<f64>> = directions
        .iter()
        .map(|(variance, vector)| {
            vector
                .iter()
                .zip(&units)
                .map(|(v, unit)| v / unit / variance.sqrt())
                .collect()
        })
        .collect();

    let mut model = Linear {
        converged: true,
        collinear: directions.len() < means.len(),
        ..Linear::default()
    };
    let mut weights = vec![0.0; means.len()];
    if l1 == 0.0 {
        for vector in &inverse {
            add_scaled(&mut weights, vector, dot(vector, &products));
        }
    } else if products.iter().any(|product| product.abs() > l1) {
        let root = directions.iter().map(|(variance, vector)| {
            vector
                .iter()
                .zip(&units)
                .map(|(v, unit)| v * unit * variance.sqrt())
                .collect()
        });
        weights = lasso(
            root.collect(),
            inverse
                .iter()
                .map(|vector| dot(vector, &products))
                .collect(),
            l1,
        )?;
        model.converged = settle_zeros(&mut weights, &matrix, &products, l1);
    }
    weights.push(y_mean - dot(&weights, &means));
    model.weights = vec![weights];

    model.degrees_of_freedom = rows - directions.len() as f64 - 1.0;
    if l1 == 0.0 && l2 == 0.0 && model.degrees_of_freedom > 0.0 {
        let errors: f64 = model
            .scores(data)
            .iter()
            .zip(y)
            .map(|(fitted, y)| (fitted - y).powi(2))
            .sum();
        let spreads =
            (0..means.len()).map(|at| inverse.iter().map(|vector| vector[at].powi(2)).sum::<f64>());
        let of_intercept = 1.0
            + inverse
                .iter()
                .map(|vector| dot(vector, &means).powi(2))
                .sum::<f64>();
        model.standard_errors = spreads
            .chain([of_intercept])
            .map(|spread| (spread * errors / model.degrees_of_freedom / rows).sqrt())
            .collect();
    }
    Ok(model)
}

/// Minimises `‖z − Rw‖² / 2 + l1·|w|₁`.
fn lasso(root: Vec<Vec<f64>>, z: Vec<f64>, l1: f64) -> Result<Vec<f64>, String> {
    let (width, z_unit) = (root[0].len(), dot(&z, &z).sqrt());
    let x_unit = (root.iter().map(|row| dot(row, row)).sum::<f64>() / width as f64).sqrt();
    // Each row is followed by its negation, so that smartcore's centring changes nothing.
    let x: Vec<Vec<f64>> = root
        .iter()
        .flat_map(|row| {
            [1.0, -1.0].map(|sign| row.iter().map(|value| sign * value / x_unit).collect())
        })
        .collect();
    let y: Vec<f64> = z.iter().flat_map(|z| [z / z_unit, -z / z_unit]).collect();
    // smartcore minimises ‖r‖² + rows·alpha·|w|₁, and the doubled rows make ‖r‖² four times the
    // term above.
    let alpha = 4.0 * l1 / (z_unit * x_unit) / y.len() as f64;
    let parameters = ElasticNetParameters {
        alpha,
        l1_ratio: 1.0,
        normalize: false,
        tol: 1e-9,
        max_iter: 300,
    };
    let fitted = DenseMatrix::from_2d_vec(&x).and_then(|x| ElasticNet::fit(&x, &y, parameters));
    let fitted = fitted.map_err(|error| {
        format!("The fit failed ({error}). Standardise the features, or raise the penalty.")
    })?;
    Ok((0..width)
        .map(|at| fitted.coefficients().get((at, 0)) * z_unit / x_unit)
        .collect())
}

/// An interior-point solver only nears zero. Zeroes the weights whose optimum is there, and says
/// whether the rest are at theirs.
fn settle_zeros(weights: &mut [f64], matrix: &[Vec<f64>], products: &[f64], l1: f64) -> bool {
    let (mut largest_move, mut size) = (0.0f64, 0.0f64);
    for at in 0..weights.len() {
        let variance = matrix[at][at];
        let pull = products[at] - dot(&matrix[at], weights) + variance * weights[at];
        if pull.abs() <= l1 {
            weights[at] = 0.0;
        } else {
            largest_move = largest_move
                .max((pull - l1 * pull.signum() - variance * weights[at]).abs() / variance.sqrt());
            size = size.max(products[at].abs() / variance.sqrt());
        }
    }
    largest_move <= 1e-3 * size
}
