//! The steps that test values: filters, rules and keywords.

use crate::meanings::Meanings;
use notebook::expr::Expr;
use notebook::format::{counted, listed};
use notebook::lower::{self, Lower};
use notebook::result::Note;
use notebook::steps::{AssignKeyword, Filter, Gaps, Rules};
use notebook::{Result, json};
use recipe::fitted::Assign;
use recipe::{Input, Made};
use table::{Table, rows_where};

/// Those of some columns that have gaps, for a sentence. `None` if none has.
fn with_gaps<'a>(table: &Table, names: impl Iterator<Item = &'a String>) -> Option<String> {
    let mut lacking: Vec<String> = vec![];
    for name in names.filter(|name| {
        table
            .find(name)
            .is_some_and(|column| column.missing_count() > 0)
    }) {
        let quoted = format!("“{name}”");
        if !lacking.contains(&quoted) {
            lacking.push(quoted);
        }
    }
    lacking.first()?;
    Some(listed(&lacking, 3))
}

/// Keeps or removes the rows that meet the conditions.
pub fn filter(step: &Filter, Input { table, format, .. }: Input) -> Result<Made> {
    let meanings = Meanings::new(table, format);
    let tests = lower::filter_tests(step, &table.schema(), &|column, typed, purpose| {
        meanings.of(column, typed, purpose)
    })?;
    let test = lower::kept_by(step, &tests);
    let verdicts = query::evaluate(&test.clone().into(), table)?;
    let truths = verdicts.wholes();
    let truths = truths.as_slice();
    let mut made = Made::rows(
        table,
        table.take(rows_where(table.rows, |row| truths[row] == 1)),
    )
    .noting(meanings.notes());
    let unknown = truths
        .iter()
        .filter(|truth| **truth == table::NO_WHOLE)
        .count();
    if unknown > 0
        && let Some(names) = with_gaps(table, step.conditions.iter().map(|each| &each.column))
    {
        made.note(format!(
            "{} with no value in {names} could not be tested, and dropped out.",
            counted(unknown, "row")
        ));
    }
    for condition in step
        .conditions
        .iter()
        .filter(|condition| !condition.is_complete() && !condition.open)
    {
        made.note(format!(
            "The condition on “{}” has no value yet, so it is not applied.",
            condition.column
        ));
    }
    if step.conditions.iter().any(|condition| condition.open) {
        // A script tests those that follow a control in its own way, so it needs them one by one.
        made.tests = tests
            .into_iter()
            .map(|test| test.unwrap_or(Expr::truth(true)))
            .collect();
        return Ok(made);
    }
    Ok(Made {
        test: Some(test),
        ..made
    })
}

/// Says what became of the rows that could not be tested, and offers the other way.
fn gaps_note(rows: usize, names: &str, chosen: Gaps, format: u64) -> Option<Note> {
    let rows = Some(rows)
        .filter(|rows| *rows > 0)
        .map(|rows| counted(rows, "row"))?;
    if chosen.stay(format) {
        let note = Note::plain(format!(
            "{rows} with no value in {names} could not be tested, and stayed missing."
        ));
        return Some(note.sets("Count them as otherwise", json!({"gaps": "otherwise"})));
    }
    let text = format!("{rows} got a value though {names} is missing there.");
    let note = if chosen == Gaps::Auto {
        Note::warning(text)
    } else {
        Note::plain(text)
    };
    Some(note.sets("Leave them missing", json!({"gaps": "missing"})))
}

/// Makes a column by the first rule that holds.
pub fn rules(step: &Rules, Input { table, format, .. }: Input) -> Result<Made> {
    let meanings = Meanings::new(table, format);
    let formulas = |keeps_gaps: bool| {
        lower::rules(
            step,
            &table.schema(),
            &|column, typed, purpose| meanings.of(column, typed, purpose),
            keeps_gaps,
        )
        .map(Assign::Formulas)
    };
    let keeps_gaps = step.gaps.stay(format);
    let mut made = Made::assigned(table, formulas(keeps_gaps)?)?;
    let mut about_gaps = None;
    if let Some(names) = with_gaps(table, step.rules.iter().map(|rule| &rule.column)) {
        let (own, other) = (
            made.table.column(&step.name)?,
            formulas(!keeps_gaps)?.columns(table)?,
        );
        let rows = own.missing_count().abs_diff(other[0].missing_count());
        about_gaps = gaps_note(rows, &names, step.gaps, format);
    }
    // The formulas' own remarks would say the same in SQL's words.
    made.result.notes = meanings.notes();
    Ok(made.noting(about_gaps))
}

/// Gives each row the first keyword that its text has.
pub fn keywords(step: &AssignKeyword, Input { table, format, .. }: Input) -> Result<Made> {
    let gaps = if step.gaps.stay(format) {
        Gaps::Missing
    } else {
        Gaps::Otherwise
    };
    let settled = AssignKeyword {
        gaps,
        ..step.clone()
    };
    let made = Made::assigned(
        table,
        Assign::Formulas(settled.assignments(&table.schema())?),
    )?;
    let rows = if step.otherwise.is_empty() {
        0
    } else {
        table.column(&step.column)?.missing_count()
    };
    Ok(made.noting(gaps_note(
        rows,
        &format!("“{}”", step.column),
        step.gaps,
        format,
    )))
}
