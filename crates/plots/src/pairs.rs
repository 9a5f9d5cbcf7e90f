//! The pair plot: scatters below the diagonal, histograms on it, correlations above.

use crate::axes::axis_of;
use crate::distribution::{bin_of, edges};
use crate::plot::{Drawn, Plot};
use notebook::figure::{Axis, Dots, Mark, Paint, Panel, Scale, Shape};
use notebook::format::{count, counted, number, significant};
use notebook::schema::Accepts::Numeric;
use notebook::{Result, refuse};
use stats::{Line, extent};
use table::{Column, rows_where};

const MOST_COLUMNS: usize = 6;
const MOST_DOTS: usize = 10_000;

pub fn draw(plot: &mut Plot) -> Result<Drawn> {
    let mut columns: Vec<Column> = plot
        .table
        .several(&plot.step.columns, Numeric)?
        .into_iter()
        .cloned()
        .collect();
    if columns.len() > MOST_COLUMNS {
        plot.notes.push(format!(
            "The first {MOST_COLUMNS} of {}.",
            counted(columns.len(), "column")
        ));
        columns.truncate(MOST_COLUMNS);
    }
    let gaps: Vec<Vec<bool>> = columns.iter().map(Column::is_missing).collect();
    let colours = plot.colours()?;
    let side = columns.len();
    let complete = rows_where(plot.table.rows, |row| {
        gaps.iter().all(|missing| !missing[row])
    });
    if side < 2 || complete.is_empty() {
        refuse!("A pair plot needs two or more numeric columns, and rows that have them all.");
    }
    let sample = stats::shuffled(complete.len(), MOST_DOTS / (side * (side - 1) / 2), 1);
    if complete.len() < plot.table.rows {
        plot.notes.push(format!(
            "{} left out, where a value is missing.",
            counted(plot.table.rows - complete.len(), "row")
        ));
    }
    if sample.len() < complete.len() {
        plot.notes.push(format!(
            "The dots are a random {} of the {}.",
            count(sample.len()),
            counted(complete.len(), "row")
        ));
    }
    let values: Vec<Vec<f64>> = columns
        .iter()
        .map(|column| stats::pick(&column.floats(), &complete))
        .collect();
    let axes: Vec<Axis> = columns
        .iter()
        .zip(&values)
        .map(|(column, values)| axis_of(column, false, extent(values.iter().copied()), None))
        .collect();
    let panel = |at: usize| {
        let (down, across) = (at / side, at % side);
        let mut x = Axis {
            is_quiet: down + 1 < side,
            ..axes[across].clone()
        };
        let mut y = Axis {
            is_quiet: across > 0,
            ..axes[down].clone()
        };
        let marks = if down > across {
            let dots = |colour: usize| {
                let rows = sample
                    .iter()
                    .map(|row| *row as usize)
                    .filter(|row| colours.of_row[complete[*row] as usize] == colour as u32);
                let dots = Dots {
                    centres: rows
                        .flat_map(|row| [values[across][row], values[down][row]])
                        .collect(),
                    radius: 1.8,
                    ..Dots::default()
                };
                Mark::new(Shape::Dots(dots), Paint::Series(colour))
                    .faded(0.5)
                    .tip(colours.tip(colour).trim_end().into())
            };
            (0..colours.len()).map(dots).collect()
        } else if down == across {
            let edges = edges(&values[down], Some(20), columns[down].kind);
            let mut counts = [0; 20];
            for value in &values[down] {
                counts[bin_of(&edges, *value)] += 1;
            }
            y = Axis {
                is_quiet: across > 0,
                ..Axis::new(
                    &y.title,
                    Scale::Hidden,
                    (0.0, 1.05 * *counts.iter().max().unwrap_or(&1) as f64),
                )
            };
            let bar = |(bin, rows): (&[f64], usize)| {
                Mark::new(
                    Shape::Rect([bin[0], 0.0], [bin[1], rows as f64]),
                    Paint::Muted,
                )
                .tip(format!(
                    "{} to {}\nCount: {}",
                    number(bin[0]),
                    number(bin[1]),
                    count(rows)
                ))
            };
            edges.windows(2).zip(counts).map(bar).collect()
        } else {
            let correlation = Line::through(&values[across], &values[down]).correlation;
            let paint = Paint::Diverging(if correlation.is_nan() {
                0.0
            } else {
                correlation * 0.7
            });
            let tip = format!(
                "Correlation of {} and {}: {}",
                x.title,
                y.title,
                number(correlation)
            );
            [x, y] = [(); 2].map(|()| Axis::new("", Scale::Hidden, (0.0, 1.0)));
            vec![
                Mark::new(Shape::Rect([0.0; 2], [1.0; 2]), paint).tip(tip),
                Mark::new(
                    Shape::Label {
                        at: [0.5; 2],
                        room: [1.0; 2],
                        text: format!("r = {}", significant(correlation, 2)),
                    },
                    paint,
                ),
            ]
        };
        Panel::new(x, y, marks)
    };
    let panels = (0..side * side).map(panel).collect();
    let rows = stats::pick(&complete, &sample);
    Ok(Drawn {
        panels,
        legend: colours.legend(),
        data: plot.table.with_columns(columns).take(rows).columns,
        height: (640.0 / side as f64).clamp(125.0, 220.0),
    })
}
