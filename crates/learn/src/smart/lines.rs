//! Classifiers whose log-odds are linear: discriminant analysis and multinomial naive Bayes.

use super::dense::{failed, matrix, spread_out};
use crate::arithmetic::{add_scaled, dot};
use crate::covariance::{covariance, eigen};
use crate::data::{Data, Target};
use crate::linear::Linear;
use smartcore::decomposition::lda::{LDA, LDAParameters};
use smartcore::linalg::basic::arrays::Array;
use smartcore::linalg::basic::matrix::DenseMatrix;
use smartcore::naive_bayes::multinomial::{MultinomialNB, MultinomialNBParameters};

/// A direction with less variance than this is a sum of the others.
const FLAT: f64 = 1e-9;
/// The score of a class that no row has.
const ABSENT: f64 = -700.0;

fn classes(target: &Target) -> Vec<u32> {
    target.values.iter().map(|class| *class as u32).collect()
}

/// From the weights of each class that occurs, with its intercept last and its prior left out.
fn with_priors(
    mut each: impl Iterator<Item = Vec<f64>>,
    data: &Data,
    target: &Target,
    balance: bool,
) -> Linear {
    let of_class = |rows: usize| {
        let (mut weights, prior) = match rows {
            0 => (vec![0.0; data.width() + 1], ABSENT),
            _ => (
                each.next().expect("a class has weights"),
                if balance {
                    0.0
                } else {
                    (rows as f64 / data.rows as f64).ln()
                },
            ),
        };
        weights[data.width()] += prior;
        weights
    };
    let mut weights = Vec::from_iter(target.class_counts().into_iter().map(of_class));
    if weights.len() == 2 {
        let first = weights.remove(0);
        add_scaled(&mut weights[0], &first, -1.0);
    }
    Linear {
        weights,
        converged: true,
        ..Linear::default()
    }
}

/// The means, and directions in which the data has variance 1. smartcore refuses columns that are
/// sums of others, as one-hot ones are, or that differ much in scale.
fn whitening(data: &Data) -> Result<(Vec<f64>, Vec<Vec<f64>>), String> {
    let (means, covariances) = covariance(data);
    let unit = |at: usize| {
        Some(covariances[at][at].sqrt())
            .filter(|unit| unit.is_normal())
            .unwrap_or(1.0)
    };
    let per_unit = |values: &[f64], size: f64| {
        Vec::from_iter(
            values
                .iter()
                .enumerate()
                .map(|(at, value)| value / unit(at) / size),
        )
    };
    let correlations = Vec::from_iter(
        covariances
            .iter()
            .enumerate()
            .map(|(at, row)| per_unit(row, unit(at))),
    );
    let varying = eigen(&correlations)?
        .into_iter()
        .filter(|(variance, _)| *variance > FLAT);
    Ok((
        means,
        varying
            .map(|(variance, vector)| per_unit(&vector, variance.sqrt()))
            .collect(),
    ))
}

/// A row goes to the class whose mean is nearest in smartcore's projection.
pub(crate) fn discriminant(data: &Data, target: &Target, balance: bool) -> Result<Linear, String> {
    let (means, directions) = whitening(data)?;
    let mut rows = spread_out(data);
    let mut class_means = vec![vec![0.0; means.len()]; target.classes];
    let counts = target.class_counts();
    for (row, class) in rows.chunks_mut(means.len()).zip(&target.values) {
        add_scaled(row, &means, -1.0);
        add_scaled(
            &mut class_means[*class as usize],
            row,
            1.0 / counts[*class as usize] as f64,
        );
    }
    let whitened = rows
        .chunks(means.len())
        .flat_map(|row| directions.iter().map(|way| dot(row, way)));
    let found = LDA::fit(
        &matrix(whitened.collect(), data.rows)?,
        &classes(target),
        LDAParameters::default(),
    )
    .map_err(|_| {
        "Discriminant analysis needs columns that vary within the classes, and more rows than \
         columns. Leave out those that give the class away, or use logistic regression."
    })?;
    let axis = |at: usize| {
        let mut axis = vec![0.0; means.len()];
        for (row, way) in directions.iter().enumerate() {
            add_scaled(&mut axis, way, *found.scalings().get((row, at)));
        }
        axis
    };
    let axes = Vec::from_iter((0..found.scalings().shape().1).map(axis));
    let of_class = |(mean, _): (&Vec<f64>, &usize)| {
        let mut weights = vec![0.0; means.len()];
        for axis in &axes {
            add_scaled(&mut weights, axis, dot(axis, mean));
        }
        weights.push(-dot(&weights, mean) / 2.0 - dot(&weights, &means));
        weights
    };
    let each = class_means
        .iter()
        .zip(&counts)
        .filter(|(_, rows)| **rows > 0)
        .map(of_class);
    Ok(with_priors(each, data, target, balance))
}

/// The features must be counts.
pub(crate) fn multinomial(
    data: &Data,
    target: &Target,
    alpha: f64,
    balance: bool,
) -> Result<Linear, String> {
    let counts = spread_out(data)
        .into_iter()
        .map(|count| count as u32)
        .collect();
    let x = DenseMatrix::new(data.rows, data.width(), counts, false).map_err(failed)?;
    let parameters = MultinomialNBParameters::default().with_alpha(alpha.max(1e-10));
    let model = MultinomialNB::fit(&x, &classes(target), parameters).map_err(failed)?;
    let each = model
        .feature_log_prob()
        .iter()
        .map(|own| [own, &[0.0][..]].concat());
    Ok(with_priors(each, data, target, balance))
}
