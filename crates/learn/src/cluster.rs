//! k-means, DBSCAN and the silhouette, on numeric features.

use crate::nearest::{Index, points};
use crate::{Data, Progress, add_scaled, seeded, shuffled};
use serde::{Deserialize, Serialize};

pub const NOISE: u32 = u32::MAX;
/// The Euclidean silhouette compares every pair of at most this many rows.
pub const SILHOUETTE_ROWS: usize = 2000;
const MOST_ROUNDS: usize = 300;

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
    let ((a2, a_rest), (b2, b_rest)) = (a.as_chunks::<2>(), b.as_chunks::<2>());
    let sums = a2
        .iter()
        .zip(b2)
        .fold([0.0; 2], |sums, (a, b)| [0, 1].map(|lane| sums[lane] + (a[lane] - b[lane]) * (a[lane] - b[lane])));
    sums[0] + sums[1] + a_rest.first().map_or(0.0, |a| (a - b_rest[0]) * (a - b_rest[0]))
}

/// In wasm, `f64::min` is a call.
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The nearest centre, and the squared distances to it and to the second nearest.
pub fn nearest_centre(point: &[f64], centres: &[Vec<f64>]) -> (usize, f64, f64) {
    centres.iter().enumerate().fold((0, f64::INFINITY, f64::INFINITY), |(best, first, second), (at, centre)| {
        let distance = squared_distance(point, centre);
        if distance < first { (at, distance, first) } else { (best, first, lesser(distance, second)) }
    })
}

/// Greedy k-means++. Stops early if there are fewer than `k` distinct points.
fn first_centres(points: &[&[f64]], k: usize, random: &mut fastrand::Rng) -> Vec<Vec<f64>> {
    let mut centres = vec![points[random.u32(0..points.len() as u32) as usize].to_vec()];
    let mut gaps: Vec<f64> = points.iter().map(|point| squared_distance(point, &centres[0])).collect();
    while centres.len() < k && gaps.iter().any(|gap| *gap > 0.0) {
        let total: f64 = gaps.iter().sum();
        let candidate = |_| {
            let mut left = random.f64() * total;
            let passes = |gap: &f64| {
                left -= gap;
                left < 0.0
            };
            let at = gaps.iter().position(passes).unwrap_or(0);
            let closer: Vec<f64> = points
                .iter()
                .zip(&gaps)
                .map(|(point, gap)| lesser(squared_distance(point, points[at]), *gap))
                .collect();
            (closer.iter().sum::<f64>(), at, closer)
        };
        let (_, at, closer) = (0..2 + (k as f64).ln() as usize)
            .map(candidate)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .expect("two or more candidates");
        centres.push(points[at].to_vec());
        gaps = closer;
    }
    centres
}

/// Lloyd's rounds, with Hamerly's bounds to skip the points that cannot have changed cluster.
fn refine(points: &[&[f64]], mut centres: Vec<Vec<f64>>, tolerance: f64) -> Clustering {
    let (k, width) = (centres.len(), centres[0].len());
    let (mut sums, mut sizes) = (vec![vec![0.0; width]; k], vec![0.0; k]);
    points.iter().for_each(|point| add_scaled(&mut sums[0], point, 1.0));
    sizes[0] = points.len() as f64;
    // For each point: its cluster, and by how much at least its centre is nearer than any other.
    let mut states = vec![(0, f64::NEG_INFINITY); points.len()];
    let (mut moves, mut converged) = (vec![0.0; k], false);
    for round in 0..=MOST_ROUNDS {
        let largest = moves.iter().copied().fold(0.0, f64::max);
        for (point, (cluster, lead)) in points.iter().zip(&mut states) {
            *lead -= moves[*cluster] + largest;
            if *lead > 0.0 {
                continue;
            }
            let (best, first, second) = nearest_centre(point, &centres);
            *lead = second.sqrt() - first.sqrt();
            if best != *cluster {
                for (at, sign) in [(std::mem::replace(cluster, best), -1.0), (best, 1.0)] {
                    add_scaled(&mut sums[at], point, sign);
                    sizes[at] += sign;
                }
            }
        }
        if converged || round == MOST_ROUNDS {
            break;
        }
        for at in 0..k {
            let centre = if sizes[at] > 0.0 {
                sums[at].iter().map(|sum| sum / sizes[at]).collect()
            } else {
                centres[at].clone()
            };
            moves[at] = squared_distance(&centre, &centres[at]).sqrt();
            centres[at] = centre;
        }
        converged = crate::dot(&moves, &moves) <= tolerance;
    }
    let inertia =
        points.iter().zip(&states).map(|(point, (cluster, _))| squared_distance(point, &centres[*cluster])).sum();
    Clustering {
        labels: states.iter().map(|(cluster, _)| *cluster as u32).collect(),
        clusters: k,
        centres,
        inertia,
        converged,
        ..Clustering::default()
    }
}

