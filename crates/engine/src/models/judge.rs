//! A model's figures beside a naive guess, and what they mean.

use super::train::Job;
use crate::charts::{Cells, Shading, heat_figure};
use learn::Target;
use learn::metrics::{Confusion, Curves, Decision, Errors, class_auc, roc_auc};
use learn::stats::{extent, mean};
use notebook::figure::{Axis, Dots, Figure, Legend, Mark, Paint, Panel, Point, Scale, Shape};
use notebook::format::{count, counted, number, percent, significant};
use notebook::result::{Block, CellResult, Grid, Section};

const MOST_DOTS: usize = 2000;

/// The figure that ranks models comes first. Past two classes, precision, recall and F1 are weighted by class size.
pub fn figures(actual: &Target, predicted: &[f64], decision: Decision) -> Vec<(&'static str, f64)> {
    if actual.classes == 0 {
        let Errors { r2, rmse, mae } = Errors::of(&actual.values, predicted);
        return vec![("r2", r2), ("rmse", rmse), ("mae", mae)];
    }
    let confusion = Confusion::of(actual, predicted, decision);
    let overall = |figure: fn(&Confusion, usize) -> f64| {
        if actual.classes == 2 { figure(&confusion, decision.positive) } else { confusion.weighted(figure) }
    };
    let per_class = [
        ("precision", overall(Confusion::precision)),
        ("recall", overall(Confusion::recall)),
        ("f1", overall(Confusion::f1)),
    ];
    [
        &[("roc_auc", roc_auc(actual, predicted)), ("accuracy", confusion.weighted(Confusion::recall))],
        &per_class[..],
        &[("f1_weighted", confusion.weighted(Confusion::f1))],
    ]
    .concat()
}

const MEANINGS: &[(&str, &str, &str)] = &[
    ("r2", "R²", "The share of the variation explained; 1 is perfect"),
    ("rmse", "RMSE", "The typical error, with large ones counting more"),
    ("mae", "MAE", "The average error"),
    ("roc_auc", "ROC AUC", "How well it ranks rows; 0.5 is chance, 1 is perfect"),
    ("accuracy", "Accuracy", "The share of rows that it gets right"),
    ("precision", "Precision", "Of the rows that it picks, the share that are right"),
    ("recall", "Recall", "Of the rows that it should pick, the share found"),
    ("f1", "F1", "Precision and recall in one figure"),
    ("f1_weighted", "Weighted F1", "F1 over all classes, by their sizes"),
];

pub fn title(id: &str) -> &'static str {
    MEANINGS.iter().find(|(known, ..)| *known == id).map_or("", |(_, title, _)| title)
}

pub fn report(job: &Job, predictions: &[f64], result: &mut CellResult) {
    let (prepared, stride) = (&job.prepared, job.prepared.target.stride());
    let [on_training, on_test] = prepared.rows.each_ref().map(|rows| {
        rows.iter().flat_map(|row| &predictions[*row as usize * stride..][..stride]).copied().collect::<Vec<f64>>()
    });
    let (actual, shares) = (
        &prepared.held_out_target,
        prepared.target.class_counts().into_iter().map(|rows| rows as f64 / prepared.data.rows as f64),
    );
    let guess: Vec<f64> = if actual.classes == 0 { vec![mean(&prepared.target.values)] } else { shares.collect() };
    let naive = figures(actual, &guess.repeat(actual.values.len()), Decision { threshold: 0.5, ..job.decision });
    let (trained, tested) =
        (figures(&prepared.target, &on_training, job.decision), figures(actual, &on_test, job.decision));
    // An error far below the naive guess's is only rounding.
    let error = |value: f64| number(if value < naive[1].1 * 1e-10 { 0.0 } else { value });
    let row = |(at, (id, value)): (usize, &(&str, f64))| {
        let meaning = MEANINGS.iter().find(|(known, ..)| known == id).map_or("", |(.., meaning)| meaning);
        let shown = |value: f64| {
            if ["rmse", "mae"].contains(id) || value.is_nan() {
                error(value)
            } else {
                format!("{:.4}", (value * 1e4).round() / 1e4 + 0.0)
            }
        };
        vec![title(id).into(), shown(*value), shown(trained[at].1), shown(naive[at].1), meaning.into()]
    };
    let grid = Grid::new(
        &["Figure", "Test rows", "Training rows", "Naive guess", "Meaning"],
        // Past two classes, F1 is the weighted one already.
        tested.iter().enumerate().filter(|(_, (id, _))| *id != "f1_weighted" || actual.classes == 2).map(row),
    );
    let (rows, target) = (counted(actual.values.len(), "row"), &job.setup.target);
    let (mut verdict, beats_guess) = if actual.classes == 0 {
        (
            format!(
                "On {rows} that it had not seen, the model misses “{target}” by {} on average; always guessing the mean misses by {}.",
                error(tested[2].1),
                number(naive[2].1)
            ),
            tested[1].1 < naive[1].1 * 0.98,
        )
    } else {
        (
            format!(
                "On {rows} that it had not seen, the model is right about “{target}” {} of the time; always guessing the most common class is right {}.",
                percent(tested[1].1),
                percent(naive[1].1)
            ),
            tested[1].1 > naive[1].1 || tested[0].1 > 0.6,
        )
    };
    if !beats_guess {
        verdict += " It is no better than that guess, so do not rely on it.";
    } else if trained[0].1 - tested[0].1 > 0.15 {
        verdict += " It does much better on its training rows, so it has partly memorised them.";
    }
    let mut blocks = vec![Block::Sentence(verdict), Block::Grid(grid)];
    blocks.extend(if actual.classes == 0 {
        regression_charts(target, &actual.values, &on_test)
    } else {
        class_charts(job, actual, &on_test)
    });
    result.sections.push(Section { title: "Verdict".into(), blocks });
    result.summary = format!(
        "Test {} {}, {} {}",
        title(tested[0].0),
        significant(tested[0].1, 3),
        if actual.classes == 0 { "RMSE" } else { "accuracy" },
        if actual.classes == 0 { error(tested[1].1) } else { percent(tested[1].1) }
    );
    result.metrics = tested.into_iter().map(|(id, value)| (id.into(), value)).collect();
}

