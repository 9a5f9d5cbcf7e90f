//! An app in one file. A trimmed one is run before it is packed, and must show what the notebook
//! does.

use crate::session::cache::Cache;
use crate::session::hash::fingerprint;
use crate::session::jobs::{self, Jobs, Remembered};
use crate::session::needs;
use crate::session::outputs::Outputs;
use crate::session::plan::Plan;
use crate::session::supplied::Supplied;
use files::File;
use notebook::format::{bytes, counted, listed};
use notebook::protocol::{APP_NOTEBOOK, Answer, SITE, TRAININGS};
use notebook::readers::{EARLIER_STEPS, KEPT_TABLES, Method, Tile};
use notebook::result::{Block, Decisions, Status};
use notebook::steps::Role;
use notebook::{Cell, MAP_FILES, Notebook, Problem, Result, json, refuse};
use std::mem::{replace, swap};
use std::rc::Rc;
use table::limits::CACHE_BYTES;

/// How much is left out.
#[derive(Clone, Copy, PartialEq)]
enum Trimming {
    RowsAndColumns,
    Rows,
    Nothing,
}

struct Contents {
    notebook: Notebook,
    files: Vec<(String, Rc<dyn File>)>,
    /// A sentence for each thing that holds data.
    told: Vec<String>,
}

/// The source cell that stands for the one at `at`, whose table joins the contents.
fn ready_made(
    outputs: &mut Outputs,
    at: usize,
    is_wanted: &dyn Fn(&str) -> bool,
    contents: &mut Contents,
) -> Result<Cell> {
    let (output, notebook) = (outputs.at(at)?, &outputs.plan.upgraded);
    if output.sampled.is_some() {
        refuse!(
            "“{}” is only a sample of a large file, which an app cannot hold. Summarise or filter \
             it above the controls, and hide it from readers.",
            notebook.cells[at].heading()
        );
    }
    let mut table = output.table.clone();
    table
        .columns
        .retain(|column| is_wanted(&column.name) || column.traits.marks_split);
    if table.columns.is_empty() {
        // Only its rows are counted.
        table
            .columns
            .push(table::Column::missing(notebook::Kind::Boolean, table.rows).named("row"));
    }
    let is_behind = notebook.behind(&[at]);
    let files = notebook
        .cells
        .iter()
        .zip(is_behind)
        .filter(|(cell, is_behind)| *is_behind && cell.role() == Role::Source);
    let names = Vec::from_iter(table.columns.iter().map(|column| &column.name));
    contents.told.push(format!(
        "{} from {}, with {}: {}.",
        counted(table.rows, "row"),
        listed(&Vec::from_iter(files.flat_map(|(cell, _)| cell.files())), 3),
        counted(names.len(), "column"),
        listed(&names, 200)
    ));
    let is_shown = notebook.tiles().iter().any(|tile| tile.at == at);
    let warnings = output
        .result
        .warnings()
        .filter(|_| is_shown)
        .cloned()
        .collect();
    let (cell, file) = (&notebook.cells[at], format!("{KEPT_TABLES}{at}"));
    contents.files.push((
        file.clone(),
        Rc::new(recipe::ready::write(&table, warnings)),
    ));
    Ok(Cell {
        title: cell.heading(),
        ..Cell::new(&cell.id, "source", json!({"file": file}))
    })
}

