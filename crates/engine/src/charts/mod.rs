//! A chart cell: picks a kind, then reduces the table to what pixels can show.

mod bars;
mod distribution;
mod heat;
mod kinds;
mod levels;
mod lines;
mod maps;
mod measure;
mod pairs;
mod parts;
mod scatter;

pub use bars::ranked_bars;
pub use heat::{Cells, Shading, correlation_figure, heat_figure};

use crate::steps::{Input, Made};
use kinds::{measured, settled};
use levels::Levels;
use measure::Measure;
use notebook::figure::{Axis, Figure, Legend, Panel, Region, Scale};
use notebook::format::{counted, listed, readable};
use notebook::result::{Decisions, Grid, Note};
use notebook::steps::{Chart, ChartKind, or};
use notebook::{Kind, Result, ask, refuse};
use table::{Column, Table};

const MOST_FACETS: usize = 12;

/// A chart in the making. `step` has its kind and columns settled.
struct Plot<'a> {
    step: Chart,
    table: Table,
    input: Input<'a>,
    zoom: Option<Region>,
    facets: Levels,
    notes: Vec<String>,
    /// For what may make the whole chart mislead.
    warning: Option<String>,
}

#[derive(Clone, Copy)]
enum Side {
    X,
    Y,
}

/// One panel for each facet, and the numbers behind them.
struct Drawn {
    panels: Vec<Panel>,
    legend: Legend,
    data: Vec<Column>,
    /// Of one panel.
    height: f64,
}

fn is_continuous(column: &Column) -> bool {
    column.kind.is_numeric() || column.kind.is_time()
}

pub fn run(step: &Chart, input: Input, zoom: Option<Region>) -> Result<Made> {
    let step = settled(step, input.table)?;
    let (mut table, mut notes) = (input.table.clone(), vec![]);
    for (name, is_log) in measured(&step, input.table) {
        let (column, before) = (table.column(name)?.clone(), table.rows);
        let missing = column.is_missing();
        let values = (is_log && column.kind.is_numeric()).then(|| column.floats());
        table = table.keep(|row| !missing[row] && values.as_ref().is_none_or(|values| values[row] > 0.0));
        if table.rows == 0 && before > 0 {
            refuse!("“{name}” has no value{} to draw. Choose another column.", if is_log { " above 0" } else { "" });
        }
        notes.extend((table.rows < before).then(|| {
            format!(
                "{} left out, where {name} is missing{}.",
                counted(before - table.rows, "row"),
                if is_log { " or not above 0" } else { "" }
            )
        }));
    }
    if table.rows == 0 {
        refuse!("The table has no rows to draw. Loosen the filters above.");
    }
    let facets = Levels::optional(table.optional(&step.facet)?, table.rows, MOST_FACETS, false, &mut notes);
    let mut plot = Plot { step, table, input, zoom, facets, notes, warning: None };
    let drawn = match plot.step.kind {
        ChartKind::Auto | ChartKind::Bar => bars::draw(&mut plot),
        ChartKind::Histogram => distribution::histogram(&mut plot),
        ChartKind::Density => distribution::density(&mut plot),
        ChartKind::Box | ChartKind::Violin => distribution::boxes(&mut plot),
        ChartKind::Line | ChartKind::Area => lines::draw(&mut plot),
        ChartKind::Scatter => scatter::draw(&mut plot),
        ChartKind::Pie => parts::pie(&mut plot),
        ChartKind::Bubbles => parts::bubbles(&mut plot),
        ChartKind::HeatMap => heat::categories(&mut plot),
        ChartKind::Correlations => heat::correlations(&plot),
        ChartKind::PairPlot => pairs::draw(&mut plot),
        ChartKind::PointMap => maps::points(&mut plot),
        ChartKind::StateMap | ChartKind::WorldMap => maps::filled(&mut plot),
    }?;
    Ok(plot.finish(drawn))
}

