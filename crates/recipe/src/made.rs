//! What a step hands back.

use crate::changes::changes;
use crate::fitted::{Assign, Fitted, evaluated};
use crate::sampled::Coverage;
use crate::trained::Trained;
use learn::task::Task;
use notebook::Result;
use notebook::expr::Expr;
use notebook::format::{count, counted};
use notebook::plan::Plan;
use notebook::result::{Block, CellResult, Note, Section};
use std::collections::HashSet;
use std::rc::Rc;
use table::{Column, Table};

/// A step's table and what it has to say.
#[derive(Default)]
pub struct Made {
    pub table: Table,
    pub result: CellResult,
    /// What new rows must go through, if the step can be applied to them.
    pub fitted: Option<Fitted>,
    pub model: Option<Rc<Trained>>,
    /// The plan of the query that it ran.
    pub query: Option<Box<Plan>>,
    /// The test that it kept rows by.
    pub test: Option<Expr>,
    /// The tests that its statistics or its checks went by, in their order.
    pub tests: Vec<Expr>,
    /// The table as it is shown, if totals or formats make that another. No other step sees it.
    pub shown: Option<Table>,
    pub coverage: Coverage,
}

/// What a step does with its tasks' answers.
pub type Continuation = Box<dyn FnOnce(Vec<Rc<Vec<u8>>>) -> Result<Outcome>>;

/// What running a step comes to.
pub enum Outcome {
    Done(Box<Made>),
    /// Training workers run the tasks, and `then` gets their answers in order.
    Train {
        doing: String,
        tasks: Vec<Task>,
        then: Continuation,
        /// What to show meanwhile.
        provisional: Option<Box<CellResult>>,
    },
}

impl From<Made> for Outcome {
    fn from(made: Made) -> Self {
        Self::Done(Box::new(made))
    }
}

impl Made {
    /// The summary gives its size.
    pub fn table(table: Table) -> Self {
        let summary = format!(
            "{}, {}",
            counted(table.rows, "row"),
            counted(table.columns.len(), "column")
        );
        Self {
            table,
            ..Self::default()
        }
        .says(summary)
    }

    /// A new table, whose columns get names of their own.
    pub fn of_columns(columns: Vec<Column>) -> Self {
        let mut table = Table {
            rows: columns.first().map_or(0, Column::len),
            ..Table::default()
        };
        for column in columns {
            table.add(column);
        }
        Self::table(table)
    }

    /// For a step that changes the rows. The summary counts them before and after.
    pub fn rows(before: &Table, after: Table) -> Self {
        let summary = if before.rows == after.rows {
            format!("All {} kept", counted(after.rows, "row"))
        } else {
            format!("{} → {}", count(before.rows), counted(after.rows, "row"))
        };
        let mut made = Self {
            table: after,
            ..Self::default()
        }
        .says(summary);
        if made.table.rows == 0 && before.rows > 0 {
            made.warn("No row is left for the steps below. Loosen this step, or switch it off.");
        }
        made
    }

    /// Applies a fitted step, and keeps it. The summary counts the columns before and after.
    pub fn transformed(before: &Table, fitted: Fitted) -> Result<Self> {
        let table = fitted.apply(before)?;
        let columns = counted(table.columns.len(), "column");
        let summary = if before.schema() == table.schema() {
            format!("All {columns} kept")
        } else {
            format!("{} → {columns}", count(before.columns.len()))
        };
        let old: HashSet<&String> = before.columns.iter().map(|column| &column.name).collect();
        let written = table
            .columns
            .iter()
            .map(|column| column.name.clone())
            .filter(|name| !old.contains(name))
            .collect();
        let result = CellResult {
            summary,
            written,
            ..CellResult::default()
        };
        Ok(Self {
            table,
            result,
            fitted: Some(fitted),
            ..Self::default()
        })
    }

    /// As [`Self::transformed`], for a step that adds or replaces columns. The summary counts the
    /// cells changed.
    pub fn assigned(before: &Table, assign: Assign) -> Result<Self> {
        let remarks = query::Remarks::default();
        let columns = match &assign {
            Assign::Formulas(all) => evaluated(all, before, &remarks)?,
            other => other.columns(before)?,
        };
        let result = CellResult {
            notes: remarks.notes(),
            ..changes(before, &columns)
        };
        Ok(Self {
            table: before.with_set(columns),
            result,
            fitted: Some(Fitted::Assign(assign)),
            ..Self::default()
        })
    }

    /// Adds a plain note.
    pub fn note(&mut self, text: impl Into<String>) {
        self.result.notes.push(Note::plain(text));
    }

    /// Adds a warning.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.result.notes.push(Note::warning(text));
    }

    /// Sets the summary.
    pub fn says(mut self, summary: impl Into<String>) -> Self {
        self.result.summary = summary.into();
        self
    }

    /// Adds notes.
    pub fn noting(mut self, notes: impl IntoIterator<Item = Note>) -> Self {
        self.result.notes.extend(notes);
        self
    }

    /// Adds a section.
    pub fn showing(mut self, title: &str, blocks: Vec<Block>) -> Self {
        self.result.sections.push(Section {
            title: title.into(),
            blocks,
        });
        self
    }
}
