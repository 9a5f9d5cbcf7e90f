//! Clusters by density.

use crate::cluster::clustering::{Clustering, NOISE};
use crate::data::Data;
use crate::nearest::{Index, points};
use crate::recipe::Progress;

/// Clusters of rows that have `least` neighbours within `radius`.
pub fn dbscan(data: &Data, radius: f64, least: usize, progress: Progress) -> Clustering {
    let (index, values) = (Index::new(data), points(data));
    let points: Vec<&[f64]> = values.chunks_exact(data.features.len()).collect();
    let mut labels = vec![NOISE; data.rows];
    let mut seen = vec![false; data.rows];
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
    Clustering {
        labels,
        clusters: clusters as usize,
        inertia: f64::NAN,
        converged: true,
        ..Clustering::default()
    }
    .finished(&points, 1)
}
