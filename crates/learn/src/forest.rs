//! Decision trees and random forests. Gini impurity and squared error share one formula: the gain
//! in Σ sum² / weight.

use crate::arithmetic::add_scaled;
use crate::binned::Binned;
use crate::data::{Data, Target};
use crate::recipe::{Progress, Recipe};
use crate::tree::{Ensemble, Tree};
use stats::{mean, seeded};
use std::ops::Range;

/// A tally is a count of rows, their weight, and a weighted sum for each output.
const ROWS: usize = 0;
const WEIGHT: usize = 1;
const SUMS: usize = 2;

/// Gains this close, as a share, differ only by rounding.
const TIE: f64 = 1e-9;

#[derive(Clone)]
struct Split {
    gain: f64,
    feature: usize,
    last_left: usize,
    first_right: usize,
    right: Vec<f64>,
}

struct Grower<'a> {
    features: &'a [Binned],
    target: &'a Target,
    /// Subtracted from a numeric target, so that a large mean does not drown the gains.
    centre: f64,
    min_leaf: f64,
    is_forest: bool,
    stride: usize,
    /// For each row: its weight, and its weighted target.
    amounts: Vec<[f64; 2]>,
    histogram: Vec<f64>,
    /// One bit for each bin that may hold rows. Small nodes then skip the empty ones.
    touched: Vec<u64>,
}

fn purity(weight: f64, sums: impl Iterator<Item = f64>) -> f64 {
    sums.map(|sum| sum * sum).sum::<f64>() / weight
}

impl Grower<'_> {
    fn fill(&mut self, feature: &Binned, rows: &[u32]) {
        let words = &mut self.touched[..feature.bins.div_ceil(64)];
        if rows.len() > feature.bins {
            words.fill(u64::MAX);
        } else {
            for bin in rows.iter().map(|row| feature.codes[*row as usize] as usize) {
                words[bin / 64] |= 1 << (bin % 64);
            }
        }
        if self.stride == 3 {
            let (tallies, _) = self.histogram.as_chunks_mut::<3>();
            for row in rows {
                let [weight, sum] = self.amounts[*row as usize];
                let tally = &mut tallies[feature.codes[*row as usize] as usize];
                *tally = [tally[ROWS] + 1.0, tally[WEIGHT] + weight, tally[SUMS] + sum];
            }
            return;
        }
        for row in rows.iter().map(|row| *row as usize) {
            let tally = &mut self.histogram[feature.codes[row] as usize * self.stride..];
            tally[ROWS] += 1.0;
            tally[WEIGHT] += self.amounts[row][0];
            tally[SUMS + self.target.values[row] as usize] += self.amounts[row][0];
        }
    }

    /// Improves on `best` if one feature can, and leaves the histogram empty. Says whether the
    /// feature varies.
    fn search(
        &mut self,
        at: usize,
        allowed: &dyn Fn(usize) -> bool,
        rows: &[u32],
        total: &[f64],
        best: &mut Option<Split>,
    ) -> bool {
        let feature = &self.features[at];
        self.fill(feature, rows);
        let before = purity(total[WEIGHT], total[SUMS..].iter().copied());
        let (mut right, mut last_left, mut varies) = (total.to_vec(), 0, false);
        for word in 0..feature.bins.div_ceil(64) {
            let mut bits = std::mem::take(&mut self.touched[word]);
            while bits != 0 {
                let bin = word * 64 + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let tally = &mut self.histogram[bin * self.stride..][..self.stride];
                if tally[ROWS] == 0.0 {
                    continue;
                }
                let side: &[f64] = if feature.is_category() { tally } else { &right };
                let usable = side[ROWS] < total[ROWS] && allowed(bin);
                varies |= usable;
                if usable && side[ROWS].min(total[ROWS] - side[ROWS]) >= self.min_leaf {
                    let rest = total[SUMS..]
                        .iter()
                        .zip(&side[SUMS..])
                        .map(|(all, part)| all - part);
                    let gain = purity(side[WEIGHT], side[SUMS..].iter().copied())
                        + purity(total[WEIGHT] - side[WEIGHT], rest)
                        - before;
                    if best
                        .as_ref()
                        .is_none_or(|best| gain > best.gain + best.gain.abs() * TIE)
                    {
                        let mut kept = best.take().map(|best| best.right).unwrap_or_default();
                        side.clone_into(&mut kept);
                        *best = Some(Split {
                            gain,
                            feature: at,
                            last_left,
                            first_right: bin,
                            right: kept,
                        });
                    }
                }
                add_scaled(&mut right, tally, -1.0);
                tally.fill(0.0);
                last_left = bin;
            }
        }
        varies
    }

    fn leaf(&self, tree: &mut Tree, tally: &[f64], depth: usize) -> usize {
        let value = |sum: &f64| sum / tally[WEIGHT] + self.centre;
        let bounded = |value: f64| {
            if self.target.classes > 0 {
                value.clamp(0.0, 1.0)
            } else {
                value
            }
        };
        tree.add_leaf(
            tally[SUMS..].iter().map(value).map(bounded),
            tally[ROWS] as usize,
            depth,
        )
    }

    /// `columns` lists the one-hot columns as a feature and a level; each node looks at `tries` of
    /// them.
    fn grow(
        &mut self,
        mut rows: Vec<u32>,
        columns: &mut [(usize, usize)],
        tries: usize,
        most_depth: usize,
        random: &mut fastrand::Rng,
    ) -> Tree {
        let mut tree = Tree {
            gains: vec![0.0; self.features.len()],
            ..Tree::default()
        };
        let mut total = vec![0.0; self.stride];
        for row in rows.iter().map(|row| *row as usize) {
            let [weight, sum] = self.amounts[row];
            total[ROWS] += 1.0;
            total[WEIGHT] += weight;
            if self.stride == 3 {
                total[SUMS] += sum
            } else {
                total[SUMS + self.target.values[row] as usize] += weight
            }
        }
        let mut spare = vec![0; rows.len()];
        let mut open = vec![(self.leaf(&mut tree, &total, 0), 0..rows.len(), 0, total)];
        while let Some((at, span, depth, mut total)) = open.pop() {
            let (here, values) = (&mut rows[span.clone()], &self.target.values);
            if depth == most_depth
                || here
                    .iter()
                    .all(|row| values[*row as usize] == values[here[0] as usize])
            {
                continue;
            }
            let (mut best, mut drawn, mut varies) = (None, 0, false);
            while drawn < columns.len() && !varies {
                let end = (drawn + tries).min(columns.len());
                if tries < columns.len() {
                    for at in drawn..end {
                        columns.swap(at, random.u32(at as u32..columns.len() as u32) as usize);
                    }
                    columns[drawn..end].sort_unstable();
                }
                // The first feature searched wins a tie, so a forest starts at a random one.
                let (first, _) = if self.is_forest {
                    columns[random.u32(drawn as u32..end as u32) as usize]
                } else {
                    (0, 0)
                };
                let tried = &columns[drawn..end];
                let (later, sooner) =
                    tried.split_at(tried.partition_point(|(feature, _)| *feature < first));
                for of_one in [sooner, later]
                    .into_iter()
                    .flat_map(|part| part.chunk_by(|(a, _), (b, _)| a == b))
                {
                    let (feature, _) = of_one[0];
                    let is_category = self.features[feature].is_category();
                    let allowed =
                        |bin: usize| !is_category || of_one.binary_search(&(feature, bin)).is_ok();
                    varies |= self.search(feature, &allowed, here, &total, &mut best);
                }
                drawn = end;
            }
            let Some(split) = best else { continue };
            let feature = &self.features[split.feature];
            let middle = span.start + feature.partition(here, split.first_right, &mut spare);
            tree.split(
                at,
                split.feature,
                feature.interval(split.last_left, split.first_right),
                split.gain.max(0.0),
            );
            add_scaled(&mut total, &split.right, -1.0);
            let [left, right] =
                [&total, &split.right].map(|tally| self.leaf(&mut tree, tally, depth + 1));
            open.push((right, middle..span.end, depth + 1, split.right));
            open.push((left, span.start..middle, depth + 1, total));
        }
        tree
    }
}

