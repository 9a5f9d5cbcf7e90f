//! Charts, as a summary in Spark and a call that draws it.

use crate::groups::aggregate;
use crate::spelling::{Sorting, col, cols};
use codegen::charts::{chosen, extras, present, stacked, value_title};
use codegen::python::{flag, joined, text, texts};
use codegen::{Block, Context, INPUT};
use notebook::schema::find;
use notebook::steps::{BarOrder, Chart, ChartKind, Height, or};
use notebook::{Kind, Result};

/// Several measures are stacked into one column, and coloured by their names.
pub fn draw(step: &Chart, context: Context) -> Result<Block> {
    let Some((names, coloured)) = stacked(step, context)? else {
        return draw_one(step, context);
    };
    let ((_, _, y), colour) = (chosen(context)?, &coloured.colour);
    let long = format!("{}long", context.name);
    let setup = format!(
        "{long} = stacked_measures({INPUT}, {}, {}, {})",
        texts(&names),
        text(colour),
        text(y)
    );
    let by_name = context.sort_key(colour, false);
    let as_listed = format!("in_sequence({}, {})", text(colour), texts(&names));
    let mut block = draw_one(&coloured, context)?;
    block.table = block
        .table
        .replace(INPUT, &long)
        .replace(&by_name, &as_listed);
    block.setup.insert(0, setup);
    Ok(block)
}

