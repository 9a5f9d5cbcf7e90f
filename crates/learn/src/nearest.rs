//! A k-d tree for neighbours, DBSCAN and filling gaps. It copes with categories, or with missing
//! values.

use crate::data::{Data, Feature, ONLY_BLENDS};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::ops::Range;

const LEAF_ROWS: usize = 96;
/// How many numbers of earlier points are kept, to know them again.
const MOST_REMEMBERED: usize = 500_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Node {
    Leaf(Range<usize>),
    /// The children hold the rows below `at`, those from `at` up, and those that lack the value.
    Fork {
        axis: usize,
        at: f64,
        children: [usize; 3],
    },
}

/// Rows, arranged for finding the nearest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Index {
    nodes: Vec<Node>,
    /// The rows' values and numbers, in the order of the leaves.
    axes: Vec<Feature>,
    rows: Vec<u32>,
    has_gaps: bool,
}

impl Index {
    /// Arranges the rows.
    pub fn new(data: &Data) -> Self {
        let has_gaps = data.features.iter().any(|feature| match feature {
            Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
            Feature::Number(values) => values.iter().any(|value| value.is_nan()),
            Feature::Category { .. } => false,
        });
        let mut index = Self {
            nodes: vec![],
            axes: vec![],
            rows: (0..data.rows as u32).collect(),
            has_gaps,
        };
        index.build(data, 0..data.rows, 0);
        index.axes = data.take(&index.rows).features;
        index
    }

    fn build(&mut self, data: &Data, span: Range<usize>, depth: usize) -> usize {
        let node = self.nodes.len();
        self.nodes.push(Node::Leaf(span.clone()));
        if span.len() <= LEAF_ROWS || depth == 100 {
            return node;
        }
        let rows = &mut self.rows[span.clone()];
        let cut = |(axis, feature): (usize, &Feature)| {
            let mut sample: Vec<f64> = rows
                .iter()
                .step_by(rows.len().div_ceil(64))
                .map(|row| feature.get(*row as usize))
                .filter(|value| !value.is_nan())
                .collect();
            sample.sort_unstable_by(f64::total_cmp);
            let at = *sample[sample.len() / 2..]
                .iter()
                .find(|value| **value > sample[0])?;
            let gaps = sample
                .iter()
                .map(|value| (value - sample[sample.len() / 2]).powi(2));
            Some((
                if matches!(feature, Feature::Number(_)) {
                    gaps.sum::<f64>()
                } else {
                    gaps.map(|gap| gap.min(1.0)).sum()
                },
                axis,
                at,
            ))
        };
        let Some((_, axis, at)) = data
            .features
            .iter()
            .enumerate()
            .filter_map(cut)
            .max_by(|(a, ..), (b, ..)| a.total_cmp(b))
        else {
            return node;
        };
        let side = |row: &u32| {
            data.features[axis]
                .get(*row as usize)
                .partial_cmp(&at)
                .map_or(2, |order| usize::from(order.is_ge()))
        };
        rows.sort_by_key(side);
        let ends = [0, 1, 2, 3].map(|end| span.start + rows.partition_point(|row| side(row) < end));
        let children =
            [0, 1, 2].map(|child| self.build(data, ends[child]..ends[child + 1], depth + 1));
        self.nodes[node] = Node::Fork { axis, at, children };
        node
    }

    /// Squared distances, an axis at a time so that the loops become SIMD. Axes that either point
    /// lacks are left out and the rest scaled up, as scikit-learn's `nan_euclidean` does.
    fn distances(&self, query: &[f64], span: Range<usize>, stretch: f64) -> [f64; LEAF_ROWS] {
        let mut sums = [0.0; LEAF_ROWS];
        let mut shared = [0.0; LEAF_ROWS];
        let mut mismatches = [0u16; LEAF_ROWS];
        for (axis, wanted) in self
            .axes
            .iter()
            .zip(query)
            .filter(|(_, wanted)| !wanted.is_nan())
        {
            match axis {
                Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
                Feature::Category { codes, .. } => {
                    let wanted = *wanted as u16;
                    for (count, code) in mismatches.iter_mut().zip(&codes[span.clone()]) {
                        *count += u16::from(*code != wanted);
                    }
                }
                Feature::Number(values) if self.has_gaps => {
                    for ((sum, shared), gap) in sums
                        .iter_mut()
                        .zip(&mut shared)
                        .zip(values[span.clone()].iter().map(|value| value - wanted))
                    {
                        *sum += if gap.is_nan() { 0.0 } else { gap * gap };
                        *shared += if gap.is_nan() { 0.0 } else { 1.0 };
                    }
                }
                Feature::Number(values) => {
                    for (sum, value) in sums.iter_mut().zip(&values[span.clone()]) {
                        *sum += (value - wanted) * (value - wanted);
                    }
                }
            }
        }
        if self.has_gaps {
            for (sum, shared) in sums.iter_mut().zip(&shared[..span.len()]) {
                *sum *= query.len() as f64 / shared;
            }
        } else {
            for (sum, count) in sums.iter_mut().zip(&mismatches[..span.len()]) {
                *sum = (*sum + 2.0 * f64::from(*count)) * stretch;
            }
        }
        sums
    }

