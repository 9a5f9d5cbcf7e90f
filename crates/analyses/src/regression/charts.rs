//! A regression's effects, predictions and residuals, drawn.

use super::model::Model;
use super::sentences::outcome;
use crate::charts::{band, intervals, reach, some_of, stroke, whisker};
use crate::wording::Unit;
use figures::dots;
use inference::Estimate;
use inference::regression::{Family, Standing, Variable};
use notebook::clock::SECONDS_IN_A_DAY;
use notebook::figure::{Axis, Figure, Legend, Mark, Paint, Panel, Point, Scale, Shape};
use notebook::format::{abridged, count, number};
use notebook::result::{Block, Grid};
use notebook::sorting::arrange;
use stats::{Moments, critical, extent, mean, normal_p, sorted};

const MOST_PANELS: usize = 6;
const MOST_LEVELS: usize = 20;
const MOST_SERIES: usize = 8;
const CURVE_POINTS: usize = 25;
const MOST_DOTS: usize = 2000;
const QUANTILES: usize = 200;

/// Each estimate but the intercept, with its interval.
pub fn effects(model: &Model) -> Option<Figure> {
    let named = |column: usize| {
        let estimate = model.findings.effect(column).difference;
        let shown = if model.ratio().is_some() {
            estimate.map(f64::exp)
        } else {
            estimate
        };
        let is_drawable = shown.value.is_finite()
            && (model.ratio().is_none() || (shown.low > 1e-30 && shown.high < 1e30));
        is_drawable.then(|| (model.column_label(column), shown))
    };
    let all = Vec::from_iter((1..model.design().width()).filter_map(named));
    all.first()?;
    Some(match model.ratio() {
        Some(ratio) => intervals(
            &format!("{ratio} of {}", outcome(model)),
            Scale::Log,
            Unit::Plain,
            &all,
        ),
        None => intervals(
            &format!("Change in {}", outcome(model)),
            Scale::Linear,
            Unit::Plain,
            &all,
        ),
    })
}

/// A value that a column is given.
struct Stop {
    label: String,
    place: f64,
    /// For each of its columns in the regression.
    values: Vec<f64>,
}

/// Each level of a category, or so many numbers from the lowest to the highest.
fn stops(model: &Model, at: usize, numbers: usize) -> Vec<Stop> {
    let variable = &model.design().variables[at];
    let Variable::Number(values) = variable else {
        let level = |(level, label): (usize, &String)| Stop {
            label: label.clone(),
            place: level as f64,
            values: (0..variable.width())
                .map(|own| f64::from(own + 1 == level))
                .collect(),
        };
        return model.features[at]
            .levels
            .iter()
            .enumerate()
            .map(level)
            .collect();
    };
    let (low, high) = extent(values.iter().copied());
    let stop = |step: usize| {
        let value = low + (high - low) * step as f64 / (numbers - 1) as f64;
        let seconds = if model.features[at].kind.is_time() {
            SECONDS_IN_A_DAY
        } else {
            1.0
        };
        Stop {
            label: number(value),
            place: value * seconds,
            values: vec![value],
        }
    };
    (0..numbers).map(stop).collect()
}

