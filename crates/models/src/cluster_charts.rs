//! The clusters drawn, and the choice of k.

use crate::cluster_subject::Subject;
use learn::Data;
use learn::cluster::Clustering;
use learn::pca::Pca;
use notebook::figure::{Axis, Dots, Figure, Legend, Mark, Paint, Panel, Scale, Shape};
use notebook::format::{count, counted, number, percent};
use notebook::result::{Block, Grid};
use notebook::{Problem, Result};
use stats::extent;

const MOST_DOTS: usize = 3000;

/// The palette's tenth is grey, like the noise.
const COLOURS: usize = 9;

pub fn comparison(tried: &[Clustering]) -> Vec<Block> {
    let data = Grid::new(
        &[
            "k",
            "Inertia",
            "Silhouette",
            "Silhouette (squared distance)",
        ],
        tried.iter().zip(2..).map(|(each, k)| {
            vec![
                count(k),
                number(each.inertia),
                number(each.silhouette),
                number(each.squared_silhouette),
            ]
        }),
    );
    let chart = |title: &str, axis: &str, value: fn(&Clustering) -> f64| {
        let points: Vec<[f64; 2]> = tried
            .iter()
            .zip(2..)
            .map(|(each, k)| [f64::from(k), value(each)])
            .filter(|[_, y]| !y.is_nan())
            .collect();
        let x = Axis::around(
            "Clusters (k)",
            Scale::Whole,
            (2.0, tried.len() as f64 + 1.0),
        );
        let y = Axis::around(axis, Scale::Linear, extent(points.iter().map(|[_, y]| *y)));
        let dots = Shape::Dots(Dots {
            centres: points.concat(),
            radius: 3.5,
            ..Dots::default()
        });
        Block::from(Figure {
            data: data.clone(),
            ..Figure::single(
                title,
                Panel::new(
                    x,
                    y,
                    [Shape::Line(points), dots]
                        .map(|shape| Mark::new(shape, Paint::Series(0)))
                        .into(),
                ),
            )
        })
    };
    let best = tried
        .iter()
        .zip(2..)
        .filter(|(each, _)| !each.silhouette.is_nan())
        .max_by(|(a, _), (b, _)| a.silhouette.total_cmp(&b.silhouette))
        .map_or(2, |(_, k)| k);
    let advice = Block::Sentence(format!(
        "Look for the bend in the elbow, and for a high silhouette. The silhouette is highest at \
         k = {best}."
    ));
    vec![
        advice,
        chart("Elbow", "Inertia", |each| each.inertia),
        chart("Silhouette", "Silhouette (Euclidean)", |each| {
            each.silhouette
        }),
        Block::Grid(data),
    ]
}

pub fn picture(subject: &Subject, found: &Clustering) -> Result<Figure> {
    let rows = stats::shuffled(subject.data.rows, MOST_DOTS, 1);
    let sample = subject.data.take(&rows);
    let own = |at: usize| {
        let scaler = subject.encoder.features[at].scaler();
        let values: Vec<f64> = (0..sample.rows)
            .map(|row| scaler.undo(sample.features[at].get(row)))
            .collect();
        (subject.features[at].name.clone(), values)
    };
    let [(x_title, x), (y_title, y)] = if subject.features.len() <= 2 {
        [own(0), own(subject.features.len() - 1)]
    } else {
        let narrow = Data {
            rows: sample.rows,
            features: sample.features.iter().take(300).cloned().collect(),
        };
        let pca = Pca::fit(&narrow, 2).map_err(Problem::new)?;
        let projected = pca.project(&narrow);
        [0, 1].map(|at| {
            (
                format!(
                    "Component {} ({} of the variance)",
                    at + 1,
                    percent(pca.shares[at])
                ),
                projected[at].clone(),
            )
        })
    };
    let series = |row: usize| (found.labels[rows[row] as usize] as usize).min(COLOURS);
    let mark = |at: usize| {
        let dots = Dots {
            centres: (0..rows.len())
                .filter(|row| series(*row) == at)
                .flat_map(|row| [x[row], y[row]])
                .collect(),
            radius: 2.5,
            ..Dots::default()
        };
        Mark::new(
            Shape::Dots(dots),
            if at == COLOURS {
                Paint::Muted
            } else {
                Paint::Series(at)
            },
        )
        .faded(0.65)
        .tip(if at == COLOURS {
            "Noise, or a small cluster".into()
        } else {
            format!("Cluster {}", at + 1)
        })
    };
    let [x_axis, y_axis] = [(&x_title, &x), (&y_title, &y)]
        .map(|(title, values)| Axis::around(title, Scale::Linear, extent(values.iter().copied())));
    let mut figure = Figure::single(
        "The clusters in two dimensions",
        Panel::new(x_axis, y_axis, (0..=COLOURS).rev().map(mark).collect()),
    );
    let named =
        (0..found.clusters.min(COLOURS)).map(|at| ((at + 1).to_string(), Paint::Series(at)));
    let rest = if (0..rows.len()).any(|row| series(row) == COLOURS) {
        Some((
            if found.clusters > COLOURS {
                "other"
            } else {
                "noise"
            }
            .into(),
            Paint::Muted,
        ))
    } else {
        None
    };
    figure.legend = Legend::Series {
        title: "Cluster".into(),
        entries: named.chain(rest).collect(),
    };
    if rows.len() < subject.data.rows {
        figure.notes.push(format!(
            "A random {} of the {}.",
            count(rows.len()),
            counted(subject.data.rows, "row")
        ));
    }
    figure.data = Grid::new(
        &[&x_title, &y_title],
        x.iter()
            .zip(&y)
            .take(200)
            .map(|(x, y)| vec![number(*x), number(*y)]),
    );
    Ok(figure)
}
