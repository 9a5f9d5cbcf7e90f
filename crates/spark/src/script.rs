//! The whole script, put together from its cells.

use crate::block::{INPUT, Translation};
use crate::context::Cells;
use crate::helpers;
use crate::python::{
    comment, list, text, {self},
};
use crate::translate::translation;
use notebook::result::CellResult;
use notebook::schema::unused_name;
use notebook::steps::or;
use notebook::{Json, Notebook, json};
use recipe::lineage::Lineage;

/// A notebook, translated.
pub struct Script<'a> {
    cells: Cells<'a>,
}

impl<'a> Script<'a> {
    /// `results` and `lineages` have an entry for each cell. One that gave no table has no lineage.
    pub fn new(
        notebook: &'a Notebook,
        results: &'a [CellResult],
        lineages: &'a [Option<Lineage>],
    ) -> Self {
        let mut cells = Cells {
            notebook,
            results,
            lineages,
            names: vec![],
            translations: vec![],
        };
        for (at, cell) in notebook.cells.iter().enumerate() {
            let hides_a_helper = |stem: &str| {
                ["rows", "values"]
                    .iter()
                    .any(|end| helpers::is_helper(&format!("{stem}_{end}")))
            };
            let stem = unused_name(&python::identifier(&cell.id), |stem| {
                cells.names.contains(&format!("{stem}_df")) || hides_a_helper(stem)
            });
            cells.names.push(format!("{stem}_df"));
            cells.translations.push(translation(&cells, at));
        }
        Self { cells }
    }

    /// The steps that are left out or that differ, each with the reason.
    pub fn gaps(&self) -> Vec<String> {
        let gap = |(cell, translation): (&notebook::Cell, &Translation)| match translation {
            Translation::LeftOut(_, reason) => {
                Some(format!("“{}” is left out. {reason}", cell.heading()))
            }
            Translation::Code(block) if !block.caveats.is_empty() => {
                Some(format!("“{}”: {}", cell.heading(), block.caveats.join(" ")))
            }
            _ => None,
        };
        self.cells
            .notebook
            .cells
            .iter()
            .zip(&self.cells.translations)
            .filter_map(gap)
            .collect()
    }

    /// One cell's titled block.
    pub fn cell(&self, at: usize) -> String {
        let (cell, name) = (&self.cells.notebook.cells[at], &self.cells.names[at]);
        let id = text(&cell.id);
        let title = comment(&format!("── {} ──", cell.heading().replace('\n', " ")));
        let lines = match &self.cells.translations[at] {
            Translation::Prose(prose) => return comment(prose),
            Translation::Off => vec![comment("Switched off.")],
            Translation::LeftOut(status, reason) => {
                vec![format!(
                    "job.skip({id}, {}, {})",
                    text(status.name()),
                    text(reason)
                )]
            }
            Translation::Code(block) => {
                let input = self
                    .cells
                    .notebook
                    .input_of(at)
                    .map_or(name, |input| &self.cells.names[input]);
                let show = format!(
                    "job.show({id}, {name}{}{})",
                    block
                        .metrics
                        .as_ref()
                        .map_or(String::new(), |metrics| format!(", {metrics}")),
                    clocks_argument(&self.cells.results[at])
                );
                let code = [
                    &block.setup[..],
                    &[format!("{name} = {}", block.table)],
                    &block.after,
                    &[show],
                ]
                .concat();
                block
                    .caveats
                    .iter()
                    .map(|caveat| comment(&format!("Unlike in Quern: {caveat}")))
                    .chain(
                        code.iter()
                            .map(|line| python::wrapped(&line.replace(INPUT, input), 0)),
                    )
                    .collect()
            }
        };
        format!("{title}\n{}", lines.join("\n"))
    }

