//! Runs a step. Each file here executes the declarations in the notebook crate's file of the same name.

mod basics;
mod bin;
mod columns;
mod fill;
mod formulas;
mod join;
mod made;
mod missing;
mod prepare;
mod profile;
mod reshape;
mod rows;
mod summaries;
mod text;
mod window;

pub use made::{Continuation, Made, Outcome, Replay};

use crate::models::{
    Lineage, Trained, {self},
};
use crate::read::File;
use notebook::result::CellResult;
use notebook::steps::Step;
use notebook::{Problem, Result};
use std::collections::HashMap;
use std::rc::Rc;
use table::Table;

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
