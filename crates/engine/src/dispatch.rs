//! Which code runs each step. A step that is missing here does not compile.

use notebook::steps::Step;
use notebook::{Result, any_plain_formula};
use recipe::{Input, Made, Outcome};
use steps::{
    bin, checks, columns, compare, conditions, control, convert, dates, details, edits, encode,
    fill, formulas, join, missing, pieces, profile, reshape, rows, scale, showing, sorting, split,
    summaries, summary, text,
};

pub fn run(step: &Step, input: Input) -> Result<Outcome> {
    let table = input.table;
    match step {
        Step::Model(step) => models::train(step, input),
        Step::CompareModels(step) => models::compare(step, input),
        Step::Predict(step) => models::predict(step, input),
        Step::Reasons(step) => models::reasons(step, input),
        Step::Agglomerative(step) => models::agglomerative(step, table),
        Step::KMeans(step) => models::k_means(step, table),
        Step::Dbscan(step) => models::dbscan(step, table),
        Step::Forecast(step) => forecasts::forecast(step, table),
        _ => sorting::naturally(step, input, &|input| at_once(step, input)).map(Outcome::from),
    }
}

/// Runs a step that needs no training worker.
fn at_once(step: &Step, input: Input) -> Result<Made> {
    let table = input.table;
    let other = || &input.others[0].table;
    match step {
        Step::Source(step) => large::source(step, input),
        Step::Text(_) => Ok(Made::default()),
        Step::Filter(step) => conditions::filter(step, input),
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
        Step::ChangeType(step) => convert::run(step, table, input.format),
        Step::OrderValues(step) => details::order(step, table),
        Step::LabelColumns(step) => details::label(step, table),
        Step::DropUseless(step) => columns::drop_useless(step, table),
        Step::MissingReport(_) => Ok(missing::report(table)),
        Step::DropMissing(step) => missing::drop(step, table),
        Step::FillMissing(step) => fill::run(step, table),
        Step::MergeRare(step) => text::merge_rare(step, table),
        Step::MergeSpellings(step) => text::merge_spellings(step, input),
        Step::Bin(step) => bin::run(step, table),
        Step::Window(step) => formulas::window(step, input),
        Step::GroupBy(step) => summary::group(step, input, None),
        Step::ValueCounts(step) => reshape::value_counts(step, table),
        Step::Distinct(step) => reshape::distinct(step, table),
        Step::Pivot(step) => summary::pivot(step, input, None),
        Step::Unpivot(step) => reshape::unpivot(step, table),
        Step::Append(_) => join::append(table, other()),
        Step::Join(step) => join::run(step, table, other(), input.formats),
        Step::Compare(step) => compare::run(step, table, other()),
        Step::SplitRows(step) => reshape::split_rows(step, table),
        Step::Transpose(step) => reshape::transpose(step, table),
        Step::EditCells(step) => edits::run(step, table),
        Step::Checks(step) => checks::run(step, input),
        Step::Sql(step) => reshape::sql(step, input),
        Step::Describe(step) => summaries::describe(step, table),
        Step::Profile(_) => profile::run(table),
        Step::Schema(_) => Ok(summaries::schema(table)),
        Step::CompareGroups(step) => analyses::compare_groups(step, table),
        Step::Regression(step) => analyses::regression(step, table),
        Step::CrossTable(step) => analyses::cross_table(step, table),
        Step::Correlation(step) => analyses::correlation(step, table),
        Step::Survival(step) => analyses::survival(step, table),
        Step::TickAll(step) => analyses::tick_all(step, table),
        Step::Ratings(step) => analyses::ratings(step, table),
        Step::ScaleScore(step) => analyses::scale_score(step, table),
        Step::Chart(step) => plots::run(step, input, None),
        Step::ReaderControl(step) => control::run(step, table),
        Step::BigNumber(step) => plots::big_number(step, table),
        Step::ShowTable(step) => showing::table(step, input),
        Step::Split(step) => split::split(step, table),
        Step::OneHot(step) => encode::one_hot(step, table),
        Step::CategoryIndex(step) => encode::category_index(step, table),
        Step::Ordinal(step) => encode::ordinal(step, table),
        Step::Scale(step) => scale::scale(step, table),
        Step::WordColumns(step) => encode::word_columns(step, table),
        Step::Pca(step) => scale::pca(step, table),
        Step::WhatIf(step) => models::what_if(step, input),
        any_plain_formula!() => formulas::lowered(step.formulas().expect("it is listed"), table),
        Step::SplitText(step) => pieces::split(step, table),
        Step::ExtractText(step) => pieces::extract(step, table),
        Step::AssignKeyword(step) => conditions::keywords(step, input),
        Step::Rules(step) => conditions::rules(step, input),
        Step::Calculate(step) => formulas::lowered(&**step, table),
        Step::Formula(step) => formulas::typed(step, input),
        Step::Transform(step) => formulas::transform(step, table),
        Step::DateParts(step) => dates::parts(step, input),
        Step::DateDifference(step) => dates::difference(step, input),
        Step::Model(_)
        | Step::CompareModels(_)
        | Step::Predict(_)
        | Step::Reasons(_)
        | Step::Agglomerative(_)
        | Step::KMeans(_)
        | Step::Dbscan(_)
        | Step::Forecast(_) => unreachable!("these may train"),
    }
}
