//! The R of a QR decomposition, built a block of rows at a time so that Q is never held.

use crate::arithmetic::{add_scaled, dot};

/// Folds more rows, given by column, into an upper triangle by Householder reflections.
pub fn absorb(triangle: &mut [Vec<f64>], block: &mut [Vec<f64>]) {
    for (at, row) in triangle.iter_mut().enumerate() {
        let (pivot, later) = block[at..]
            .split_first_mut()
            .expect("a column for each row");
        let below = dot(pivot, pivot);
        if below < f64::MIN_POSITIVE {
            continue;
        }
        let length = -(row[at] * row[at] + below).sqrt().copysign(row[at]);
        let head = row[at] - length;
        row[at] = length;
        for (top, column) in row[at + 1..].iter_mut().zip(later) {
            let factor = (head * *top + dot(pivot, column)) / length / head;
            *top += factor * head;
            add_scaled(column, pivot, factor);
        }
    }
}
