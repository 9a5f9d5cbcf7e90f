//! Scatter and bubble charts. Too many points for dots become a grid of shaded cells.

use crate::axes::axis_of;
use crate::levels::Levels;
use crate::plot::{Drawn, Plot, Side};
use notebook::figure::{Axis, Channel, Dots, Legend, Mark, Paint, Panel, Scale, Shape, share_of};
use notebook::format::{count, counted, number, significant};
use notebook::schema::Accepts::Numeric;
use notebook::{Kind, Result};
use stats::{Line, extent, quantiles};
use table::ops::groups::distinct_count;
use table::{Column, NO_ROW, rows_where};

const MOST_DOTS: usize = 8000;
const GRID: [usize; 2] = [140, 90];

pub fn draw(plot: &mut Plot) -> Result<Drawn> {
    let (x, y) = (plot.continuous(Side::X)?, plot.continuous(Side::Y)?);
    let x_axis = axis_of(
        &x,
        plot.step.log_x,
        extent(x.floats().iter().copied()),
        plot.zoom.map(|zoom| zoom.x),
    );
    let y_axis = axis_of(
        &y,
        plot.step.log_y,
        extent(y.floats().iter().copied()),
        plot.zoom.map(|zoom| zoom.y),
    );
    within(plot, [&x, &y], [x_axis, y_axis])
}

type Change = fn(f64) -> f64;

/// From an axis's values to where they lie evenly, and back.
struct Straightening {
    there: Change,
    back: Change,
}

fn straightened(axis: &Axis) -> Straightening {
    if axis.scale == Scale::Log {
        Straightening {
            there: f64::log10,
            back: |power| 10f64.powf(power),
        }
    } else {
        Straightening {
            there: |value| value,
            back: |value| value,
        }
    }
}

/// The mean of `shade` in each cell, or else the number of rows.
fn cells(
    rows: &[u32],
    positions: [&[f64]; 2],
    axes: &[Axis; 2],
    shade: Option<&Channel>,
) -> (Vec<f64>, Vec<f64>) {
    let ways = axes.each_ref().map(straightened);
    let ranges = [0, 1].map(|side| {
        (
            (ways[side].there)(axes[side].min),
            (ways[side].there)(axes[side].max),
        )
    });
    let mut totals = vec![(0.0, 0.0); GRID[0] * GRID[1]];
    for row in rows.iter().map(|row| *row as usize) {
        let [across, up] = [0, 1].map(|side| {
            ((share_of((ways[side].there)(positions[side][row]), ranges[side]) * GRID[side] as f64)
                as usize)
                .min(GRID[side] - 1)
        });
        let (rows, sum) = &mut totals[up * GRID[0] + across];
        (*rows, *sum) = (
            *rows + 1.0,
            *sum + shade.map_or(0.0, |shade| shade.values[row]),
        );
    }
    let centre = |side: usize, at: usize| {
        let (low, high) = ranges[side];
        (ways[side].back)(
            low + (high / GRID[side] as f64 - low / GRID[side] as f64) * (at as f64 + 0.5),
        )
    };
    let filled = || {
        totals
            .iter()
            .enumerate()
            .filter(|(_, (rows, _))| *rows > 0.0)
    };
    (
        filled()
            .flat_map(|(at, _)| [centre(0, at % GRID[0]), centre(1, at / GRID[0])])
            .collect(),
        filled()
            .map(|(_, (rows, sum))| if shade.is_some() { sum / rows } else { *rows })
            .collect(),
    )
}

