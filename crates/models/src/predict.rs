//! Scoring rows that a model has never seen.

use crate::workers::in_workers;
use learn::Data;
use learn::task::Task;
use notebook::format::{counted, listed, number, percent};
use notebook::result::{Decisions, Note};
use notebook::steps::{DateOrder, DecimalMark, Statistic, WhatIf};
use notebook::{Kind, Problem, Result, refuse};
use recipe::lineage::Lineage;
use recipe::{Input, Made, Outcome, Trained};
use std::rc::Rc;
use table::ops::aggregate::{Aggregate, mode};
use table::ops::groups::Groups;
use table::ops::split::split_marker;
use table::parse::convert::{Style, cells_at, converted, failed_rows, widened};
use table::{Column, Table};

fn model_of(input: Input) -> Result<Rc<Trained>> {
    input.model.cloned().ok_or_else(|| {
        Problem::new("That cell is not a trained model. Choose a “Train a model” cell.")
    })
}

/// A new column in the type that training had.
fn like(column: &Column, kind: Kind) -> Result<Column> {
    let kind = if kind == Kind::Integer && column.kind != kind {
        Kind::Number
    } else {
        kind
    };
    let made = converted(
        column,
        kind,
        Style::for_column(column, DecimalMark::Auto, DateOrder::Auto),
        false,
    )?;
    match &failed_rows(column, &made)[..] {
        [] => Ok(made),
        rows => refuse!(
            "The model learned “{}” as {kind}, which these are not: {}. Mend them, or treat them \
             as missing.",
            column.name,
            cells_at(column, rows)
        ),
    }
}

/// Rows from elsewhere, with the columns and types of the table that the model's path starts from.
fn like_the_start(trained: &Trained, table: &Table) -> Result<Table> {
    let absent = trained
        .raw_columns()
        .into_iter()
        .filter(|column| table.find(&column.name).is_none());
    let absent: Vec<String> = absent.map(|column| format!("“{}”", column.name)).collect();
    if !absent.is_empty() {
        refuse!(
            "The model needs {}, which this table lacks. Rename its columns to match, or choose \
             another table.",
            listed(&absent, 20)
        );
    }
    // Columns that the features do not need, such as the target, only have to exist.
    let column = |raw: &Column| match table
        .find(&raw.name)
        .filter(|_| trained.needs.contains(&raw.name))
    {
        Some(given) => like(given, raw.kind),
        None => Ok(Column::missing(raw.kind, table.rows).named(&raw.name)),
    };
    Ok(Table::new(
        trained
            .kept
            .start
            .columns
            .iter()
            .map(column)
            .collect::<Result<_>>()?,
    ))
}

/// New rows, ready for the model.
struct CaughtUp {
    data: Data,
    /// How many fitted steps they went through.
    replayed: usize,
}

/// Replays the column-making steps that `table` has not been through.
fn catch_up(trained: &Trained, table: &Table, lineage: Option<&Lineage>) -> Result<CaughtUp> {
    let remaining = trained.lineage.catch_up(lineage);
    let mut table = if remaining.is_shared {
        table.clone()
    } else {
        like_the_start(trained, table)?
    };
    let mut replayed = 0;
    for node in remaining.steps {
        if let Some(fitted) = &trained.kept.stage(node.key).fitted {
            let failed =
                |problem| Problem::new(format!("Replaying “{}” failed. {problem}", node.heading));
            table = fitted.apply(&table).map_err(failed)?;
            replayed += 1;
        } else if node.splits {
            // Later steps may name the split's column.
            table.add(split_marker(&Column::of_booleans(vec![
                Some(true);
                table.rows
            ])));
        }
    }
    Ok(CaughtUp {
        data: trained.encoder.encode(&table)?,
        replayed,
    })
}

/// Scores the input's rows with a model.
pub fn predict(input: Input) -> Result<Outcome> {
    let (trained, table) = (model_of(input)?, input.table.clone());
    let CaughtUp { data, replayed } =
        catch_up(&trained, &table, input.above.map(|above| &above.lineage))?;
    let task = Task::Predict {
        model: trained.model.clone(),
        data,
    };
    in_workers(
        "Predicting",
        vec![task],
        move |predictions: Vec<Vec<f64>>| {
            let (table, written) = trained.with_predictions(&table, &predictions[0]);
            let summary = format!("{} scored", counted(table.rows, "row"));
            let mut made = Made::table(table).says(summary);
            if replayed > 0 {
                made.note(format!(
                    "Replayed {} with the values learned in training.",
                    counted(replayed, "step")
                ));
            }
            made.result.written = written;
            Ok(made.into())
        },
    )
}

/// Tells of a value outside all that the model saw.
fn beyond_the_data(given: &Column, known: &Column) -> Option<Note> {
    if !given.kind.is_numeric() {
        return None;
    }
    let value = given.floats()[0];
    let (low, high) = stats::extent(known.floats().iter().copied());
    if !(value < low || value > high) {
        return None;
    }
    Some(Note::warning(format!(
        "“{}” runs from {} to {} in the data, so the model is guessing beyond what it saw.",
        given.name,
        number(low),
        number(high)
    )))
}

/// Scores one made-up row. What the user leaves out takes its usual value.
pub fn what_if(step: &WhatIf, input: Input) -> Result<Made> {
    let trained = model_of(input)?;

    let raw = trained.raw_columns();
    let schema: Vec<_> = raw.iter().map(|column| column.info()).collect();
    for each in step.values.iter().filter(|each| !each.column.is_empty()) {
        notebook::schema::find(&schema, &each.column)?;
    }
    let value = |column: &&Column| {
        let all = Groups::of(&[], column.len());
        let value = match step
            .values
            .iter()
            .rfind(|each| each.column == column.name && !each.value.is_empty())
        {
            Some(given) => like(
                &Column::of_labels([&given.value]).named(&column.name),
                column.kind,
            )?,
            None if column.kind.is_numeric() => {
                Aggregate::new(Statistic::Median, Some(column)).of(&all)?
            }
            None => mode(column, &all),
        };
        Ok(Some(widened(&value, column.kind))
            .filter(|same| same.missing_count() == 0)
            .unwrap_or(value)
            .named(&column.name))
    };
    let row = Table {
        columns: raw.iter().map(value).collect::<Result<_>>()?,
        rows: 1,
        is_test: None,
    };
    let prediction = trained.model.predict(&catch_up(&trained, &row, None)?.data);
    let summary = match &trained.classes {
        None => format!(
            "Predicted: {}",
            notebook::format::significant(prediction[0], 6)
        ),
        Some(classes) => {
            let class = trained.decision.class(&prediction);
            format!(
                "Predicted: {}, with probability {}",
                classes.get(class),
                percent(prediction[class])
            )
        }
    };
    let warnings = row
        .columns
        .iter()
        .zip(&raw)
        .filter_map(|(given, known)| beyond_the_data(given, known));
    let (table, written) = trained.with_predictions(&row, &prediction);
    let mut made = Made::table(table).says(summary).noting(warnings);
    made.result.written = written;
    made.result.own_columns = schema;
    made.result.decisions = Decisions::Row(
        row.columns
            .iter()
            .map(|column| column.get(0).text())
            .collect(),
    );
    Ok(made)
}