    /// Calls `found` with the rows within `reach`, a squared distance. It returns the reach from
    /// then on.
    pub fn search(&self, query: &[f64], reach: f64, found: &mut impl FnMut(u32, f64) -> f64) {
        let present = query.iter().filter(|value| !value.is_nan()).count();
        if present > 0 {
            let mut walk = Walk {
                index: self,
                query,
                gaps: vec![0.0; query.len()],
                reach,
                stretch: query.len() as f64 / present as f64,
                found,
            };
            walk.visit(0, 0.0);
        }
    }

    /// The `k` nearest rows that `accept` takes, nearest first. Of rows equally far, the earlier
    /// wins.
    pub fn nearest(&self, query: &[f64], k: usize, accept: impl Fn(u32) -> bool) -> Vec<u32> {
        let mut best: Vec<(f64, u32)> = Vec::with_capacity(k + 1);
        self.search(query, f64::INFINITY, &mut |row, distance| {
            if accept(row) {
                best.insert(
                    best.partition_point(|other| *other < (distance, row)),
                    (distance, row),
                );
                best.truncate(k);
            }
            best.get(k - 1)
                .map_or(f64::INFINITY, |(distance, _)| *distance)
        });
        best.into_iter().map(|(_, row)| row).collect()
    }
}

struct Walk<'a, F> {
    index: &'a Index,
    query: &'a [f64],
    /// The least squared gap, along each axis, to any row of the node being visited.
    gaps: Vec<f64>,
    reach: f64,
    stretch: f64,
    found: &'a mut F,
}

impl<F: FnMut(u32, f64) -> f64> Walk<'_, F> {
    fn visit(&mut self, node: usize, bound: f64) {
        if bound * self.stretch * (1.0 - 1e-12) > self.reach {
            return;
        }
        let index = self.index;
        match index.nodes[node] {
            Node::Leaf(ref span) => {
                // A leaf of equal rows can be longer than the rest.
                for part in span
                    .clone()
                    .step_by(LEAF_ROWS)
                    .map(|start| start..span.end.min(start + LEAF_ROWS))
                {
                    for (row, distance) in index.rows[part.clone()].iter().zip(&index.distances(
                        self.query,
                        part,
                        self.stretch,
                    )) {
                        if *distance <= self.reach {
                            self.reach = (self.found)(*row, *distance);
                        }
                    }
                }
            }
            Node::Fork { axis, at, children } => {
                let (value, before) = (self.query[axis], self.gaps[axis]);
                let near = usize::from(value >= at);
                self.visit(children[near], bound);
                self.visit(children[2], bound);
                let gap = if value.is_nan() {
                    0.0
                } else if matches!(index.axes[axis], Feature::Category { .. }) {
                    2.0
                } else {
                    (value - at).powi(2)
                };
                self.gaps[axis] = gap;
                self.visit(children[1 - near], bound - before + gap);
                self.gaps[axis] = before;
            }
        }
    }
}

/// Row after row. An unseen category is equally far from all, so it counts as missing.
pub fn points(data: &Data) -> Vec<f64> {
    let mut points = data.row_major(0..data.rows);
    for (at, feature) in data.features.iter().enumerate() {
        if let Feature::Category { levels, .. } = feature {
            for code in points
                .iter_mut()
                .skip(at)
                .step_by(data.features.len())
                .filter(|code| **code == *levels as f64)
            {
                *code = f64::NAN;
            }
        }
    }
    points
}

/// A value for each of the [`points`], worked out once for those that are equal. A search among
/// rows that tie must look at them all, so a table of few values would else take rows × rows.
pub fn once_each<T: Clone>(points: &[f64], width: usize, value: impl Fn(&[f64]) -> T) -> Vec<T> {
    let (mut firsts, mut all) = (HashMap::new(), Vec::<T>::new());
    for (row, point) in points.chunks_exact(width).enumerate() {
        let bits = Vec::from_iter(point.iter().map(|value| value.to_bits()));
        let first = firsts.get(&bits).copied();
        all.push(first.map_or_else(|| value(point), |first: usize| all[first].clone()));
        if first.is_none() && firsts.len() * width < MOST_REMEMBERED {
            firsts.insert(bits, row);
        }
    }
    all
}
