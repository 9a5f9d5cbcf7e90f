//! From drawn panels to a cell's result.

use crate::annotations::annotate;
use crate::axes::{affix, name_months};
use crate::colouring::recolour;
use crate::plot::{Drawn, Plot};
use notebook::details::Display;
use notebook::figure::{Figure, Legend, Mount, Panel, Scale};
use notebook::format::{counted, listed};
use notebook::result::{Decisions, Grid};
use notebook::steps::{ChartKind, or};
use notebook::{Kind, Result};
use recipe::Made;
use table::{Column, FREQUENCY, Table};

/// How many rows of a chart's data go with it, for those who cannot see it.
const DATA_ROWS: usize = 200;
/// A panel among several is lower than one alone.
const FACET_HEIGHT: f64 = 0.9;

pub fn finish(mut plot: Plot, mut drawn: Drawn) -> Result<Made> {
    recolour(&mut plot, &mut drawn.panels, &mut drawn.legend)?;
    annotate(&mut plot, &mut drawn.panels, &drawn.legend)?;
    label(&plot, &drawn.data, &mut drawn.panels);
    if plot.step.kind == ChartKind::Bar
        && plot.step.colour == plot.step.x
        && plot.step.line.is_empty()
    {
        // The axis names each bar already.
        drawn.legend = Legend::None;
    }
    key_the_line(&mut drawn);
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
        *title = if plot.has_several {
            String::new()
        } else {
            labelled(title, &plot.table)
        };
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
                    | ChartKind::RegionMap
            ),
        mount: Some(Mount {
            subtitle: step.subtitle.clone(),
            source: step.source.clone(),
            size: step.format.size(),
        }),
    };
    made.result.decisions = Decisions::Chart {
        kind: step.kind.id().into(),
        x: step.x.clone(),
        y: step.y.clone(),
    };
    let summary = format!("{} from {}", step.kind, counted(plot.rows, "row"));
    Ok(made
        .says(summary)
        .noting(plot.warning)
        .showing("Chart", vec![figure.into()]))
}

/// Adds a line over the bars to the legend, and the bars too if it has none.
fn key_the_line(drawn: &mut Drawn) -> Option<()> {
    let panel = drawn.panels.first()?;
    let entry = |panel: &Panel| Some((panel.y.title.clone(), panel.marks.first()?.paint));
    let line = entry(panel.overlay.as_ref()?)?;
    match &mut drawn.legend {
        Legend::Series { entries, .. } => entries.push(line),
        none => {
            *none = Legend::Series {
                title: String::new(),
                entries: vec![entry(panel)?, line],
            }
        }
    }
    Some(())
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
        if let Scale::Band(names) = &mut x.scale
            && plot
                .table
                .find(&x.title)
                .is_some_and(|column| column.kind == Kind::Date)
        {
            name_months(names);
        }
        if !(step.prefix.is_empty() && step.suffix.is_empty()) && y.scale != Scale::Percent {
            let usual = Display {
                places: 2,
                automatic: true,
                ..Display::default()
            };
            affix(y.display.get_or_insert(usual), &step.prefix, &step.suffix);
        }
        if plot.has_several {
            // "Mean of value" would name a column that the table does not have.
            y.title.truncate(y.title.find(" of ").unwrap_or(0));
        }
        x.title = or(&step.x_title, &labelled(&x.title, &plot.table)).into();
        y.title = or(&step.y_title, &labelled(&y.title, &plot.table)).into();
        if let Some(overlay) = &mut panel.overlay {
            overlay.y.display = format_of(&overlay.y.title, &plot.table, data);
            overlay.y.title = labelled(&overlay.y.title, &plot.table);
        }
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
    let mut step = plot.step.clone();
    // Those weights only stand for a large file's rows.
    if step.weight == FREQUENCY {
        step.weight.clear();
    }
    format!(
        "{}, from {}. Its data has {}, starting {}.",
        step.sentence(),
        counted(plot.rows, "row"),
        listed(&data.names, COLUMNS),
        first_rows.join("; ")
    )
}