    /// The imports and helpers, the start of the job, and the cells' blocks.
    fn parts(&self, arguments: &str) -> (String, String, Vec<String>) {
        let blocks: Vec<String> = (0..self.cells.names.len())
            .map(|at| self.cell(at))
            .collect();
        let ids = self
            .cells
            .notebook
            .cells
            .iter()
            .filter(|cell| cell.gives_table() && !cell.off)
            .map(|cell| text(&cell.id));
        let has_twins = |result: &CellResult| {
            result
                .columns
                .iter()
                .map(|column| column.name.to_lowercase())
                .collect::<std::collections::BTreeSet<_>>()
                .len()
                < result.columns.len()
        };
        let exact_case = if self.cells.results.iter().any(has_twins) {
            ", exact_case=True"
        } else {
            ""
        };
        let controls = self
            .cells
            .notebook
            .cells
            .iter()
            .filter(|cell| !cell.off && cell.control().is_some());
        let controls = match Vec::from_iter(controls.map(|cell| cell.control_name().to_lowercase()))
        {
            none if none.is_empty() => String::new(),
            names => format!(", controls={}", python::texts(&names)),
        };
        let start = python::wrapped(
            &format!(
                "job = Job({}, {}{arguments}{exact_case}{controls})",
                text(or(&self.cells.notebook.title, "Quern")),
                list(ids)
            ),
            0,
        ) + "\nspark = job.spark";
        (
            helpers::needed_by(&format!("{start}\n{}", blocks.join("\n"))),
            start,
            blocks,
        )
    }

    /// As a script for `spark-submit`.
    pub fn python(&self) -> String {
        let (helpers, start, blocks) = self.parts("");
        // The title stays off the first two lines, where Python would obey a word such as
        // "coding:".
        let usage = "#!/usr/bin/env python3\n# Exported from Quern for PySpark 3.5. Run it with \
                     --help for its options.\n#";
        format!(
            "{usage}\n{}\n\n{helpers}\n\n\n{start}\n\n{}\n\njob.finish()\n",
            comment(&self.cells.notebook.title),
            blocks.join("\n\n")
        )
    }

    /// As a Jupyter notebook.
    pub fn jupyter(&self) -> String {
        let (helpers, start, blocks) = self.parts(", [\"--data-dir\", \".\"]");
        let code = |source: &str| {
            json!({
                "cell_type": "code",
                "execution_count": null,
                "metadata": {},
                "outputs": [],
                "source": source,
            })
        };
        let prose = |source: &str| {
            json!({
                "cell_type": "markdown",
                "metadata": {},
                "source": source.replace('<', "&lt;").replace("![", "!\\["),
            })
        };
        let each = self
            .cells
            .translations
            .iter()
            .zip(&blocks)
            .map(|(translation, block)| {
                if let Translation::Prose(text) = translation {
                    prose(text)
                } else {
                    code(block)
                }
            });
        let cells: Json = [
            prose(&format!("# {}", plain_markdown(&self.cells.notebook.title))),
            code(&helpers),
            code(&start),
        ]
        .into_iter()
        .chain(each)
        .collect();
        let kernel = json!({
            "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
        });
        format!(
            "{:#}\n",
            json!({"cells": cells, "metadata": kernel, "nbformat": 4, "nbformat_minor": 4})
        )
    }
}

/// Tells the job which columns of seconds are times or durations.
fn clocks_argument(result: &CellResult) -> String {
    let clocks = result
        .columns
        .iter()
        .filter(|column| column.kind.is_clock());
    let clocks: Vec<_> = clocks
        .map(|column| (&column.name, text(column.kind.name())))
        .collect();
    if clocks.is_empty() {
        String::new()
    } else {
        format!(", clocks={}", python::dict(clocks))
    }
}

/// One line that Markdown shows as it is. The slash is doubled before a dollar, as Jupyter's
/// mathematics needs.
fn plain_markdown(text: &str) -> String {
    let escaped = |c: char| match c {
        '$' => r"\\$".into(),
        '<' => c.into(),
        _ if c.is_control() => " ".into(),
        _ if c.is_ascii_punctuation() => format!("\\{c}"),
        _ => String::from(c),
    };
    text.chars().map(escaped).collect()
}
