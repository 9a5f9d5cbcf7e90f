//! The nearest-neighbours model: a vote, or a mean, of the closest training rows.

use crate::data::{Data, Target};
use crate::nearest::{Index, once_each, points};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Neighbours {
    pub(crate) index: Index,
    pub(crate) target: Target,
    pub(crate) weights: Vec<f64>,
    pub(crate) k: usize,
}

impl Neighbours {
    pub(crate) fn predict(&self, data: &Data) -> Vec<f64> {
        let predict = |query: &[f64]| {
            let mut rows = self.index.nearest(query, self.k, |_| true);
            if rows.is_empty() {
                rows = (0..self.weights.len() as u32).collect();
            }
            let total: f64 = rows.iter().map(|row| self.weights[*row as usize]).sum();
            let mut votes = vec![0.0; self.target.stride()];
            for row in rows.iter().map(|row| *row as usize) {
                let value = self.target.values[row];
                if self.target.classes == 0 {
                    votes[0] += value
                } else {
                    votes[value as usize] += self.weights[row]
                }
            }
            Vec::from_iter(votes.iter().map(|vote| vote / total))
        };
        once_each(&points(data), data.features.len(), predict).concat()
    }
}
