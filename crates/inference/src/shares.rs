//! Tests and intervals of proportions.

use crate::outcome::{Contrast, Estimate, Test};
use stats::{NORMAL_95, ln_factorial};

/// Wilson's interval, which holds up near 0 and 1. `size` may be an effective one.
pub fn wilson(share: f64, size: f64) -> Estimate {
    let pull = NORMAL_95 * NORMAL_95 / size;
    let reach = (pull * share * (1.0 - share) + pull * pull / 4.0).sqrt();
    let range =
        Estimate::around(share + pull / 2.0, reach).map(|end| (end / (1.0 + pull)).clamp(0.0, 1.0));
    Estimate {
        value: share,
        ..range
    }
}

/// [`wilson`] for a weighted share with this squared standard error. A share of 0 or 1 has none,
/// and goes by `effective_size`.
pub fn weighted_wilson(share: f64, uncertainty: f64, effective_size: f64) -> Estimate {
    let size = share * (1.0 - share) / uncertainty;
    wilson(
        share,
        if uncertainty > 1e-20 && size > 0.0 {
            size
        } else {
            effective_size
        },
    )
}

/// The first share less the second, with Newcombe's interval. `phi` is their correlation, if they
/// are of the same rows.
pub fn difference(a: Estimate, b: Estimate, phi: f64) -> Estimate {
    let reach = |a: f64, b: f64| (a * a + b * b - 2.0 * phi * a * b).max(0.0).sqrt();
    let value = a.value - b.value;
    Estimate {
        value,
        low: value - reach(a.value - a.low, b.high - b.value),
        high: value + reach(a.high - a.value, b.value - b.low),
    }
}

/// The size of a difference between shares, on a scale where it means the same everywhere.
pub fn cohens_h(a: f64, b: f64) -> f64 {
    2.0 * (a.sqrt().asin() - b.sqrt().asin())
}

/// The chance of any count that is no likelier than this one. `share` is between 0 and 1.
pub fn binomial(count: u64, size: u64, share: f64) -> Test {
    let chance = |count: u64| {
        let ways = ln_factorial(size) - ln_factorial(count) - ln_factorial(size - count);
        ways + count as f64 * share.ln() + (size - count) as f64 * (-share).ln_1p()
    };
    let limit = chance(count) + 1e-7;
    let as_rare = (0..=size).map(chance).filter(|each| *each <= limit);
    Test::exact(count as f64, as_rare.map(f64::exp).sum())
}

/// McNemar's exact test of two answers from the same rows, each 0 or 1.
pub fn mcnemar(a: &[f64], b: &[f64]) -> Contrast {
    let (size, phi) = (a.len() as f64, stats::Line::through(a, b).correlation);
    let only = |own: &[f64], other: &[f64]| {
        own.iter()
            .zip(other)
            .filter(|(own, other)| own > other)
            .count() as u64
    };
    let (first, second) = (only(a, b), only(b, a));
    let [a, b] = [a, b].map(|answers| wilson(stats::mean(answers), size));
    Contrast {
        difference: difference(a, b, if phi.is_nan() { 0.0 } else { phi }),
        test: binomial(first.min(second), first + second, 0.5),
    }
}