/// The predictions along one column, with a series for each stop of another if there is one.
fn panel(
    model: &Model,
    means: &[Vec<f64>],
    along: usize,
    split: Option<usize>,
    data: &mut Grid,
) -> Panel {
    let (feature, places) = (&model.features[along], stops(model, along, CURVE_POINTS));
    let series = split.map_or(vec![None], |at| {
        stops(model, at, 3)
            .into_iter()
            .map(|stop| Some((at, stop)))
            .collect()
    });
    let unit = if model.family() == Family::Logistic {
        Unit::Share
    } else {
        Unit::Plain
    };
    let (mut marks, mut all) = (vec![], vec![]);
    for (index, each) in series.iter().enumerate() {
        let (mut row, paint, mut name) = (means.to_vec(), Paint::Series(index), String::new());
        if let Some((at, stop)) = each {
            row[*at].clone_from(&stop.values);
            name = format!(", {} = {}", abridged(&model.features[*at].name), stop.label);
        }
        let mut curve: Vec<(f64, Estimate)> = vec![];
        for stop in &places {
            row[along].clone_from(&stop.values);
            let estimate = model.findings.predicted(&model.design().imagined(&row));
            let case = format!("{} = {}{name}", abridged(&feature.name), stop.label);
            if !feature.levels.is_empty() {
                let beside =
                    (index as f64 - (series.len() - 1) as f64 / 2.0) * 0.4 / series.len() as f64;
                let tip = format!(
                    "{case}\n{}{}",
                    unit.text(estimate.value),
                    unit.aside(estimate)
                );
                marks.extend(whisker(stop.place + beside, estimate, paint, tip));
            }
            data.rows.push(vec![
                case,
                unit.text(estimate.value),
                unit.interval(estimate),
            ]);
            curve.push((stop.place, estimate));
        }
        if feature.levels.is_empty() {
            let line = Shape::Line(
                curve
                    .iter()
                    .map(|(place, each)| [*place, each.value])
                    .collect(),
            );
            marks.extend([
                band(&curve, paint),
                Mark::new(line, paint).tip(name.trim_start_matches(", ").into()),
            ]);
        }
        all.extend(curve.into_iter().map(|(_, estimate)| estimate));
    }
    let name = abridged(&feature.name);
    let scale = if feature.kind.is_time() {
        Scale::Time
    } else if feature.kind.is_clock() {
        Scale::Clock
    } else {
        Scale::Linear
    };
    let x = match feature.levels.is_empty() {
        true => Axis::new(
            &name,
            scale,
            (places[0].place, places[places.len() - 1].place),
        ),
        false => Axis::band(&name, feature.levels.clone()),
    };
    Panel::new(
        x,
        Axis::around(&outcome(model), unit.scale(), reach(all)),
        marks,
    )
}

/// What the model expects along each column, with the others at their means. The first interaction
/// is drawn as several series.
pub fn predictions(model: &Model) -> Option<Figure> {
    let (design, features) = (model.design(), &model.features);
    if model
        .findings
        .standings()
        .iter()
        .any(|each| *each != Standing::Estimated)
    {
        return None;
    }
    let means = design.means(&model.findings.problem.weights);
    // A number goes along the axis, or else the category with more levels.
    let room = |at: &usize| {
        if features[*at].levels.is_empty() {
            usize::MAX
        } else {
            features[*at].levels.len()
        }
    };
    let crossed = design.terms.iter().find_map(|term| {
        let [a, b] = term[..] else { return None };
        Some(if room(&a) >= room(&b) { (a, b) } else { (b, a) })
            .filter(|(_, split)| features[*split].levels.len() <= MOST_SERIES)
    });
    let is_crossed = |at: &usize| crossed.is_some_and(|(a, b)| [a, b].contains(at));
    let alone = (0..features.len())
        .filter(|at| !is_crossed(at))
        .map(|at| (at, None));
    let all = crossed
        .map(|(along, split)| (along, Some(split)))
        .into_iter()
        .chain(alone);
    let shown = all.filter(|(along, _)| {
        (features[*along].levels.len() <= MOST_LEVELS) && features[*along].levels.len() != 1
    });
    let mut data = Grid::new(&["Where", "Expected", "95% interval"], []);
    let mut panels = Vec::from_iter(
        shown
            .take(MOST_PANELS)
            .map(|(along, split)| panel(model, &means, along, split, &mut data)),
    );
    let range = extent(panels.iter().flat_map(|panel| [panel.y.min, panel.y.max]));
    for (at, panel) in panels.iter_mut().enumerate() {
        (panel.y.min, panel.y.max) = range;
        // The legend's colours are for the interaction alone.
        for mark in panel
            .marks
            .iter_mut()
            .filter(|_| crossed.is_some() && at > 0)
        {
            mark.paint = Paint::Ink;
        }
    }
    let across = if panels.len() == 4 {
        2
    } else {
        panels.len().min(3)
    };
    let legend = crossed.map(|(_, split)| {
        Legend::series(
            &abridged(&features[split].name),
            stops(model, split, 3).into_iter().map(|stop| stop.label),
        )
    });
    let per = if model
        .findings
        .problem
        .offsets
        .iter()
        .any(|each| *each != 0.0)
    {
        ", for each 1 that is counted per"
    } else {
        ""
    };
    (!panels.is_empty()).then(|| Figure {
        height: 280.0 * panels.len().div_ceil(across) as f64,
        notes: vec![format!(
            "What the model expects{per}, with 95% intervals. The other columns are held at their \
             means."
        )],
        description: format!("The expected {} along each column.", outcome(model)),
        legend: legend.unwrap_or_default(),
        panels,
        across,
        data,
        ..Figure::default()
    })
}

