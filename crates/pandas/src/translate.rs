//! Which code each step becomes. A step that is missing here does not compile.

use crate::{
    analyses, charts, clusters, columns, comparing, controls, explaining, forecasts, groups, joins,
    models, plans, predicting, preparing, reshape, rows, source,
};
use codegen::{Block, Context, INPUT};
use notebook::steps::{ModelFrom, Step};
use notebook::{Result, any_plain_formula, refuse};

pub fn block(step: &Step, context: Context) -> Result<Block> {
    match step {
        Step::Source(step) => source::read(step, context),
        Step::Text(_) => refuse!("Text is not code."),
        Step::ReaderControl(step) => Ok(controls::control(step, context)),
        Step::BigNumber(step) => controls::big_number(step, context),
        Step::ShowTable(step) => controls::show_table(step, context),
        Step::Filter(step) => rows::filter(step, context),
        Step::RemoveDuplicates(step) => rows::remove_duplicates(step, context),
        Step::Sort(step) => Ok(rows::sort(step, context)),
        Step::Top(step) => rows::top(step, context),
        Step::Sample(step) => Ok(rows::sample(step)),
        Step::DropMissing(step) => rows::drop_missing(step, context),
        Step::Outliers(step) => rows::outliers(step, context),
        Step::Split(step) => rows::split(step, context),
        Step::EditCells(step) => rows::edit_cells(step, context),
        Step::Checks(step) => rows::checks(step, context),
        Step::KeepColumns(_) | Step::ReorderColumns(_) => Ok(columns::keep(context)),
        Step::DropColumns(_) | Step::DropUseless(_) => Ok(columns::drop(context)),
        Step::RenameColumns(_) | Step::RenameByRule(_) => Ok(columns::rename(context)),
        Step::ChangeType(step) => columns::change_type(step, context),
        Step::OrderValues(_) => Ok(Block::new(INPUT)),
        Step::MergeSpellings(_) => columns::merge_spellings(context),
        Step::Window(step) => columns::window(step, context),
        Step::Ordinal(step) => Ok(columns::ordinal(step, context)),
        Step::FillMissing(step) => preparing::fill(step, context),
        Step::MergeRare(step) => Ok(preparing::merge_rare(step, context)),
        Step::Bin(step) => preparing::bin(step, context),
        Step::OneHot(step) => preparing::one_hot(step, context),
        Step::CategoryIndex(_) => Ok(preparing::category_index(context)),
        Step::Scale(step) => Ok(preparing::scale(step, context)),
        Step::Pca(step) => preparing::pca(step, context),
        Step::WordColumns(step) => Ok(preparing::word_columns(step, context)),
        Step::GroupBy(step) => groups::group(step, context),
        Step::Distinct(step) => groups::distinct(step, context),
        Step::ValueCounts(step) => groups::value_counts(step, context),
        Step::Pivot(step) => groups::pivot(step, context),
        Step::CrossTable(step) => analyses::cross_table(step, context),
        Step::CompareGroups(step) => comparing::compare_groups(step, context),
        Step::Regression(step) => explaining::regression(step, context),
        Step::Survival(step) => analyses::survival(step, context),
        Step::TickAll(step) => analyses::tick_all(step, context),
        Step::Ratings(step) => analyses::ratings(step, context),
        Step::ScaleScore(step) => analyses::scale_score(step, context),
        Step::Append(_) => joins::append(context),
        Step::Join(step) => joins::join(step, context),
        Step::Compare(step) => joins::compare(step, context),
        Step::Unpivot(step) => reshape::unpivot(step, context),
        Step::SplitRows(step) => Ok(reshape::split_rows(step)),
        Step::Transpose(step) => Ok(reshape::transpose(step, context)),
        Step::Describe(step) => reshape::describe(step, context),
        Step::MissingReport(_) => Ok(reshape::missing_report(context)),
        Step::Profile(_) => Ok(reshape::profile(context)),
        Step::Schema(_) => Ok(reshape::schema(context)),
        Step::Correlation(step) => reshape::correlation(step, context),
        Step::Sql(_) => plans::query(context),
        Step::Chart(step) => charts::draw(step, context),
        Step::Model(step) => models::train(step, context),
        Step::CompareModels(step) => models::compare(step, context),
        Step::Predict(step) if step.from == ModelFrom::File => {
            refuse!("Python cannot read a saved model. Export the notebook that trains it.")
        }
        Step::Predict(_) => predicting::predict(context),
        Step::WhatIf(_) => predicting::what_if(context),
        Step::Reasons(_) => refuse!("scikit-learn gives no reasons for its predictions."),
        Step::KMeans(step) => clusters::k_means(step, context),
        Step::Dbscan(step) => clusters::dbscan(step, context),
        Step::Agglomerative(step) => clusters::agglomerative(step, context),
        Step::Forecast(step) => forecasts::forecast(step, context),
        Step::LabelColumns(_)
        | Step::Calculate(_)
        | any_plain_formula!()
        | Step::SplitText(_)
        | Step::ExtractText(_)
        | Step::AssignKeyword(_)
        | Step::Rules(_)
        | Step::Formula(_)
        | Step::Transform(_)
        | Step::DateParts(_)
        | Step::DateDifference(_) => columns::assign(context),
    }
}
