//! The guesses that a forecast has to beat.

use crate::path::Path;
use serde::{Deserialize, Serialize};

/// A forecast that takes no skill.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Guess {
    /// The value of so many periods before: the seasonal naive guess.
    Season(usize),
    Last,
    /// The mean of all that came before.
    Average,
}

impl Guess {
    /// Repeats the season that lasts so many periods, of which there must be as many values.
    pub(crate) fn of_season(length: f64) -> Self {
        Self::Season(length.round() as usize)
    }

    fn lag(self) -> usize {
        match self {
            Self::Season(length) => length,
            Self::Last | Self::Average => 1,
        }
    }

    pub(crate) fn points(self, values: &[f64], horizon: usize) -> Vec<f64> {
        if self == Self::Average {
            return vec![stats::mean(values); horizon];
        }
        let cycle = values[values.len() - self.lag()..].iter().copied().cycle();
        cycle.take(horizon).collect()
    }

    /// With a band, as for a random walk from each cycle to the next.
    pub(crate) fn path(self, values: &[f64], horizon: usize) -> Path {
        let lag = self.lag();
        // With one cycle there is no change between cycles to measure.
        let apart = if values.len() > lag + 1 { lag } else { 1 };
        let changes = values[apart..].iter().zip(values);
        let squares = Vec::from_iter(changes.map(|(now, before)| (now - before).powi(2)));
        let first = stats::t_95(squares.len() as f64) * stats::mean(&squares).sqrt();
        let reach =
            Vec::from_iter((0..horizon).map(|ahead| first * ((ahead / lag + 1) as f64).sqrt()));
        Path::around(self.points(values, horizon), &reach)
    }
}
