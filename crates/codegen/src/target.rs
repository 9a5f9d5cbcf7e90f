//! What a library must spell, and the walk from a cell to its code.

use crate::block::{Block, INPUT, Translation};
use crate::context::{Cells, Context};
use crate::helpers::Runtime;
use crate::python::text;
use notebook::natural::Collation;
use notebook::protocol::Library;
use notebook::result::{CellResult, Status};
use notebook::steps::Step;
use notebook::{Cell, Result, refuse};

/// Starts the names of the columns that a script adds for its own use.
const OWN: &str = "_quern_";

/// A Python library that notebooks are exported to.
pub trait Target {
    /// Which it is.
    fn library(&self) -> Library;
    /// Its helpers.
    fn runtime(&self) -> Runtime;
    /// One step's code. A refusal leaves the cell out, with its reason.
    fn block(&self, step: &Step, context: Context) -> Result<Block>;
    /// The statements that define `job`. `arguments` is the code for those of the command line, or
    /// empty if the script reads them itself.
    fn start(&self, cells: &Cells, arguments: &str) -> Vec<String>;
    /// The last arguments of `job.show`: the types that the library cannot tell apart.
    fn types_to_show(&self, result: &CellResult) -> String;
}

/// A step with sampling weights reads only the rows that have one.
fn on_weighable_rows(mut block: Block, context: Context) -> Block {
    let Some(weight) = context.weight() else {
        return block;
    };
    let rows = format!("{}weighed", context.name);
    for code in block
        .setup
        .iter_mut()
        .chain([&mut block.table])
        .chain(&mut block.metrics)
        .chain(&mut block.after)
    {
        *code = code.replace(INPUT, &rows);
    }
    block
        .setup
        .insert(0, format!("{rows} = weighable({INPUT}, {})", text(weight)));
    block
}

/// Whether a cell's table has other columns in a script than in Quern.
fn has_another_table(cell: &Cell) -> bool {
    matches!(cell.step.as_str(), "chart" | "compare_models")
}

/// A step's code, with what differs in any library.
fn block(target: &dyn Target, step: &Step, context: Context) -> Result<Block> {
    let mut names = context.result.columns.iter().map(|column| &column.name);
    if let Some(name) = names.find(|name| name.to_lowercase().starts_with(OWN)) {
        refuse!("The script keeps names that start with {OWN} for itself. Rename “{name}”.");
    }
    let others = context.others.iter().map(|(_, at)| *at);
    let mut read = others
        .chain([context.input_at])
        .filter(|at| *at != context.at);
    if read.any(|at| has_another_table(&context.cells.notebook.cells[at])) {
        refuse!("It reads a chart or a comparison, whose table has other columns in a script.");
    }
    let is_unlisted = |(_, collation): &(String, Collation)| *collation == Collation::Unlisted;
    Ok(on_weighable_rows(target.block(step, context)?, context)
        .caveat(
            matches!(step, Step::DropUseless(_)),
            "It drops the columns that were useless in the data that Quern saw, without judging \
             them again.",
        )
        .caveat(
            context.result.collations.iter().any(is_unlisted),
            "Text sorts by its runs of digits, without regard to signs, decimals, units or dates \
             in it.",
        ))
}

/// What the cell at `at` becomes, given those above it.
pub(crate) fn translation(target: &dyn Target, cells: &Cells, at: usize) -> Translation {
    let (cell, result) = (&cells.notebook.cells[at], &cells.results[at]);
    let (step, links) = match (cell.read(), cells.notebook.links(at)) {
        _ if cell.off => return Translation::Off,
        (Ok(Step::Text(step)), _) => return Translation::Prose(step.text),
        (Ok(step), Ok(links)) if result.status == Status::Ok => (step, links),
        _ => {
            let reason = result
                .problem
                .as_ref()
                .map_or("", |problem| &problem.message);
            return Translation::LeftOut(
                result.status,
                format!("It does not run in Quern. {reason}"),
            );
        }
    };
    if let Some(lacking) = links
        .all()
        .find(|input| !matches!(cells.translations[*input], Translation::Code(_)))
    {
        let heading = cells.notebook.cells[lacking].heading();
        return Translation::LeftOut(
            Status::Blocked,
            format!("It reads “{heading}”, which is left out."),
        );
    }
    match Context::new(cells, at, &links).and_then(|context| block(target, &step, context)) {
        Ok(block) => Translation::Code(block),
        Err(problem) => Translation::LeftOut(Status::Error, problem.message),
    }
}
