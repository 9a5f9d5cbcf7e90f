//! Which kind suits the columns, and which columns a kind plots.

use notebook::steps::{Chart, ChartKind, ErrorBars, Height};
use notebook::{Result, ask};
use table::ops::groups::distinct_count;
use table::{Column, Table};

pub(super) fn settled(step: &Chart, table: &Table) -> Result<Chart> {
    use ChartKind::*;
    let mut step = step.clone();
    let (x, y) = (table.optional(&step.x)?, table.optional(&step.y)?);
    let is_number =
        |column: Option<&Column>| column.is_some_and(|column| column.kind.is_measured());
    let swaps = match step.kind {
        Box | Violin => is_number(x) && !is_number(y),
        Auto | Bar => x.is_none() || (is_number(x) && y.is_some() && !is_number(y)),
        _ => x.is_none(),
    };
    let (x, y) = if swaps { (y, x) } else { (x, y) };
    [step.x, step.y] =
        [x, y].map(|column| column.map_or_else(String::new, |column| column.name.clone()));
    let named = |column: &Column, starts: &[&str]| {
        starts
            .iter()
            .any(|start| column.name.to_lowercase().starts_with(start))
    };
    if step.kind == Auto {
        step.kind = match (x, y) {
            (None, _) => ask!("Choose a column to chart."),
            _ if !step.line.is_empty() => Bar,
            (Some(x), y) if x.kind.is_time() && (y.is_none() || is_number(y)) => Line,
            (Some(x), Some(_)) if !step.more.is_empty() => {
                if x.kind.is_measured() {
                    Line
                } else {
                    Bar
                }
            }
            (Some(x), None) if x.kind.is_measured() && distinct_count(x) > 12 => Histogram,
            (Some(x), Some(y))
                if x.kind.is_measured()
                    && y.kind.is_measured()
                    && step.summary == Height::Auto
                    && step.errors == ErrorBars::None =>
            {
                if named(x, &["lon", "lng"]) && named(y, &["lat"]) {
                    PointMap
                } else {
                    Scatter
                }
            }
            (_, Some(y)) if !y.kind.is_measured() => HeatMap,
            _ => Bar,
        };
    }
    Ok(step)
}

/// The columns whose values are plotted, each with whether it lies on a log scale.
pub(super) fn measured<'a>(step: &'a Chart, table: &Table) -> Vec<(&'a String, bool)> {
    use ChartKind::*;
    let colour = Some((&step.colour, false)).filter(|(name, _)| {
        table
            .find(name)
            .is_some_and(|column| column.kind.is_numeric())
    });
    let all = match step.kind {
        Histogram | Density => vec![Some((&step.x, step.log_x))],
        Line | Area => vec![Some((&step.x, step.log_x)), Some((&step.y, false))],
        Scatter | PointMap => {
            vec![
                Some((&step.x, step.log_x)),
                Some((&step.y, step.log_y)),
                Some((&step.size, false)),
                colour,
            ]
        }
        Box | Violin => vec![Some((&step.y, step.log_y))],
        HeatMap => vec![colour],
        _ => vec![Some((&step.y, false))],
    };
    all.into_iter()
        .flatten()
        .filter(|(name, _)| !name.is_empty())
        .collect()
}
