//! Annotated heat maps.

use crate::levels::{Crossing, Levels};
use crate::plot::{Drawn, Plot, Side};
use figures::{Cells, Shading, correlation_figure};
use notebook::figure::Figure;
use notebook::schema::Accepts::Numeric;
use notebook::steps::{Coefficient, Statistic};
use notebook::{Result, refuse};
use stats::extent;
use table::Column;

const MOST_CORRELATED: usize = 60;

pub fn correlations(plot: &Plot) -> Result<Drawn> {
    let columns = plot.table.several(&plot.step.columns, Numeric)?;
    if columns.len() > MOST_CORRELATED {
        refuse!(
            "{} columns are too many to read. Choose at most {MOST_CORRELATED}, or rank them \
             against one with the Correlations step.",
            columns.len()
        );
    }
    let matrix = table::ops::correlation::correlations(&columns, &columns, Coefficient::Pearson)?;
    let names: Vec<String> = columns.iter().map(|column| column.name.clone()).collect();
    let Figure {
        panels,
        legend,
        height,
        ..
    } = correlation_figure(&names, &matrix);
    let names = Column::of_labels(&names).named("column");
    Ok(Drawn {
        panels,
        legend,
        height,
        data: [names]
            .into_iter()
            .chain(
                columns
                    .iter()
                    .zip(matrix)
                    .map(|(column, values)| Column::of_numbers(values).named(&column.name)),
            )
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
            &mut plot.notes,
        )
    });
    let crossing = Crossing::new([&plot.facets, &down, &across]);
    let values = measure.of(&crossing.groups)?;
    let shown = &values[..values.len() - 1];
    let facet = |values: &[f64]| Cells {
        x_title: &x.name,
        x_labels: &across.labels,
        y_title: &y.name,
        y_labels: &down.labels,
        meaning: &measure.title,
        values: values.chunks(across.len()).map(<[f64]>::to_vec).collect(),
        shading: Shading::Ramp,
    };
    let facets: Vec<Cells> = shown.chunks(across.len() * down.len()).map(facet).collect();
    let range = extent(shown.iter().copied());
    let panels = facets
        .iter()
        .map(|cells| {
            cells.panel(range, |row, column| {
                [down.filter(row), across.filter(column)].concat()
            })
        })
        .collect();
    Ok(Drawn {
        panels,
        legend: facets[0].legend(range),
        data: crossing.data(&measure, &values),
        height: facets[0].height(),
    })
}
