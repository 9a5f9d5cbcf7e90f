//! The chart step: its panels and its file, and how it differs from Quern's.

use crate::drawing::{Drawing, Plot, ROWS};
use codegen::charts::{chosen, stacked};
use codegen::python::{text, texts};
use codegen::{Block, Context, INPUT};
use notebook::steps::{BarOrder, Chart, ChartKind, ErrorBars, or};
use notebook::{Kind, Result};

pub fn draw(step: &Chart, context: Context) -> Result<Block> {
    let (kind, x, y) = chosen(context)?;
    let (measures, coloured) = stacked(step, context)?.unwrap_or_else(|| (vec![], step.clone()));
    let drawing = Drawing {
        step: &coloured,
        kind,
        x,
        y,
        measures,
        context,
    };
    let Plot {
        mut table,
        mut calls,
        y_title,
    } = drawing.plot()?;
    let mut setup = vec![];
    if !drawing.measures.is_empty() {
        let long = format!("{}long", context.name);
        let (names, colour) = (texts(&drawing.measures), text(&coloured.colour));
        setup.push(format!(
            "{long} = stacked_measures({INPUT}, {names}, {colour}, {})",
            text(y)
        ));
        table = table.replace(INPUT, &long);
    }
    calls.extend(drawing.labels(&y_title));
    let (cell, own) = (context.cell(), &context.cells.names[context.at]);
    let is_one =
        step.facet.is_empty() || matches!(kind, ChartKind::PairPlot | ChartKind::Correlations);
    let mut after = match (is_one, kind) {
        (_, ChartKind::PairPlot) => vec![],
        (true, _) => vec!["axes = new_axes()".to_owned()],
        _ => vec![format!(
            "for axes, panel in panels({own}, {}):",
            text(&step.facet)
        )],
    };
    after.extend(calls.iter().map(|call| match is_one {
        true => call.replace(ROWS, own),
        false => format!("    {}", call.replace(ROWS, "panel")),
    }));
    after.push(format!(
        "save_chart(job, {}, {})",
        text(&cell.id),
        text(or(&step.heading, &cell.heading()))
    ));
    let is_a_map = matches!(
        kind,
        ChartKind::StateMap | ChartKind::WorldMap | ChartKind::RegionMap
    );
    let has_more = step.errors != ErrorBars::None || !step.line.is_empty();
    let has_own_order = matches!(
        step.order,
        BarOrder::Smallest | BarOrder::Table | BarOrder::Listed
    );
    let is_summed = matches!(kind, ChartKind::Bar | ChartKind::Line | ChartKind::Area);
    let is_of_rows = matches!(
        kind,
        ChartKind::Histogram | ChartKind::Density | ChartKind::Box | ChartKind::Violin
    );
    Ok(Block {
        after,
        ..Block::new(table).with_setup(setup)
    }
    .caveat(has_more, "Error bars and a line over bars are left out.")
    .caveat(
        is_of_rows,
        "matplotlib makes its own bins, curves and boxes, and the table holds the rows themselves.",
    )
    .caveat(has_own_order, "The largest category comes first.")
    .caveat(
        is_of_rows && context.weight().is_some(),
        "The weights are not applied.",
    )
    .caveat(
        is_summed && context.kind_of(x).is_some_and(Kind::is_time),
        "Periods with no rows are left out, and times are not summarised by whole days, weeks \
             or months.",
    )
    .caveat(
        is_a_map || kind == ChartKind::Bubbles,
        "matplotlib has no such chart, so the largest values are drawn as bars.",
    )
    .caveat(
        kind == ChartKind::PointMap,
        "The points are drawn without outlines.",
    ))
}
