//! What tests and estimates come to.

use stats::{chi_square_p, f_p, t_95, t_test_p};

/// A p-value below this counts as more than chance.
pub const LEVEL: f64 = 0.05;

/// A statistic, and how often chance would give one as far out.
#[derive(Clone, Debug)]
pub struct Test {
    pub statistic: f64,
    /// As many degrees of freedom as its distribution has.
    pub freedom: Vec<f64>,
    pub p: f64,
}

impl Test {
    /// One whose distribution has no degrees of freedom.
    pub fn exact(statistic: f64, p: f64) -> Self {
        Self {
            statistic,
            freedom: vec![],
            p: p.clamp(0.0, 1.0),
        }
    }

    /// One that follows the chi-square distribution.
    pub fn chi_square(statistic: f64, freedom: f64) -> Self {
        Self {
            statistic,
            freedom: vec![freedom],
            p: chi_square_p(statistic, freedom),
        }
    }

    /// One that follows the F distribution.
    pub fn f(statistic: f64, above: f64, below: f64) -> Self {
        Self {
            statistic,
            freedom: vec![above, below],
            p: f_p(statistic, above, below),
        }
    }

    /// Whether chance alone would rarely give it.
    pub fn is_clear(&self) -> bool {
        self.p < LEVEL
    }
}

/// A figure with its interval. The ends are NaN if the data sets none.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    /// One that reaches as far to each side.
    pub fn around(value: f64, reach: f64) -> Self {
        Self {
            value,
            low: value - reach,
            high: value + reach,
        }
    }

    /// On another scale, which may run the other way.
    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        let [value, low, high] = [self.value, self.low, self.high].map(change);
        match low > high {
            true => Self {
                value,
                low: high,
                high: low,
            },
            false => Self { value, low, high },
        }
    }
}

/// A difference, and the test of whether it is 0.
#[derive(Clone, Debug)]
pub struct Contrast {
    pub difference: Estimate,
    pub test: Test,
}

impl Contrast {
    /// By Student's t.
    pub fn by_t(difference: f64, error: f64, freedom: f64) -> Self {
        let statistic = difference / error;
        Self {
            difference: Estimate::around(difference, t_95(freedom) * error),
            test: Test {
                statistic,
                freedom: vec![freedom],
                p: t_test_p(statistic, freedom),
            },
        }
    }
}

/// Each two of so many things, the earlier first.
pub fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |first| (first + 1..count).map(move |second| (first, second)))
}

/// Raises p-values so that they hold for all the tests together. A NaN is no test.
pub fn holm(p_values: &mut [&mut f64]) {
    p_values.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    let (count, mut floor) = (p_values.iter().filter(|p| !p.is_nan()).count(), 0f64);
    for (at, p) in p_values[..count].iter_mut().enumerate() {
        floor = floor.max((**p * (count - at) as f64).min(1.0));
        **p = floor;
    }
}
