//! How an outcome is spread about its mean.

use stats::ln_factorial;

/// The kind of outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Linear,
    /// 0 or 1.
    Logistic,
    /// A count.
    Poisson,
}

impl Family {
    /// The mean that a sum of effects stands for.
    pub fn mean(self, score: f64) -> f64 {
        match self {
            Self::Linear => score,
            Self::Logistic => 1.0 / (1.0 + (-score).exp()),
            Self::Poisson => score.exp(),
        }
    }

    /// The outcome less its mean.
    pub(super) fn residual(self, outcome: f64, score: f64) -> f64 {
        if self == Self::Logistic && outcome == 1.0 {
            // 1 less a chance near 1 would be 0.
            self.mean(-score)
        } else {
            outcome - self.mean(score)
        }
    }

    /// The outcome's variance, up to a factor.
    pub(super) fn variance(self, score: f64) -> f64 {
        let variance = match self {
            Self::Linear => 1.0,
            Self::Logistic => self.mean(score) * self.mean(-score),
            Self::Poisson => self.mean(score),
        };
        variance.max(1e-200)
    }

    /// How badly one row is fitted.
    pub(super) fn deviance(self, outcome: f64, score: f64) -> f64 {
        match self {
            Self::Linear => (outcome - score).powi(2),
            Self::Logistic => {
                let against = if outcome == 1.0 { -score } else { score };
                2.0 * (against.max(0.0) + (-against.abs()).exp().ln_1p())
            }
            Self::Poisson if outcome == 0.0 => 2.0 * score.exp(),
            Self::Poisson => {
                let miss = score - outcome.ln();
                2.0 * outcome * (miss.exp_m1() - miss)
            }
        }
    }

    /// Minus twice the log likelihood, given the deviance.
    pub(super) fn misfit(self, outcomes: &[f64], deviance: f64) -> f64 {
        let rows = outcomes.len() as f64;
        match self {
            Self::Linear => rows * ((std::f64::consts::TAU * deviance / rows).ln() + 1.0),
            Self::Logistic => deviance,
            Self::Poisson => {
                let best =
                    |count: &f64| count * count.max(1.0).ln() - count - ln_factorial(*count as u64);
                deviance - 2.0 * outcomes.iter().map(best).sum::<f64>()
            }
        }
    }
}
