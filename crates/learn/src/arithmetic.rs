//! The small loops that several methods share.

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four running sums, so that the loop becomes SIMD.
    let mut sums = [0.0; 4];
    let (a4, a_rest) = a.as_chunks::<4>();
    let (b4, b_rest) = b.as_chunks::<4>();
    for (a, b) in a4.iter().zip(b4) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

pub fn add_scaled(sums: &mut [f64], values: &[f64], factor: f64) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += value * factor;
    }
}

/// Turns scores into probabilities, in place.
pub fn softmax(scores: &mut [f64]) {
    let top = scores.iter().copied().fold(f64::MIN, f64::max);
    for score in scores.iter_mut() {
        *score = (*score - top).exp();
    }
    let total: f64 = scores.iter().sum();
    for score in scores.iter_mut() {
        *score /= total;
    }
}

pub fn sigmoid(score: f64) -> f64 {
    1.0 / (1.0 + (-score).exp())
}

/// Scores, one run of rows for each output, as rows of class probabilities. One output means two
/// classes.
pub fn probabilities(scores: &[f64], rows: usize, outputs: usize) -> Vec<f64> {
    if outputs == 1 {
        return scores
            .iter()
            .map(|score| sigmoid(*score))
            .flat_map(|p| [1.0 - p, p])
            .collect();
    }
    let mut by_row: Vec<f64> = (0..rows * outputs)
        .map(|at| scores[at % outputs * rows + at / outputs])
        .collect();
    for each in by_row.chunks_mut(outputs) {
        softmax(each);
    }
    by_row
}
