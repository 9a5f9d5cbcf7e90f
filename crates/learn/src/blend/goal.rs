//! The scale on which a blend's members add up, and the loss that they lower there.
//!
//! Scores are one run of rows for each output. `libm` gives the same bits in every browser and on
//! the command line, so that they grow the same trees.

use crate::data::Target;
use libm::{exp, log};
use serde::{Deserialize, Serialize};
use stats::{Moments, extent};

/// Keeps `exp` finite.
const LARGEST_SCORE: f64 = 40.0;

/// How a score becomes a prediction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Link {
    /// As it is, by squared error.
    Plain,
    /// It is the logarithm of the mean, by Poisson deviance. For a skewed target.
    Log,
    /// It is the log-odds of a class.
    Odds,
}

/// A link, with the size and the mean of the target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Goal {
    pub link: Link,
    centre: f64,
    unit: f64,
    /// For each output, the score of a row of which nothing is known.
    pub(super) start: Vec<f64>,
}

fn grown(score: f64) -> f64 {
    exp(score.min(LARGEST_SCORE))
}

impl Goal {
    /// Classes always get [`Link::Odds`].
    pub fn new(target: &Target, is_logged: bool) -> Self {
        let counts = Vec::from_iter(target.class_counts().iter().map(|rows| *rows as f64 + 0.5));
        let moments = Moments::of(&target.values);
        let (low, high) = extent(target.values.iter().copied());
        let spread = [moments.deviation(), high / 2.0 - low / 2.0]
            .into_iter()
            .find(|size| size.is_normal());
        let (link, centre, unit, start) = match counts[..] {
            [] if is_logged => (Link::Log, 0.0, moments.mean, vec![0.0]),
            [] => (Link::Plain, moments.mean, spread.unwrap_or(1.0), vec![0.0]),
            [no, yes] => (Link::Odds, 0.0, 1.0, vec![log(yes / no)]),
            _ => (
                Link::Odds,
                0.0,
                1.0,
                counts.iter().map(|rows| log(*rows)).collect(),
            ),
        };
        Self {
            link,
            centre,
            unit,
            start,
        }
    }

    pub(super) fn outputs(&self) -> usize {
        self.start.len()
    }

    /// What the means should be.
    pub(super) fn wanted(&self, target: &Target) -> Vec<f64> {
        let rows = target.values.len();
        let one = |at: usize| (target.wanted(at % rows, at / rows) - self.centre) / self.unit;
        (0..rows * self.outputs()).map(one).collect()
    }

    pub(super) fn starting(&self, rows: usize) -> Vec<f64> {
        self.start
            .iter()
            .flat_map(|start| std::iter::repeat_n(*start, rows))
            .collect()
    }

    /// What the scores predict, in the units of [`Self::wanted`].
    pub(super) fn means(&self, scores: &[f64]) -> Vec<f64> {
        match (self.link, self.outputs()) {
            (Link::Plain, _) => scores.to_vec(),
            (Link::Log, _) => scores.iter().map(|score| grown(*score)).collect(),
            (Link::Odds, 1) => scores
                .iter()
                .map(|score| 1.0 / (1.0 + grown(-score)))
                .collect(),
            (Link::Odds, outputs) => {
                let (rows, mut means) = (scores.len() / outputs, scores.to_vec());
                for row in 0..rows {
                    let own = || (row..scores.len()).step_by(rows);
                    let top = stats::greatest(own().map(|at| scores[at]));
                    let mut total = 0.0;
                    for at in own() {
                        means[at] = exp(scores[at] - top);
                        total += means[at];
                    }
                    for at in own() {
                        means[at] /= total;
                    }
                }
                means
            }
        }
    }

    /// How fast the loss's slope changes with the score, at a mean. The slope is the mean less
    /// what is wanted.
    pub(super) fn curvature(&self, mean: f64) -> f64 {
        match self.link {
            Link::Plain => 1.0,
            Link::Log => mean,
            Link::Odds => mean * (1.0 - mean),
        }
    }

    /// Half the deviance, over all the rows.
    pub(super) fn loss(&self, wanted: &[f64], means: &[f64]) -> f64 {
        let surprise = |wanted: f64, mean: f64| {
            if wanted > 0.0 {
                wanted * log(wanted / mean.max(1e-300))
            } else {
                0.0
            }
        };
        let one = |(&wanted, &mean): (&f64, &f64)| match (self.link, self.outputs()) {
            (Link::Plain, _) => (wanted - mean) * (wanted - mean) / 2.0,
            (Link::Log, _) => surprise(wanted, mean) + mean - wanted,
            (Link::Odds, 1) => surprise(wanted, mean) + surprise(1.0 - wanted, 1.0 - mean),
            (Link::Odds, _) => surprise(wanted, mean),
        };
        wanted.iter().zip(means).map(one).sum()
    }

    /// The score, less the start, of a leaf with so many rows and this mean of the target. `usual`
    /// is the mean that the start stands for.
    pub(super) fn of_a_leaf(&self, mean: f64, rows: f64, usual: f64) -> f64 {
        let mean = (mean - self.centre) / self.unit;
        // One more row, of the usual kind, keeps a pure leaf's logarithm finite.
        let eased = |usual: f64| (mean * rows + usual) / (rows + 1.0);
        match self.link {
            Link::Plain => mean,
            Link::Log => log(eased(1.0).max(f64::MIN_POSITIVE)),
            Link::Odds => {
                let odds = |share: f64| {
                    if self.outputs() == 1 {
                        share / (1.0 - share)
                    } else {
                        share
                    }
                };
                log(odds(eased(usual)) / odds(usual))
            }
        }
    }

    /// A number for each row, or a probability for each row and class.
    pub(super) fn predictions(&self, scores: &[f64]) -> Vec<f64> {
        let (means, outputs) = (self.means(scores), self.outputs());
        let rows = means.len() / outputs;
        match (self.link, outputs) {
            (Link::Odds, 1) => means.iter().flat_map(|mean| [1.0 - mean, *mean]).collect(),
            (Link::Odds, _) => (0..means.len())
                .map(|at| means[at % outputs * rows + at / outputs])
                .collect(),
            _ => means
                .iter()
                .map(|mean| self.centre + self.unit * mean)
                .collect(),
        }
    }

    /// The shift and the factor that put a score in the target's units, or in their logarithm.
    pub(super) fn in_own_units(&self) -> (f64, f64) {
        match self.link {
            Link::Log => (log(self.unit), 1.0),
            _ => (self.centre, self.unit),
        }
    }
}