/// The points that lie inside the axes.
pub fn within(plot: &mut Plot, columns: [&Column; 2], axes: [Axis; 2]) -> Result<Drawn> {
    let [xs, ys] = columns.map(Column::floats);
    let channel = |column: &Column, [low, high]: [f64; 2]| Channel {
        name: column.name.clone(),
        values: column.floats().to_vec(),
        range: quantiles(&column.floats(), [low, high]).into(),
    };
    let graded = plot.table.optional(&plot.step.colour)?.filter(|column| {
        column.kind == Kind::Number || (column.kind == Kind::Integer && distinct_count(column) > 10)
    });
    // The ramp ends short of the extremes, so that a few outliers do not wash it out.
    let shade = graded.map(|column| {
        Some(channel(column, [0.01, 0.99]))
            .filter(|shade| shade.low() < shade.high())
            .unwrap_or_else(|| channel(column, [0.0, 1.0]))
    });
    let size = if plot.step.size.is_empty() {
        None
    } else {
        Some(channel(
            plot.table.typed(&plot.step.size, Numeric)?,
            [0.0, 1.0],
        ))
    };
    let colours = if shade.is_some() {
        Levels::whole(xs.len())
    } else {
        plot.colours()?
    };
    let inside = |row: usize| {
        (axes[0].min..=axes[0].max).contains(&xs[row])
            && (axes[1].min..=axes[1].max).contains(&ys[row])
            && plot.facets.of_row[row] != NO_ROW
    };
    let visible = rows_where(xs.len(), inside);
    let as_cells = visible.len() > MOST_DOTS && colours.name.is_empty() && size.is_none();
    let mut shown = visible.clone();
    if as_cells {
        let meaning = shade
            .as_ref()
            .map_or("how many rows it holds".into(), |shade| {
                format!("their mean {}", shade.name)
            });
        plot.notes.push(format!(
            "{} are gathered into cells, each shaded by {meaning}. Drag to zoom in.",
            counted(visible.len(), "row")
        ));
    } else if visible.len() > MOST_DOTS {
        shown = stats::pick(&visible, &stats::shuffled(visible.len(), MOST_DOTS, 1));
        plot.notes.push(format!(
            "A random {} of the {}. Drag to zoom in.",
            count(MOST_DOTS),
            counted(visible.len(), "row")
        ));
    }
    plot.notes.extend(size.iter().map(|size| {
        format!(
            "Dot size shows {}, from {} to {}.",
            size.name,
            number(size.low()),
            number(size.high())
        )
    }));
    let of = |rows: &[u32], levels: &Levels, level: usize| {
        rows.iter()
            .copied()
            .filter(|row| levels.of_row[*row as usize] == level as u32)
            .collect::<Vec<u32>>()
    };
    let grids: Vec<_> = (0..plot.facets.len())
        .filter(|_| as_cells)
        .map(|facet| {
            cells(
                &of(&shown, &plot.facets, facet),
                [&xs, &ys],
                &axes,
                shade.as_ref(),
            )
        })
        .collect();
    let fullest = stats::greatest(grids.iter().flat_map(|(_, values)| values).copied());
    let (radius, opacity) = match shown.len() {
        ..200 => (4.0, 0.8),
        200..2000 => (3.0, 0.6),
        _ => (2.2, 0.5),
    };
    let mut panels = vec![];
    for facet in 0..plot.facets.len() {
        let mut marks = vec![];
        if let Some((centres, values)) = grids.get(facet).cloned() {
            let shades = values
                .iter()
                .map(|value| {
                    shade.as_ref().map_or_else(
                        || share_of(value.ln(), (0.0, fullest.ln())),
                        |shade| share_of(*value, shade.range),
                    )
                })
                .collect();
            let meaning = shade
                .as_ref()
                .map_or("Rows".into(), |shade| format!("Mean {}", shade.name));
            marks.push(Mark::new(
                Shape::Cells {
                    size: GRID.map(|cells| 1.0 / cells as f64),
                    centres,
                    shades,
                    values,
                    meaning,
                },
                Paint::Ink,
            ));
        }
        for colour in 0..colours.len() {
            let rows = if as_cells {
                vec![]
            } else {
                of(&of(&shown, &plot.facets, facet), &colours, colour)
            };
            let picked = |channel: &Channel| Channel {
                name: channel.name.clone(),
                values: stats::pick(&channel.values, &rows),
                range: channel.range,
            };
            let dots = Dots {
                centres: rows
                    .iter()
                    .flat_map(|row| [xs[*row as usize], ys[*row as usize]])
                    .collect(),
                radius,
                shade: shade.as_ref().map(picked),
                size: size.as_ref().map(picked),
            };
            marks.push(
                Mark::new(Shape::Dots(dots), Paint::Series(colour))
                    .faded(if shade.is_some() { 0.8 } else { opacity })
                    .tip(colours.tip(colour).trim_end().into()),
            );
        }
        for colour in (0..colours.len()).filter(|_| plot.step.trend) {
            let rows = of(&of(&visible, &plot.facets, facet), &colours, colour);
            let ways = axes.each_ref().map(straightened);
            let [x, y] = [(0, &xs), (1, &ys)].map(|(side, values)| {
                rows.iter()
                    .map(|row| (ways[side].there)(values[*row as usize]))
                    .collect::<Vec<f64>>()
            });
            let line = Line::through(&x, &y);
            let (from, to) = extent(x.iter().copied());
            if line.slope.is_finite() {
                let tip = format!(
                    "Trend: slope {}, intercept {}, r = {}",
                    number(line.slope),
                    number(line.intercept),
                    significant(line.correlation, 3)
                );
                if colours.len() * plot.facets.len() == 1 {
                    plot.notes.push(format!("{tip}."));
                }
                let ends = [from, to].map(|x| {
                    [
                        (ways[0].back)(x),
                        (ways[1].back)(line.intercept + line.slope * x),
                    ]
                });
                marks.push(
                    Mark::new(
                        Shape::Line(ends.into()),
                        if colours.len() > 1 {
                            Paint::Series(colour)
                        } else {
                            Paint::Ink
                        },
                    )
                    .tip(tip),
                );
            }
        }
        panels.push(Panel::new(axes[0].clone(), axes[1].clone(), marks));
    }
    let legend = match &shade {
        Some(shade) => Legend::Ramp {
            title: shade.name.clone(),
            low: number(shade.low()),
            high: number(shade.high()),
            diverging: false,
        },
        None if as_cells => Legend::Ramp {
            title: "Rows (log scale)".into(),
            low: "1".into(),
            high: number(fullest),
            diverging: false,
        },
        None => colours.legend(),
    };
    let mut names = vec![
        &plot.step.facet,
        &plot.step.x,
        &plot.step.y,
        &plot.step.colour,
        &plot.step.size,
    ];
    names.dedup();
    let data = plot
        .table
        .with_columns(
            names
                .into_iter()
                .filter_map(|name| plot.table.find(name))
                .cloned()
                .collect(),
        )
        .take(shown)
        .columns;
    Ok(Drawn {
        panels,
        legend,
        data,
        height: 400.0,
    })
}
