//! Exact Shapley values of trees, as in Lundberg's path-dependent TreeSHAP.
//!
//! A leaf's share for one feature is an integral over t from 0 to 1 of a product, over the other
//! features on its path, of `cover + (followed − cover)·t`. That is a polynomial, so Gauss's rule
//! gives it exactly, and one walk of the tree serves all its leaves.

use crate::data::Data;
use crate::recipe::Progress;
use crate::tree::{Ensemble, Tree};
use serde::{Deserialize, Serialize};

/// For each row, a baseline and a push from each feature, which add up to the model's score.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pushes {
    pub baselines: Vec<f64>,
    pub of_features: Vec<Vec<f64>>,
}

impl Pushes {
    pub(crate) fn none(data: &Data) -> Self {
        let zeros = vec![0.0; data.rows];
        Self {
            of_features: vec![zeros.clone(); data.features.len()],
            baselines: zeros,
        }
    }

    /// Those of the score `shift + factor × score`.
    pub(crate) fn rescaled(mut self, shift: f64, factor: f64) -> Self {
        for push in self.of_features.iter_mut().flatten() {
            *push *= factor;
        }
        for baseline in &mut self.baselines {
            *baseline = shift + factor * *baseline;
        }
        self
    }
}

/// The places and the weights of Gauss's rule from 0 to 1, by Newton's method on Legendre's
/// polynomial.
fn gauss_rule(points: usize) -> Vec<(f64, f64)> {
    let order = points as f64;
    let point = |at: usize| {
        let mut x = libm::cos(std::f64::consts::PI * (at as f64 + 0.75) / (order + 0.5));
        let mut slope = 1.0;
        for _ in 0..8 {
            let (mut before, mut value) = (1.0, x);
            for degree in (2..=points).map(|degree| degree as f64) {
                (before, value) = (
                    value,
                    ((2.0 * degree - 1.0) * x * value - (degree - 1.0) * before) / degree,
                );
            }
            slope = order * (x * value - before) / (x * x - 1.0);
            x -= value / slope;
        }
        ((x + 1.0) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..points).map(point).collect()
}

/// What a path has asked of one feature.
#[derive(Clone, Copy)]
struct Asked {
    /// The share of the training rows that its answers let through.
    cover: f64,
    /// 1 if the row gives those answers, else 0.
    followed: f64,
}

impl Asked {
    fn at(self, t: f64) -> f64 {
        self.cover + (self.followed - self.cover) * t
    }
}

/// Room for the walks, which is used again and again.
pub(crate) struct Walker {
    rule: Vec<(f64, f64)>,
    asked: Vec<Asked>,
    /// For each level and point of the rule: the product down to there, and the sum over the leaves
    /// below.
    products: Vec<f64>,
    sums: Vec<f64>,
}

/// One output of one tree, and a row.
struct Walk<'a> {
    tree: &'a Tree,
    output: usize,
    outputs: usize,
    row: &'a [f64],
}

impl Walker {
    pub fn new(features: usize) -> Self {
        Self {
            rule: vec![],
            asked: vec![
                Asked {
                    cover: 1.0,
                    followed: 1.0
                };
                features
            ],
            products: vec![],
            sums: vec![],
        }
    }

    /// Adds a row's pushes on one of a tree's outputs.
    pub fn add(
        &mut self,
        tree: &Tree,
        (output, outputs): (usize, usize),
        row: &[f64],
        pushes: &mut [f64],
    ) {
        let needed = tree.depth.min(row.len()).div_ceil(2).max(1);
        if self.rule.len() < needed {
            self.rule = gauss_rule(needed);
        }
        let room = (tree.depth + 1) * self.rule.len();
        self.products.resize(room, 1.0);
        self.products[..self.rule.len()].fill(1.0);
        self.sums.resize(room, 0.0);
        self.descend(
            &Walk {
                tree,
                output,
                outputs,
                row,
            },
            0,
            0,
            pushes,
        );
    }

    fn descend(&mut self, walk: &Walk, at: usize, here: usize, pushes: &mut [f64]) {
        let (tree, below) = (walk.tree, here + self.rule.len());
        if tree.is_leaf(at) {
            let value = tree.values[at * walk.outputs + walk.output];
            for point in here..below {
                self.sums[point] = self.products[point] * value;
            }
            return;
        }
        self.sums[here..below].fill(0.0);
        let node = &tree.nodes[at];
        let feature = node.feature as usize;
        let (before, value) = (self.asked[feature], walk.row[feature]);
        for (child, is_taken) in
            (node.left as usize..).zip([false, true].map(|side| side == node.goes_right(value)))
        {
            let now = Asked {
                cover: before.cover * f64::from(tree.rows[child]) / f64::from(tree.rows[at].max(1)),
                followed: before.followed * f64::from(is_taken),
            };
            if now.cover + now.followed == 0.0 {
                continue;
            }
            for (point, (t, _)) in self.rule.iter().enumerate() {
                self.products[below + point] =
                    self.products[here + point] * now.at(*t) / before.at(*t);
            }
            self.asked[feature] = now;
            self.descend(walk, child, below, pushes);
            // Where the path asked of this feature before, that share is taken back.
            for (point, (t, weight)) in self.rule.iter().enumerate() {
                let share = |asked: Asked| (asked.followed - asked.cover) / asked.at(*t);
                let sum = self.sums[below + point];
                pushes[feature] += weight * sum * (share(now) - share(before));
                self.sums[here + point] += sum;
            }
        }
        self.asked[feature] = before;
    }
}

impl Tree {
    /// The mean of one output over the training rows.
    pub(crate) fn usual(&self, output: usize, outputs: usize) -> f64 {
        let leaves = (0..self.nodes.len()).filter(|at| self.is_leaf(*at));
        let sum: f64 = leaves
            .map(|at| self.values[at * outputs + output] * f64::from(self.rows[at]))
            .sum();
        sum / f64::from(self.rows[0])
    }
}

impl Ensemble {
    /// On one output for each row, of so many.
    pub(crate) fn pushes(
        &self,
        data: &Data,
        wanted: &[usize],
        outputs: usize,
        progress: Progress,
    ) -> Pushes {
        let is_boosted = !self.start.is_empty();
        let share = if is_boosted {
            1.0
        } else {
            1.0 / self.trees.len().max(1) as f64
        };
        // Boosting's trees take the outputs in turn, and a forest's have them all.
        let feeding = |output: usize| {
            let (first, step, place) = if is_boosted {
                (output, outputs, (0, 1))
            } else {
                (0, 1, (output, outputs))
            };
            self.trees
                .iter()
                .skip(first)
                .step_by(step)
                .map(move |tree| (tree, place))
        };
        let baseline = |output: usize| {
            let sum: f64 = feeding(output)
                .map(|(tree, (own, of))| tree.usual(own, of))
                .sum();
            self.start.get(output).unwrap_or(&0.0) + share * sum
        };
        let baselines = Vec::from_iter((0..outputs).map(baseline));
        let (mut pushes, mut walker) = (Pushes::none(data), Walker::new(data.features.len()));
        for (row, output) in wanted.iter().enumerate() {
            progress(row as f64 / data.rows as f64);
            let (values, mut own) = (data.row_major(row..row + 1), vec![0.0; data.features.len()]);
            for (tree, place) in feeding(*output) {
                walker.add(tree, place, &values, &mut own);
            }
            pushes.baselines[row] = baselines[*output];
            for (all, push) in pushes.of_features.iter_mut().zip(own) {
                all[row] = share * push;
            }
        }
        pushes
    }
}
