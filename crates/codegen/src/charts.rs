//! What Quern chose for a chart.

use crate::context::Context;
use notebook::result::Decisions;
use notebook::schema::unused_name;
use notebook::steps::{Chart, ChartKind, ErrorBars};
use notebook::{Result, refuse};

/// Its kind, and the names of its x and its y.
pub fn chosen<'a>(context: Context<'a>) -> Result<(ChartKind, &'a String, &'a String)> {
    let Decisions::Chart { kind, x, y } = &context.result.decisions else {
        refuse!("It has not run.")
    };
    let kind = ChartKind::ALL.iter().find(|each| each.id() == kind);
    Ok((*kind.expect("the engine names a kind"), x, y))
}

/// The names that are not empty, each once.
pub fn present(names: &[&String]) -> Vec<String> {
    let mut all: Vec<String> = vec![];
    for name in names {
        if !name.is_empty() && !all.contains(name) {
            all.push((*name).clone());
        }
    }
    all
}

/// If several numbers are stacked into y, their names, and the step with a new column of those
/// names for its colour.
pub fn stacked(step: &Chart, context: Context) -> Result<Option<(Vec<String>, Chart)>> {
    let (_, x, y) = chosen(context)?;
    if y.is_empty() || context.kind_of(y).is_some() {
        return Ok(None);
    }
    let first = if step.y == *x { &step.x } else { &step.y };
    let more = context.numeric_names(&step.more)?;
    let all = [first]
        .into_iter()
        .chain(more.iter().filter(|name| *name != x));
    let colour = unused_name("measure", |name| context.kind_of(name).is_some());
    Ok(Some((
        present(&Vec::from_iter(all)),
        Chart {
            colour,
            ..step.clone()
        },
    )))
}

/// Whether it has error bars, and whether it has a line over its bars.
pub fn extras(step: &Chart, kind: ChartKind) -> (bool, bool) {
    let takes_errors = matches!(kind, ChartKind::Bar | ChartKind::Line);
    (
        step.errors != ErrorBars::None && takes_errors,
        !step.line.is_empty() && kind == ChartKind::Bar,
    )
}

/// The name of the figure in Quern's table, where the extras' columns follow it.
pub fn value_title<'a>(step: &Chart, kind: ChartKind, context: Context<'a>) -> &'a str {
    let (has_errors, has_line) = extras(step, kind);
    let after = 2 * usize::from(has_errors) + usize::from(has_line);
    let column = context.result.columns.iter().rev().nth(after);
    column.map_or("", |column| &column.name)
}
