//! Which code each step becomes. A step that is missing here does not compile.

use crate::formula::REFUSAL;
use crate::{
    analyses, charts, clusters, columns, forecasts, groups, joins, mending, models, predicting,
    readers, reshape, rows, source,
};
use codegen::{Block, Context, INPUT};
use notebook::schema::find;
use notebook::steps::{ModelFrom, Step};
use notebook::{Result, any_plain_formula, refuse};

fn translate(step: &Step, context: Context) -> Result<Block> {
    match step {
        Step::Source(step) => source::read(step, context),
        Step::Text(_) => refuse!("Text is not code."),
        Step::ReaderControl(step) => readers::control(step, context),
        Step::BigNumber(step) => readers::big_number(step, context),
        Step::Calculate(step) => readers::calculate(step, context),
        Step::ShowTable(step) => readers::show_table(step, context),
        Step::Filter(step) if !context.tests().is_empty() => readers::filter(step, context),
        Step::Filter(_) => rows::filter(context),
        Step::RemoveDuplicates(step) => rows::remove_duplicates(step, context),
        Step::Sort(step) => Ok(rows::sort(step, context)),
        Step::Top(step) => rows::top(step, context),
        Step::Sample(step) => Ok(rows::sample(step)),
        Step::DropMissing(step) => rows::drop_missing(step, context),
        Step::Outliers(step) => rows::outliers(step, context),
        Step::Split(step) => rows::split(step, context),
        Step::KeepColumns(_) | Step::ReorderColumns(_) => Ok(columns::keep(context)),
        Step::DropColumns(_) | Step::DropUseless(_) => Ok(columns::drop(context)),
        Step::RenameColumns(_) | Step::RenameByRule(_) => Ok(columns::rename(context)),
        Step::ChangeType(step) => columns::change_type(step, context),
        // The steps below spell the order out.
        Step::OrderValues(_) => Ok(Block::new(INPUT)),
        Step::LabelColumns(_) => columns::assign(context),
        Step::FillMissing(step) => columns::fill(step, context),
        Step::MergeRare(step) => Ok(columns::merge_rare(step, context)),
        Step::MergeSpellings(_) => columns::merge_spellings(context),
        Step::Bin(step) => columns::bin(step, context),
        Step::Window(step) => columns::window(step, context),
        Step::OneHot(step) => columns::one_hot(step, context),
        Step::CategoryIndex(_) => Ok(columns::category_index(context)),
        Step::Ordinal(step) => Ok(columns::ordinal(step, context)),
        Step::Scale(step) => Ok(columns::scale(step, context)),
        Step::Pca(step) => columns::pca(step, context),
        Step::GroupBy(step) => groups::group(step, context),
        Step::Distinct(step) => groups::distinct(step, context),
        Step::ValueCounts(step) => reshape::value_counts(step, context),
        Step::Pivot(step) => groups::pivot(step, context),
        Step::CrossTable(step) => Ok(analyses::cross_table(step, context)),
        Step::CompareGroups(step) => analyses::compare_groups(step, context),
        Step::Regression(step) => analyses::regression(step, context),
        Step::Survival(step) => analyses::survival(step, context),
        Step::TickAll(step) => analyses::tick_all(step, context),
        Step::Ratings(step) => analyses::ratings(step, context),
        Step::ScaleScore(step) => analyses::scale_score(step, context),
        Step::Unpivot(step) => reshape::unpivot(step, context),
        Step::Append(_) => Ok(joins::append(context)),
        Step::Join(step) => joins::join(step, context),
        Step::Compare(step) => joins::compare(step, context),
        Step::SplitRows(step) => Ok(reshape::split_rows(step)),
        Step::Transpose(step) => Ok(reshape::transpose(step, context)),
        Step::EditCells(step) => mending::edit_cells(step, context),
        Step::Checks(step) => mending::checks(step, context),
        Step::Sql(_) => reshape::query(context),
        Step::Describe(step) => reshape::describe(step, context),
        Step::MissingReport(_) => Ok(reshape::missing_report()),
        Step::Profile(_) => Ok(reshape::profile(context)),
        Step::Schema(_) => Ok(reshape::schema()),
        Step::Correlation(step) => reshape::correlation(step, context),
        any_plain_formula!()
        | Step::SplitText(_)
        | Step::ExtractText(_)
        | Step::AssignKeyword(_)
        | Step::Rules(_)
        | Step::Formula(_)
        | Step::Transform(_)
        | Step::DateParts(_)
        | Step::DateDifference(_) => columns::assign(context),
        Step::Chart(step) => charts::draw(step, context),
        Step::Model(step) => models::train(step, context),
        Step::CompareModels(step) => models::compare(step, context),
        Step::Predict(step) if step.from == ModelFrom::File => {
            refuse!("Spark cannot read a saved model. Export the notebook that trains it.")
        }
        Step::Predict(_) => predicting::predict(context),
        Step::Reasons(_) => refuse!("MLlib gives no reasons for its predictions."),
        Step::Agglomerative(step) => clusters::agglomerative(step, context),
        Step::WordColumns(step) => Ok(columns::word_columns(step, context)),
        Step::WhatIf(step) => predicting::what_if(step, context),
        Step::Forecast(step) => forecasts::forecast(step, context),
        Step::KMeans(step) => clusters::k_means(step, context),
        Step::Dbscan(_) => refuse!("MLlib has no DBSCAN. Use k-means."),
    }
}

/// What can differ in many steps.
fn with_general_caveats(block: Block, step: &Step, context: Context) -> Block {
    let input = &context.input.columns;
    let is_clock = |name: &String| find(input, name).is_ok_and(|column| column.kind.is_clock());
    let reads_clocks = context.lineage.last().reads.iter().any(is_clock);
    let shows_seconds = match step {
        Step::Pivot(step) => is_clock(&step.across),
        Step::CrossTable(step) => is_clock(&step.across),
        Step::Compare(_)
        | Step::Transpose(_)
        | Step::Schema(_)
        | Step::Profile(_)
        | Step::OneHot(_)
        | Step::Chart(_) => reads_clocks,
        _ => false,
    };
    block
        .caveat(
            !readers::fixed_in(&context.cells.notebook.cells[context.at]).is_empty(),
            "It keeps its control's exported value, so --set refuses that control.",
        )
        .caveat(
            shows_seconds,
            "Times and durations appear as numbers of seconds.",
        )
}

/// A step's code, with what differs in it.
pub fn block(step: &Step, context: Context) -> Result<Block> {
    let block = translate(step, context)?;
    let code = Vec::from_iter(
        block
            .setup
            .iter()
            .chain([&block.table])
            .chain(&block.metrics),
    );
    if let Some(reason) = code.iter().find_map(|code| code.split(REFUSAL).nth(1)) {
        refuse!("{reason}");
    }
    Ok(with_general_caveats(block, step, context))
}
