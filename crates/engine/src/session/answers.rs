//! The page's questions about finished cells.

use super::Session;
use crate::export;
use notebook::protocol::{Answer, Question};
use notebook::result::{Block, CellResult, Window, WindowColumn};
use notebook::steps::Step;
use notebook::{Problem, Result, refuse};
use table::ops::groups::Tally;

const MOST_VALUES: usize = 50;

impl Session {
    fn results(&self) -> Result<Vec<CellResult>> {
        self.slots
            .iter()
            .map(|slot| slot.result.clone())
            .collect::<Option<_>>()
            .ok_or_else(|| Problem::new("Some cells are still running. Try again when they have finished."))
    }

    pub fn answer(&mut self, question: Question) -> Result<(Answer, Option<Vec<u8>>)> {
        let bytes = |bytes: Vec<u8>| Ok((Answer::Bytes, Some(bytes)));
        let file = |name: &str| self.files.get(name).cloned().ok_or_else(|| Problem::absent_file(name));
        let position = |id: &str| self.notebook.position(id).ok_or_else(|| Problem::new("That cell is gone."));
        let answer = match question {
            Question::Window { cell, rows, columns } => {
                let output = self.output(&cell)?;
                let column = |at: usize| {
                    let column = &output.table.columns[at];
                    let text = |row: usize| column.get(row).text().map(|text| notebook::format::shortened(&text, 1000));
                    WindowColumn {
                        kind: column.kind,
                        values: (rows.0..rows.1.min(output.table.rows)).map(text).collect(),
                        glance: self.cache.glance(&output, at),
                    }
                };
                Answer::Window(Window {
                    first_row: rows.0,
                    first_column: columns.0,
                    columns: (columns.0..columns.1.min(output.table.columns.len())).map(column).collect(),
                })
            }
            Question::Values { cell, column, search } => {
                let output = self.output(&cell)?;
                let raw = output.model.iter().flat_map(|model| model.raw_columns()).find(|raw| raw.name == column);
                let tally = Tally::of(
                    &raw.map_or_else(|| output.table.column(&column), Ok)?.take(
                        (0..output.table.rows.min(200_000).min(raw.map_or(usize::MAX, table::Column::len)) as u32)
                            .collect::<Vec<_>>(),
                    ),
                );
                let search = search.to_lowercase();
                Answer::Values(
                    tally
                        .present()
                        .map(|(value, rows)| (value.to_string(), rows))
                        .filter(|(text, _)| text.to_lowercase().contains(&search))
                        .take(MOST_VALUES)
                        .collect(),
                )
            }
            Question::Zoom { cell, region } => {
                let at = position(&cell)?;
                self.output(&cell)?;
                let made = self.with_input(at, &|_| {}, |step, input| {
                    if let Step::Chart(step) = step {
                        crate::charts::run(step, input, Some(region))
                    } else {
                        refuse!("Only a chart can zoom.")
                    }
                })?;
                let Some(Block::Figure(figure)) =
                    made.result.sections.into_iter().flat_map(|section| section.blocks).next()
                else {
                    unreachable!("a chart has a figure")
                };
                Answer::Figure(figure)
            }
            Question::Download { cell, format } => {
                return bytes(crate::write::write(&self.output(&cell)?.table, format)?);
            }
            Question::Report => {
                let (results, notebook) = (self.results()?, self.notebook.clone());
                let tables: Vec<_> = notebook
                    .cells
                    .iter()
                    .map(|cell| self.output(&cell.id).ok().map(|output| output.table.head(export::REPORT_ROWS)))
                    .collect();
                return bytes(export::report(&notebook, &results, &tables).into_bytes());
            }
            Question::Spark { jupyter } => {
                let results = self.results()?;
                let script = spark::Script::new(&self.notebook, &results);
                return bytes(if jupyter { script.jupyter() } else { script.python() }.into_bytes());
            }
            Question::SparkCell { cell } => {
                Answer::Texts(vec![spark::Script::new(&self.notebook, &self.results()?).cell(position(&cell)?)])
            }
            Question::SparkGaps => Answer::Texts(spark::Script::new(&self.notebook, &self.results()?).gaps()),
            Question::Bundle => {
                return bytes(files::bundle(
                    &self.notebook,
                    &self
                        .notebook
                        .files()
                        .into_iter()
                        .map(|name| Ok((file(&name)?, name)))
                        .collect::<Result<Vec<_>>>()?,
                )?);
            }
            Question::BundleNames { file: name } => Answer::Texts(
                crate::read::archive(file(&name)?)?
                    .file_names()
                    .filter(|name| !name.ends_with('/'))
                    .map(String::from)
                    .collect(),
            ),
            Question::BundleEntry { file: bundle, name } => {
                return bytes(crate::read::unpacked(&file(&bundle)?, &name)?);
            }
            Question::Memory => Answer::Size(self.cache.bytes() as f64),
        };
        Ok((answer, None))
    }
}