fn regression_charts(target: &str, actual: &[f64], predicted: &[f64]) -> Vec<Block> {
    let rows = learn::shuffled(actual.len(), MOST_DOTS, 1);
    let (shown_actual, shown_predicted) = (learn::pick(actual, &rows), learn::pick(predicted, &rows));
    let (low, high) = extent(shown_actual.iter().chain(&shown_predicted).copied());
    let residual = |(actual, predicted): (&f64, &f64)| {
        if (actual - predicted).abs() < (high - low) * 1e-10 { 0.0 } else { actual - predicted }
    };
    let residuals: Vec<f64> = shown_actual.iter().zip(&shown_predicted).map(residual).collect();
    let chart = |title: &str, (x_title, x): (&str, &[f64]), (y_title, y): (&str, &[f64]), ideal: [Point; 2]| {
        let dots =
            Dots { centres: x.iter().zip(y).flat_map(|(x, y)| [*x, *y]).collect(), radius: 2.5, ..Dots::default() };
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
        figure.notes.extend(
            (rows.len() < actual.len())
                .then(|| format!("A random {} of the {}.", count(rows.len()), counted(actual.len(), "test row"))),
        );
        figure.data =
            Grid::new(&[x_title, y_title], x.iter().zip(y).take(200).map(|(x, y)| vec![number(*x), number(*y)]));
        figure.into()
    };
    let (actual_title, predicted_title) = (format!("Actual {target}"), format!("Predicted {target}"));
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

fn class_charts(job: &Job, actual: &Target, chances: &[f64]) -> Vec<Block> {
    let (labels, confusion) = (job.setup.labels(), Confusion::of(actual, chances, job.decision));
    let per_class = |(class, label): (usize, &String)| {
        let figures = [Confusion::precision, Confusion::recall, Confusion::f1]
            .map(|figure| format!("{:.3}", figure(&confusion, class)));
        [&[label.clone(), count(confusion.support(class))], &figures[..]].concat()
    };
    let per_class =
        Grid::new(&["Class", "Test rows", "Precision", "Recall", "F1"], labels.iter().enumerate().map(per_class));
    let values = confusion.0.iter().map(|row| row.iter().map(|rows| *rows as f64).collect()).collect();
    let matrix = heat_figure(
        "Confusion matrix",
        &Cells { x: ("Predicted", labels), y: ("Actual", labels), meaning: "Rows", values, shading: Shading::FromZero },
    );

    let shown: Vec<usize> = if labels.len() == 2 {
        vec![job.decision.positive]
    } else {
        (0..labels.len()).filter(|class| confusion.support(*class) > 0).take(8).collect()
    };
    let curves: Vec<Curves> = shown.iter().map(|class| Curves::of(actual, chances, *class)).collect();
    let chart = |title: &str,
                 [x, y]: [&str; 2],
                 of: &dyn Fn(usize) -> (Vec<Point>, f64),
                 chance: Option<[Point; 2]>,
                 chosen: Point| {
        let (mut marks, mut names, mut rows) =
            (Vec::from_iter(chance.map(|line| Mark::new(Shape::Line(line.into()), Paint::Muted))), vec![], vec![]);
        for (at, class) in shown.iter().enumerate() {
            let (points, area) = of(at);
            let points: Vec<Point> =
                points.iter().step_by(points.len().div_ceil(300)).chain(points.last()).copied().collect();
            rows.extend(points.iter().step_by(5).map(|[x, y]| vec![labels[*class].clone(), number(*x), number(*y)]));
            names.push(format!("{} (area {})", labels[*class], significant(area, 3)));
            marks.push(Mark::new(Shape::Line(points), Paint::Series(at)).tip(labels[*class].clone()));
        }
        marks.extend((labels.len() == 2).then(|| {
            Mark::new(Shape::Dots(Dots { centres: chosen.into(), radius: 4.5, ..Dots::default() }), Paint::Ink)
                .tip("At the threshold".into())
        }));
        let figure = Figure::single(
            title,
            Panel::new(Axis::new(x, Scale::Percent, (0.0, 1.0)), Axis::new(y, Scale::Percent, (0.0, 1.02)), marks),
        );
        Figure {
            description: format!("{title}: {}.", names.join("; ")),
            legend: Legend::series("", names),
            data: Grid::new(&["Class", x, y], rows),
            ..figure
        }
        .into()
    };
    let (positive, negative) = (job.decision.positive, usize::from(job.decision.positive == 0));
    let roc = |at: usize| (curves[at].roc.clone(), class_auc(actual, chances, shown[at]));
    let precision_recall = |at: usize| (curves[at].precision_recall.clone(), curves[at].average_precision);
    vec![
        Block::Grid(per_class),
        Figure { legend: Legend::None, ..matrix }.into(),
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
