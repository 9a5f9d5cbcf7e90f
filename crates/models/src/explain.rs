//! What a model has learned, in the original columns' terms.

use crate::coefficients;
use crate::job::Job;
use crate::tree_drawing::drawing;
use figures::ranked_bars;
use learn::model::Fitted;
use learn::task::Explanation;
use learn::{Method, Model};
use notebook::clock::SECONDS_IN_A_DAY;
use notebook::figure::{Axis, Figure, Mark, Paint, Panel, Scale, Shape};
use notebook::format::{counted, number};
use notebook::result::{Block, Grid, Section};
use notebook::sorting::arrange;
use recipe::encoder::Encoded;
use stats::extent;

pub fn sections(
    job: &Job,
    model: &Model,
    explanation: &Explanation,
    probed: usize,
) -> Vec<Section> {
    let ranked = |title: &str, axis: &str, values: &[f64]| {
        let mut bars: Vec<(String, f64)> = job
            .prepared
            .encoder
            .features
            .iter()
            .map(Encoded::title)
            .zip(values.iter().copied())
            .collect();
        arrange(&mut bars, |(_, a), (_, b)| b.total_cmp(a));
        Block::from(ranked_bars(title, axis, bars))
    };
    let score = if model.classes == 0 { "R²" } else { "ROC AUC" };
    let sentence = format!(
        "Permutation importance is how far {score} falls, on {}, when one column is shuffled. It \
         shows what the model uses, not what causes what.",
        counted(probed, "test row")
    );
    let mut importance = vec![
        Block::Sentence(sentence),
        ranked(
            "Permutation importance",
            &format!("Fall in {score}"),
            &explanation.importances,
        ),
    ];
    let mut sections = vec![];
    match &model.fitted {
        Fitted::Linear(linear) => {
            sections.push(("Coefficients", coefficients::blocks(job, linear)))
        }
        Fitted::Trees(ensemble) => {
            importance.push(ranked(
                "Tree importance",
                "Share of the gain from splits",
                &ensemble.importances(),
            ));
            if job.recipe.method != Method::Boosting {
                sections.push(("Tree", vec![drawing(job, &ensemble.trees[0]).into()]));
            }
        }
        _ => {}
    }
    sections.extend([
        ("Importance", importance),
        ("Effects", dependences(job, explanation)),
    ]);
    sections
        .into_iter()
        .map(|(title, blocks)| Section {
            title: title.into(),
            blocks,
        })
        .collect()
}

fn dependences(job: &Job, explanation: &Explanation) -> Vec<Block> {
    let (outcome, scale) = match job.setup.labels().get(job.decision.positive) {
        Some(class) => (format!("Chance of {class}"), Scale::Percent),
        None => (format!("Predicted {}", job.setup.target), Scale::Linear),
    };
    let range = extent(
        explanation
            .dependences
            .iter()
            .flat_map(|each| each.curve.iter().map(|[_, y]| *y)),
    );
    if explanation.dependences.is_empty() {
        return vec![];
    }
    let (mut panels, mut rows) = (vec![], vec![]);
    for dependence in &explanation.dependences {
        let feature = &job.prepared.encoder.features[dependence.feature];
        let y = Axis::around(&outcome, scale.clone(), range);
        let own_units = |x: f64| feature.unscaled(x);
        let label = |x: f64| {
            feature
                .labels()
                .get(x as usize)
                .cloned()
                .unwrap_or_else(|| number(own_units(x)))
        };
        rows.extend(
            dependence
                .curve
                .iter()
                .map(|[x, y]| vec![feature.title(), label(*x), number(*y)]),
        );
        let panel = if feature.labels().is_empty() {
            let is_time = matches!(feature, Encoded::Number { kind, .. } if kind.is_time());
            let points: Vec<[f64; 2]> = dependence
                .curve
                .iter()
                .map(|[x, y]| {
                    [
                        own_units(*x) * if is_time { SECONDS_IN_A_DAY } else { 1.0 },
                        *y,
                    ]
                })
                .collect();
            let x = Axis::around(
                feature.name(),
                if is_time { Scale::Time } else { Scale::Linear },
                extent(points.iter().map(|[x, _]| *x)),
            );
            Panel::new(x, y, vec![Mark::new(Shape::Line(points), Paint::Series(0))])
        } else {
            let dash = |(at, [x, y]): (usize, &[f64; 2])| {
                Mark::new(
                    Shape::Line(vec![[at as f64 - 0.3, *y], [at as f64 + 0.3, *y]]),
                    Paint::Series(0),
                )
                .tip(label(*x))
            };
            Panel::new(
                Axis::band(
                    feature.name(),
                    dependence.curve.iter().map(|[x, _]| label(*x)).collect(),
                ),
                y,
                dependence.curve.iter().enumerate().map(dash).collect(),
            )
        };
        // Under the axis, a name could be taken for the title of the panel below.
        panels.push(Panel {
            title: feature.title(),
            x: Axis {
                title: String::new(),
                ..panel.x
            },
            ..panel
        });
    }
    let description = format!("Partial dependence of {outcome} on the most important columns.");
    let figure = Figure {
        title: "Partial dependence".into(),
        across: panels.len().min(3),
        height: 270.0 * panels.len().div_ceil(3) as f64,
        panels,
        description,
        data: Grid::new(&["Column", "Value", &outcome], rows),
        ..Figure::default()
    };
    vec![
        Block::Sentence(
            "Each panel shows the average prediction as one column changes and the others stay as \
             they are."
                .into(),
        ),
        figure.into(),
    ]
}
