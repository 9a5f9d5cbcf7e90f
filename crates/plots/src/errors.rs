//! Error bars.

use crate::measure::Measure;
use crate::plot::Plot;
use notebook::figure::{Mark, Paint, Shape};
use notebook::schema::Accepts;
use notebook::steps::{ErrorBars, Statistic};
use notebook::{Result, refuse};
use table::Column;
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;

/// How far each group's error bar reaches either way. `None` if the chart has none.
pub fn margins(plot: &mut Plot, measure: &Measure, groups: &Groups) -> Result<Option<Vec<f64>>> {
    let (kind, sizes) = (plot.step.errors, groups.sizes());
    if kind == ErrorBars::None {
        return Ok(None);
    }
    if kind == ErrorBars::Column {
        let given = plot.table.typed(&plot.step.error, Accepts::Numeric)?;
        if !Measure::has_one_row_each(groups) {
            refuse!(
                "Margins from “{}” need one row for each bar or point. Choose the 95% interval, or \
                 summarise the table first.",
                given.name
            );
        }
        plot.notes.push(format!("Error bars: ± {}.", given.name));
        let each = Aggregate::new(Statistic::Mean, Some(given))
            .of(groups)?
            .floats();
        return Ok(Some(each.iter().map(|margin| margin.abs()).collect()));
    }
    let Some(column) = measure
        .column
        .as_ref()
        .filter(|_| measure.statistic == Statistic::Mean)
    else {
        refuse!("These error bars are for a mean. Choose a number, and summarise it by its mean.")
    };
    let of = |statistic: Statistic| Aggregate {
        weights: measure.weights.as_ref(),
        ..Aggregate::new(statistic, Some(column))
    };
    let deviations = of(Statistic::Deviation).of(groups)?.floats();
    let errors: Vec<f64> = match measure.weights {
        Some(_) => of(Statistic::Mean).errors(groups)?.floats().to_vec(),
        None => deviations
            .iter()
            .zip(&sizes)
            .map(|(spread, rows)| spread / (*rows as f64).sqrt())
            .collect(),
    };
    let (meaning, margins) = match kind {
        ErrorBars::Deviation => ("± one standard deviation", deviations.to_vec()),
        ErrorBars::Error => ("± one standard error", errors),
        _ => {
            let margin = |(error, rows): (&f64, &usize)| match rows {
                0 | 1 => f64::NAN,
                _ => error * stats::t_95(*rows as f64 - 1.0),
            };
            (
                "the mean's 95% interval",
                errors.iter().zip(&sizes).map(margin).collect(),
            )
        }
    };
    let lone = if sizes[..sizes.len() - 1].contains(&1) {
        " A single row has none."
    } else {
        ""
    };
    plot.notes.push(format!("Error bars: {meaning}.{lone}"));
    Ok(Some(margins))
}

/// An upright line through a value, with caps that reach `cap` to each side.
pub fn error_bar([x, y]: [f64; 2], margin: f64, cap: f64, paint: Paint) -> Vec<Mark> {
    if !margin.is_finite() {
        return vec![];
    }
    let (low, high) = (y - margin, y + margin);
    [
        [[x, low], [x, high]],
        [[x - cap, low], [x + cap, low]],
        [[x - cap, high], [x + cap, high]],
    ]
    .map(|ends| Mark::new(Shape::Line(ends.to_vec()), paint))
    .to_vec()
}

/// The ends of some cells' error bars, as columns of the chart's data.
pub fn ends(measure: &Measure, cells: &[usize], values: &[f64], margins: &[f64]) -> [Column; 2] {
    [("low", -1.0), ("high", 1.0)].map(|(name, sign)| {
        let each = cells
            .iter()
            .map(|cell| values[*cell] + sign * margins[*cell]);
        measure.column_of(each.collect()).named(name)
    })
}
