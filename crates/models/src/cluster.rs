//! The clustering cells.

use crate::cluster_charts::{comparison, picture};
use crate::cluster_subject::Subject;
use crate::workers::in_workers;
use learn::cluster::{Clustering, NOISE, SILHOUETTE_ROWS, nearest_centre};
use learn::task::Task;
use notebook::format::{count, counted, number, percent, significant};
use notebook::result::{Block, Decisions, Grid, ModelPlan, Note};
use notebook::steps::{Agglomerative, Dbscan, KMeans, Linkage, Statistic};
use notebook::{Kind, Result, refuse};
use recipe::{Made, Outcome};
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::{Column, NO_WHOLE, Table};

/// Finds centres in the training rows, and gives every row the nearest.
pub fn k_means(step: &KMeans, table: &Table) -> Result<Outcome> {
    let subject = Subject::new(table, &table.training(), &step.columns, step.standardise)?;
    let (wanted, most) = (step.k, step.k.max(step.explore_to.unwrap_or(0)));
    if most > subject.data.rows {
        refuse!(
            "{} need at least as many rows, and there are {}. Lower k.",
            counted(most, "cluster"),
            subject.data.rows
        );
    }
    let task = |k: usize| Task::KMeans {
        data: subject.data.clone(),
        k,
        restarts: step.restarts,
        seed: step.seed as u64,
    };
    in_workers(
        "Clustering",
        [wanted]
            .into_iter()
            .chain(2..=step.explore_to.unwrap_or(0))
            .map(task)
            .collect(),
        move |all: Vec<Clustering>| {
            let found = &all[0];
            let is_split = subject.data.rows < subject.table.rows;
            let nearest = || {
                Ok(
                    learn::nearest::points(&subject.encoder.encode(&subject.table)?)
                        .chunks(subject.features.len())
                        .map(|point| nearest_centre(point, &found.centres))
                        .map(|(centre, ..)| centre as u32)
                        .collect(),
                )
            };
            let labels: Result<Vec<u32>> = if is_split {
                nearest()
            } else {
                Ok(found.labels.clone())
            };
            let mut made = report(&subject, found, &labels?)?;
            if is_split {
                made.note("The centres come from the training rows; test rows joined the nearest.");
            }
            if found.clusters < wanted {
                made.warn(format!("The rows are too alike to fill {wanted} clusters."));
            }
            made.result.summary += &format!(", inertia {}", significant(found.inertia, 5));
            Ok(if all.len() > 1 {
                made.showing("Choosing k", comparison(&all[1..]))
            } else {
                made
            }
            .into())
        },
    )
}

/// Finds dense clusters, and the noise between them.
pub fn dbscan(step: &Dbscan, table: &Table) -> Result<Outcome> {
    let subject = Subject::new(table, table, &step.columns, step.standardise)?;
    in_workers(
        "Clustering",
        vec![Task::Dbscan {
            data: subject.data.clone(),
            radius: step.radius,
            least: step.least,
        }],
        move |all: Vec<Clustering>| {
            let mut made = report(&subject, &all[0], &all[0].labels)?;
            let noise = all[0]
                .labels
                .iter()
                .filter(|label| **label == NOISE)
                .count();
            made.result.summary += &format!(", {} of noise", counted(noise, "row"));
            let advice = match all[0].clusters {
                0 => Some("No row has enough neighbours. Raise the radius."),
                _ if noise * 2 > all[0].labels.len() => Some(
                    "Most rows are noise, so the clusters and their silhouette say little. Raise \
                     the radius.",
                ),
                1 => Some("All dense rows form one cluster. Lower the radius to split it."),
                _ => None,
            };
            Ok(made.noting(advice.map(Note::warning)).into())
        },
    )
}