fn contents(outputs: &mut Outputs, trimming: Trimming) -> Result<Contents> {
    let (whole, results) = (outputs.plan.upgraded.clone(), outputs.plan.results()?);
    let runs = needs::running(outputs, trimming != Trimming::Nothing)?;
    let (columns, seen, tiles) = (needs::columns(outputs, &runs), whole.seen(), whole.tiles());
    let is_needed = whole.behind(&seen);
    let mut contents = Contents {
        notebook: Notebook::new(&whole.title),
        files: vec![],
        told: vec![],
    };
    let mut earlier = vec![];
    for (at, cell) in whole
        .cells
        .iter()
        .enumerate()
        .filter(|(at, _)| is_needed[*at])
    {
        if runs[at] {
            let links = outputs.plan.slots[at].links.clone()?;
            let mut cell = cell.clone();
            cell.input = links
                .input
                .map(|input| whole.cells[input].id.clone())
                .unwrap_or_default();
            for name in cell.files() {
                let file = outputs.supplied.file(name)?;
                contents
                    .told
                    .push(format!("All of {name} ({}).", bytes(file.size() as f64)));
                contents.files.push((name.into(), file));
            }
            contents.notebook.cells.push(cell);
            continue;
        }
        if !cell.unreported {
            earlier.push(
                Method::of(cell, &results[at], tiles.iter().any(|tile| tile.at == at)).to_json(),
            );
        }
        let mut slots = outputs.plan.slots.iter().zip(&runs);
        if seen.contains(&at)
            || slots.any(|(slot, runs)| *runs && slot.inputs().any(|input| input == at))
        {
            let is_wanted =
                |name: &str| trimming != Trimming::RowsAndColumns || columns[at].contains(name);
            let source = ready_made(outputs, at, &is_wanted, &mut contents)?;
            contents.notebook.cells.push(source);
        }
    }
    let own = &mut contents.notebook;
    let moved = |tile: &Tile| {
        Some(Tile {
            at: own.position(&whole.cells[tile.at].id)?,
            ..*tile
        })
    };
    let hidden = (0..own.cells.len()).map(|at| Tile { at, width: 0 });
    // Of two places for one cell, the first counts.
    own.set_layout(&Vec::from_iter(
        tiles.iter().filter_map(moved).chain(hidden),
    ));
    own.unknown.insert(EARLIER_STEPS.into(), earlier.into());
    Ok(contents)
}

/// All that readers are told, but for the colours.
fn as_read(outputs: &mut Outputs) -> Result<Vec<String>> {
    let (notebook, results) = (outputs.plan.upgraded.clone(), outputs.plan.results()?);
    let mut texts = vec![];
    for at in notebook
        .tiles()
        .iter()
        .map(|tile| tile.at)
        .chain(notebook.shown_controls())
    {
        let (cell, result) = (&notebook.cells[at], &results[at]);
        texts.push(notebook::quoting::replaced(cell.text(), &mut |inside| {
            notebook.figure(inside, &|at| results.get(at))
        }));
        texts.extend(result.warnings().cloned());
        texts.extend(cell.tells_its_summary().then(|| result.summary.clone()));
        for block in result.blocks().filter(|_| cell.role() != Role::Source) {
            texts.push(match block {
                Block::Sentence(text) => text.clone(),
                Block::Grid(grid) => grid.tabbed(),
                Block::Figure(figure) => figure.data.tabbed() + &figure.notes.concat(),
                Block::Headline(headline) => [&*headline.text, &headline.change].concat(),
            });
        }
        if cell.shows_its_table(result) {
            texts
                .push(export::excerpt(outputs.at(at)?.shown(), result, export::ON_SCREEN).tabbed());
        }
    }
    Ok(texts)
}

/// Runs the contents in place of the notebook. Gives what they show, and the answers to their
/// tasks.
fn trial(
    outputs: &mut Outputs,
    jobs: &Jobs,
    contents: &Contents,
) -> Result<(Vec<String>, Vec<Remembered>)> {
    let (mut supplied, mut plan) = (Supplied::default(), Plan::empty());
    let maps = MAP_FILES
        .iter()
        .filter_map(|name| Some((name.to_string(), outputs.supplied.file(name).ok()?)));
    for (name, file) in contents.files.iter().cloned().chain(maps) {
        supplied.add(&name, file);
    }
    plan.replace(contents.notebook.clone(), &[], &supplied);
    swap(&mut outputs.plan, &mut plan);
    swap(&mut outputs.supplied, &mut supplied);
    let cache = replace(&mut outputs.cache, Cache::new(CACHE_BYTES));
    let mut answers = vec![];
    let mut run = || {
        for at in 0..contents.notebook.cells.len() {
            let output = outputs.trained_by(at, &mut |parts, task| {
                let hash = fingerprint(task);
                let answer = jobs
                    .recall(hash)
                    .map_or_else(|| parts.train(task).map(Rc::new), Ok)?;
                answers.push((hash, answer.clone()));
                Ok(answer)
            })?;
            outputs.plan.slots[at].result = Some(output.result.clone());
        }
        as_read(outputs)
    };
    let shown = run();
    (outputs.plan, outputs.supplied, outputs.cache) = (plan, supplied, cache);
    Ok((shown?, answers))
}

