//! The page's questions about finished cells.

use crate::session::jobs::Jobs;
use crate::session::outputs::Outputs;
use crate::session::{app, viewing};
use export::{Export, Piece, Target};
use notebook::figure::Region;
use notebook::protocol::{Answer, Library, Question, TableFormat};
use notebook::result::{Block, Grid, Status};
use notebook::steps::Step;
use notebook::{Result, refuse};
use recipe::lineage::Graph;
use table::ops::groups::Tally;

const MOST_VALUES: usize = 50;
/// A column's frequent values are taken from its first rows.
const TALLIED_ROWS: usize = 200_000;

/// The answer, and the bytes that go with it.
pub fn answer(
    outputs: &mut Outputs,
    jobs: &mut Jobs,
    question: Question,
) -> Result<(Answer, Option<Vec<u8>>)> {
    let plain = |answer: Answer| Ok((answer, None));
    let bytes = |bytes: Vec<u8>| Ok((Answer::Bytes, Some(bytes)));
    match question {
        Question::Window {
            cell,
            rows: (top, bottom),
            columns: (left, right),
        } => plain(Answer::Window(viewing::window(
            outputs,
            &cell,
            top..bottom,
            left..right,
        )?)),
        Question::Find {
            cell,
            text,
            from,
            backwards,
        } => plain(Answer::Found(viewing::find(
            outputs, &cell, text, from, backwards,
        )?)),
        Question::Selection { cell, cells } => plain(Answer::Selected(viewing::selection(
            &*outputs.of(&cell)?,
            cells,
        ))),
        Question::Copy {
            cell,
            cells,
            with_names,
        } => bytes(viewing::copied(&*outputs.of(&cell)?, cells, with_names)?.into_bytes()),
        Question::Row { cell, row, columns } => plain(Answer::Texts(viewing::row(
            &*outputs.of(&cell)?,
            row,
            &columns,
        )?)),
        Question::Keys {
            cell,
            other,
            same_names,
        } => {
            let (own, other) = (outputs.of(&cell)?, outputs.of(&other)?);
            plain(Answer::Texts(
                steps::keys::proposed(&own.table, &other.table, same_names).concat(),
            ))
        }
        Question::Values {
            cell,
            column,
            search,
        } => plain(values(outputs, &cell, &column, &search)?),
        Question::Zoom { cell, region } => plain(zoom(outputs, &cell, region)?),
        Question::Download { cell, format } => {
            let output = outputs.of(&cell)?;
            // A workbook is for reading, and the other formats are for programs.
            let table = match format {
                TableFormat::Excel => output.shown(),
                _ => &output.table,
            };
            bytes(files::write(table, format, &*outputs.parts)?)
        }
        Question::Model { cell } => match &outputs.of(&cell)?.model {
            Some(trained) => bytes(saved::write(trained)?),
            None => refuse!("That cell is not a trained model."),
        },
        Question::Trainings => {
            let keys = Vec::from_iter(outputs.plan.slots.iter().map(|slot| slot.key));
            Ok((Answer::Bytes, jobs.stored(&keys)))
        }
        Question::Report => {
            let target = Target::Report(excerpts(outputs)?);
            bytes(exported(outputs, target)?.concat().into_bytes())
        }
        Question::Excerpt { cell } => {
            let output = outputs.of(&cell)?;
            plain(Answer::Grid(export::excerpt(
                output.shown(),
                &output.result,
                export::ON_SCREEN,
            )))
        }
        Question::Workbook { cells } => bytes(workbook(outputs, &cells)?),
        Question::AppContents { is_trimmed } => plain(app::described(outputs, jobs, is_trimmed)?),
        Question::App { is_trimmed } => bytes(app::page(outputs, jobs, is_trimmed)?),
        Question::Code { library, jupyter } => bytes(script(outputs, library, jupyter)?),
        Question::CellCode { library, cell } => plain(cell_code(outputs, library, &cell)?),
        Question::Gaps(library) => plain(code(outputs, library, Piece::Gaps)?),
        Question::Spark { jupyter } => bytes(script(outputs, Library::Spark, jupyter)?),
        Question::SparkCell { cell } => plain(cell_code(outputs, Library::Spark, &cell)?),
        Question::SparkGaps => plain(code(outputs, Library::Spark, Piece::Gaps)?),
        Question::Bundle => {
            let notebook = &outputs.plan.given;
            let named = notebook
                .files()
                .into_iter()
                .map(|name| Ok((outputs.supplied.file(&name)?, name)));
            bytes(files::bundle(
                notebook,
                &named.collect::<Result<Vec<_>>>()?,
            )?)
        }
        Question::Archive { files } => {
            let named = files
                .into_iter()
                .map(|name| Ok((outputs.supplied.file(&name)?, name)));
            bytes(files::zipped(
                &named.collect::<Result<Vec<_>>>()?,
                "The backup",
                "Download the largest notebooks one by one, and delete them from the browser.",
            )?)
        }
        Question::BundleNames { file } => {
            let archive = files::archive(outputs.supplied.file(&file)?)?;
            plain(Answer::Texts(
                archive
                    .file_names()
                    .filter(|name| !name.ends_with('/'))
                    .map(String::from)
                    .collect(),
            ))
        }
        Question::BundleEntry { file, name } => {
            bytes(files::unpacked(&outputs.supplied.file(&file)?, &name)?)
        }
        Question::Memory => plain(Answer::Size(
            (outputs.cache.bytes() + outputs.held_elsewhere) as f64,
        )),
    }
}

