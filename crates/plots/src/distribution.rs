//! Histograms and densities.

use crate::axes::{along, axis_of, column_like};
use crate::levels::{Crossing, Levels};
use crate::plot::{Drawn, Plot, Side};
use notebook::clock::{SECONDS_IN_A_DAY, round_seconds};
use notebook::decimal::{noise, tidied};
use notebook::figure::{Axis, Mark, Paint, Panel, Point, Scale, Shape};
use notebook::format::number;
use notebook::steps::Statistic;
use notebook::{Kind, Result, json, refuse};
use stats::{Moments, extent, quantiles};
use table::Column;
use table::FREQUENCY;
use table::ops::aggregate::Aggregate;

const CURVE_POINTS: usize = 200;

/// A given number of equal bins, as NumPy makes them; or else bins of a round width.
pub fn edges(values: &[f64], bins: Option<usize>, kind: Kind) -> Vec<f64> {
    let (low, high) = extent(values.iter().copied());
    let room = if low == high {
        (low.abs() * 1e-9).max(0.5)
    } else {
        0.0
    };
    if bins.is_some()
        || low == high
        || !(high - low).is_normal()
        || (high - low) < high.abs() * 1e-9
    {
        let bins = bins.unwrap_or(if low == high { 1 } else { 20 });
        let low = low - room;
        let high = high + room;
        let step = high / bins as f64 - low / bins as f64;
        let step = if (high - low).is_finite() {
            (high - low) / bins as f64
        } else {
            step
        };
        return (0..bins)
            .map(|at| tidied(low + step * at as f64, low.abs().max(high.abs())).clamp(low, high))
            .chain([high])
            .collect();
    }
    let [lower, upper] = quantiles(values, [0.25, 0.75]);
    let sturges = (values.len() as f64).log2() + 1.0;
    let freedman = (high - low) / (2.0 * (upper - lower) / (values.len() as f64).cbrt());
    let unit = if kind == Kind::Date {
        SECONDS_IN_A_DAY
    } else {
        1.0
    };
    let rough = ((high - low) / unit / freedman.max(sturges).min(50.0)).max(
        if matches!(kind, Kind::Integer | Kind::Date) {
            1.0
        } else {
            0.0
        },
    );
    let power = 10f64.powf(rough.log10().floor());
    let width = unit
        * [1.0, 2.0, 5.0, 10.0]
            .into_iter()
            .map(|each| each * power)
            .find(|width| *width >= rough * 0.8)
            .unwrap_or(rough);
    let width = round_seconds(rough * 0.8)
        .filter(|_| kind.is_clock())
        .unwrap_or(width);
    // Three tenths divide into just under 3.
    let [first, last] = [low, high].map(|end| ((end + noise(end)) / width).floor());
    let last = last + 1.0;
    let tidy = |at: f64| format!("{at:.12e}").parse().unwrap_or(at);
    (0..=(last - first) as usize)
        .map(|at| tidy((first + at as f64) * width))
        .collect()
}

/// Bins include their left edge, and the last its right edge too.
pub fn bin_of(edges: &[f64], value: f64) -> usize {
    edges[1..edges.len() - 1].partition_point(|edge| *edge - noise(*edge) <= value)
}

pub fn histogram(plot: &mut Plot) -> Result<Drawn> {
    let (x, colours) = (plot.continuous(Side::X)?, plot.colours()?);
    let (values, back) = along(&x, plot.step.log_x);
    let edges = edges(
        &values,
        plot.step.bins,
        if plot.step.log_x {
            Kind::Number
        } else {
            x.kind
        },
    );
    let bins = Levels::plain(
        "",
        vec![String::new(); edges.len() - 1],
        values
            .iter()
            .map(|value| bin_of(&edges, *value) as u32)
            .collect(),
    );
    let crossing = Crossing::new([&plot.facets, &bins, &colours]);
    let weights = plot.table.optional(&plot.step.weight)?;
    let counted = match plot.table.find(FREQUENCY) {
        Some(rows) => {
            let sums = Aggregate::new(Statistic::Sum, Some(rows)).of(&crossing.groups)?;
            Column::of_counts(sums.wholes().iter().map(|sum| (*sum).max(0) as usize))
        }
        None => Aggregate {
            weights,
            ..Aggregate::new(Statistic::Rows, None)
        }
        .of(&crossing.groups)?,
    };
    let counts = counted.floats();
    let all: Vec<[usize; 3]> = crossing.combinations().collect();
    let [from, to] = [(0, "from"), (1, "to")].map(|(end, name)| {
        column_like(
            &x,
            name,
            all.iter()
                .map(|[_, bin, _]| back(edges[bin + end]))
                .collect(),
        )
    });
    let floor = if plot.step.log_y { 0.5 } else { 0.0 };
    let mut marks = vec![vec![]; plot.facets.len()];
    for (cell, [facet, bin, colour]) in all
        .iter()
        .copied()
        .enumerate()
        .filter(|(cell, _)| counts[*cell] > 0.0)
    {
        let bound = |test: &str, edge: &Column| {
            json!({"column": x.name, "test": test, "value": edge.get(cell).to_string()}).to_string()
        };
        let range = vec![
            bound("at_least", &from),
            bound(
                if bin + 2 == edges.len() {
                    "at_most"
                } else {
                    "below"
                },
                &to,
            ),
        ];
        let [low, high] = [&from, &to].map(|edge| {
            if !edge.kind.is_numeric() {
                edge.get(cell).to_string()
            } else {
                number(edge.take(vec![cell as u32]).floats()[0])
            }
        });
        let bar = Mark::new(
            Shape::Rect(
                [back(edges[bin]), floor],
                [back(edges[bin + 1]), counts[cell]],
            ),
            Paint::Series(colour),
        )
        .faded(if colours.len() > 1 { 0.55 } else { 1.0 });
        marks[facet].push(
            bar.tip(format!(
                "{}{}: {low} to {high}\nCount: {}",
                colours.tip(colour),
                x.name,
                number(counts[cell])
            ))
            .selects([range, colours.filter(colour)].concat()),
        );
    }
    let tallest = stats::greatest(counts[..all.len()].iter().copied());
    let y = Axis {
        min: floor,
        ..Axis::around(
            "Count",
            if plot.step.log_y {
                Scale::Log
            } else {
                Scale::Whole
            },
            (floor, tallest),
        )
    };
    let x_axis = axis_of(
        &x,
        plot.step.log_x,
        (back(edges[0]), back(edges[edges.len() - 1])),
        None,
    );
    let data = [
        crossing.keys(&all),
        vec![
            from,
            to,
            counted
                .take(Vec::from_iter(0..all.len() as u32))
                .named("count"),
        ],
    ]
    .concat();
    Ok(Drawn {
        panels: marks
            .into_iter()
            .map(|marks| Panel::new(x_axis.clone(), y.clone(), marks))
            .collect(),
        legend: colours.legend(),
        data,
        height: 320.0,
    })
}

