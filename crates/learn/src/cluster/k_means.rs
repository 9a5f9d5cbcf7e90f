//! k-means, by Lloyd's rounds with Hamerly's bounds.

use crate::arithmetic::{add_scaled, dot};
use crate::cluster::clustering::{Clustering, lesser, nearest_centre, squared_distance};
use crate::data::Data;
use crate::nearest::points;
use crate::recipe::Progress;
use stats::seeded;

const MOST_ROUNDS: usize = 300;

/// Greedy k-means++. Stops early if there are fewer than `k` distinct points.
fn first_centres(points: &[&[f64]], k: usize, random: &mut fastrand::Rng) -> Vec<Vec<f64>> {
    let mut centres = vec![points[random.u32(0..points.len() as u32) as usize].to_vec()];
    let mut gaps: Vec<f64> = points
        .iter()
        .map(|point| squared_distance(point, &centres[0]))
        .collect();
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
            .min_by(|(a, ..), (b, ..)| a.total_cmp(b))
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
    for point in points {
        add_scaled(&mut sums[0], point, 1.0);
    }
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
        converged = dot(&moves, &moves) <= tolerance;
    }
    let inertia = points
        .iter()
        .zip(&states)
        .map(|(point, (cluster, _))| squared_distance(point, &centres[*cluster]))
        .sum();
    Clustering {
        labels: states.iter().map(|(cluster, _)| *cluster as u32).collect(),
        clusters: k,
        centres,
        inertia,
        converged,
        ..Clustering::default()
    }
}

/// The best of several runs, each from its own k-means++ start.
pub fn k_means(
    data: &Data,
    k: usize,
    restarts: usize,
    seed: u64,
    progress: Progress,
) -> Clustering {
    let values = points(data);
    let points: Vec<&[f64]> = values.chunks_exact(data.features.len()).collect();
    let variance = (0..data.features.len()).map(|at| {
        stats::Moments::of(&points.iter().map(|point| point[at]).collect::<Vec<_>>())
            .population_variance()
    });
    let tolerance = 1e-4 * variance.sum::<f64>() / data.features.len() as f64;
    let attempt = |restart: usize| {
        progress(restart as f64 / restarts as f64);
        refine(
            &points,
            first_centres(&points, k, &mut seeded(seed, restart)),
            tolerance,
        )
    };
    (0..restarts)
        .map(attempt)
        .min_by(|a, b| a.inertia.total_cmp(&b.inertia))
        .expect("at least one restart")
        .finished(&points, seed)
}
