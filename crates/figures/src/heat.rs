//! Annotated heat maps.

use notebook::figure::{Axis, Figure, Legend, Mark, Paint, Panel, Shape, share_of};
use notebook::format::{compact, number};
use notebook::result::Grid;
use stats::extent;

/// A grid of values, with its labels.
pub struct Cells<'a> {
    pub x_title: &'a str,
    pub x_labels: &'a [String],
    pub y_title: &'a str,
    pub y_labels: &'a [String],
    pub meaning: &'a str,
    /// Row by row.
    pub values: Vec<Vec<f64>>,
    pub shading: Shading,
}

/// How a value becomes a colour.
#[derive(Clone, Copy, PartialEq)]
pub enum Shading {
    Ramp,
    /// From -1 to 1, about a neutral middle.
    Diverging,
    /// Zero fades into the page.
    FromZero,
}

impl Cells<'_> {
    /// The least and the greatest value.
    pub fn range(&self) -> (f64, f64) {
        if self.shading == Shading::Diverging {
            (-1.0, 1.0)
        } else {
            extent(self.values.iter().flatten().copied())
        }
    }

    /// That of its panel, in pixels.
    pub fn height(&self) -> f64 {
        (150.0 + 28.0 * self.y_labels.len() as f64).clamp(320.0, 900.0)
    }

    /// The key to the colours, for values in this range.
    pub fn legend(&self, (low, high): (f64, f64)) -> Legend {
        Legend::Ramp {
            title: self.meaning.into(),
            low: number(low),
            high: number(high),
            diverging: self.shading == Shading::Diverging,
        }
    }

    /// The grid, drawn. `filter` gives the conditions for a row and a column of it.
    pub fn panel(&self, range: (f64, f64), filter: impl Fn(usize, usize) -> Vec<String>) -> Panel {
        let mut marks = vec![];
        for (down, across, value) in self
            .values
            .iter()
            .enumerate()
            .flat_map(|(down, row)| {
                row.iter()
                    .enumerate()
                    .map(move |(across, value)| (down, across, *value))
            })
            .filter(|(.., value)| !value.is_nan())
        {
            let [x, y] = [across as f64, down as f64];
            let paint = match self.shading {
                Shading::Ramp => Paint::Ramp(share_of(value, range)),
                Shading::Diverging => Paint::Diverging(value),
                Shading::FromZero => {
                    let (_, high) = range;
                    Paint::Diverging(share_of(value, (0.0, high)).sqrt())
                }
            };
            let text = match value.abs() {
                _ if self.shading == Shading::Diverging => {
                    format!("{:.2}", (value * 100.0).round() / 100.0 + 0.0)
                }
                1e5.. => compact(value, 10f64.powf(value.abs().log10().floor())),
                _ => notebook::format::significant(value, 3),
            };
            let tip = format!(
                "{} × {}\n{}: {}",
                self.y_labels[down],
                self.x_labels[across],
                self.meaning,
                number(value)
            );
            marks.push(
                Mark::new(Shape::Rect([x - 0.5, y - 0.5], [x + 0.5, y + 0.5]), paint)
                    .tip(tip)
                    .selects(filter(down, across)),
            );
            marks.push(Mark::new(
                Shape::Label {
                    at: [x, y],
                    room: [1.0, 1.0],
                    text,
                },
                paint,
            ));
        }
        Panel::new(
            Axis::band(self.x_title, self.x_labels.to_vec()),
            Axis::band(self.y_title, self.y_labels.to_vec()),
            marks,
        )
    }
}

/// A heat map of one grid.
pub fn heat_figure(title: &str, cells: &Cells) -> Figure {
    let rows = cells
        .y_labels
        .iter()
        .zip(&cells.values)
        .map(|(label, values)| {
            [label.clone()]
                .into_iter()
                .chain(values.iter().map(|value| number(*value)))
                .collect()
        });
    let data = Grid::new(
        &[&[cells.y_title.to_owned()], cells.x_labels].concat(),
        rows,
    );
    let description = format!(
        "{title}, as a grid of {} by {} shaded cells.",
        cells.y_labels.len(),
        cells.x_labels.len()
    );
    Figure {
        legend: cells.legend(cells.range()),
        height: cells.height(),
        data,
        description,
        ..Figure::single(title, cells.panel(cells.range(), |_, _| vec![]))
    }
}

/// A heat map of the correlations between the named columns.
pub fn correlation_figure(names: &[String], matrix: &[Vec<f64>]) -> Figure {
    Figure {
        title: String::new(),
        ..heat_figure(
            "Correlations",
            &Cells {
                x_title: "",
                x_labels: names,
                y_title: "",
                y_labels: names,
                meaning: "Correlation",
                values: matrix.to_vec(),
                shading: Shading::Diverging,
            },
        )
    }
}