/// Grows the forest's trees numbered `trees`, or with `None` one tree on all rows and columns.
pub(crate) fn fit(
    data: &Data,
    target: &Target,
    recipe: &Recipe,
    trees: Option<Range<usize>>,
    progress: Progress,
) -> Ensemble {
    // scikit-learn's defaults: the square root of the columns for classes, and all of them for
    // numbers.
    let tries = if trees.is_some() && target.classes > 0 {
        data.width().isqrt()
    } else {
        data.width()
    };
    trying(tries, data, target, recipe, trees, progress)
}

/// As [`fit`], where each node looks at so many columns.
pub(crate) fn trying(
    tries: usize,
    data: &Data,
    target: &Target,
    recipe: &Recipe,
    trees: Option<Range<usize>>,
    progress: Progress,
) -> Ensemble {
    let most_bins = if trees.is_some() && data.rows > 4096 {
        256
    } else {
        4096
    };
    let features = Binned::all(data, most_bins);
    let words = features
        .iter()
        .map(|feature| feature.bins.div_ceil(64))
        .max()
        .unwrap_or(1);
    let stride = SUMS + target.outputs();
    let centre = if target.classes == 0 {
        mean(&target.values)
    } else {
        0.0
    };
    let histogram = vec![0.0; words * 64 * stride];
    let touched = vec![0; words];
    let min_leaf = recipe.min_leaf as f64;
    let mut grower = Grower {
        features: &features,
        target,
        centre,
        min_leaf,
        is_forest: trees.is_some(),
        stride,
        amounts: vec![],
        histogram,
        touched,
    };
    let columns: Vec<(usize, usize)> = data
        .features
        .iter()
        .enumerate()
        .flat_map(|(at, feature)| (0..feature.width()).map(move |level| (at, level)))
        .collect();
    let weights = target.weights(recipe.balance);
    let numbers = trees.clone().unwrap_or(0..1);
    let tree = |number: usize| {
        progress((number - numbers.start) as f64 / numbers.len() as f64);
        let mut random = seeded(recipe.seed, number);
        let mut draws = vec![u8::from(trees.is_none()); data.rows];
        if trees.is_some() {
            for _ in 0..data.rows {
                draws[random.u32(0..data.rows as u32) as usize] += 1;
            }
        }
        let weighted = draws
            .iter()
            .zip(&weights)
            .map(|(draws, weight)| f64::from(*draws) * weight);
        grower.amounts = weighted
            .zip(&target.values)
            .map(|(weight, value)| [weight, weight * (value - centre)])
            .collect();
        let rows = (0..data.rows as u32)
            .filter(|row| draws[*row as usize] > 0)
            .collect();
        grower.grow(rows, &mut columns.clone(), tries, recipe.depth, &mut random)
    };
    Ensemble {
        trees: numbers.clone().map(tree).collect(),
        start: vec![],
    }
}
