//! Annotated heat maps.

use super::levels::{Crossing, Levels};
use super::{Drawn, Plot, Side};
use notebook::figure::{Axis, Figure, Legend, Mark, Paint, Panel, Shape, share_of};
use notebook::format::{compact, number};
use notebook::result::Grid;
use notebook::schema::Accepts::Numeric;
use notebook::steps::{Coefficient, Statistic};
use notebook::{Result, refuse};
use stats::extent;
use table::Column;

const MOST_CORRELATED: usize = 60;

pub struct Cells<'a> {
    pub x: (&'a str, &'a [String]),
    pub y: (&'a str, &'a [String]),
    pub meaning: &'a str,
    /// Row by row.
    pub values: Vec<Vec<f64>>,
    pub shading: Shading,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shading {
    Ramp,
    /// From -1 to 1, about a neutral middle.
    Diverging,
    /// Zero fades into the page.
    FromZero,
}

impl Cells<'_> {
    fn range(&self) -> (f64, f64) {
        if self.shading == Shading::Diverging { (-1.0, 1.0) } else { extent(self.values.iter().flatten().copied()) }
    }

    fn height(&self) -> f64 {
        (150.0 + 28.0 * self.y.1.len() as f64).clamp(320.0, 900.0)
    }

    fn legend(&self, (low, high): (f64, f64)) -> Legend {
        Legend::Ramp {
            title: self.meaning.into(),
            low: number(low),
            high: number(high),
            diverging: self.shading == Shading::Diverging,
        }
    }

    fn panel(&self, range: (f64, f64), filter: impl Fn(usize, usize) -> Vec<String>) -> Panel {
        let mut marks = vec![];
        for (down, across, value) in self
            .values
            .iter()
            .enumerate()
            .flat_map(|(down, row)| row.iter().enumerate().map(move |(across, value)| (down, across, *value)))
            .filter(|(.., value)| !value.is_nan())
        {
            let [x, y] = [across as f64, down as f64];
            let paint = match self.shading {
                Shading::Ramp => Paint::Ramp(share_of(value, range)),
                Shading::Diverging => Paint::Diverging(value),
                Shading::FromZero => Paint::Diverging(share_of(value, (0.0, range.1)).sqrt()),
            };
            let text = match value.abs() {
                _ if self.shading == Shading::Diverging => format!("{:.2}", (value * 100.0).round() / 100.0 + 0.0),
                1e5.. => compact(value, 10f64.powf(value.abs().log10().floor())),
                _ => notebook::format::significant(value, 3),
            };
            let tip = format!("{} × {}\n{}: {}", self.y.1[down], self.x.1[across], self.meaning, number(value));
            marks.push(
                Mark::new(Shape::Rect([x - 0.5, y - 0.5], [x + 0.5, y + 0.5]), paint)
                    .tip(tip)
                    .selects(filter(down, across)),
            );
            marks.push(Mark::new(Shape::Label { at: [x, y], room: [1.0, 1.0], text }, paint));
        }
        Panel::new(Axis::band(self.x.0, self.x.1.to_vec()), Axis::band(self.y.0, self.y.1.to_vec()), marks)
    }
}

pub fn heat_figure(title: &str, cells: &Cells) -> Figure {
    let rows =
        cells.y.1.iter().zip(&cells.values).map(|(label, values)| {
            [label.clone()].into_iter().chain(values.iter().map(|value| number(*value))).collect()
        });
    let data = Grid::new(&[&[cells.y.0.to_owned()], cells.x.1].concat(), rows);
    let description = format!("{title}, as a grid of {} by {} shaded cells.", cells.y.1.len(), cells.x.1.len());
    Figure {
        legend: cells.legend(cells.range()),
        height: cells.height(),
        data,
        description,
        ..Figure::single(title, cells.panel(cells.range(), |_, _| vec![]))
    }
}

pub fn correlation_figure(columns: &[&Column], matrix: &[Vec<f64>]) -> Figure {
    let names: Vec<String> = columns.iter().map(|column| column.name.clone()).collect();
    Figure {
        title: String::new(),
        ..heat_figure(
            "Correlations",
            &Cells {
                x: ("", &names),
                y: ("", &names),
                meaning: "Correlation",
                values: matrix.to_vec(),
                shading: Shading::Diverging,
            },
        )
    }
}

pub fn correlations(plot: &Plot) -> Result<Drawn> {
    let columns = plot.table.several(&plot.step.columns, Numeric)?;
    if columns.len() > MOST_CORRELATED {
        refuse!(
            "{} columns are too many to read. Choose at most {MOST_CORRELATED}, or rank them against one with the Correlations step.",
            columns.len()
        );
    }
    let matrix = table::ops::correlation::correlations(&columns, &columns, Coefficient::Pearson)?;
    let Figure { panels, legend, height, .. } = correlation_figure(&columns, &matrix);
    let names = Column::of_labels(columns.iter().map(|column| &column.name)).named("column");
    Ok(Drawn {
        panels,
        legend,
        height,
        data: [names]
            .into_iter()
            .chain(columns.iter().zip(matrix).map(|(column, values)| Column::of_numbers(values).named(&column.name)))
            .collect(),
    })
}

pub fn categories(plot: &mut Plot) -> Result<Drawn> {
    let x = plot.required(Side::X)?;
    let y = plot.required(Side::Y)?;
    let measure = plot.measure(&plot.step.colour, Statistic::Mean)?;
    let [across, down] = [&x, &y].map(|column| {
        Levels::optional(
            Some(column),
            column.len(),
            plot.step.top.unwrap_or(25).min(MOST_CORRELATED),
            false,
            &mut plot.notes,
        )
    });
    let crossing = Crossing::new([&plot.facets, &down, &across]);
    let values = measure.of(&crossing.groups)?;
    let shown = &values[..values.len() - 1];
    let facet = |values: &[f64]| Cells {
        x: (&x.name, &across.labels),
        y: (&y.name, &down.labels),
        meaning: &measure.title,
        values: values.chunks(across.len()).map(<[f64]>::to_vec).collect(),
        shading: Shading::Ramp,
    };
    let facets: Vec<Cells> = shown.chunks(across.len() * down.len()).map(facet).collect();
    let range = extent(shown.iter().copied());
    let panels = facets
        .iter()
        .map(|cells| cells.panel(range, |row, column| [down.filter(row), across.filter(column)].concat()))
        .collect();
    Ok(Drawn {
        panels,
        legend: facets[0].legend(range),
        data: crossing.data(&measure.title, &values),
        height: facets[0].height(),
    })
}
