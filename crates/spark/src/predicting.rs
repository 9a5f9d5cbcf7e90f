//! The cells that apply a trained model to other rows, in MLlib.

use crate::block::{Block, INPUT, Translation};
use crate::context::Context;
use crate::joins::join;
use crate::models::{constant, plan_of, scored};
use crate::python::{joined, names, text, texts};
use crate::readers::supposed;
use notebook::result::Decisions;
use notebook::steps::WhatIf;
use notebook::steps::{Join, JoinKind, Step};
use notebook::{Result, refuse};
use recipe::lineage::{Lineage, Node, Replay};

pub fn predict(context: Context) -> Result<Block> {
    score(INPUT.into(), context.lineage.of_input(0).as_ref(), context)
}

pub fn what_if(step: &WhatIf, context: Context) -> Result<Block> {
    let Decisions::Row(values) = &context.result.decisions else {
        refuse!("It has not run.")
    };
    // The row goes in by its columns' first names, and comes out by those that were asked for.
    let model = context.other();
    let start = context.cells.lineages[model]
        .as_ref()
        .and_then(|model| model.of_input(0));
    let Some(start) = start.map(|lineage| context.cells.position(lineage.path()[0])) else {
        refuse!("It needs a model.")
    };
    let needs = &plan_of(&context.cells.results[model])?.needs;
    let mut first_names = names(&context.cells.results[start].columns);
    first_names.retain(|name| needs.contains(name));
    let typed = values
        .iter()
        .zip(&context.result.columns)
        .zip(&first_names)
        .map(|((value, column), name)| {
            format!(
                "{}.alias({})",
                supposed(
                    step,
                    column,
                    constant(value.as_deref(), column.kind),
                    context
                ),
                text(name)
            )
        });
    let mut block = score(
        format!("spark.range(1).select({})", joined(typed)),
        None,
        context,
    )?;
    let shown = names(&context.result.columns);
    if !shown.starts_with(&first_names) {
        block.table += &format!(".toDF({})", joined(shown.iter().map(|name| text(name))));
    }
    Ok(block)
}

/// Replays the fitted steps that rows with this lineage have not been through, and applies the
/// model.
fn score(rows: String, lineage: Option<&Lineage>, context: Context) -> Result<Block> {
    let (cells, name, model) = (context.cells, context.name, context.other());
    let Some(trained_on) = cells.lineages[model]
        .as_ref()
        .and_then(|model| model.of_input(0))
    else {
        refuse!("It needs a model.")
    };
    let remaining = trained_on.catch_up(lineage);
    let mut setup = vec![format!(
        "{name}rows = like({rows}, {})",
        cells.names[cells.position(remaining.from)]
    )];
    let sorts = &plan_of(&cells.results[model])?.sorts;
    let is_sort = |node: &Node| sorts.contains(&node.key.to_string());
    let is_sorted = remaining.steps.iter().any(|node| is_sort(node));
    for node in remaining
        .steps
        .into_iter()
        .filter(|node| node.replay == Replay::Apply || is_sort(node))
    {
        let at = cells.position(node);
        let Translation::Code(block) = &cells.translations[at] else {
            refuse!("It replays “{}”, which is left out.", node.heading)
        };
        let table = match cells.notebook.cells[at].read()? {
            // A new row that finds no match must still be scored.
            Step::Join(step) => {
                let links = cells.notebook.links(at)?;
                join(
                    &Join {
                        keep: JoinKind::Left,
                        ..*step
                    },
                    Context::new(cells, at, &links)?,
                )?
                .table
            }
            _ => block.table.clone(),
        };
        setup.push(format!(
            "{name}rows = {}",
            table.replace(INPUT, &format!("{name}rows"))
        ));
    }
    let of_model = cells.names[model].trim_end_matches("df");
    let scored = scored(
        model,
        &format!("{of_model}features.add_to({name}rows)"),
        context,
    )?;
    let given = names(
        &context.result.columns[context.result.columns.len() - context.result.written.len()..],
    );
    Ok(Block::new(format!(
        "{scored}.select(\"_new.*\", *predictions({}, {of_model}classes))",
        texts(&given)
    ))
    .with_setup(setup)
    .caveat(
        is_sorted,
        "The rows come out as the model's steps sort them.",
    ))
}