fn values(outputs: &mut Outputs, cell: &str, name: &str, search: &str) -> Result<Answer> {
    let output = outputs.of(cell)?;
    // A model is asked about the columns that its features were made from.
    let raw = output
        .model
        .iter()
        .flat_map(|model| model.raw_columns())
        .find(|raw| raw.name == name);
    let column = raw.map_or_else(|| output.table.column(name), Ok)?;
    let rows = column.len().min(output.table.rows).min(TALLIED_ROWS);
    let tally = Tally::of(&column.take(Vec::from_iter(0..rows as u32)));
    let search = search.to_lowercase();
    let texts = tally
        .present()
        .map(|(value, rows)| (value.to_string(), rows));
    Ok(Answer::Values(
        texts
            .filter(|(text, _)| text.to_lowercase().contains(&search))
            .take(MOST_VALUES)
            .collect(),
    ))
}

fn zoom(outputs: &mut Outputs, cell: &str, region: Region) -> Result<Answer> {
    let at = outputs.plan.finished(cell)?;
    let sources = outputs.sources(at)?;
    if sources.has_a_sample() && outputs.at(at)?.sampled.is_none() {
        refuse!("A chart of all of a large file cannot zoom. Add a filter above it instead.");
    }
    let made = outputs.with_input(at, &sources, &|_| {}, |step, input| match step {
        Step::Chart(chart) => {
            steps::sorting::naturally(step, input, &|input| plots::run(chart, input, Some(region)))
        }
        _ => refuse!("Only a chart can zoom."),
    })?;
    let Some(Block::Figure(figure)) = made
        .result
        .sections
        .into_iter()
        .flat_map(|section| section.blocks)
        .next()
    else {
        unreachable!("a chart has a figure")
    };
    Ok(Answer::Figure(figure))
}

fn workbook(outputs: &mut Outputs, cells: &[String]) -> Result<Vec<u8>> {
    if cells.is_empty() {
        refuse!("Choose at least one table.");
    }
    let mut sheets = vec![];
    for id in cells {
        let at = outputs.plan.finished(id)?;
        sheets.push((
            outputs.plan.upgraded.cells[at].heading(),
            outputs.at(at)?.shown().clone(),
        ));
    }
    outputs.parts.write_sheets(&sheets)
}

fn excerpts(outputs: &mut Outputs) -> Result<Vec<Option<Grid>>> {
    let results = outputs.plan.results()?;
    let mut excerpts = vec![None; results.len()];
    for tile in outputs.plan.upgraded.tiles() {
        let (cell, result) = (&outputs.plan.upgraded.cells[tile.at], &results[tile.at]);
        if result.status == Status::Ok && cell.shows_its_table(result) {
            excerpts[tile.at] = Some(export::excerpt(
                outputs.at(tile.at)?.shown(),
                result,
                export::IN_PRINT,
            ));
        }
    }
    Ok(excerpts)
}

fn code(outputs: &Outputs, library: Library, piece: Piece) -> Result<Answer> {
    exported(outputs, Target::Code(library, piece)).map(Answer::Texts)
}

fn cell_code(outputs: &Outputs, library: Library, cell: &str) -> Result<Answer> {
    let Some(at) = outputs.plan.upgraded.position(cell) else {
        refuse!("That cell is gone.")
    };
    code(outputs, library, Piece::Cell(at))
}

fn script(outputs: &Outputs, library: Library, jupyter: bool) -> Result<Vec<u8>> {
    let piece = if jupyter {
        Piece::Jupyter
    } else {
        Piece::Script
    };
    Ok(exported(outputs, Target::Code(library, piece))?
        .concat()
        .into_bytes())
}

fn exported(outputs: &Outputs, target: Target) -> Result<Vec<String>> {
    let plan = &outputs.plan;
    let lineages = || plan.slots.iter().map(|slot| slot.lineage.as_ref());
    outputs.parts.export(&Export {
        target,
        notebook: plan.upgraded.to_json(),
        results: plan.results()?,
        graph: Graph::of(lineages().flatten()).into(),
        keys: lineages()
            .map(|lineage| Some(lineage?.last().key))
            .collect(),
    })
}
