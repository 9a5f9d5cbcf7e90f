//! Clusters made by joining the nearest, again and again.

use super::clustering::{Clustering, squared_distance};
use crate::data::Data;
use crate::nearest::points;
use crate::recipe::Progress;
use smartcore::cluster::agglomerative::{
    AgglomerativeClustering, AgglomerativeClusteringParameters,
};
use smartcore::linalg::basic::matrix::DenseMatrix;

/// Joining the cluster of the row `gone` to that of `kept`.
struct Join {
    cost: f64,
    kept: usize,
    gone: usize,
}

/// All the joins that add least to the spread, found along chains of nearest neighbours. smartcore
/// has only single linkage.
fn wards_joins(rows: &[&[f64]], progress: Progress) -> Vec<Join> {
    let mut centres = Vec::from_iter(rows.iter().map(|row| row.to_vec()));
    let mut sizes = vec![1.0; rows.len()];
    let (mut left, mut chain, mut joins) = (Vec::from_iter(0..rows.len()), vec![], vec![]);
    while left.len() > 1 {
        if chain.is_empty() {
            chain.push(left[0]);
        }
        let last = chain[chain.len() - 1];
        let before = chain.len().checked_sub(2).map(|at| chain[at]);
        let with_cost = |other: usize| {
            let mass = sizes[last] * sizes[other] / (sizes[last] + sizes[other]);
            (
                other,
                mass * squared_distance(&centres[last], &centres[other]),
            )
        };
        // The one before comes first and so wins a tie, or the chain might not end.
        let others = before
            .into_iter()
            .chain(left.iter().copied().filter(|other| *other != last));
        let (nearest, cost) = others
            .map(with_cost)
            .min_by(|(_, a), (_, b)| a.total_cmp(b))
            .expect("two are left");
        if Some(nearest) != before {
            chain.push(nearest);
            continue;
        }
        chain.truncate(chain.len() - 2);
        sizes[nearest] += sizes[last];
        let other = std::mem::take(&mut centres[last]);
        for (centre, other) in centres[nearest].iter_mut().zip(other) {
            *centre += (other - *centre) * sizes[last] / sizes[nearest];
        }
        left.retain(|row| *row != last);
        joins.push(Join {
            cost,
            kept: nearest,
            gone: last,
        });
        progress(joins.len() as f64 / rows.len() as f64);
    }
    joins
}

fn ward(rows: &[&[f64]], k: usize, progress: Progress) -> Vec<usize> {
    let mut joins = wards_joins(rows, progress);
    joins.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut parents = Vec::from_iter(0..rows.len());
    for join in &joins[..rows.len() - k] {
        parents[join.gone] = join.kept;
    }
    let root = |mut row: usize| {
        while parents[row] != row {
            row = parents[row];
        }
        row
    };
    let roots = Vec::from_iter((0..rows.len()).filter(|row| parents[*row] == *row));
    (0..rows.len())
        .map(|row| roots.partition_point(|other| *other < root(row)))
        .collect()
}

/// `k` clusters, by single linkage or else by Ward's.
pub fn agglomerative(
    data: &Data,
    k: usize,
    is_single: bool,
    progress: Progress,
) -> Result<Clustering, String> {
    let values = points(data);
    let rows = Vec::from_iter(values.chunks(data.features.len()));
    let labels = if is_single {
        let parameters = AgglomerativeClusteringParameters::default().with_n_clusters(k);
        DenseMatrix::new(data.rows, data.features.len(), values.clone(), false)
            .and_then(|matrix| {
                AgglomerativeClustering::<f64, f64, _, Vec<f64>>::fit(&matrix, parameters)
            })
            .map_err(|error| error.to_string())?
            .labels
    } else {
        ward(&rows, k, progress)
    };
    let labels = labels.into_iter().map(|label| label as u32).collect();
    Ok(Clustering {
        labels,
        clusters: k,
        inertia: f64::NAN,
        converged: true,
        ..Clustering::default()
    }
    .finished(&rows, 1))
}
