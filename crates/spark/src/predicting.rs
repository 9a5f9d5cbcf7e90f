//! The cells that apply a trained model to other rows, in MLlib.

use crate::joins::join;
use crate::models::{constant, scored};
use crate::readers::supposed;
use codegen::models::{first_names, replay};
use codegen::python::{joined, names, text, texts};
use codegen::{Block, Context, INPUT};
use notebook::result::Decisions;
use notebook::steps::WhatIf;
use notebook::{Result, refuse};
use recipe::lineage::Lineage;

pub fn predict(context: Context) -> Result<Block> {
    score(INPUT.into(), context.lineage.of_input(0).as_ref(), context)
}

pub fn what_if(step: &WhatIf, context: Context) -> Result<Block> {
    let Decisions::Row(values) = &context.result.decisions else {
        refuse!("It has not run.")
    };
    let first_names = first_names(context)?;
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
    let replay = replay(lineage, context, &|step, context| {
        Ok(join(step, context)?.table)
    })?;
    let mut setup = vec![format!("{name}rows = like({rows}, {})", replay.from)];
    for table in &replay.tables {
        let table = table.replace(INPUT, &format!("{name}rows"));
        setup.push(format!("{name}rows = {table}"));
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
        "{scored}.select(\"_quern_new.*\", *predictions({}, {of_model}classes))",
        texts(&given)
    ))
    .with_setup(setup)
    .caveat(
        replay.is_sorted,
        "The rows come out as the model's steps sort them.",
    ))
}
