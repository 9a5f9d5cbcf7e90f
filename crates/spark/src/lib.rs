//! A notebook, and what running it settled, as a PySpark script.

mod charts;
mod columns;
mod context;
mod formula;
mod helpers;
mod models;
mod python;
mod reshape;
mod rows;
mod source;

use context::Context;
use notebook::lower;
use notebook::result::{CellResult, Status};
use notebook::schema::unused_name;
use notebook::steps::{Step, or};
use notebook::{Json, Notebook, Result, json, refuse};
use python::{comment, list, text};

/// Stands for the step's input in [`Block::table`], so that a predict step can apply it to other rows.
/// Users' text cannot hold it, since string literals escape control characters.
const INPUT: &str = "\u{1}";

/// One cell's code.
#[derive(Default)]
struct Block {
    /// Statements that come first, such as those that learn values.
    setup: Vec<String>,
    /// An expression for the cell's table.
    table: String,
    metrics: Option<String>,
    /// Statements that come last.
    after: Vec<String>,
    /// How the result differs from Quern's.
    caveats: Vec<String>,
    /// It makes columns and keeps the rows, so new rows go through it too.
    replays: bool,
}

impl Block {
    fn rows(table: impl Into<String>) -> Self {
        Self { table: table.into(), ..Self::default() }
    }

    fn columns(table: impl Into<String>) -> Self {
        Self { replays: true, ..Self::rows(table) }
    }

    fn with_setup(self, setup: impl IntoIterator<Item = String>) -> Self {
        Self { setup: setup.into_iter().collect(), ..self }
    }

    fn caveat(mut self, applies: bool, caveat: &str) -> Self {
        self.caveats.extend(applies.then(|| caveat.into()));
        self
    }
}

enum Translation {
    Code(Block),
    Prose(String),
    Off,
    /// With a status and the reason.
    LeftOut(Status, String),
}

pub struct Script<'a> {
    notebook: &'a Notebook,
    results: &'a [CellResult],
    names: Vec<String>,
    translations: Vec<Translation>,
}

fn translate(step: &Step, context: Context) -> Result<Block> {
    if let Some(assignments) = lower::assignments(step, &context.input.columns) {
        return Ok(columns::assign(&assignments?, context));
    }
    match step {
        Step::Source(step) => source::read(step, context),
        Step::Chart(step) => charts::draw(step, context),
        _ => [rows::translate, columns::translate, reshape::translate, models::translate]
            .iter()
            .find_map(|translate| translate(step, context).transpose())
            .unwrap_or_else(|| refuse!("It has no translation.")),
    }
}

impl<'a> Script<'a> {
    pub fn new(notebook: &'a Notebook, results: &'a [CellResult]) -> Self {
        let mut script = Self { notebook, results, names: vec![], translations: vec![] };
        for (at, cell) in notebook.cells.iter().enumerate() {
            let hides_a_helper =
                |stem: &str| ["rows", "values"].iter().any(|end| helpers::is_helper(&format!("{stem}_{end}")));
            let stem = unused_name(&python::identifier(&cell.id), |stem| {
                script.names.contains(&format!("{stem}_df")) || hides_a_helper(stem)
            });
            script.names.push(format!("{stem}_df"));
            let translation = script.translation(at);
            script.translations.push(translation);
        }
        script
    }

    fn translation(&self, at: usize) -> Translation {
        let (cell, result) = (&self.notebook.cells[at], &self.results[at]);
        let (step, links) = match (cell.read(), self.notebook.links(at)) {
            _ if cell.off => return Translation::Off,
            (Ok(Step::Text(step)), _) => return Translation::Prose(step.text),
            (Ok(step), Ok(links)) if result.status == Status::Ok => (step, links),
            _ => {
                return Translation::LeftOut(
                    result.status,
                    format!(
                        "It does not run in Quern. {}",
                        result.problem.as_ref().map_or("", |problem| &problem.message)
                    ),
                );
            }
        };
        if let Some(lacking) = links.all().find(|input| !matches!(self.translations[*input], Translation::Code(_))) {
            return Translation::LeftOut(
                Status::Blocked,
                format!("It reads “{}”, which is left out.", self.notebook.cells[lacking].heading()),
            );
        }
        let input_at = links.input.unwrap_or(at);
        let context = Context {
            script: self,
            at,
            name: self.names[at].trim_end_matches("df"),
            result,
            input: &self.results[input_at],
            input_at,
            others: &links.others,
        };
        translate(&step, context)
            .map_or_else(|problem| Translation::LeftOut(Status::Error, problem.message), Translation::Code)
    }

