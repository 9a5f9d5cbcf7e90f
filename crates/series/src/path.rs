//! A forecast with its band.

use serde::{Deserialize, Serialize};

/// For each period ahead, the forecast and the ends of its 95% band.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Path {
    pub forecast: Vec<f64>,
    pub low: Vec<f64>,
    pub high: Vec<f64>,
}

impl Path {
    /// With a band that reaches equally far to each side.
    pub(crate) fn around(forecast: Vec<f64>, reach: &[f64]) -> Self {
        let end = |sign: f64| {
            let pairs = forecast.iter().zip(reach);
            pairs.map(|(middle, reach)| middle + sign * reach).collect()
        };
        Self {
            low: end(-1.0),
            high: end(1.0),
            forecast,
        }
    }

    /// Changes every figure, given how many periods lie before its own.
    pub(crate) fn map(mut self, change: impl Fn(usize, f64) -> f64) -> Self {
        for line in [&mut self.forecast, &mut self.low, &mut self.high] {
            for (ahead, value) in line.iter_mut().enumerate() {
                *value = change(ahead, *value);
            }
        }
        self
    }

    /// Stays at or above 0 if the values all do, and at or below it if they all do.
    pub(crate) fn within_signs_of(self, values: &[f64]) -> Self {
        match stats::extent(values.iter().copied()) {
            (0.0.., _) => self.map(|_, value| value.max(0.0)),
            (_, ..=0.0) => self.map(|_, value| value.min(0.0)),
            _ => self,
        }
    }

    /// With a band that is so many times as wide.
    pub(crate) fn widened(mut self, factor: f64) -> Self {
        for line in [&mut self.low, &mut self.high] {
            for (end, middle) in line.iter_mut().zip(&self.forecast) {
                *end = middle + factor * (*end - middle);
            }
        }
        self
    }

    /// The weighted mean of some paths of one length.
    pub(crate) fn mean(paths: &[(f64, Self)]) -> Self {
        let total: f64 = paths.iter().map(|(weight, _)| weight).sum();
        let line = |of: fn(&Self) -> &Vec<f64>| {
            let mut sums = vec![0.0; paths[0].1.forecast.len()];
            for (weight, path) in paths {
                for (sum, value) in sums.iter_mut().zip(of(path)) {
                    *sum += weight / total * value;
                }
            }
            sums
        };
        Self {
            forecast: line(|path| &path.forecast),
            low: line(|path| &path.low),
            high: line(|path| &path.high),
        }
    }
}
