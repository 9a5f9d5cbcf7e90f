//! A tree that asks one question on each level. Such trees overfit little, and are quick to use.

use crate::data::{Data, Feature};
use crate::tree::{Node, Tree};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct LevelTree {
    /// For each level, an input and the value above which the answer is yes.
    pub questions: Vec<(u32, f64)>,
    /// One run of leaves for each output. A leaf's number is its answers, as binary digits.
    pub values: Vec<f32>,
    pub rows: Vec<u32>,
}

impl LevelTree {
    /// Each row's leaf.
    pub(super) fn leaves(&self, inputs: &Data) -> Vec<u8> {
        let mut leaves = vec![0; inputs.rows];
        for (input, edge) in &self.questions {
            let Feature::Number(values) = &inputs.features[*input as usize] else {
                unreachable!("inputs are numbers")
            };
            for (leaf, value) in leaves.iter_mut().zip(values) {
                *leaf = *leaf << 1 | u8::from(value > edge);
            }
        }
        leaves
    }

    pub(super) fn add_to(&self, scores: &mut [f64], leaves: &[u8]) {
        let outputs = scores.chunks_mut(leaves.len().max(1));
        for (scores, values) in outputs.zip(self.values.chunks(self.rows.len())) {
            for (score, leaf) in scores.iter_mut().zip(leaves) {
                *score += f64::from(values[usize::from(*leaf)]);
            }
        }
    }

    /// One output as a plain tree, in which only the leaves have values.
    pub(super) fn unfolded(&self, output: usize) -> Tree {
        let leaves = self.rows.len();
        let node = |at: usize| {
            let (feature, left, low) = match self.questions.get((at + 1).ilog2() as usize) {
                Some((input, edge)) => (*input, 2 * at + 1, *edge),
                None => (0, at, f64::INFINITY),
            };
            Node {
                feature,
                left: left as u32,
                low,
                high: f64::INFINITY,
            }
        };
        let mut rows = [&vec![0; leaves - 1][..], &self.rows].concat();
        for at in (0..leaves - 1).rev() {
            rows[at] = rows[2 * at + 1] + rows[2 * at + 2];
        }
        let values = self.values[output * leaves..][..leaves]
            .iter()
            .map(|value| f64::from(*value));
        Tree {
            nodes: (0..rows.len()).map(node).collect(),
            values: std::iter::repeat_n(0.0, leaves - 1).chain(values).collect(),
            rows,
            depth: self.questions.len(),
            gains: vec![],
        }
    }
}
