//! Features in, models and metrics out. Knows nothing of tables.

mod bayes;
mod binned;
mod boosting;
pub mod cluster;
pub mod data;
pub mod explain;
mod forest;
pub mod linear;
mod logistic;
pub mod metrics;
pub mod model;
pub mod nearest;
mod neighbours;
pub mod pca;
pub mod stats;
pub mod task;
pub mod tree;

pub use data::{Data, Feature, Target};
pub use model::{Method, Model, Recipe};

/// Told the share of the work that is done, from 0 to 1.
pub type Progress<'a> = &'a mut dyn FnMut(f64);

/// A generator that gives the same numbers on 32-bit and 64-bit machines, if it is asked for `u32`s and floats only.
pub fn seeded(seed: u64, stream: usize) -> fastrand::Rng {
    fastrand::Rng::with_seed(
        seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ (stream as u64).wrapping_mul(0xd1b5_4a32_d192_ed03),
    )
}

/// The first `wanted` of `0..count` in a random order.
pub fn shuffled(count: usize, wanted: usize, seed: u64) -> Vec<u32> {
    let mut random = seeded(seed, 0);
    let mut order: Vec<u32> = (0..count as u32).collect();
    for at in 0..wanted.min(count) {
        order.swap(at, random.u32(at as u32..count as u32) as usize);
    }
    order.truncate(wanted);
    order
}

pub fn pick<T: Clone>(values: &[T], rows: &[u32]) -> Vec<T> {
    rows.iter().map(|row| values[*row as usize].clone()).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four running sums, so that the loop becomes SIMD.
    let mut sums = [0.0; 4];
    let (a4, a_rest) = a.as_chunks::<4>();
    let (b4, b_rest) = b.as_chunks::<4>();
    for (a, b) in a4.iter().zip(b4) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn add_scaled(sums: &mut [f64], values: &[f64], factor: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * factor);
}

/// Turns scores into probabilities, in place.
fn softmax(scores: &mut [f64]) {
    let top = scores.iter().copied().fold(f64::MIN, f64::max);
    scores.iter_mut().for_each(|score| *score = (*score - top).exp());
    let total: f64 = scores.iter().sum();
    scores.iter_mut().for_each(|score| *score /= total);
}

fn sigmoid(score: f64) -> f64 {
    1.0 / (1.0 + (-score).exp())
}

/// Scores, one run of rows for each output, as rows of class probabilities. One output means two classes.
fn probabilities(scores: &[f64], rows: usize, outputs: usize) -> Vec<f64> {
    if outputs == 1 {
        return scores.iter().map(|score| sigmoid(*score)).flat_map(|p| [1.0 - p, p]).collect();
    }
    let mut by_row: Vec<f64> = (0..rows * outputs).map(|at| scores[at % outputs * rows + at / outputs]).collect();
    by_row.chunks_mut(outputs).for_each(softmax);
    by_row
}
