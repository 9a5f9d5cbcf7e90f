//! Tests of means.

use crate::outcome::{Contrast, Estimate, Test, pairs};
use stats::{Sample, StudentisedRange, critical};

fn freedom(sample: &Sample) -> f64 {
    // One row can have nearly all the weight.
    (sample.effective_size - 1.0).max(1.0)
}

/// A mean less a fixed number. For pairs, the sample is of their differences.
pub fn one_sample(sample: &Sample, against: f64) -> Contrast {
    Contrast::by_t(
        sample.mean - against,
        sample.uncertainty.sqrt(),
        freedom(sample),
    )
}

/// The standard error of a difference, and its degrees of freedom, where spreads may differ.
fn unpooled(a: &Sample, b: &Sample) -> (f64, f64) {
    let both = a.uncertainty + b.uncertainty;
    let part = |sample: &Sample| (sample.uncertainty / both).powi(2) / freedom(sample);
    (both.sqrt(), 1.0 / (part(a) + part(b)))
}

/// The variance within the groups, and its degrees of freedom.
fn pooled(samples: &[Sample]) -> (f64, f64) {
    let varied = || samples.iter().filter(|sample| sample.size > 1.0);
    let freedom: f64 = varied().map(|sample| sample.size - 1.0).sum();
    let squares: f64 = varied()
        .map(|sample| sample.variance * (sample.size - 1.0))
        .sum();
    (squares / freedom, freedom)
}

/// The first mean less the second.
pub fn welch(a: &Sample, b: &Sample) -> Contrast {
    let (error, freedom) = unpooled(a, b);
    Contrast::by_t(a.mean - b.mean, error, freedom)
}

/// The first mean less the second, where the spreads are taken to be equal.
pub fn student(a: &Sample, b: &Sample) -> Contrast {
    let (variance, freedom) = pooled(&[*a, *b]);
    Contrast::by_t(
        a.mean - b.mean,
        (variance / a.size + variance / b.size).sqrt(),
        freedom,
    )
}

/// The difference, in standard deviations within the groups.
pub fn cohens_d(a: &Sample, b: &Sample) -> f64 {
    let (variance, _) = pooled(&[*a, *b]);
    (a.mean - b.mean) / variance.sqrt()
}

/// The weighted sum of the squared distances of the means from their weighted mean.
fn between(samples: &[Sample], weight: impl Fn(&Sample) -> f64) -> f64 {
    let sum = |term: &dyn Fn(f64) -> f64| -> f64 {
        samples
            .iter()
            .map(|sample| weight(sample) * term(sample.mean - samples[0].mean))
            .sum()
    };
    let centre = sum(&|mean| mean) / sum(&|_| 1.0);
    sum(&|mean| (mean - centre).powi(2))
}

/// One-way analysis of variance.
pub fn anova(samples: &[Sample]) -> Test {
    let ((variance, freedom), others) = (pooled(samples), samples.len() as f64 - 1.0);
    Test::f(
        between(samples, |sample| sample.size) / others / variance,
        others,
        freedom,
    )
}

/// The share of the variation that lies between the groups.
pub fn eta_squared(samples: &[Sample]) -> f64 {
    let ((variance, freedom), between) = (pooled(samples), between(samples, |sample| sample.size));
    between / (between + variance * freedom)
}

/// Analysis of variance where the spreads may differ. Every group must vary.
pub fn welch_anova(samples: &[Sample]) -> Test {
    let groups = samples.len() as f64;
    let precision = |sample: &Sample| 1.0 / sample.uncertainty;
    let total: f64 = samples.iter().map(precision).sum();
    let doubt = |sample: &Sample| (1.0 - precision(sample) / total).powi(2) / freedom(sample);
    let doubt = samples.iter().map(doubt).sum::<f64>() / (groups * groups - 1.0);
    let statistic =
        between(samples, precision) / (groups - 1.0) / (1.0 + 2.0 * (groups - 2.0) * doubt);
    Test::f(statistic, groups - 1.0, 1.0 / (3.0 * doubt))
}

/// Each of the [`pairs`] by the studentised range, given its standard error and freedom.
fn by_range(
    samples: &[Sample],
    error_of: &dyn Fn(&Sample, &Sample) -> (f64, f64),
) -> Vec<Contrast> {
    let range = StudentisedRange::new(samples.len());
    let contrast = |(first, second): (usize, usize)| {
        let (a, b) = (&samples[first], &samples[second]);
        let (error, freedom) = error_of(a, b);
        let chance = |t: f64| range.p(t.abs() * std::f64::consts::SQRT_2, freedom);
        let reach = critical(0.05, &chance);
        let statistic = (a.mean - b.mean) / error;
        Contrast {
            difference: Estimate::around(a.mean - b.mean, reach * error),
            test: Test {
                statistic,
                freedom: vec![freedom],
                p: chance(statistic),
            },
        }
    };
    pairs(samples.len()).map(contrast).collect()
}

/// What follows [`anova`].
pub fn tukey(samples: &[Sample]) -> Vec<Contrast> {
    let (variance, freedom) = pooled(samples);
    by_range(samples, &|a, b| {
        ((variance / a.size + variance / b.size).sqrt(), freedom)
    })
}

/// What follows [`welch_anova`].
pub fn games_howell(samples: &[Sample]) -> Vec<Contrast> {
    by_range(samples, &unpooled)
}

/// Whether the groups' spreads differ, by Brown and Forsythe's form of Levene's test.
pub fn spreads_differ(groups: &[Vec<f64>]) -> Test {
    let distances = |values: &Vec<f64>| {
        let [median] = stats::quantiles(values, [0.5]);
        Sample::of(&Vec::from_iter(
            values.iter().map(|value| (value - median).abs()),
        ))
    };
    anova(&Vec::from_iter(groups.iter().map(distances)))
}