fn draw_one(step: &Chart, context: Context) -> Result<Block> {
    let (kind, x, y) = chosen(context)?;
    let keys = present(&[&step.facet, x, &step.colour]);
    let (has_errors, has_line) = extras(step, kind);
    let value_title = value_title(step, kind, context);
    let measure = |of: &str, usual: &str| {
        let statistic = match step.summary {
            _ if of.is_empty() => "rows",
            Height::Auto => usual,
            Height::Count => "rows",
            Height::Share => "sum",
            other => other.id(),
        };
        let value = aggregate(statistic, of, context);
        if step.summary == Height::Share {
            format!("({value} / figures({INPUT}, {value})[0])")
        } else {
            value
        }
    };
    let ranked = |measure: &str, most: usize| {
        let has_order = find(&context.input.columns, x)
            .is_ok_and(|column| column.kind != Kind::Text)
            || context.order(x).is_some();
        let by_label = step.order == BarOrder::Label
            || (step.order == BarOrder::Auto && has_order && step.top.is_none());
        format!(
            "top_values({INPUT}, {}, {measure}, {}, {})",
            text(x),
            step.top.unwrap_or(if has_order { 3 * most } else { most }),
            if by_label {
                context.sort_key(x, false)
            } else {
                "None".into()
            }
        )
    };
    let summed = |rows: String, keys: String, value: String| {
        format!(
            "{rows}.groupBy({keys}).agg({value}.alias({}))",
            text(value_title)
        )
    };
    let by_rank = |value: String, most: usize, summary: String| {
        let order = joined(keys.iter().map(|key| {
            if key == x {
                "\"_quern_place\"".into()
            } else {
                context.sort_key(key, false)
            }
        }));
        format!(
            "{}.groupBy(\"_quern_place\", {}).agg({summary}).orderBy({order})\
             .drop(\"_quern_place\").fillna(\"(missing)\")",
            ranked(&value, most),
            cols(&keys)
        )
    };
    let binned = |bins: usize| {
        joined(keys.iter().map(|key| {
            if key == x {
                format!(
                    "bin_centre({INPUT}, {}, {bins}, log={})",
                    text(x),
                    flag(step.log_x)
                )
            } else {
                col(key)
            }
        }))
    };
    let x_kind = find(&context.input.columns, x)
        .map(|column| column.kind)
        .ok();
    let is_line = matches!(kind, ChartKind::Line | ChartKind::Area);
    let (mut x_title, mut y_title) = (x.as_str(), value_title);
    let (table, paint) = match kind {
        ChartKind::Histogram | ChartKind::Density => (
            summed(
                INPUT.into(),
                binned(
                    step.bins
                        .unwrap_or(if kind == ChartKind::Density { 100 } else { 30 }),
                ),
                aggregate("rows", "", context),
            ),
            format!("paint_lines({})", text(kind.id())),
        ),
        ChartKind::Line | ChartKind::Area if x_kind != Some(Kind::Text) => (
            summed(
                INPUT.into(),
                binned(750),
                measure(
                    y,
                    if kind == ChartKind::Area {
                        "sum"
                    } else {
                        "mean"
                    },
                ),
            ),
            format!("paint_lines({})", text(kind.id())),
        ),
        ChartKind::Box | ChartKind::Violin => {
            let summary = format!("percentiles_of({})", text(y));
            y_title = y;
            let table = if x.is_empty() {
                format!("{INPUT}.groupBy({}).agg({summary})", cols(&keys))
            } else {
                by_rank(aggregate("median", y, context), 20, summary)
            };
            (
                table,
                format!("paint_boxes(violin={})", flag(kind == ChartKind::Violin)),
            )
        }
        ChartKind::Scatter | ChartKind::PointMap => {
            let names = present(&[&step.facet, x, y, &step.colour, &step.size]);
            let place = |name: &String| {
                names
                    .iter()
                    .skip(usize::from(!step.facet.is_empty()))
                    .position(|each| each == name)
                    .map_or("None".into(), |at| at.to_string())
            };
            y_title = y;
            (
                format!("some_rows({INPUT}, {})", texts(&names)),
                format!(
                    "paint_dots({}, trend={})",
                    joined([x, y, &step.colour, &step.size].map(place)),
                    flag(step.trend)
                ),
            )
        }
        ChartKind::HeatMap => {
            let keys = present(&[&step.facet, x, y]);
            y_title = y;
            (
                format!(
                    "{}.orderBy({})",
                    summed(INPUT.into(), cols(&keys), measure(&step.colour, "mean")),
                    joined(keys.iter().map(|key| context.sort_key(key, false)))
                ),
                "paint_grid(None)".into(),
            )
        }
        ChartKind::Correlations | ChartKind::PairPlot => {
            let names = context.numeric_names(&step.columns)?;
            let (all, few) = (texts(&names), texts(&names[..names.len().min(6)]));
            (x_title, y_title) = ("", "");
            if kind == ChartKind::PairPlot {
                (
                    format!("some_rows({INPUT}, {few}, 1500)"),
                    format!("paint_pairs({few})"),
                )
            } else {
                (
                    format!("correlation_table({INPUT}, {all}, {all})"),
                    format!("paint_grid({all})"),
                )
            }
        }
        _ => {
            let value = measure(
                y,
                if matches!(kind, ChartKind::Pie | ChartKind::Bubbles | ChartKind::Area) {
                    "sum"
                } else {
                    "mean"
                },
            );
            let table = by_rank(
                value.clone(),
                if kind == ChartKind::Pie { 300 } else { 25 },
                format!("{value}.alias({})", text(value_title)),
            );
            (
                table,
                if kind == ChartKind::Pie {
                    "paint_pie".into()
                } else {
                    format!("paint_bars({})", text(step.stacking.id()))
                },
            )
        }
    };
    let cell = &context.cells.notebook.cells[context.at];
    let mut arguments = vec![
        text(&cell.id),
        text(or(&step.heading, &cell.heading())),
        context.cells.names[context.at].clone(),
        paint,
    ];
    if !step.facet.is_empty() {
        arguments.push("facet=True".into());
    }
    if kind != ChartKind::Pie {
        arguments.push(format!(
            "xlabel={}, ylabel={}",
            text(or(&step.x_title, x_title)),
            text(or(&step.y_title, y_title))
        ));
    }
    if step.log_x {
        arguments.push("xscale=\"log\"".into());
    }
    if step.log_y {
        arguments.push("yscale=\"log\"".into());
    }
    let block = Block {
        after: vec![format!("draw(job, {})", joined(arguments))],
        ..Block::new(table)
    };
    let as_bars = matches!(
        kind,
        ChartKind::StateMap | ChartKind::WorldMap | ChartKind::RegionMap | ChartKind::Bubbles
    );
    let is_over_time = (is_line || kind == ChartKind::Bar)
        && (x_kind.is_some_and(Kind::is_time) || fills_periods(context));
    let has_own_order = matches!(
        step.order,
        BarOrder::Smallest | BarOrder::Table | BarOrder::Listed
    );
    Ok(block
        .caveat(
            has_errors || has_line,
            "Error bars and a line over bars are left out.",
        )
        .caveat(has_own_order, "The largest category comes first.")
        .caveat(
            is_over_time,
            "Periods with no rows are left out, and times are not \
         summarised by whole days, weeks or months.",
        )
        .caveat(
            is_line && x_kind == Some(Kind::Text),
            "A line over text is drawn as bars.",
        )
        .caveat(
            kind == ChartKind::Histogram,
            "The bins divide the range equally and are given by their \
     centres. Empty ones are left out, and a value on an edge may fall on either side.",
        )
        .caveat(
            as_bars,
            "matplotlib has no such chart, so the largest values are drawn as bars.",
        )
        .caveat(
            kind == ChartKind::PointMap,
            "The points are drawn without outlines.",
        ))
}

/// Whether Quern added periods, as it does for a column of years.
fn fills_periods(context: Context) -> bool {
    let mut notes = context.result.chart_notes();
    notes.any(|note| note.contains("with no rows"))
}