pub fn k_means(data: &Data, k: usize, restarts: usize, seed: u64, progress: Progress) -> Clustering {
    let values = points(data);
    let points: Vec<&[f64]> = values.chunks_exact(data.features.len()).collect();
    let variance = (0..data.features.len()).map(|at| {
        crate::stats::Moments::of(&points.iter().map(|point| point[at]).collect::<Vec<_>>()).population_variance()
    });
    let tolerance = 1e-4 * variance.sum::<f64>() / data.features.len() as f64;
    let attempt = |restart: usize| {
        progress(restart as f64 / restarts as f64);
        refine(&points, first_centres(&points, k, &mut seeded(seed, restart)), tolerance)
    };
    (0..restarts)
        .map(attempt)
        .min_by(|a, b| a.inertia.total_cmp(&b.inertia))
        .expect("at least one restart")
        .finished(&points, seed)
}

pub fn dbscan(data: &Data, radius: f64, least: usize, progress: Progress) -> Clustering {
    let (index, values) = (Index::new(data), points(data));
    let points: Vec<&[f64]> = values.chunks_exact(data.features.len()).collect();
    let (mut labels, mut seen) = (vec![NOISE; data.rows], vec![false; data.rows]);
    let (mut clusters, mut visited, mut around) = (0, 0, vec![]);
    for start in 0..data.rows {
        let (mut waiting, mut grew) = (vec![start], false);
        while let Some(row) = waiting.pop() {
            if std::mem::replace(&mut seen[row], true) {
                continue;
            }
            visited += 1;
            if visited % 256 == 0 {
                progress(visited as f64 / data.rows as f64);
            }
            around.clear();
            index.search(points[row], radius * radius, &mut |other, _| {
                around.push(other as usize);
                radius * radius
            });
            if around.len() >= least {
                grew = true;
                for other in &around {
                    if labels[*other] == NOISE {
                        labels[*other] = clusters;
                        waiting.push(*other);
                    }
                }
            }
        }
        clusters += u32::from(grew);
    }
    Clustering { labels, clusters: clusters as usize, inertia: f64::NAN, converged: true, ..Clustering::default() }
        .finished(&points, 1)
}

impl Clustering {
    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.clusters];
        self.labels.iter().filter(|label| **label != NOISE).for_each(|label| sizes[*label as usize] += 1);
        sizes
    }

    /// Renumbers by size, and scores.
    fn finished(mut self, points: &[&[f64]], seed: u64) -> Self {
        let sizes = self.sizes();
        let mut order: Vec<u32> = (0..self.clusters as u32).filter(|at| sizes[*at as usize] > 0).collect();
        order.sort_by_key(|at| std::cmp::Reverse(sizes[*at as usize]));
        let mut renumbered = vec![0; self.clusters];
        order.iter().enumerate().for_each(|(new, old)| renumbered[*old as usize] = new as u32);
        self.labels.iter_mut().filter(|label| **label != NOISE).for_each(|label| *label = renumbered[*label as usize]);
        if !self.centres.is_empty() {
            self.centres = crate::pick(&self.centres, &order);
        }
        self.clusters = order.len();

        let members: Vec<(&[f64], usize)> = points
            .iter()
            .zip(&self.labels)
            .filter(|(_, label)| **label != NOISE)
            .map(|(point, label)| (*point, *label as usize))
            .collect();
        let sample = crate::pick(&members, &shuffled(members.len(), SILHOUETTE_ROWS, seed));
        self.silhouette = silhouette(&sample, self.clusters, |point, sums| {
            sample.iter().for_each(|(other, cluster)| sums[*cluster] += squared_distance(point, other).sqrt());
        });
        // Squared distances to all of a cluster follow from its mean and scatter, so every row can be used.
        let (sizes, mut scatter) = (self.sizes(), vec![0.0; self.clusters]);
        let mut means = vec![vec![0.0; points[0].len()]; self.clusters];
        members
            .iter()
            .for_each(|(point, cluster)| add_scaled(&mut means[*cluster], point, 1.0 / sizes[*cluster] as f64));
        members.iter().for_each(|(point, cluster)| scatter[*cluster] += squared_distance(point, &means[*cluster]));
        self.squared_silhouette = silhouette(&members, self.clusters, |point, sums| {
            (0..sums.len())
                .for_each(|at| sums[at] = sizes[at] as f64 * squared_distance(point, &means[at]) + scatter[at]);
        });
        self
    }
}

/// `distances` adds up a point's distances to the members of each cluster.
fn silhouette(members: &[(&[f64], usize)], clusters: usize, distances: impl Fn(&[f64], &mut [f64])) -> f64 {
    let (mut sizes, mut sums) = (vec![0.0; clusters], vec![0.0; clusters]);
    members.iter().for_each(|(_, cluster)| sizes[*cluster] += 1.0);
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
        if sizes[*own] > 1.0 && inside.max(outside) > 0.0 { (outside - inside) / inside.max(outside) } else { 0.0 }
    };
    members.iter().map(score).sum::<f64>() / members.len() as f64
}
