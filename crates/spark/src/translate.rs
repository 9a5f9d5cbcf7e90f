//! Which code each step becomes. A step that is missing here does not compile.

use crate::block::{Block, INPUT, Translation};
use crate::context::{Cells, Context};
use crate::python::text;
use crate::{
    analyses, charts, clusters, columns, forecasts, groups, joins, mending, models, predicting,
    readers, reshape, rows, source,
};
use notebook::natural::Collation;
use notebook::result::Status;
use notebook::schema::find;
use notebook::steps::{ModelFrom, Step};
use notebook::{Kind, Result, refuse};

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
        Step::DropColumns(_) => Ok(columns::drop(context)),
        Step::DropUseless(_) => Ok(columns::drop_useless(context)),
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
        Step::Profile(_) => Ok(reshape::profile()),
        Step::Schema(_) => Ok(reshape::schema()),
        Step::Correlation(step) => reshape::correlation(step, context),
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
        | Step::Formula(_)
        | Step::Round(_)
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

/// A step with sampling weights reads only the rows that have one.
fn on_weighable_rows(mut block: Block, context: Context) -> Block {
    let Some(weight) = context.weight() else {
        return block;
    };
    let rows = format!("{}weighed", context.name);
    for code in block
        .setup
        .iter_mut()
        .chain([&mut block.table])
        .chain(&mut block.metrics)
    {
        *code = code.replace(INPUT, &rows);
    }
    block
        .setup
        .insert(0, format!("{rows} = weighable({INPUT}, {})", text(weight)));
    block
}

/// What can differ in many steps.
fn with_general_caveats(block: Block, step: &Step, context: Context) -> Block {
    let input = &context.input.columns;
    let is_clock = |name: &String| find(input, name).is_ok_and(|column| column.kind.is_clock());
    let reads_clocks = context.lineage.last().reads.iter().any(is_clock);
    let shows_seconds = match step {
        Step::Pivot(step) => is_clock(&step.across),
        Step::CrossTable(step) => is_clock(&step.across),
        Step::Unpivot(_) => {
            reads_clocks
                && context
                    .result
                    .columns
                    .last()
                    .is_some_and(|values| values.kind == Kind::Text)
        }
        Step::Compare(_)
        | Step::Transpose(_)
        | Step::Schema(_)
        | Step::Profile(_)
        | Step::OneHot(_)
        | Step::Chart(_) => reads_clocks,
        _ => false,
    };
    let is_unlisted = context
        .result
        .collations
        .iter()
        .any(|(_, collation)| *collation == Collation::Unlisted);
    block
        .caveat(
            !readers::fixed_in(&context.cells.notebook.cells[context.at]).is_empty(),
            "It keeps its control's exported value, so --set refuses that control.",
        )
        .caveat(
            shows_seconds,
            "Times and durations appear as numbers of \
         seconds.",
        )
        .caveat(
            is_unlisted,
            "Text sorts by its runs of digits, without regard to \
              signs, decimals, units or dates in it.",
        )
}

/// What the cell at `at` becomes, given those above it.
pub fn translation(cells: &Cells, at: usize) -> Translation {
    let (cell, result) = (&cells.notebook.cells[at], &cells.results[at]);
    let (step, links) = match (cell.read(), cells.notebook.links(at)) {
        _ if cell.off => return Translation::Off,
        (Ok(Step::Text(step)), _) => return Translation::Prose(step.text),
        (Ok(step), Ok(links)) if result.status == Status::Ok => (step, links),
        _ => {
            let reason = result
                .problem
                .as_ref()
                .map_or("", |problem| &problem.message);
            return Translation::LeftOut(
                result.status,
                format!("It does not run in Quern. {reason}"),
            );
        }
    };
    if let Some(lacking) = links
        .all()
        .find(|input| !matches!(cells.translations[*input], Translation::Code(_)))
    {
        let heading = cells.notebook.cells[lacking].heading();
        return Translation::LeftOut(
            Status::Blocked,
            format!("It reads “{heading}”, which is left out."),
        );
    }
    match Context::new(cells, at, &links).and_then(|context| {
        Ok(with_general_caveats(
            on_weighable_rows(translate(&step, context)?, context),
            &step,
            context,
        ))
    }) {
        Ok(block) => Translation::Code(block),
        Err(problem) => Translation::LeftOut(Status::Error, problem.message),
    }
}
