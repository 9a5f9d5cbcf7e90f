//! What a clustering found, and its silhouette.

use crate::arithmetic::add_scaled;
use serde::{Deserialize, Serialize};
use stats::{pick, shuffled};

/// The label of a row that is in no cluster.
pub const NOISE: u32 = u32::MAX;
/// The Euclidean silhouette compares every pair of at most this many rows.
pub const SILHOUETTE_ROWS: usize = 2000;

/// The clusters that were found, and how good they are.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Clustering {
    /// Numbered from the largest cluster down.
    pub labels: Vec<u32>,
    pub clusters: usize,
    /// k-means only.
    pub centres: Vec<Vec<f64>>,
    pub inertia: f64,
    /// With Euclidean distance, as in scikit-learn.
    pub silhouette: f64,
    /// With squared Euclidean distance, as in Spark.
    pub squared_silhouette: f64,
    pub converged: bool,
}

#[inline]
pub(crate) fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    let (a2, a_rest) = a.as_chunks::<2>();
    let (b2, b_rest) = b.as_chunks::<2>();
    let sums = a2.iter().zip(b2).fold([0.0; 2], |sums, (a, b)| {
        [0, 1].map(|lane| sums[lane] + (a[lane] - b[lane]) * (a[lane] - b[lane]))
    });
    sums[0]
        + sums[1]
        + a_rest
            .first()
            .map_or(0.0, |a| (a - b_rest[0]) * (a - b_rest[0]))
}

/// The nearest centre, and the squared distances to it and to the second nearest.
pub fn nearest_centre(point: &[f64], centres: &[Vec<f64>]) -> (usize, f64, f64) {
    centres.iter().enumerate().fold(
        (0, f64::INFINITY, f64::INFINITY),
        |(best, first, second), (at, centre)| {
            let distance = squared_distance(point, centre);
            if distance < first {
                (at, distance, first)
            } else {
                (best, first, lesser(distance, second))
            }
        },
    )
}

impl Clustering {
    /// The number of rows in each cluster.
    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.clusters];
        for label in self.labels.iter().filter(|label| **label != NOISE) {
            sizes[*label as usize] += 1;
        }
        sizes
    }

    /// Renumbers by size, and scores.
    pub(super) fn finished(mut self, points: &[&[f64]], seed: u64) -> Self {
        let sizes = self.sizes();
        let mut order: Vec<u32> = (0..self.clusters as u32)
            .filter(|at| sizes[*at as usize] > 0)
            .collect();
        order.sort_by_key(|at| std::cmp::Reverse(sizes[*at as usize]));
        let mut renumbered = vec![0; self.clusters];
        for (new, old) in order.iter().enumerate() {
            renumbered[*old as usize] = new as u32;
        }
        for label in self.labels.iter_mut().filter(|label| **label != NOISE) {
            *label = renumbered[*label as usize];
        }
        if !self.centres.is_empty() {
            self.centres = pick(&self.centres, &order);
        }
        self.clusters = order.len();

        let members: Vec<(&[f64], usize)> = points
            .iter()
            .zip(&self.labels)
            .filter(|(_, label)| **label != NOISE)
            .map(|(point, label)| (*point, *label as usize))
            .collect();
        let sample = pick(&members, &shuffled(members.len(), SILHOUETTE_ROWS, seed));
        self.silhouette = silhouette(&sample, self.clusters, |point, sums| {
            for (other, cluster) in &sample {
                sums[*cluster] += squared_distance(point, other).sqrt();
            }
        });
        // Squared distances to all of a cluster follow from its mean and scatter, so every row can
        // be used.
        let (sizes, mut scatter) = (self.sizes(), vec![0.0; self.clusters]);
        let mut means = vec![vec![0.0; points[0].len()]; self.clusters];
        for (point, cluster) in &members {
            add_scaled(&mut means[*cluster], point, 1.0 / sizes[*cluster] as f64);
        }
        for (point, cluster) in &members {
            scatter[*cluster] += squared_distance(point, &means[*cluster]);
        }
        self.squared_silhouette = silhouette(&members, self.clusters, |point, sums| {
            for at in 0..sums.len() {
                sums[at] = sizes[at] as f64 * squared_distance(point, &means[at]) + scatter[at];
            }
        });
        self
    }
}

/// `distances` adds up a point's distances to the members of each cluster.
fn silhouette(
    members: &[(&[f64], usize)],
    clusters: usize,
    distances: impl Fn(&[f64], &mut [f64]),
) -> f64 {
    let (mut sizes, mut sums) = (vec![0.0; clusters], vec![0.0; clusters]);
    for (_, cluster) in members {
        sizes[*cluster] += 1.0;
    }
    if sizes.iter().filter(|size| **size > 0.0).count() < 2 {
        return f64::NAN;
    }
    let score = |(point, own): &(&[f64], usize)| {
        sums.fill(0.0);
        distances(point, &mut sums);
        let inside = sums[*own] / (sizes[*own] - 1.0);
        let outside = (0..clusters)
            .filter(|at| at != own && sizes[*at] > 0.0)
            .map(|at| sums[at] / sizes[at])
            .fold(f64::INFINITY, f64::min);
        if sizes[*own] > 1.0 && inside.max(outside) > 0.0 {
            (outside - inside) / inside.max(outside)
        } else {
            0.0
        }
    };
    members.iter().map(score).sum::<f64>() / members.len() as f64
}

/// In wasm, `f64::min` is a call.
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
