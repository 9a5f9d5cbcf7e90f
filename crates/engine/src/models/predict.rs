//! Scoring rows that a model has never seen.

use super::{Lineage, Trained, in_workers};
use crate::steps::{Input, Made, Outcome, Output, Replay};
use learn::Data;
use learn::task::Task;
use notebook::format::{counted, listed, number, percent};
use notebook::result::{Decisions, Note};
use notebook::steps::{DateOrder, DecimalMark, Statistic, WhatIf};
use notebook::{Kind, Problem, Result, refuse};
use std::rc::Rc;
use table::ops::aggregate::{Aggregate, mode};
use table::ops::groups::Groups;
use table::parse::convert::{Style, cells_at, converted, failed_rows, widened};
use table::{Column, Table};

fn model_of(output: &Output) -> Result<Rc<Trained>> {
    output.model.clone().ok_or_else(|| Problem::new("That cell is not a trained model. Choose a “Train a model” cell."))
}

/// A new column in the type that training had.
fn like(column: &Column, kind: Kind) -> Result<Column> {
    let kind = if kind == Kind::Integer && column.kind != kind { Kind::Number } else { kind };
    let made = converted(column, kind, Style::for_column(column, DecimalMark::Auto, DateOrder::Auto), false)?;
    match &failed_rows(column, &made)[..] {
        [] => Ok(made),
        rows => refuse!(
            "The model learned “{}” as {kind}, which these are not: {}. Mend them, or treat them as missing.",
            column.name,
            cells_at(column, rows)
        ),
    }
}

impl Trained {
    pub fn raw_columns(&self) -> Vec<&Column> {
        self.lineage
            .raw_table()
            .columns
            .iter()
            .filter(|column| self.needs.iter().any(|need| **need == *column.name))
            .collect()
    }

    /// Replays the column-making steps that `table` has not been through, and also gives their number.
    fn encode(&self, table: &Table, lineage: Option<&Lineage>) -> Result<(Data, usize)> {
        let (stages, own) = (self.lineage.stages(), lineage.map(Lineage::stages).unwrap_or_default());
        let shared = stages.iter().zip(own).take_while(|(a, b)| a.key == b.key).count();
        let mut table = table.clone();
        if shared == 0 {
            let absent: Vec<String> = self
                .raw_columns()
                .iter()
                .filter(|column| table.find(&column.name).is_none())
                .map(|column| format!("“{}”", column.name))
                .collect();
            if !absent.is_empty() {
                refuse!(
                    "The model needs {}, which this table lacks. Rename its columns to match, or choose another table.",
                    listed(&absent, 20)
                );
            }
            // Columns that the features do not need, such as the target, only have to exist.
            let column = |raw: &Column| match table
                .find(&raw.name)
                .filter(|_| self.needs.iter().any(|need| **need == *raw.name))
            {
                Some(given) => like(given, raw.kind),
                None => Ok(Column::missing(raw.kind, table.rows).named(&raw.name)),
            };
            table = Table::new(self.lineage.raw_table().columns.iter().map(column).collect::<Result<_>>()?);
        }
        let mut replayed = 0;
        for stage in &stages[shared.max(1)..] {
            match (&stage.replay, &stage.step) {
                (Replay::Apply(transform), _) => {
                    table = transform(&table)
                        .map_err(|problem| Problem::new(format!("Replaying “{}” failed. {problem}", stage.heading)))?;
                    replayed += 1;
                }
                // Later steps may name the split's column.
                (_, notebook::steps::Step::Split(_)) => {
                    _ = table.add(table::ops::split::split_marker(&Column::of_booleans(vec![Some(true); table.rows])))
                }
                _ => {}
            }
        }
        Ok((self.encoder.encode(&table)?, replayed))
    }
}

pub fn predict(model: &Output, input: Input) -> Result<Outcome> {
    let (trained, table) = (model_of(model)?, input.table.clone());
    let (data, replayed) = trained.encode(&table, input.lineage.map(|lineage| &**lineage))?;
    in_workers(
        "Predicting",
        vec![Task::Predict { model: trained.model.clone(), data }],
        move |predictions: Vec<Vec<f64>>| {
            let (table, changed) = trained.with_predictions(&table, &predictions[0]);
            let summary = format!("{} scored", counted(table.rows, "row"));
            let mut made = Made::table(table).says(summary).noting((replayed > 0).then(|| {
                Note::plain(format!("Replayed {} with the values learned in training.", counted(replayed, "step")))
            }));
            made.result.written = changed;
            Ok(made.into())
        },
    )
}

pub fn what_if(step: &WhatIf, model: &Output) -> Result<Made> {
    let trained = model_of(model)?;
    let raw = trained.raw_columns();
    let schema: Vec<_> = raw.iter().map(|column| column.info()).collect();
    step.values
        .iter()
        .filter(|each| !each.column.is_empty())
        .try_for_each(|each| notebook::schema::find(&schema, &each.column).map(drop))?;
    let value = |column: &&Column| {
        let all = Groups::of(&[], column.len());
        let value = match step.values.iter().rfind(|each| each.column == column.name && !each.value.is_empty()) {
            Some(given) => like(&Column::of_labels([&given.value]).named(&column.name), column.kind)?,
            None if column.kind.is_numeric() => Aggregate::new(Statistic::Median, Some(column)).of(&all)?,
            None => mode(column, &all),
        };
        Ok(Some(widened(&value, column.kind))
            .filter(|same| same.missing_count() == 0)
            .unwrap_or(value)
            .named(&column.name))
    };
    let row = Table { columns: raw.iter().map(value).collect::<Result<_>>()?, rows: 1, is_test: None };
    let prediction = trained.model.predict(&trained.encode(&row, None)?.0);
    let summary = match &trained.classes {
        None => format!("Predicted: {}", notebook::format::significant(prediction[0], 6)),
        Some(classes) => Some(trained.decision.class(&prediction)).map_or_else(String::new, |class| {
            format!("Predicted: {}, with probability {}", classes.get(class), percent(prediction[class]))
        }),
    };
    let outside = |(given, known): (&Column, &&Column)| {
        let value = given.kind.is_numeric().then(|| given.floats()[0])?;
        let (low, high) = stats::extent(known.floats().iter().copied());
        (value < low || value > high).then(|| {
            Note::warning(format!(
                "“{}” runs from {} to {} in the data, so the model is guessing beyond what it saw.",
                given.name,
                number(low),
                number(high)
            ))
        })
    };
    let (table, changed) = trained.with_predictions(&row, &prediction);
    let mut made = Made::table(table).says(summary).noting(row.columns.iter().zip(&raw).filter_map(outside));
    (made.result.written, made.result.own_columns) = (changed, schema);
    made.result.decisions = Decisions::Row(row.columns.iter().map(|column| column.get(0).text()).collect());
    Ok(made)
}
