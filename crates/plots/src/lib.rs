//! A chart cell: picks a kind, then reduces the table to what pixels can show.

mod annotations;
mod axes;
mod bars;
mod big_number;
mod boxes;
mod colouring;
mod condensing;
mod distribution;
mod errors;
mod finish;
mod geojson;
mod heat;
mod kinds;
mod levels;
mod lines;
mod maps;
mod measure;
mod outlines;
mod overlay;
mod pairs;
mod parts;
mod plot;
mod projections;
mod scatter;
mod several;
mod timeline;

pub use big_number::big_number;
pub use condensing::{Condensing, condensing, condensing_for_a_number};

use crate::plot::Plot;
use kinds::{measured, settled};
use levels::Levels;
use notebook::figure::Region;
use notebook::format::{count, counted};
use notebook::steps::{Chart, ChartKind};
use notebook::{Result, refuse};
use recipe::{Input, Made};
use table::ops::weights::weighable;
use table::{FREQUENCY, Table};

const MOST_FACETS: usize = 12;

/// The rows that have a place on the chart's axes. Notes tell of the others, by the `noun`.
fn drawable(step: &Chart, whole: &Table, noun: &str, notes: &mut Vec<String>) -> Result<Table> {
    let mut table = whole.clone();
    for (name, is_log) in measured(step, whole) {
        let (column, before) = (table.column(name)?.clone(), table.stands_for());
        let missing = column.is_missing();
        table = if is_log && column.kind.is_numeric() {
            let values = column.floats();
            table.keep(|row| !missing[row] && values[row] > 0.0)
        } else {
            table.keep(|row| !missing[row])
        };
        if table.rows == 0 && before > 0 {
            refuse!(
                "“{name}” has no value{} to draw. Choose another column.",
                if is_log { " above 0" } else { "" }
            );
        }
        if table.stands_for() < before {
            notes.push(format!(
                "{} left out, where {name} is missing{}.",
                counted(before - table.stands_for(), noun),
                if is_log { " or not above 0" } else { "" }
            ));
        }
    }
    if table.rows == 0 {
        refuse!("The table has no rows to draw. Loosen the filters above.");
    }
    Ok(table)
}

/// What a weighted chart says of itself.
fn weighting(step: &Chart, rows: usize) -> Result<Option<String>> {
    use ChartKind::{Box, Correlations, Density, PairPlot, PointMap, Scatter, Violin};
    if step.weight.is_empty() || step.weight == FREQUENCY {
        return Ok(None);
    }
    if matches!(
        step.kind,
        Box | Correlations | Density | PairPlot | PointMap | Scatter | Violin
    ) {
        refuse!(
            "A {} cannot be weighted. Choose a bar chart or a histogram, or take the weights off.",
            step.kind.to_string().to_lowercase()
        );
    }
    Ok(Some(format!(
        "Weighted by {}. Unweighted n = {}.",
        step.weight,
        count(rows)
    )))
}

/// Draws a chart cell, whole or within the region that the user zoomed to.
pub fn run(step: &Chart, input: Input, zoom: Option<Region>) -> Result<Made> {
    let step = settled(step, input.table)?;
    let mut notes = vec![];
    let (weighed, of_weights) = weighable(input.table, &step.weight)?;
    let has_several = several::applies(&step);
    let (step, table) = if has_several {
        several::stacked(step, &weighed)?
    } else {
        (step, weighed.clone())
    };
    let table = drawable(
        &step,
        &table,
        if has_several { "number" } else { "row" },
        &mut notes,
    )?;
    let rows = if has_several {
        weighed.rows
    } else {
        table.stands_for()
    };
    notes.extend(weighting(&step, rows)?);
    let facets = Levels::optional(
        table.optional(&step.facet)?,
        table.rows,
        MOST_FACETS,
        &mut notes,
    );
    let mut plot = Plot {
        step,
        table,
        rows,
        has_several,
        input,
        zoom,
        facets,
        notes,
        warning: None,
    };
    let drawn = match plot.step.kind {
        ChartKind::Auto | ChartKind::Bar => bars::draw(&mut plot),
        ChartKind::Histogram => distribution::histogram(&mut plot),
        ChartKind::Density => distribution::density(&mut plot),
        ChartKind::Box | ChartKind::Violin => boxes::draw(&mut plot),
        ChartKind::Line | ChartKind::Area => lines::draw(&mut plot),
        ChartKind::Scatter => scatter::draw(&mut plot),
        ChartKind::Pie => parts::pie(&mut plot),
        ChartKind::Bubbles => parts::bubbles(&mut plot),
        ChartKind::HeatMap => heat::categories(&mut plot),
        ChartKind::Correlations => heat::correlations(&plot),
        ChartKind::PairPlot => pairs::draw(&mut plot),
        ChartKind::PointMap => maps::points(&mut plot),
        ChartKind::StateMap | ChartKind::WorldMap | ChartKind::RegionMap => maps::filled(&mut plot),
    }?;
    Ok(finish::finish(plot, drawn)?.noting(of_weights))
}
