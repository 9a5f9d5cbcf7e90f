//! The cells that apply a trained model to other rows.

use crate::controls::typed_values;
use crate::joins::join;
use crate::models::predictions;
use crate::spelling::assigned;
use codegen::models::{first_names, replay};
use codegen::python::{dict, names, texts};
use codegen::{Block, Context, INPUT, Translation};
use notebook::result::Decisions;
use notebook::{Result, refuse};
use recipe::lineage::Lineage;

/// Replays the fitted steps that rows with this lineage have not been through, and applies the
/// model. The rows keep their index, by which the predictions find them again.
fn score(rows: &str, lineage: Option<&Lineage>, context: Context) -> Result<Block> {
    let (ready, result) = (format!("{}rows", context.name), context.result);
    let look_up = |step: &_, context: Context| {
        Ok(format!(
            "{}.set_axis({INPUT}.index)",
            join(step, context)?.table
        ))
    };
    let replay = replay(lineage, context, &look_up)?;
    let mut setup = vec![format!("{ready} = like({rows}, {})", replay.from)];
    setup.extend(
        replay
            .tables
            .iter()
            .map(|table| format!("{ready} = {}", table.replace(INPUT, &ready))),
    );
    let made = names(&result.columns[result.columns.len() - result.written.len()..]);
    let table = assigned(rows, predictions(context.other(), &ready, &made, context)?);
    let model = &context.cells.translations[context.other()];
    let differs = matches!(model, Translation::Code(block) if !block.caveats.is_empty());
    Ok(Block::new(table).with_setup(setup).caveat(
        differs,
        "Its model differs from Quern's, as that cell says.",
    ))
}

pub fn predict(context: Context) -> Result<Block> {
    score(INPUT, context.lineage.of_input(0).as_ref(), context)
}

pub fn what_if(context: Context) -> Result<Block> {
    let Decisions::Row(values) = &context.result.decisions else {
        refuse!("It has not run.")
    };
    let (first_names, row) = (first_names(context)?, format!("{}row", context.name));
    let typed = values
        .iter()
        .zip(&context.result.columns)
        .map(|(value, column)| match value {
            Some(value) => typed_values(std::slice::from_ref(value), column.kind),
            None => "None".into(),
        });
    let mut block = score(&row, None, context)?;
    let start = format!(
        "{row} = pd.DataFrame({}, index=[0])",
        dict(first_names.iter().zip(typed))
    );
    block.setup.insert(0, start);
    let shown = names(&context.result.columns);
    if !shown.starts_with(&first_names) {
        block.table += &format!(".set_axis({}, axis=1)", texts(&shown));
    }
    Ok(block)
}
