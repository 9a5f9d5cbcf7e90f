//! Gradient boosting on histograms, with the defaults of scikit-learn's HistGradientBoosting and no
//! early stop.

use crate::arithmetic::{probabilities, sigmoid};
use crate::binned::Binned;
use crate::data::{Data, Target};
use crate::recipe::{Progress, Recipe};
use crate::tree::{Ensemble, Tree};
use std::ops::Range;

const BATCH: usize = 64;
const MOST_LEAVES: usize = 31;
const LEAST_CURVATURE: f64 = 1e-3;

/// The sum of gradients, the sum of curvatures, and the count of rows.
type Tally = [f64; 3];

fn minus(a: Tally, b: Tally) -> Tally {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

struct Leaf {
    node: usize,
    span: Range<usize>,
    depth: usize,
    total: Tally,
    histogram: Vec<Tally>,
    best: Option<Split>,
}

#[derive(Clone, Copy)]
struct Split {
    gain: f64,
    feature: usize,
    first_right: usize,
    right: Tally,
}

struct Booster<'a> {
    features: Vec<Binned>,
    /// Where each feature's bins start in a histogram, and then its length.
    starts: Vec<usize>,
    /// For each row in turn, its bin for every feature.
    bins: Vec<u16>,
    recipe: &'a Recipe,
}

impl Booster<'_> {
    fn histogram(&self, rows: &[u32], slopes: &[[f64; 2]]) -> Vec<Tally> {
        let width = self.features.len();
        let mut histogram = vec![[0.0; 3]; self.starts[width]];
        // A leaf's rows are scattered. Fetching the start of a whole batch first lets the waits for
        // memory overlap.
        let mut fetched = [([0.0; 2], 0); BATCH];
        for batch in rows.chunks(BATCH) {
            for (row, fetched) in batch.iter().map(|row| *row as usize).zip(&mut fetched) {
                *fetched = (slopes[row], self.bins[row * width]);
            }
            for (row, ([gradient, curvature], first)) in
                batch.iter().map(|row| *row as usize).zip(fetched)
            {
                let mut count = |place: usize| {
                    let tally = &mut histogram[place];
                    *tally = [tally[0] + gradient, tally[1] + curvature, tally[2] + 1.0];
                };
                count(first.into());
                let others = self.bins[row * width..][1..width]
                    .iter()
                    .zip(&self.starts[1..]);
                for (bin, start) in others {
                    count(start + usize::from(*bin));
                }
            }
        }
        histogram
    }

    fn best_split(&self, histogram: &[Tally], total: Tally) -> Option<Split> {
        let worth = |tally: Tally| tally[0] * tally[0] / tally[1];
        let large_enough =
            |tally: Tally| tally[2] >= self.recipe.min_leaf as f64 && tally[1] >= LEAST_CURVATURE;
        let (mut best, mut best_worth) = (None, worth(total) * (1.0 + 1e-12));
        for (feature, binned) in self.features.iter().enumerate() {
            let mut from_here = total;
            let bins = binned.bins - usize::from(binned.is_category());
            for (bin, tally) in histogram[self.starts[feature]..][..bins]
                .iter()
                .enumerate()
                .filter(|(_, tally)| tally[2] > 0.0)
            {
                let right = if binned.is_category() {
                    *tally
                } else {
                    from_here
                };
                let left = minus(total, right);
                if large_enough(left)
                    && large_enough(right)
                    && worth(left) + worth(right) > best_worth
                {
                    best_worth = worth(left) + worth(right);
                    best = Some(Split {
                        gain: best_worth - worth(total),
                        feature,
                        first_right: bin,
                        right,
                    });
                }
                from_here = minus(from_here, *tally);
            }
        }
        best
    }

    fn value(&self, total: Tally) -> f64 {
        -self.recipe.learning_rate * total[0] / (total[1] + 1e-15)
    }

    fn leaf(
        &self,
        tree: &mut Tree,
        span: Range<usize>,
        depth: usize,
        total: Tally,
        histogram: Vec<Tally>,
    ) -> Leaf {
        let best = if depth < self.recipe.depth {
            self.best_split(&histogram, total)
        } else {
            None
        };
        Leaf {
            node: tree.add_leaf([self.value(total)], span.len(), depth),
            span,
            depth,
            total,
            histogram,
            best,
        }
    }

    /// Always splits the leaf with the most to gain, then adds the tree to `scores`.
    fn grow(&self, slopes: &[[f64; 2]], scores: &mut [f64]) -> Tree {
        let mut tree = Tree {
            gains: vec![0.0; self.features.len()],
            ..Tree::default()
        };
        let mut rows: Vec<u32> = (0..slopes.len() as u32).collect();
        let mut spare = vec![0; slopes.len()];
        let histogram = self.histogram(&rows, slopes);
        let total = [0, 1, 2].map(|part| {
            histogram[..self.starts[1]]
                .iter()
                .map(|tally| tally[part])
                .sum()
        });
        let mut leaves = vec![self.leaf(&mut tree, 0..rows.len(), 0, total, histogram)];
        while leaves.len() < MOST_LEAVES {
            let splits = leaves
                .iter()
                .enumerate()
                .filter_map(|(at, leaf)| Some((at, leaf.best?)));
            let Some((at, split)) = splits.max_by(|(_, a), (_, b)| a.gain.total_cmp(&b.gain))
            else {
                break;
            };
            let Leaf {
                node,
                span,
                depth,
                total,
                histogram: mut larger,
                ..
            } = leaves.swap_remove(at);
            let feature = &self.features[split.feature];
            let middle = span.start
                + feature.partition(&mut rows[span.clone()], split.first_right, &mut spare);
            // As in scikit-learn, a number is cut just past the last bin that has rows on the left.
            let below = &larger[self.starts[split.feature]..][..split.first_right];
            let last_left = below.iter().rposition(|tally| tally[2] > 0.0).unwrap_or(0);
            let first = if feature.is_category() {
                split.first_right
            } else {
                last_left + 1
            };
            tree.split(
                node,
                split.feature,
                feature.interval(last_left, first),
                split.gain,
            );
            // Only the smaller side is counted; the other is what remains.
            let (left, right) = (span.start..middle, middle..span.end);
            let left_is_smaller = left.len() < right.len();
            let smaller = self.histogram(
                &rows[if left_is_smaller {
                    left.clone()
                } else {
                    right.clone()
                }],
                slopes,
            );
            for (all, part) in larger.iter_mut().zip(&smaller) {
                *all = minus(*all, *part);
            }
            let (of_left, of_right) = if left_is_smaller {
                (smaller, larger)
            } else {
                (larger, smaller)
            };
            leaves.push(self.leaf(
                &mut tree,
                left,
                depth + 1,
                minus(total, split.right),
                of_left,
            ));
            leaves.push(self.leaf(&mut tree, right, depth + 1, split.right, of_right));
        }
        for leaf in leaves {
            for row in &rows[leaf.span] {
                scores[*row as usize] += tree.values[leaf.node];
            }
        }
        tree
    }
}

