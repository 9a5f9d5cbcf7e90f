//! From drawn panels to a cell's result.

use crate::plot::{Drawn, Plot};
use notebook::Kind;
use notebook::details::Display;
use notebook::figure::{Figure, Legend, Panel, Scale};
use notebook::format::{counted, listed};
use notebook::result::{Decisions, Grid};
use notebook::steps::{ChartKind, or};
use recipe::Made;
use table::{Column, Table};

/// How many rows of a chart's data go with it, for those who cannot see it.
const DATA_ROWS: usize = 200;
/// A panel among several is lower than one alone.
const FACET_HEIGHT: f64 = 0.9;

pub fn finish(plot: Plot, mut drawn: Drawn) -> Made {
    label(&plot, &drawn.data, &mut drawn.panels);
    let step = &plot.step;
    let panels = drawn.panels.len();
    let across = match panels {
        _ if step.kind == ChartKind::PairPlot => panels.isqrt(),
        4 => 2,
        _ => panels.min(3),
    };
    let panel_height = if plot.facets.name.is_empty() {
        drawn.height
    } else {
        drawn.height * FACET_HEIGHT
    };
    let is_continuous = drawn
        .panels
        .iter()
        .all(|panel| !matches!(panel.x.scale, Scale::Band(_)));
    if let Legend::Series { title, .. } | Legend::Ramp { title, .. } = &mut drawn.legend {
        *title = labelled(title, &plot.table);
    }
    let mut made = Made::of_columns(drawn.data);
    let data = grid(&made.table.head(DATA_ROWS).formatted());
    let figure = Figure {
        title: step.heading.clone(),
        height: panel_height * panels.div_ceil(across) as f64,
        panels: drawn.panels,
        across,
        legend: drawn.legend,
        description: description(&plot, &data),
        notes: plot.notes,
        data,
        zoomable: is_continuous
            && matches!(
                step.kind,
                ChartKind::Scatter
                    | ChartKind::Line
                    | ChartKind::Area
                    | ChartKind::PointMap
                    | ChartKind::StateMap
                    | ChartKind::WorldMap
            ),
    };
    made.result.decisions = Decisions::Chart {
        kind: step.kind.id().into(),
        x: step.x.clone(),
        y: step.y.clone(),
    };
    made.says(format!(
        "{} from {}",
        step.kind,
        counted(plot.table.rows, "row")
    ))
    .noting(plot.warning)
    .showing("Chart", vec![figure.into()])
}

/// A title such as "price" or "Mean of price", with the column's label for its name.
fn labelled(title: &str, table: &Table) -> String {
    let (start, name) = title
        .split_once(" of ")
        .filter(|_| table.find(title).is_none())
        .map_or((String::new(), title), |(what, name)| {
            (format!("{what} of "), name)
        });
    start
        + or(
            table.find(name).map_or("", |column| &column.details.label),
            name,
        )
}

/// That of the column along an axis: one of the table's, or one that the chart worked out.
fn format_of(title: &str, table: &Table, data: &[Column]) -> Option<Display> {
    let made = data.iter().find(|column| column.name == title);
    let column = table.find(title).or(made)?;
    // Only whole numbers can be ids or years, and looking costs a pass over the rows.
    if column.kind != Kind::Integer {
        return column.details.display.clone();
    }
    let display = column.display()?;
    (display.plain || !display.automatic).then_some(display)
}

/// Gives each panel its facet's title, and the axis titles that the user chose.
fn label(plot: &Plot, data: &[Column], panels: &mut [Panel]) {
    let (step, facets) = (&plot.step, &plot.facets);
    for (at, panel) in panels.iter_mut().enumerate() {
        if !facets.name.is_empty() {
            panel.title = format!("{}: {}", facets.name, facets.labels[at]);
            panel.filter = facets.filter(at);
        }
        // A horizontal chart has the cell's X down its side.
        let turned = matches!(panel.y.scale, Scale::Band(_)) && step.kind != ChartKind::HeatMap;
        let (x, y) = if turned {
            (&mut panel.y, &mut panel.x)
        } else {
            (&mut panel.x, &mut panel.y)
        };
        for axis in [&mut *x, &mut *y] {
            axis.display = format_of(&axis.title, &plot.table, data);
        }
        x.title = or(&step.x_title, &labelled(&x.title, &plot.table)).into();
        y.title = or(&step.y_title, &labelled(&y.title, &plot.table)).into();
    }
}

fn grid(data: &Table) -> Grid {
    let text = |column: &Column, row: usize| {
        if column.kind.is_numeric() {
            column.shown(row)
        } else {
            column.get(row).label()
        }
    };
    let names: Vec<&String> = data.columns.iter().map(|column| &column.name).collect();
    let rows = (0..data.rows).map(|row| {
        data.columns
            .iter()
            .map(|column| text(column, row))
            .collect()
    });
    Grid::new(&names, rows)
}

fn description(plot: &Plot, data: &Grid) -> String {
    const ROWS: usize = 3;
    const COLUMNS: usize = 4;
    let first_rows: Vec<String> = data
        .rows
        .iter()
        .take(ROWS)
        .map(|row| row[..row.len().min(COLUMNS)].join(" "))
        .collect();
    format!(
        "{}, from {}. Its data has {}, starting {}.",
        plot.step.sentence(),
        counted(plot.table.rows, "row"),
        listed(&data.names, COLUMNS),
        first_rows.join("; ")
    )
}
