//! A plain least-squares fit, for a few columns that have no gaps. It keeps `learn`'s solver, which
//! is fetched only for training, out of the first download.

use crate::describe::mean;

/// A column counts as a mix of those before it if no more than this share of it is left.
const REDUNDANT: f64 = 1e-7;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(to: &mut [f64], other: &[f64], times: f64) {
    for (value, other) in to.iter_mut().zip(other) {
        *value += times * other;
    }
}

fn centred(values: &[f64]) -> Vec<f64> {
    let centre = mean(values);
    values.iter().map(|value| value - centre).collect()
}

/// The weight of each column in the best fit to `y`, by Gram and Schmidt's method. A column that
/// adds nothing to those before it gets none.
pub fn best_weights(columns: &[Vec<f64>], y: &[f64]) -> Vec<f64> {
    let (mut left, mut weights) = (centred(y), vec![0.0; columns.len()]);
    // Each with its squared length, and the mix of columns that it is.
    let mut directions: Vec<(Vec<f64>, f64, Vec<f64>)> = vec![];
    for (at, column) in columns.iter().enumerate() {
        let (mut own, mut mix) = (centred(column), vec![0.0; columns.len()]);
        let whole = dot(&own, &own);
        mix[at] = 1.0;
        for (other, size, its_mix) in &directions {
            let shared = dot(&own, other) / size;
            add(&mut own, other, -shared);
            add(&mut mix, its_mix, -shared);
        }
        let size = dot(&own, &own);
        if size > whole * REDUNDANT * REDUNDANT {
            let weight = dot(&own, &left) / size;
            add(&mut left, &own, -weight);
            add(&mut weights, &mix, weight);
            directions.push((own, size, mix));
        }
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exact_formula_is_found_beside_a_copy() {
        let [a, b] = [[1.0, 2.0, 4.0, 8.0, 3.0], [5.0, 1.0, 1.0, 2.0, 9.0]];
        let y = Vec::from_iter(a.iter().zip(b).map(|(a, b)| 7.0 + 2.0 * a - 3.0 * b));
        let weights = best_weights(&[a.into(), a.into(), b.into()], &y);
        for (got, want) in weights.iter().zip([2.0, 0.0, -3.0]) {
            assert!((got - want).abs() < 1e-12, "{weights:?}");
        }
    }
}
