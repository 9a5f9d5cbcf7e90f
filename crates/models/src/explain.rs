//! What a model has learned, in the original columns' terms.

use crate::job::Job;
use crate::tree_drawing::drawing;
use figures::ranked_bars;
use learn::linear::Linear;
use learn::model::Fitted;
use learn::task::Explanation;
use learn::{Method, Model};
use notebook::figure::{Axis, Figure, Mark, Paint, Panel, Scale, Shape};
use notebook::format::{counted, number, significant};
use notebook::result::{Block, Grid, Section};
use recipe::encoder::Encoded;
use stats::{extent, t_test_p};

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
            .map(|feature| feature.name().into())
            .zip(values.iter().copied())
            .collect();
        bars.sort_by(|(_, a), (_, b)| b.total_cmp(a));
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
        Fitted::Linear(linear) => sections.push(("Coefficients", coefficients(job, linear))),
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

fn coefficients(job: &Job, linear: &Linear) -> Vec<Block> {
    let features = &job.prepared.encoder.features;
    let labels = job.setup.labels();
    let term = |feature: &'_ Encoded| match feature.labels() {
        [] => vec![(feature.name().to_owned(), feature.scaler())],
        levels => levels
            .iter()
            .map(|level| (format!("{} = {level}", feature.name()), feature.scaler()))
            .collect(),
    };
    let terms: Vec<_> = features.iter().flat_map(term).collect();
    // Two classes share one set of weights, which points toward the second.
    let sign = if labels.len() == 2 && job.decision.positive == 0 {
        -1.0
    } else {
        1.0
    };
    let in_own_units = |weights: &Vec<f64>| {
        let mut own: Vec<f64> = weights
            .iter()
            .zip(&terms)
            .map(|(weight, (_, scaler))| sign * weight / scaler.spread)
            .collect();
        own.push(
            sign * weights[terms.len()]
                - own
                    .iter()
                    .zip(&terms)
                    .map(|(weight, (_, scaler))| weight * scaler.centre)
                    .sum::<f64>(),
        );
        own
    };
    let weights: Vec<Vec<f64>> = linear.weights.iter().map(in_own_units).collect();
    let mut names: Vec<&str> = if weights.len() > 1 {
        ["Term"]
            .into_iter()
            .chain(labels.iter().map(String::as_str))
            .collect()
    } else {
        vec!["Term", "Coefficient"]
    };
    names.extend(
        ["Standard error", "p-value"]
            .into_iter()
            .filter(|_| !linear.standard_errors.is_empty()),
    );
    let row = |at: usize| {
        let mut row = vec![
            terms
                .get(at)
                .map_or("(intercept)".into(), |(name, _)| name.clone()),
        ];
        row.extend(weights.iter().map(|each| significant(each[at], 6)));
        if let Some(error) = linear.standard_errors.get(at) {
            let p = t_test_p(weights[0][at] / error, linear.degrees_of_freedom);
            row.extend([
                number(*error),
                if p < 0.0001 {
                    "< 0.0001".into()
                } else {
                    significant(p, 2)
                },
            ]);
        }
        row
    };
    let toward = if weights.len() > 1 {
        job.decision.positive
    } else {
        0
    };
    let mut bars: Vec<(String, f64)> = terms
        .iter()
        .map(|(name, _)| name.clone())
        .zip(linear.weights[toward].iter().map(|weight| sign * weight))
        .collect();
    bars.sort_by(|(_, a), (_, b)| b.abs().total_cmp(&a.abs()));
    let effect = labels
        .get(job.decision.positive)
        .map_or(format!("“{}”", job.setup.target), |class| {
            format!("the log-odds of “{class}”")
        });
    let axis = if job.prepared.encoder.standardised().is_empty() {
        "Coefficient"
    } else {
        "Coefficient, per standard deviation of a number"
    };
    vec![
        Block::Sentence(format!(
            "A coefficient is the change in {effect} for one more unit of its column, with the \
             others held still."
        )),
        ranked_bars("Largest coefficients", axis, bars).into(),
        Block::Grid(Grid::new(
            &names,
            [terms.len()].into_iter().chain(0..terms.len()).map(row),
        )),
    ]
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
                .map(|[x, y]| vec![feature.name().into(), label(*x), number(*y)]),
        );
        let panel = if feature.labels().is_empty() {
            let is_time = matches!(feature, Encoded::Number { kind, .. } if kind.is_time());
            let points: Vec<[f64; 2]> = dependence
                .curve
                .iter()
                .map(|[x, y]| [own_units(*x) * if is_time { 86_400.0 } else { 1.0 }, *y])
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
            title: feature.name().into(),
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