/// The least that shows the same as the notebook, and the site's files that it needs.
fn checked(
    outputs: &mut Outputs,
    jobs: &Jobs,
    is_trimmed: bool,
) -> Result<(Contents, Vec<String>)> {
    let (notebook, results) = (&outputs.plan.upgraded, outputs.plan.results()?);
    let mut has_maps = false;
    for ((cell, result), _) in notebook
        .cells
        .iter()
        .zip(&results)
        .zip(notebook.behind(&notebook.seen()))
        .filter(|(_, is_needed)| *is_needed)
    {
        if result.status != Status::Ok {
            refuse!(
                "“{}” needs attention. Mend it, or switch it off.",
                cell.heading()
            );
        }
        if let Decisions::Chart { kind, .. } = &result.decisions {
            has_maps |= ["point_map", "state_map", "world_map"].contains(&kind.as_str());
        }
    }
    let (expected, misses) = (as_read(outputs)?, outputs.parts.misses());
    let mut trimming = if is_trimmed {
        Trimming::RowsAndColumns
    } else {
        Trimming::Nothing
    };
    loop {
        let mut contents = contents(outputs, trimming)?;
        let answers = match trial(outputs, jobs, &contents) {
            Ok((shown, answers)) if shown == expected || trimming == Trimming::Nothing => answers,
            Err(problem) if trimming == Trimming::Nothing || outputs.parts.misses() > misses => {
                return Err(problem);
            }
            _ => {
                trimming = if trimming == Trimming::Rows {
                    Trimming::Nothing
                } else {
                    Trimming::Rows
                };
                continue;
            }
        };
        if is_trimmed && trimming != Trimming::RowsAndColumns {
            contents
                .told
                .push("With less, a result or a warning would change.".into());
        }
        if !answers.is_empty() {
            contents
                .told
                .push("What its models have learned from those rows.".into());
        }
        contents
            .files
            .push((TRAININGS.into(), Rc::new(jobs::packed(answers.iter()))));
        let assets = needs::assets(&contents.notebook, has_maps);
        return Ok((contents, assets));
    }
}

/// What the app would hold.
pub fn described(outputs: &mut Outputs, jobs: &Jobs, is_trimmed: bool) -> Result<Answer> {
    let (contents, assets) = checked(outputs, jobs, is_trimmed)?;
    Ok(Answer::AppContents {
        data: contents.told,
        assets,
    })
}

/// The app's HTML.
pub fn page(outputs: &mut Outputs, jobs: &Jobs, is_trimmed: bool) -> Result<Vec<u8>> {
    let (
        Contents {
            notebook,
            mut files,
            ..
        },
        assets,
    ) = checked(outputs, jobs, is_trimmed)?;
    let size: f64 = files.iter().map(|(_, file)| file.size() as f64).sum();
    table::limits::fits(
        size * 3.0,
        "The app",
        "Summarise or filter the data above the controls.",
    )?;
    let read = |file: &Rc<dyn File>| {
        file.to_vec()
            .map_err(|error| Problem::new(format!("A file could not be read: {error}.")))
    };
    files.push((
        APP_NOTEBOOK.into(),
        Rc::new(notebook.to_json().into_bytes()),
    ));
    let mut page = export::app::opening(&notebook.title, outputs.trainers);
    let mut loader = vec![];
    for name in assets {
        let file = outputs.supplied.file(&format!("{SITE}{name}"))?;
        if name == export::app::LOADER {
            loader = read(&file)?;
        } else {
            files.push((name, file));
        }
    }
    for (name, file) in &files {
        export::app::add_file(&mut page, name, &read(file)?);
    }
    export::app::close(&mut page, &String::from_utf8_lossy(&loader));
    Ok(page.into_bytes())
}