impl Plot<'_> {
    /// What the form calls a side.
    fn role(&self, side: Side) -> &'static str {
        self.step.kind.roles()[side as usize]
    }

    fn required(&self, side: Side) -> Result<Column> {
        let name = [&self.step.x, &self.step.y][side as usize];
        if name.is_empty() {
            ask!("Choose a column for “{}”.", self.role(side));
        }
        self.table.column(name).cloned()
    }

    /// A column of numbers or times.
    fn continuous(&self, side: Side) -> Result<Column> {
        let column = self.required(side)?;
        if !is_continuous(&column) {
            refuse!(
                "“{}” takes numbers or dates in this kind of chart, and “{}” holds {} values. Choose another column, or a bar chart.",
                self.role(side),
                column.name,
                column.kind
            );
        }
        Ok(column)
    }

    fn colours(&mut self) -> Result<Levels> {
        Ok(Levels::optional(
            self.table.optional(&self.step.colour)?,
            self.table.rows,
            levels::COLOURS,
            true,
            &mut self.notes,
        ))
    }

    fn finish(self, mut drawn: Drawn) -> Made {
        let (step, is_faceted) = (&self.step, !self.facets.name.is_empty());
        for (at, panel) in drawn.panels.iter_mut().enumerate() {
            if is_faceted {
                (panel.title, panel.filter) =
                    (format!("{}: {}", self.facets.name, self.facets.labels[at]), self.facets.filter(at));
            }
            // A horizontal chart has the cell's X down its side.
            let turned = matches!(panel.y.scale, Scale::Band(_)) && step.kind != ChartKind::HeatMap;
            let (x, y) = if turned { (&mut panel.y, &mut panel.x) } else { (&mut panel.x, &mut panel.y) };
            (x.title, y.title) = (or(&step.x_title, &x.title).into(), or(&step.y_title, &y.title).into());
        }
        let panels = drawn.panels.len();
        let across = if step.kind == ChartKind::PairPlot {
            panels.isqrt()
        } else if panels == 4 {
            2
        } else {
            panels.min(3)
        };
        let mut made = Made::of_columns(drawn.data);
        let row = |row: usize| {
            made.table
                .columns
                .iter()
                .map(|column| {
                    if column.kind.is_numeric() {
                        readable(&column.get(row).to_string())
                    } else {
                        column.get(row).label()
                    }
                })
                .collect()
        };
        let data = Grid::new(
            &made.table.columns.iter().map(|column| &column.name).collect::<Vec<_>>(),
            (0..made.table.rows.min(200)).map(row),
        );
        let first_rows: Vec<String> =
            data.rows.iter().take(3).map(|row| row.iter().take(4).cloned().collect::<Vec<_>>().join(" ")).collect();
        let figure = Figure {
            title: step.heading.clone(),
            height: if is_faceted { drawn.height * 0.9 } else { drawn.height } * panels.div_ceil(across) as f64,
            panels: drawn.panels,
            across,
            legend: drawn.legend,
            notes: self.notes,
            description: format!(
                "{}, from {}. Its data has {}, starting {}.",
                step.sentence(),
                counted(self.table.rows, "row"),
                listed(&data.names, 4),
                first_rows.join("; ")
            ),
            data,
            zoomable: matches!(
                step.kind,
                ChartKind::Scatter
                    | ChartKind::Line
                    | ChartKind::Area
                    | ChartKind::PointMap
                    | ChartKind::StateMap
                    | ChartKind::WorldMap
            ),
        };
        made.result.decisions = Decisions::Chart { kind: step.kind.id().into(), x: step.x.clone(), y: step.y.clone() };
        made.says(format!("{} from {}", step.kind, counted(self.table.rows, "row")))
            .noting(self.warning.map(Note::warning))
            .showing("Chart", vec![figure.into()])
    }
}

/// An axis along a column's own values.
fn axis_of(column: &Column, is_log: bool, range: (f64, f64), zoom: Option<(f64, f64)>) -> Axis {
    let scale = match column.kind {
        kind if kind.is_time() => Scale::Time,
        _ if is_log => Scale::Log,
        Kind::Integer => Scale::Whole,
        _ => Scale::Linear,
    };
    let axis = zoom.map_or_else(
        || Axis::around(&column.name, scale.clone(), range),
        |zoom| Axis::new(&column.name, scale.clone(), zoom),
    );
    Axis { column: Some(column.name.clone()), ..axis }
}

/// Numbers that are values of `like`: times, if it holds those.
fn column_like(like: &Column, name: &str, values: Vec<f64>) -> Column {
    if !like.kind.is_time() {
        return Column::of_numbers(values).named(name);
    }
    let whole_days = values.iter().all(|seconds| seconds % 86_400.0 == 0.0);
    let moments =
        Column::of_wholes(Kind::Datetime, values.iter().map(|seconds| (seconds * 1e6).round() as i64).collect());
    table::parse::convert::widened(&moments, if whole_days { Kind::Date } else { Kind::Datetime }).named(name)
}