/// Dots, and the line that they should lie about.
fn scattered([x, y]: [&str; 2], points: &[Point], slope: f64, note: String) -> Block {
    let ((left, right), (low, high)) = (
        extent(points.iter().map(|[x, _]| *x)),
        extent(points.iter().map(|[_, y]| *y)),
    );
    let marks = vec![
        stroke([left, slope * left], [right, slope * right], Paint::Muted),
        dots(points, 2.6, Paint::Series(0)).faded(0.6),
    ];
    let panel = Panel::new(
        Axis::around(x, Scale::Linear, (left, right)),
        Axis::around(y, Scale::Linear, (low.min(0.0), high.max(0.0))),
        marks,
    );
    let data = Grid::new(
        &[x, y],
        points
            .iter()
            .take(QUANTILES)
            .map(|point| point.map(number).into()),
    );
    Figure {
        notes: vec![note],
        data,
        height: 280.0,
        ..Figure::single("", panel)
    }
    .into()
}

/// The misses against the fitted values, and for a linear model against the normal distribution.
pub fn residuals(model: &Model) -> Vec<Block> {
    let (fitted, misses) = (model.findings.fitted(), model.findings.residuals());
    let mut points = Vec::from_iter(
        fitted
            .iter()
            .zip(&misses)
            .map(|(fitted, miss)| [*fitted, *miss]),
    );
    let mut note = "A curve or a funnel here means that the model misses something.".to_owned();
    if model.family() == Family::Logistic {
        // A yes or a no lies on one of two curves, so only their means say anything.
        let outcomes = &model.findings.problem.outcomes;
        points = fitted
            .iter()
            .zip(outcomes)
            .map(|(fitted, outcome)| [*fitted, outcome - fitted])
            .collect();
        arrange(&mut points, |[a, _], [b, _]| a.total_cmp(b));
        let mut rest = &points[..];
        let (least, mut means) = (points.len().isqrt().max(points.len() / 50), vec![]);
        while let Some([edge, _]) = rest.get(least.min(rest.len()).wrapping_sub(1)) {
            let bin = rest
                .split_off(..rest.partition_point(|[chance, _]| chance <= edge))
                .expect("it is within them");
            means.push(
                [0, 1].map(|side| mean(&Vec::from_iter(bin.iter().map(|point| point[side])))),
            );
        }
        return vec![scattered(
            ["Fitted chance", "Mean residual"],
            &means,
            0.0,
            note + " Each dot is a group of rows.",
        )];
    }
    if points.len() > MOST_DOTS {
        note += &format!(" {} of the rows are drawn.", count(MOST_DOTS));
    }
    let kind = if model.family() == Family::Linear {
        "Residual"
    } else {
        "Pearson residual"
    };
    let mut blocks = vec![scattered(
        ["Fitted value", kind],
        &some_of(&points, MOST_DOTS),
        0.0,
        note,
    )];
    if model.family() == Family::Linear {
        let (ordered, shown) = (sorted(&misses), misses.len().min(QUANTILES));
        let point = |step: usize| {
            let rank = (step as f64 * (ordered.len() - 1) as f64 / (shown - 1) as f64).round();
            let share = (rank + 0.5) / ordered.len() as f64;
            [
                critical(2.0 * share.min(1.0 - share), &normal_p).copysign(share - 0.5),
                ordered[rank as usize],
            ]
        };
        let note = "Dots near the line mean that the residuals are about normal.".into();
        blocks.push(scattered(
            ["Normal quantile", kind],
            &Vec::from_iter((0..shown).map(point)),
            Moments::of(&misses).deviation(),
            note,
        ));
    }
    blocks
}
