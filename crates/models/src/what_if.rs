//! Scoring one row that is typed.

use crate::novelty::Strictness;
use crate::replay::{CaughtUp, asked_columns, catch_up, like, model_of};
use notebook::Result;
use notebook::format::{percent, significant};
use notebook::result::Decisions;
use notebook::steps::{Statistic, WhatIf};
use recipe::{Input, Made};
use table::ops::aggregate::{Aggregate, mode};
use table::ops::groups::Groups;
use table::parse::convert::widened;
use table::{Column, Table};

/// One value in a column's type: the one that was typed, or else its usual one.
fn value(column: &Column, name: &str, typed: Option<&str>) -> Result<Column> {
    let all = Groups::of(&[], column.len());
    let value = match typed {
        Some(text) => like(&Column::of_labels([text]).named(name), column.kind)?,
        None if column.kind.is_measured() => {
            Aggregate::new(Statistic::Median, Some(column)).of(&all)?
        }
        None => mode(column, &all),
    };
    let same = Some(widened(&value, column.kind)).filter(|same| same.missing_count() == 0);
    Ok(same.unwrap_or(value).named(&column.name))
}

/// Scores one made-up row. What the user leaves out takes its usual value.
pub fn what_if(step: &WhatIf, input: Input) -> Result<Made> {
    let trained = model_of(input)?;
    let raw = trained.raw_columns();
    let mut asked = asked_columns(&trained);
    let mut typed = vec![None; raw.len()];
    for each in step.values.iter().filter(|each| !each.column.is_empty()) {
        // A column may also go by its first name, and format 1 tries that first.
        let latest = asked.iter().position(|column| column.name == each.column);
        let first = raw.iter().position(|column| column.name == each.column);
        let at = if input.format == 1 {
            first.or(latest)
        } else {
            latest.or(first)
        };
        let at = at.ok_or_else(|| notebook::schema::no_such_column(&each.column, &asked))?;
        if !each.value.is_empty() {
            typed[at] = Some(each.value.as_str());
        }
    }
    if input.format == 1 {
        asked = raw.iter().map(|column| column.info()).collect();
    }
    let values = (0..raw.len()).map(|at| value(raw[at], &asked[at].name, typed[at]));
    let mut row = Table {
        columns: values.collect::<Result<_>>()?,
        rows: 1,
        is_test: None,
    };
    let CaughtUp { data, notes, .. } = catch_up(input, &trained, &row, None, Strictness::Typed)?;
    let prediction = trained.model.predict(&data);
    let summary = match &trained.classes {
        None => {
            let interval = trained.margins.iter().map(|margins| {
                let [low, high] = margins.around(prediction[0]).map(|end| significant(end, 4));
                format!(
                    " ({} interval {low} to {high})",
                    percent(learn::margins::COVERAGE)
                )
            });
            format!(
                "Predicted: {}{}",
                significant(prediction[0], 6),
                String::from_iter(interval)
            )
        }
        Some(classes) => {
            let class = trained.decision.class(&prediction);
            format!(
                "Predicted: {}, with probability {}",
                classes.get(class),
                percent(prediction[class])
            )
        }
    };
    for (column, asked) in row.columns.iter_mut().zip(&asked) {
        column.name.clone_from(&asked.name);
    }
    let (table, written) = trained.with_predictions(&row, &prediction);
    let mut made = Made::table(table).says(summary).noting(notes);
    made.result.written = written;
    made.result.own_columns = asked;
    made.result.decisions = Decisions::Row(
        row.columns
            .iter()
            .map(|column| column.get(0).text())
            .collect(),
    );
    Ok(made)
}
