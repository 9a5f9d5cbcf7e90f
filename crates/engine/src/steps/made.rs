//! What a step hands back.

use super::formulas;
use crate::models::Trained;
use learn::task::Task;
use notebook::Result;
use notebook::format::{count, counted};
use notebook::result::{Block, CellResult, Note, Section};
use std::collections::HashSet;
use std::rc::Rc;
use table::{Column, Table};

pub type Transform = Rc<dyn Fn(&Table) -> Result<Table>>;

/// What scoring new rows must do about a step.
#[derive(Clone, Default)]
pub enum Replay {
    /// It makes a new table, which new rows must already resemble.
    #[default]
    Restart,
    /// It only picks or orders rows.
    Skip,
    /// It makes columns, with whatever it learned.
    Apply(Transform),
}

#[derive(Default)]
pub struct Made {
    pub table: Table,
    pub result: CellResult,
    pub replay: Replay,
    /// It learned values from the training rows.
    pub learned: bool,
    pub model: Option<Rc<Trained>>,
}

pub type Continuation = Box<dyn FnOnce(Vec<Rc<Vec<u8>>>) -> Result<Outcome>>;

pub enum Outcome {
    Done(Box<Made>),
    /// Training workers run the tasks, and `then` gets their answers in order.
    Train {
        doing: String,
        tasks: Vec<Task>,
        then: Continuation,
    },
}

impl From<Made> for Outcome {
    fn from(made: Made) -> Self {
        Self::Done(Box::new(made))
    }
}

impl Made {
    pub fn table(table: Table) -> Self {
        let summary = format!("{}, {}", counted(table.rows, "row"), counted(table.columns.len(), "column"));
        Self { table, ..Self::default() }.says(summary)
    }

    pub fn of_columns(columns: Vec<Column>) -> Self {
        let mut table = Table { rows: columns.first().map_or(0, Column::len), ..Table::default() };
        for column in columns {
            table.add(column);
        }
        Self::table(table)
    }

    pub fn rows(before: &Table, after: Table) -> Self {
        let summary = if before.rows == after.rows {
            format!("All {} kept", counted(after.rows, "row"))
        } else {
            format!("{} → {}", count(before.rows), counted(after.rows, "row"))
        };
        let emptied = (after.rows == 0 && before.rows > 0)
            .then(|| Note::warning("No row is left for the steps below. Loosen this step, or switch it off."));
        Self { table: after, replay: Replay::Skip, ..Self::default() }.says(summary).noting(emptied)
    }

    /// Applies a transform that keeps the rows, and remembers it.
    pub fn transformed(before: &Table, transform: impl Fn(&Table) -> Result<Table> + 'static) -> Result<Self> {
        let table = transform(before)?;
        let columns = counted(table.columns.len(), "column");
        let summary = if before.schema() == table.schema() {
            format!("All {columns} kept")
        } else {
            format!("{} → {columns}", count(before.columns.len()))
        };
        let old: HashSet<&String> = before.columns.iter().map(|column| &column.name).collect();
        let written =
            table.columns.iter().map(|column| column.name.clone()).filter(|name| !old.contains(name)).collect();
        let result = CellResult { summary, written, ..CellResult::default() };
        Ok(Self { table, result, replay: Replay::Apply(Rc::new(transform)), ..Self::default() })
    }

    /// As [`Self::transformed`], for a transform that adds or replaces columns. The summary counts the cells changed.
    pub fn assigned(before: &Table, make: impl Fn(&Table) -> Result<Vec<Column>> + 'static) -> Result<Self> {
        let assign = |table: &Table, columns: Vec<Column>| {
            let mut table = table.clone();
            columns.into_iter().for_each(|column| table.set(column));
            table
        };
        let columns = make(before)?;
        let result = formulas::changes(before, &columns);
        Ok(Self {
            table: assign(before, columns),
            result,
            replay: Replay::Apply(Rc::new(move |table| Ok(assign(table, make(table)?)))),
            ..Self::default()
        })
    }

    pub fn says(mut self, summary: impl Into<String>) -> Self {
        self.result.summary = summary.into();
        self
    }

    pub fn noting(mut self, notes: impl IntoIterator<Item = Note>) -> Self {
        self.result.notes.extend(notes);
        self
    }

    pub fn showing(mut self, title: &str, blocks: Vec<Block>) -> Self {
        self.result.sections.push(Section { title: title.into(), blocks });
        self
    }

    pub fn learning(self, learned: bool) -> Self {
        Self { learned, ..self }
    }
}