    /// The steps that are left out or that differ, each with the reason.
    pub fn gaps(&self) -> Vec<String> {
        let gap = |(cell, translation): (&notebook::Cell, &Translation)| match translation {
            Translation::LeftOut(_, reason) => Some(format!("“{}” is left out. {reason}", cell.heading())),
            Translation::Code(block) if !block.caveats.is_empty() => {
                Some(format!("“{}”: {}", cell.heading(), block.caveats.join(" ")))
            }
            _ => None,
        };
        self.notebook.cells.iter().zip(&self.translations).filter_map(gap).collect()
    }

    /// One cell's titled block.
    pub fn cell(&self, at: usize) -> String {
        let (cell, name) = (&self.notebook.cells[at], &self.names[at]);
        let id = text(&cell.id);
        let title = comment(&format!("── {} ──", cell.heading().replace('\n', " ")));
        let lines = match &self.translations[at] {
            Translation::Prose(prose) => return comment(prose),
            Translation::Off => vec![comment("Switched off.")],
            Translation::LeftOut(status, reason) => {
                vec![format!("job.skip({id}, {}, {})", text(status.name()), text(reason))]
            }
            Translation::Code(block) => {
                let input = self.notebook.input_of(at).map_or(name, |input| &self.names[input]);
                let show = format!(
                    "job.show({id}, {name}{})",
                    block.metrics.as_ref().map_or(String::new(), |metrics| format!(", {metrics}"))
                );
                let code = [&block.setup[..], &[format!("{name} = {}", block.table)], &block.after, &[show]].concat();
                block
                    .caveats
                    .iter()
                    .map(|caveat| comment(&format!("Unlike in Quern: {caveat}")))
                    .chain(code.iter().map(|line| python::wrapped(&line.replace(INPUT, input), 0)))
                    .collect()
            }
        };
        format!("{title}\n{}", lines.join("\n"))
    }

    /// The imports and helpers, the start of the job, and the cells' blocks.
    fn parts(&self, arguments: &str) -> (String, String, Vec<String>) {
        let blocks: Vec<String> = (0..self.names.len()).map(|at| self.cell(at)).collect();
        let ids = self.notebook.cells.iter().filter(|cell| cell.gives_table() && !cell.off).map(|cell| text(&cell.id));
        let has_twins = |result: &CellResult| {
            result
                .columns
                .iter()
                .map(|column| column.name.to_lowercase())
                .collect::<std::collections::BTreeSet<_>>()
                .len()
                < result.columns.len()
        };
        let exact_case = if self.results.iter().any(has_twins) { ", exact_case=True" } else { "" };
        let start = python::wrapped(
            &format!("job = Job({}, {}{arguments}{exact_case})", text(or(&self.notebook.title, "Quern")), list(ids)),
            0,
        ) + "\nspark = job.spark";
        (helpers::needed_by(&format!("{start}\n{}", blocks.join("\n"))), start, blocks)
    }

    pub fn python(&self) -> String {
        let (helpers, start, blocks) = self.parts("");
        // The title stays off the first two lines, where Python would obey a word such as "coding:".
        let usage =
            "#!/usr/bin/env python3\n# Exported from Quern for PySpark 3.5. Run it with --help for its options.\n#";
        format!(
            "{usage}\n{}\n\n{helpers}\n\n\n{start}\n\n{}\n\njob.finish()\n",
            comment(&self.notebook.title),
            blocks.join("\n\n")
        )
    }

    pub fn jupyter(&self) -> String {
        let (helpers, start, blocks) = self.parts(", [\"--data-dir\", \".\"]");
        let code = |source: &str| json!({"cell_type": "code", "execution_count": null, "metadata": {}, "outputs": [], "source": source});
        let prose = |source: &str| json!({"cell_type": "markdown", "metadata": {}, "source": source.replace('<', "&lt;").replace("![", "[")});
        let each = self.translations.iter().zip(&blocks).map(|(translation, block)| {
            if let Translation::Prose(text) = translation { prose(text) } else { code(block) }
        });
        let cells: Json = [prose(&format!("# {}", self.notebook.title)), code(&helpers), code(&start)]
            .into_iter()
            .chain(each)
            .collect();
        let kernel = json!({"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}});
        format!("{:#}\n", json!({"cells": cells, "metadata": kernel, "nbformat": 4, "nbformat_minor": 4}))
    }
}
