//! The whole script, put together from its cells.

use crate::block::{INPUT, Translation};
use crate::context::Cells;
use crate::python::{self, comment, text};
use crate::target::{Target, translation};
use crate::wrapping::wrapped;
use notebook::result::CellResult;
use notebook::schema::unused_name;
use notebook::{Json, Notebook, json};
use recipe::lineage::Lineage;

/// A notebook, translated.
pub struct Script<'a> {
    target: &'a dyn Target,
    cells: Cells<'a>,
}

/// Whether one of a cell's own variables has a helper's name.
fn hides_a_helper(translation: &Translation, target: &dyn Target) -> bool {
    let Translation::Code(block) = translation else {
        return false;
    };
    let targets = block.setup.iter().filter_map(|line| line.split_once(" = "));
    let mut names = targets.flat_map(|(names, _)| names.split(", "));
    names.any(|name| target.runtime().defines(name))
}

impl<'a> Script<'a> {
    /// `results` and `lineages` have an entry for each cell. One that gave no table has no lineage.
    pub fn new(
        target: &'a dyn Target,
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
            let (wanted, mut spoiled) = (python::identifier(&cell.id), vec![]);
            loop {
                let is_taken = |stem: &str| {
                    let name = format!("{stem}_df");
                    cells.names.contains(&name) || spoiled.contains(&name)
                };
                cells
                    .names
                    .push(format!("{}_df", unused_name(&wanted, is_taken)));
                let translation = translation(target, &cells, at);
                if !hides_a_helper(&translation, target) {
                    cells.translations.push(translation);
                    break;
                }
                spoiled.extend(cells.names.pop());
            }
        }
        Self { target, cells }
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
                let (status, reason) = (text(status.name()), text(reason));
                vec![wrapped(&format!("job.skip({id}, {status}, {reason})"))]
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
                    self.target.types_to_show(&self.cells.results[at])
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
                    .chain(code.iter().map(|line| wrapped(&line.replace(INPUT, input))))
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
        let start = self.target.start(&self.cells, arguments);
        let start = Vec::from_iter(start.iter().map(|line| wrapped(line))).join("\n");
        let all = format!("{start}\n{}", blocks.join("\n"));
        (self.target.runtime().needed_by(&all), start, blocks)
    }

    /// As a script.
    pub fn python(&self) -> String {
        let (helpers, start, blocks) = self.parts("");
        // The title stays off the first two lines, where Python would obey a word such as
        // "coding:".
        let usage = format!(
            "# Exported from Quern for {}. Run it with --help for its options.\n\
             # pip install {}\n#",
            self.target.library().name(),
            self.target.library().packages()
        );
        format!(
            "{usage}\n{}\n\n{helpers}\n\n\n{start}\n\n{}\n\njob.finish()\n",
            comment(&self.cells.notebook.title),
            blocks.join("\n\n")
        )
    }

    /// As a Jupyter notebook.
    pub fn jupyter(&self) -> String {
        let (helpers, start, blocks) = self.parts("[\"--data-dir\", \".\"]");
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
            prose(&format!(
                "It needs `pip install {}`.",
                self.target.library().packages()
            )),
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
