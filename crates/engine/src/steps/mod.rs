//! Runs a step. Each file here executes the declarations in the notebook crate's file of the same name.

mod basics;
mod bin;
mod columns;
mod fill;
mod formulas;
mod join;
mod missing;
mod prepare;
mod profile;
mod reshape;
mod rows;
mod summaries;
mod text;
mod window;

pub use columns::require_distinct;
pub use prepare::{Categories, Scaler, split_marker, test_rows};
pub use profile::{is_id_like, is_named_like_an_id};
pub use summaries::correlations;

use crate::models::{self, Lineage, Trained};
use crate::read::File;
use crate::table::{Column, Table};
use learn::task::Task;
use notebook::format::{count, counted};
use notebook::result::{Block, CellResult, Note, Section};
use notebook::steps::Step;
use notebook::{Problem, Result};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// A finished cell.
pub struct Output {
    pub table: Table,
    pub result: CellResult,
    pub lineage: Rc<Lineage>,
    pub model: Option<Rc<Trained>>,
}

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub table: &'a Table,
    /// How the table came to be. `None` for a source.
    pub lineage: Option<&'a Rc<Lineage>>,
    pub others: &'a [(String, Rc<Output>)],
    pub files: &'a HashMap<String, Rc<dyn File>>,
    pub progress: &'a dyn Fn(f64),
    pub trainers: usize,
}

impl Input<'_> {
    pub fn file(&self, name: &str) -> Result<Rc<dyn File>> {
        self.files.get(name).cloned().ok_or_else(|| Problem::absent_file(name))
    }
}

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
        Self { table: after, replay: Replay::Skip, ..Self::default() }.says(summary)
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

pub fn run(step: &Step, input: Input) -> Result<Outcome> {
    let table = input.table;
    let other = || &input.others[0].1;
    let made = match step {
        Step::Source(step) => basics::source(step, input),
        Step::Text(_) => Ok(Made::default()),
        Step::Filter(step) => rows::filter(step, table),
        Step::RemoveDuplicates(step) => rows::remove_duplicates(step, table),
        Step::Sort(step) => rows::sort(step, table),
        Step::Top(step) => rows::top(step, table),
        Step::Sample(step) => Ok(rows::sample(step, table)),
        Step::Outliers(step) => rows::outliers(step, table),
        Step::KeepColumns(step) => columns::keep(step, table),
        Step::DropColumns(step) => columns::drop(step, table),
        Step::ReorderColumns(step) => columns::reorder(step, table),
        Step::RenameColumns(step) => columns::rename(step, table),
        Step::RenameByRule(step) => columns::rename_by_rule(step, table),
        Step::ChangeType(step) => columns::change_type(step, table),
        Step::DropUseless(step) => columns::drop_useless(step, table),
        Step::MissingReport(_) => Ok(missing::report(table)),
        Step::DropMissing(step) => missing::drop(step, table),
        Step::FillMissing(step) => fill::run(step, table),
        Step::MergeRare(step) => text::merge_rare(step, table),
        Step::MergeSpellings(step) => text::merge_spellings(step, table),
        Step::Bin(step) => bin::run(step, table),
        Step::Window(step) => window::run(step, table),
        Step::GroupBy(step) => reshape::group(step, table),
        Step::ValueCounts(step) => reshape::value_counts(step, table),
        Step::Distinct(step) => reshape::distinct(step, table),
        Step::Pivot(step) => reshape::pivot(step, table),
        Step::Unpivot(step) => reshape::unpivot(step, table),
        Step::Append(_) => join::append(table, &other().table),
        Step::Join(step) => join::run(step, table, &other().table),
        Step::Sql(step) => reshape::sql(step, input),
        Step::Describe(step) => summaries::describe(step, table),
        Step::Profile(_) => profile::run(table),
        Step::Schema(_) => Ok(summaries::schema(table)),
        Step::Correlation(step) => summaries::correlation(step, table),
        Step::CrossTable(step) => summaries::cross_table(step, table),
        Step::Chart(step) => crate::charts::run(step, input, None),
        Step::Split(step) => prepare::split(step, table),
        Step::OneHot(step) => prepare::one_hot(step, table),
        Step::CategoryIndex(step) => prepare::category_index(step, table),
        Step::Ordinal(step) => prepare::ordinal(step, table),
        Step::Scale(step) => prepare::scale(step, table),
        Step::Pca(step) => prepare::pca(step, table),
        Step::Model(step) => return models::train(step, input),
        Step::CompareModels(step) => return models::compare(step, input),
        Step::Predict(_) => return models::predict(other(), input),
        Step::WhatIf(step) => models::what_if(step, other()),
        Step::KMeans(step) => return models::k_means(step, table),
        Step::Dbscan(step) => return models::dbscan(step, table),
        Step::Trim(_)
        | Step::ChangeCase(_)
        | Step::ReplaceText(_)
        | Step::SplitText(_)
        | Step::TextPart(_)
        | Step::ExtractText(_)
        | Step::CombineText(_)
        | Step::MapValues(_)
        | Step::AssignKeyword(_)
        | Step::MarkMissing(_)
        | Step::Rules(_)
        | Step::Calculate(_)
        | Step::Formula(_)
        | Step::Round(_)
        | Step::Transform(_)
        | Step::DateParts(_)
        | Step::DateDifference(_) => formulas::run(step, table),
    };
    made.map(Outcome::from)
}