/// Joins the rows into clusters.
pub fn agglomerative(step: &Agglomerative, table: &Table) -> Result<Outcome> {
    let subject = Subject::new(table, table, &step.columns, step.standardise)?;
    let is_single = step.linkage == Linkage::Single;
    let most = if is_single { 3000 } else { 20_000 };
    if !(step.k..=most).contains(&table.rows) {
        refuse!(
            "Joining takes from k to {}, and there are {}. Change k, sample the rows, or use \
             k-means.",
            counted(most, "row"),
            count(table.rows)
        );
    }
    let task = Task::Agglomerative {
        data: subject.data.clone(),
        k: step.k,
        is_single,
    };
    in_workers("Clustering", vec![task], move |all: Vec<Clustering>| {
        Ok(report(&subject, &all[0], &all[0].labels)?.into())
    })
}

/// `labels` are for every row of the table.
fn report(subject: &Subject, found: &Clustering, labels: &[u32]) -> Result<Made> {
    let cluster = Column::of_wholes(
        Kind::Integer,
        labels
            .iter()
            .map(|label| {
                if *label == NOISE {
                    NO_WHOLE
                } else {
                    i64::from(*label) + 1
                }
            })
            .collect(),
    )
    .named("cluster");
    let groups = Groups::sorted(&[&cluster], labels.len());
    let means = subject
        .features
        .iter()
        .map(|feature| {
            Aggregate::new(Statistic::Mean, Some(subject.table.column(&feature.name)?)).of(&groups)
        })
        .collect::<Result<Vec<_>>>()?;
    let profile = groups
        .sizes()
        .into_iter()
        .enumerate()
        .take(200)
        .map(|(group, size)| {
            let name = cluster
                .get(groups.first[group] as usize)
                .text()
                .unwrap_or("noise".into());
            [
                name,
                count(size),
                percent(size as f64 / labels.len() as f64),
            ]
            .into_iter()
            .chain(means.iter().map(|mean| number(mean.floats()[group])))
            .collect()
        });
    let names: Vec<String> = ["Cluster", "Rows", "Share"]
        .map(String::from)
        .into_iter()
        .chain(
            subject
                .features
                .iter()
                .map(|feature| format!("Mean {}", feature.name)),
        )
        .collect();
    let verdict = match found.silhouette {
        0.5.. => "The clusters are well separated.",
        0.25.. => "The clusters overlap somewhat.",
        _ if found.clusters < 2 => "Separation needs two clusters or more.",
        _ => "The clusters are weak: they may only be slices of one cloud.",
    };
    let sampled = if subject.data.rows > SILHOUETTE_ROWS {
        format!(", on a random {}", counted(SILHOUETTE_ROWS, "row"))
    } else {
        String::new()
    };
    let [plain, squared] =
        [found.silhouette, found.squared_silhouette].map(|value| significant(value, 3));
    let (sentence, method) = if found.silhouette.is_nan() {
        (verdict.into(), None)
    } else {
        let sentence = format!(
            "{verdict} Their silhouette is {plain}, where 1 is wholly apart and 0 is no \
             separation."
        );
        let method = format!(
            "The silhouette uses Euclidean distance, as in scikit-learn{sampled}. With squared \
             distance, as in Spark, it is {squared}."
        );
        (sentence, Some(Note::plain(method)))
    };
    let blocks = vec![
        Block::Sentence(sentence),
        Block::Grid(Grid::new(&names, profile)),
        picture(subject, found)?.into(),
    ];

    let mut table = subject.table.clone();
    let changed = vec![table.add(cluster)];
    let mut made = Made::table(table)
        .says(format!(
            "{}, silhouette {plain}",
            counted(found.clusters, "cluster")
        ))
        .noting(subject.encoder.notes(&subject.table))
        .noting(method)
        .showing("Clusters", blocks);
    let figures = [
        ("inertia", found.inertia),
        ("silhouette", found.silhouette),
        ("silhouette_squared", found.squared_silhouette),
    ];
    made.result.metrics = figures
        .into_iter()
        .filter(|(_, value)| !value.is_nan())
        .map(|(name, value)| (name.into(), value))
        .collect();
    made.result.decisions = Decisions::Model(ModelPlan {
        features: subject.features.clone(),
        standardised: subject.encoder.standardised(),
        ..ModelPlan::default()
    });
    made.result.written = changed;
    if !found.converged {
        made.warn("k-means did not converge in 300 rounds, so the clusters are approximate.");
    }
    Ok(made)
}
