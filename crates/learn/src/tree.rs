//! Fitted trees, and sums of them.

use crate::arithmetic::{add_scaled, probabilities};
use crate::data::Data;
use serde::{Deserialize, Serialize};

/// A row goes to `left + 1` if its value is above `low` and at most `high`. A leaf leads to itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    pub feature: u32,
    pub left: u32,
    pub low: f64,
    pub high: f64,
}

impl Node {
    #[inline]
    pub(crate) fn goes_right(&self, value: f64) -> bool {
        (value > self.low) & (value <= self.high)
    }
}

/// A decision tree.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// For each node: its prediction, or one share for each class past two.
    pub values: Vec<f64>,
    pub rows: Vec<u32>,
    pub depth: usize,
    /// How much each feature's splits lowered the loss.
    pub gains: Vec<f64>,
}

impl Tree {
    pub(crate) fn add_leaf(
        &mut self,
        values: impl IntoIterator<Item = f64>,
        rows: usize,
        depth: usize,
    ) -> usize {
        let at = self.nodes.len();
        self.nodes.push(Node {
            feature: 0,
            left: at as u32,
            low: f64::INFINITY,
            high: f64::INFINITY,
        });
        self.values.extend(values);
        self.rows.push(rows as u32);
        self.depth = self.depth.max(depth);
        at
    }

    /// Turns a leaf into a question whose answers are the next two leaves to be added.
    pub(crate) fn split(&mut self, at: usize, feature: usize, (low, high): (f64, f64), gain: f64) {
        self.nodes[at] = Node {
            feature: feature as u32,
            left: self.nodes.len() as u32,
            low,
            high,
        };
        self.gains[feature] += gain;
    }

    /// Whether the node asks no question.
    pub fn is_leaf(&self, at: usize) -> bool {
        self.nodes[at].left as usize == at
    }

    /// All rows descend a level at a time, with no branch for the processor to mispredict.
    fn leaves(&self, block: &[f64], width: usize, places: &mut [u32]) {
        places.fill(0);
        for _ in 0..self.depth {
            for (place, row) in places.iter_mut().zip(block.chunks_exact(width)) {
                let node = &self.nodes[*place as usize];
                *place = node.left + u32::from(node.goes_right(row[node.feature as usize]));
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ensemble {
    pub trees: Vec<Tree>,
    /// Boosting's starting score for each output; its trees take the outputs in turn. Empty for a
    /// forest.
    pub start: Vec<f64>,
}

impl Ensemble {
    pub(crate) fn nodes(&self) -> usize {
        self.trees.iter().map(|tree| tree.nodes.len()).sum()
    }

    /// The trees' values added up, as one run of rows for each output.
    pub(crate) fn sums(&self, data: &Data, outputs: usize) -> Vec<f64> {
        const BLOCK: usize = 512;
        let (rows, boosted) = (data.rows, !self.start.is_empty());
        let mut sums: Vec<f64> = if boosted {
            self.start
                .iter()
                .flat_map(|start| vec![*start; rows])
                .collect()
        } else {
            vec![0.0; rows * outputs]
        };
        for first in (0..rows).step_by(BLOCK) {
            let count = BLOCK.min(rows - first);
            let block = data.row_major(first..first + count);
            let mut places = vec![0; count];
            for (index, tree) in self.trees.iter().enumerate() {
                tree.leaves(&block, data.features.len(), &mut places);
                let (fed, stride) = if boosted {
                    (index % outputs..index % outputs + 1, 1)
                } else {
                    (0..outputs, outputs)
                };
                for (offset, output) in fed.enumerate() {
                    let run = &mut sums[output * rows + first..];
                    for (sum, place) in run.iter_mut().zip(&places) {
                        *sum += tree.values[*place as usize * stride + offset];
                    }
                }
            }
        }
        sums
    }

    pub(crate) fn predict(&self, data: &Data, classes: usize) -> Vec<f64> {
        let (rows, outputs) = (data.rows, if classes > 2 { classes } else { 1 });
        let (sums, trees) = (self.sums(data, outputs), self.trees.len() as f64);
        match (!self.start.is_empty(), classes) {
            (true, 0) => sums,
            (true, _) => probabilities(&sums, rows, outputs),
            (false, 2) => sums
                .iter()
                .flat_map(|sum| [1.0 - sum / trees, sum / trees])
                .collect(),
            (false, _) => (0..rows * outputs)
                .map(|at| sums[at % outputs * rows + at / outputs] / trees)
                .collect(),
        }
    }

    /// Each feature's share of the gain. In a forest every tree counts equally, as in scikit-learn.
    pub fn importances(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.trees[0].gains.len()];
        for tree in &self.trees {
            let total = if self.start.is_empty() {
                tree.gains.iter().sum::<f64>().max(f64::MIN_POSITIVE)
            } else {
                1.0
            };
            add_scaled(&mut sums, &tree.gains, 1.0 / total);
        }
        let total = sums.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        sums.iter().map(|sum| sum / total).collect()
    }
}