/// A Gaussian kernel estimate with Scott's bandwidth, as in SciPy, from `reach` bandwidths below
/// the values to as many above.
pub fn kernel_density(values: &[f64], reach: f64) -> Option<Vec<Point>> {
    const GRID: usize = 4096;
    let count = values.len() as f64;
    let (low, high) = extent(values.iter().copied());
    let bandwidth = Some(Moments::of(values).deviation() * count.powf(-0.2))
        .filter(|width| width.is_normal())?;
    // Many values are first shared between the points of a fine grid.
    let mut weighted: Vec<(f64, f64)> = (0..GRID)
        .map(|at| (low + (high - low) * at as f64 / (GRID - 1) as f64, 0.0))
        .collect();
    if values.len() <= GRID {
        weighted = values.iter().map(|value| (*value, 1.0)).collect();
    } else {
        for place in values
            .iter()
            .map(|value| (value - low) / (high - low) * (GRID - 1) as f64)
        {
            let below = place as usize;
            for (at, share) in [
                (below, 1.0 - place.fract()),
                ((below + 1).min(GRID - 1), place.fract()),
            ] {
                let (_, weight) = &mut weighted[at];
                *weight += share;
            }
        }
    }
    let (start, end) = (low - reach * bandwidth, high + reach * bandwidth);
    let height = |x: f64| {
        weighted
            .iter()
            .map(|(at, weight)| ((x - at) / bandwidth, weight))
            .filter(|(gap, _)| gap.abs() < 8.0)
            .map(|(gap, weight)| weight * (-gap * gap / 2.0).exp())
            .sum::<f64>()
    };
    let point = |at: usize| start + (end - start) * at as f64 / (CURVE_POINTS - 1) as f64;
    Some(
        (0..CURVE_POINTS)
            .map(point)
            .map(|x| {
                [
                    x,
                    height(x) / (count * bandwidth * std::f64::consts::TAU.sqrt()),
                ]
            })
            .collect(),
    )
}

pub fn density(plot: &mut Plot) -> Result<Drawn> {
    let (x, colours) = (plot.continuous(Side::X)?, plot.colours()?);
    let (values, back) = along(&x, plot.step.log_x);
    let whole = Levels::whole(x.len());
    let crossing = Crossing::new([&plot.facets, &whole, &colours]);
    let mut marks = vec![vec![]; plot.facets.len()];
    let mut keys = vec![];
    let mut points = Vec::<Point>::new();
    for ([facet, _, colour], rows) in crossing
        .combinations()
        .zip(crossing.groups.members().iter())
        .filter(|(_, rows)| !rows.is_empty())
    {
        let Some(curve) = kernel_density(&stats::pick(&values, rows), 2.0) else {
            plot.notes.push(format!(
                "“{}” has too few different values for a curve.",
                colours.labels[colour]
            ));
            continue;
        };
        let curve: Vec<Point> = curve.into_iter().map(|[x, y]| [back(x), y]).collect();
        let feet = [[curve[CURVE_POINTS - 1][0], 0.0], [curve[0][0], 0.0]];
        marks[facet].push(
            Mark::new(
                Shape::Polygon([&curve[..], &feet].concat()),
                Paint::Series(colour),
            )
            .faded(0.2),
        );
        marks[facet].push(
            Mark::new(Shape::Line(curve.clone()), Paint::Series(colour))
                .tip(colours.tip(colour).trim_end().into()),
        );
        keys.extend([[facet, 0, colour]; CURVE_POINTS]);
        points.extend(curve);
    }
    if points.is_empty() {
        refuse!(
            "“{}” has too few different values for a density. Use a histogram.",
            x.name
        );
    }
    let [xs, ys] = [0, 1].map(|axis| points.iter().map(|point| point[axis]).collect::<Vec<f64>>());
    let x_axis = axis_of(&x, plot.step.log_x, extent(xs.iter().copied()), None);
    let y_axis = Axis::around(
        "Density",
        Scale::Linear,
        (0.0, stats::greatest(ys.iter().copied())),
    );
    let data = [
        crossing.keys(&keys),
        vec![
            column_like(&x, &x.name, xs),
            Column::of_numbers(ys).named("density"),
        ],
    ]
    .concat();
    Ok(Drawn {
        panels: marks
            .into_iter()
            .map(|marks| Panel::new(x_axis.clone(), y_axis.clone(), marks))
            .collect(),
        legend: colours.legend(),
        data,
        height: 320.0,
    })
}