pub(crate) fn fit(data: &Data, target: &Target, recipe: &Recipe, progress: Progress) -> Ensemble {
    let rows = data.rows;
    let outputs = target.outputs();
    let weights = target.weights(recipe.balance);
    let features = Binned::all(data, 255);
    let starts: Vec<usize> = (0..=features.len())
        .map(|end| features[..end].iter().map(|feature| feature.bins).sum())
        .collect();
    let of_row = |row: usize| features.iter().map(move |feature| feature.codes[row]);
    let booster = Booster {
        bins: (0..rows).flat_map(of_row).collect(),
        features,
        starts,
        recipe,
    };

    let start = |output: usize| {
        let mean = (0..rows)
            .map(|row| weights[row] * target.wanted(row, output))
            .sum::<f64>()
            / weights.iter().sum::<f64>();
        let share = mean.clamp(1e-12, 1.0 - 1e-12);
        match target.classes {
            0 => mean,
            2 => (share / (1.0 - share)).ln(),
            _ => share.ln(),
        }
    };
    let mut model = Ensemble {
        trees: vec![],
        start: (0..outputs).map(start).collect(),
    };
    let mut scores: Vec<f64> = model
        .start
        .iter()
        .flat_map(|start| vec![*start; rows])
        .collect();
    for round in 0..recipe.trees {
        progress(round as f64 / recipe.trees as f64);
        let chances = if outputs > 1 {
            probabilities(&scores, rows, outputs)
        } else {
            vec![]
        };
        for (output, scores) in scores.chunks_mut(rows).enumerate() {
            let slope = |row: usize| {
                let guess = match target.classes {
                    0 => scores[row],
                    2 => sigmoid(scores[row]),
                    _ => chances[row * outputs + output],
                };
                let curvature = if target.classes == 0 {
                    1.0
                } else {
                    guess * (1.0 - guess)
                };
                [
                    weights[row] * (guess - target.wanted(row, output)),
                    weights[row] * curvature,
                ]
            };
            let slopes: Vec<[f64; 2]> = (0..rows).map(slope).collect();
            model.trees.push(booster.grow(&slopes, scores));
        }
    }
    model
}
