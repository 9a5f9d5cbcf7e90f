//! Whether the items of a scale measure one thing.

use crate::outcome::Estimate;
use stats::{Line, Moments, critical, f_p};

/// How one item stands to the others.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    /// Its correlation with the sum of the others.
    pub with_the_rest: f64,
    pub alpha_without: f64,
}

fn alpha(items: usize, own_variances: f64, sums: &[f64]) -> f64 {
    let (items, variance) = (items as f64, Moments::of(sums).variance());
    if items < 2.0 || variance == 0.0 {
        return f64::NAN;
    }
    items / (items - 1.0) * (1.0 - own_variances / variance)
}

/// Cronbach's alpha, with Feldt's interval. Each item has a value for every row.
pub fn cronbach(items: &[Vec<f64>]) -> (Estimate, Vec<Item>) {
    let rows = items[0].len();
    let sums = Vec::from_iter((0..rows).map(|row| items.iter().map(|item| item[row]).sum::<f64>()));
    let variances = Vec::from_iter(items.iter().map(|item| Moments::of(item).variance()));
    let total: f64 = variances.iter().sum();
    let value = alpha(items.len(), total, &sums);
    let above = rows as f64 - 1.0;
    let end = |p: f64| {
        1.0 - (1.0 - value) * critical(p, &|f| f_p(f, above, above * (items.len() - 1) as f64))
    };
    let item = |(own, variance): (&Vec<f64>, &f64)| {
        let rest = Vec::from_iter(sums.iter().zip(own).map(|(sum, own)| sum - own));
        Item {
            with_the_rest: Line::through(own, &rest).correlation,
            alpha_without: alpha(items.len() - 1, total - variance, &rest),
        }
    };
    (
        Estimate {
            value,
            low: end(0.025),
            high: end(0.975),
        },
        items.iter().zip(&variances).map(item).collect(),
    )
}
