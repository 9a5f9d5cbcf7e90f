//! The charts under a model's verdict.

use crate::job::Job;
use figures::{Cells, Shading, heat_figure};
use learn::Target;
use learn::metrics::{Confusion, Curves, class_auc};
use notebook::figure::{Axis, Dots, Figure, Legend, Mark, Paint, Panel, Point, Scale, Shape};
use notebook::format::{count, counted, number, significant};
use notebook::result::{Block, Grid};
use stats::extent;

const MOST_DOTS: usize = 2000;

pub fn regression_charts(target: &str, actual: &[f64], predicted: &[f64]) -> Vec<Block> {
    let rows = stats::shuffled(actual.len(), MOST_DOTS, 1);
    let shown_actual = stats::pick(actual, &rows);
    let shown_predicted = stats::pick(predicted, &rows);
    let (low, high) = extent(shown_actual.iter().chain(&shown_predicted).copied());
    let residual = |(actual, predicted): (&f64, &f64)| {
        if (actual - predicted).abs() < (high - low) * 1e-10 {
            0.0
        } else {
            actual - predicted
        }
    };
    let residuals: Vec<f64> = shown_actual
        .iter()
        .zip(&shown_predicted)
        .map(residual)
        .collect();
    let chart = |title: &str,
                 (x_title, x): (&str, &[f64]),
                 (y_title, y): (&str, &[f64]),
                 ideal: [Point; 2]| {
        let dots = Dots {
            centres: x.iter().zip(y).flat_map(|(x, y)| [*x, *y]).collect(),
            radius: 2.5,
            ..Dots::default()
        };
        let marks = vec![
            Mark::new(Shape::Dots(dots), Paint::Series(0)).faded(0.45),
            Mark::new(Shape::Line(ideal.into()), Paint::Ink).faded(0.6),
        ];
        let y_range = extent(y.iter().copied().chain(ideal.map(|[_, y]| y)));
        let mut figure = Figure::single(
            title,
            Panel::new(
                Axis::around(x_title, Scale::Linear, (low, high)),
                Axis::around(y_title, Scale::Linear, y_range),
                marks,
            ),
        );
        if rows.len() < actual.len() {
            figure.notes.push(format!(
                "A random {} of the {}.",
                count(rows.len()),
                counted(actual.len(), "test row")
            ));
        }
        figure.data = Grid::new(
            &[x_title, y_title],
            x.iter()
                .zip(y)
                .take(200)
                .map(|(x, y)| vec![number(*x), number(*y)]),
        );
        figure.into()
    };
    let actual_title = format!("Actual {target}");
    let predicted_title = format!("Predicted {target}");
    vec![
        chart(
            "Predicted against actual",
            (&actual_title, &shown_actual),
            (&predicted_title, &shown_predicted),
            [[low, low], [high, high]],
        ),
        chart(
            "Residuals",
            (&predicted_title, &shown_predicted),
            ("Actual − predicted", &residuals),
            [[low, 0.0], [high, 0.0]],
        ),
    ]
}

pub fn class_charts(job: &Job, actual: &Target, chances: &[f64]) -> Vec<Block> {
    let labels = job.setup.labels();
    let confusion = Confusion::of(actual, chances, job.decision);
    let per_class = |(class, label): (usize, &String)| {
        let figures = [Confusion::precision, Confusion::recall, Confusion::f1]
            .map(|figure| format!("{:.3}", figure(&confusion, class)));
        [
            &[label.clone(), count(confusion.support(class))],
            &figures[..],
        ]
        .concat()
    };
    let per_class = Grid::new(
        &["Class", "Test rows", "Precision", "Recall", "F1"],
        labels.iter().enumerate().map(per_class),
    );
    let values = confusion
        .counts
        .iter()
        .map(|row| row.iter().map(|rows| *rows as f64).collect())
        .collect();
    let matrix = heat_figure(
        "Confusion matrix",
        &Cells {
            x_title: "Predicted",
            x_labels: labels,
            y_title: "Actual",
            y_labels: labels,
            meaning: "Rows",
            values,
            shading: Shading::FromZero,
        },
    );

    let shown: Vec<usize> = if labels.len() == 2 {
        vec![job.decision.positive]
    } else {
        (0..labels.len())
            .filter(|class| confusion.support(*class) > 0)
            .take(8)
            .collect()
    };
    let curves: Vec<Curves> = shown
        .iter()
        .map(|class| Curves::of(actual, chances, *class))
        .collect();
    let chart = |title: &str,
                 [x, y]: [&str; 2],
                 of: &dyn Fn(usize) -> (Vec<Point>, f64),
                 chance: Option<[Point; 2]>,
                 chosen: Point| {
        let mut marks =
            Vec::from_iter(chance.map(|line| Mark::new(Shape::Line(line.into()), Paint::Muted)));
        let mut names = vec![];
        let mut rows = vec![];
        for (at, class) in shown.iter().enumerate() {
            let (points, area) = of(at);
            let points: Vec<Point> = points
                .iter()
                .step_by(points.len().div_ceil(300))
                .chain(points.last())
                .copied()
                .collect();
            rows.extend(
                points
                    .iter()
                    .step_by(5)
                    .map(|[x, y]| vec![labels[*class].clone(), number(*x), number(*y)]),
            );
            names.push(format!(
                "{} (area {})",
                labels[*class],
                significant(area, 3)
            ));
            marks.push(
                Mark::new(Shape::Line(points), Paint::Series(at)).tip(labels[*class].clone()),
            );
        }
        if labels.len() == 2 {
            marks.push(
                Mark::new(
                    Shape::Dots(Dots {
                        centres: chosen.into(),
                        radius: 4.5,
                        ..Dots::default()
                    }),
                    Paint::Ink,
                )
                .tip("At the threshold".into()),
            );
        }
        let figure = Figure::single(
            title,
            Panel::new(
                Axis::new(x, Scale::Percent, (0.0, 1.0)),
                Axis::new(y, Scale::Percent, (0.0, 1.02)),
                marks,
            ),
        );
        Figure {
            description: format!("{title}: {}.", names.join("; ")),
            legend: Legend::series("", names),
            data: Grid::new(&["Class", x, y], rows),
            ..figure
        }
        .into()
    };
    let positive = job.decision.positive;
    let negative = usize::from(job.decision.positive == 0);
    let roc = |at: usize| {
        (
            curves[at].roc.clone(),
            class_auc(actual, chances, shown[at]),
        )
    };
    let precision_recall = |at: usize| {
        (
            curves[at].precision_recall.clone(),
            curves[at].average_precision,
        )
    };
    vec![
        Block::Grid(per_class),
        Figure {
            legend: Legend::None,
            ..matrix
        }
        .into(),
        chart(
            "ROC curve",
            ["False positive rate", "True positive rate"],
            &roc,
            Some([[0.0, 0.0], [1.0, 1.0]]),
            [1.0 - confusion.recall(negative), confusion.recall(positive)],
        ),
        chart(
            "Precision and recall",
            ["Recall", "Precision"],
            &precision_recall,
            None,
            [confusion.recall(positive), confusion.precision(positive)],
        ),
    ]
}
