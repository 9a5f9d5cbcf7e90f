//! 95% intervals for the figures of a model on its test rows. None draws at random.

use crate::data::Target;
use crate::metrics::{chances_of, class_auc};
use stats::{mean, ranks, t_95};

/// The normal distribution's 97.5th percentile.
const Z: f64 = 1.959_963_984_540_054;
/// With fewer test rows, nothing can be said of a number's errors.
const FEWEST_ROWS: usize = 5;

/// NaN at both ends if the rows are too few to say.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
}

const UNKNOWN: Bounds = Bounds {
    low: f64::NAN,
    high: f64::NAN,
};

/// The test rows, in sets that are independent of each other.
pub struct Units {
    of_row: Vec<u32>,
    count: usize,
}

impl Units {
    /// Each row's unit, numbered from 0 with none left out.
    pub fn new(of_row: Vec<u32>) -> Self {
        let count = of_row.iter().max().map_or(0, |last| *last as usize + 1);
        Self { of_row, count }
    }

    /// Every row stands alone.
    pub fn single(rows: usize) -> Self {
        Self::new((0..rows as u32).collect())
    }

    fn are_rows(&self) -> bool {
        self.count == self.of_row.len()
    }

    /// The variance of the mean of these values.
    fn variance(&self, values: &[f64]) -> f64 {
        let (centre, count) = (mean(values), self.count as f64);
        let mut sums = vec![0.0; self.count];
        for (unit, value) in self.of_row.iter().zip(values) {
            sums[*unit as usize] += value - centre;
        }
        let squares: f64 = sums.iter().map(|sum| sum * sum).sum();
        squares * count / (count - 1.0) / (values.len() as f64).powi(2)
    }

    /// How many rows are worth one independent row, for the mean of these values. If they do not
    /// vary, a whole unit is.
    fn inflation(&self, values: &[f64]) -> f64 {
        let alone = Self::single(values.len()).variance(values);
        if alone > 0.0 {
            (self.variance(values) / alone).max(1.0)
        } else {
            self.size()
        }
    }

    fn size(&self) -> f64 {
        self.of_row.len() as f64 / self.count as f64
    }

    /// The reach of an interval, in standard errors of independent rows.
    fn reach(&self, inflation: impl FnOnce() -> f64) -> f64 {
        if self.are_rows() {
            Z
        } else {
            t_95(self.count as f64 - 1.0) * inflation().sqrt()
        }
    }

    /// For a positive figure, given each row's influence on its logarithm.
    fn around(&self, figure: f64, influences: &[f64]) -> Bounds {
        if influences.len() < FEWEST_ROWS || self.count < 2 {
            return UNKNOWN;
        }
        if figure == 0.0 {
            return Bounds {
                low: 0.0,
                high: 0.0,
            };
        }
        let variance = self
            .variance(influences)
            .max(Self::single(influences.len()).variance(influences));
        let factor = (t_95(self.count as f64 - 1.0) * variance.sqrt()).exp();
        Bounds {
            low: figure / factor,
            high: figure * factor,
        }
    }

    /// For the mean of errors, or of their squares.
    pub fn mean_error(&self, errors: &[f64]) -> Bounds {
        let whole = mean(errors);
        self.around(
            whole,
            &errors.iter().map(|error| error / whole).collect::<Vec<_>>(),
        )
    }

    /// By the delta method, on the logarithm of the share that is left unexplained.
    pub fn r2(&self, actual: &[f64], predicted: &[f64]) -> Bounds {
        let centre = mean(actual);
        let errors: Vec<f64> = actual
            .iter()
            .zip(predicted)
            .map(|(a, p)| (a - p).powi(2))
            .collect();
        let spreads: Vec<f64> = actual.iter().map(|a| (a - centre).powi(2)).collect();
        let (error, spread) = (mean(&errors), mean(&spreads));
        let influences = errors
            .iter()
            .zip(&spreads)
            .map(|(e, s)| e / error - s / spread);
        let left = self.around(error / spread, &influences.collect::<Vec<_>>());
        Bounds {
            low: 1.0 - left.high,
            high: 1.0 - left.low,
        }
    }

    /// Wilson's interval for the share of hits, among the rows that count.
    pub fn share(&self, hits: &[Option<bool>]) -> Bounds {
        let rows = hits.iter().flatten().count() as f64;
        let share = hits.iter().flatten().filter(|hit| **hit).count() as f64 / rows;
        let gap = |hit: &Option<bool>| hit.map_or(0.0, |hit| f64::from(hit) - share);
        let reach = self.reach(|| self.inflation(&hits.iter().map(gap).collect::<Vec<_>>()));
        compatible(share, reach, |share| share * (1.0 - share) / rows)
    }

    /// Newcombe's interval, which leaves out 0.5 just when the Mann-Whitney test does.
    pub fn roc_auc(&self, actual: &Target, chances: &[f64]) -> Bounds {
        let counts = actual.class_counts();
        let rows = actual.values.len() as f64;
        let classes: Vec<usize> = (0..actual.classes)
            .filter(|class| counts[*class] > 0)
            .collect();
        if classes.len() < 2 {
            return UNKNOWN;
        }
        let areas: Vec<f64> = classes
            .iter()
            .map(|class| class_auc(actual, chances, *class))
            .collect();
        // The areas of k classes move together, as if there were k − 1.
        let pairs = |class: &usize| counts[*class] as f64 * (rows - counts[*class] as f64);
        let weight = classes.iter().map(|class| 1.0 / pairs(class)).sum::<f64>()
            / (classes.len() * (classes.len() - 1)) as f64;
        let variance = |area: f64| {
            let overlap = (1.0 - area) / (2.0 - area) + area / (1.0 + area);
            weight * area * (1.0 - area) * (1.0 + (rows / 2.0 - 1.0) * overlap)
        };
        let inflation = |class: &usize| self.area_inflation(actual, chances, *class);
        let reach = self.reach(|| mean(&classes.iter().map(inflation).collect::<Vec<_>>()));
        compatible(mean(&areas), reach, variance)
    }

    /// The larger of what the rows show, and what chance would give rows that are this alike.
    fn area_inflation(&self, actual: &Target, chances: &[f64], class: usize) -> f64 {
        let members: Vec<f64> = actual
            .values
            .iter()
            .map(|own| f64::from(*own == class as f64))
            .collect();
        let ranked = ranks(&chances_of(actual, chances, class));
        let by_chance = 1.0
            + (self.inflation(&members) - 1.0) * (self.inflation(&ranked) - 1.0)
                / (self.size() - 1.0);
        let (share, middle) = (mean(&members), mean(&ranked));
        let products = members
            .iter()
            .zip(&ranked)
            .map(|(member, rank)| (member - share) * (rank - middle));
        by_chance.max(self.inflation(&products.collect::<Vec<_>>()))
    }
}

/// The shares that lie within `reach` of their own standard errors from the one that was seen.
fn compatible(seen: f64, reach: f64, variance: impl Fn(f64) -> f64) -> Bounds {
    if seen.is_nan() || reach.is_nan() {
        return UNKNOWN;
    }
    let end = |mut outside: f64| {
        let mut inside = seen;
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = (inside + outside) / 2.0;
            if (middle - seen).abs() <= reach * variance(middle).sqrt() {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        inside
    };
    Bounds {
        low: end(0.0),
        high: end(1.0),
    }
}
