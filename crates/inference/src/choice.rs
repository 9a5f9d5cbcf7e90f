//! Whether a test of means can be trusted on some values.

use stats::{Moments, quantiles};

/// From so many rows, a mean forgives an odd shape.
const MANY: f64 = 30.0;
/// With a mean as skewed as this, a t-test is wrong about 7 times in 100, and not 5.
const MOST_SKEW_OF_A_MEAN: f64 = 0.3;
/// Tukey's outer fence, in interquartile ranges, and one more since small samples cross that.
const FAR_OUT: f64 = 4.0;

/// What is wrong with the values' shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    Skewed,
    Outliers,
}

/// The skewness of the largest contrast between the groups' means, for values of skewness 1. In a
/// difference between equal groups it cancels.
fn skew_of_a_mean(small: f64, large: f64, groups: usize) -> f64 {
    if groups == 2 {
        (small.powi(-2) - large.powi(-2)) / (1.0 / small + 1.0 / large).powf(1.5)
    } else {
        // The spreads that Welch's ANOVA weighs by are as unsure as the means.
        1.0 / small.sqrt()
    }
}

/// Judges by the values within each group, in that group's own spread, so that a difference in
/// means or spreads is not taken for a shape.
pub fn trouble(groups: &[Vec<f64>]) -> Option<Trouble> {
    let (mut scores, mut has_outlier) = (vec![], false);
    for values in groups {
        let moments = Moments::of(values);
        if values.len() < 3 || moments.variance() == 0.0 {
            continue;
        }
        let (mean, deviation) = (moments.mean, moments.deviation());
        scores.extend(values.iter().map(|value| (value - mean) / deviation));
        let [least, low, high, most] = quantiles(values, [0.0, 0.25, 0.75, 1.0]);
        let is_small = (6.0..MANY).contains(&moments.count);
        has_outlier |=
            is_small && high > low && (most - high).max(low - least) > FAR_OUT * (high - low);
    }
    let (small, large) = stats::extent(groups.iter().map(|values| values.len() as f64));
    let skew = Moments::of(&scores).skewness().abs();
    let is_skewed = skew > (2.5 * (6.0 / scores.len() as f64).sqrt()).max(0.7);
    let matters =
        small < MANY || skew * skew_of_a_mean(small, large, groups.len()) > MOST_SKEW_OF_A_MEAN;
    if is_skewed && matters {
        Some(Trouble::Skewed)
    } else {
        has_outlier.then_some(Trouble::Outliers)
    }
}
