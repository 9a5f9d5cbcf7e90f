//! What looks wrong in a table, and the step that would mend it.

use notebook::format::{counted, listed, percent};
use notebook::result::Note;
use notebook::steps::Statistic;
use notebook::{Result, json};
use recipe::Made;
use stats::{present, quantiles};
use std::collections::HashSet;
use table::ids::is_id_like;
use table::ops::aggregate::Aggregate;
use table::ops::groups::{Groups, Tally};
use table::parse::number;
use table::{Column, Table, Value};

/// Numbers that files often have in the place of a missing value.
pub(crate) const MISSING_CODES: [f64; 5] = [-99.0, -999.0, -9999.0, 9999.0, 99999.0];

/// The number of rows that are copies of an earlier one.
pub(crate) fn repeated_rows(table: &Table) -> usize {
    let different = Groups::of(&Vec::from_iter(&table.columns), table.rows).len();
    table.rows.saturating_sub(different)
}

pub(crate) fn duplicates(repeats: usize) -> Option<Note> {
    if repeats > 0 {
        Some(Note::warning("Some rows are exact copies of others.").adds(
            &format!("Remove {}", counted(repeats, "duplicate row")),
            "remove_duplicates",
            json!({}),
        ))
    } else {
        None
    }
}

fn warnings(column: &Column, tally: &Tally) -> Vec<Note> {
    let name = &column.name;
    let missing = column.missing_count();
    let chosen = json!({"columns": [column.name]});
    let (mut notes, filled) = (vec![], column.len() - missing);
    let with = |key: &str, value: notebook::Json| json!({"columns": [name], key: value});
    if missing * 2 > column.len() {
        notes.push(
            Note::warning(format!(
                "“{name}” is missing in {} of the rows.",
                percent(missing as f64 / column.len() as f64)
            ))
            .adds("Drop it", "drop_columns", chosen.clone()),
        );
    } else if missing > 0 {
        let method = if column.kind.is_numeric() {
            "median"
        } else {
            "mode"
        };
        notes.push(
            Note::warning(format!(
                "“{name}” has {}.",
                counted(missing, "missing value")
            ))
            .adds("Fill them", "fill_missing", with("method", json!(method))),
        );
    }
    if column.kind.is_numeric() {
        let values = column.floats();
        let [low, high] = quantiles(&values, [0.25, 0.75]);
        let far = present(&values)
            .filter(|value| {
                high > low
                    && (*value < low - 3.0 * (high - low) || *value > high + 3.0 * (high - low))
            })
            .count();
        let placeholder = tally
            .present()
            .take(3)
            .map(|(value, _)| value.to_string())
            .find(|text| text.parse().is_ok_and(|code| MISSING_CODES.contains(&code)));
        if let Some(text) = placeholder {
            notes.push(
                Note::warning(format!(
                    "{text} is common in “{name}”, and may stand for missing."
                ))
                .adds(
                    "Treat it as missing",
                    "mark_missing",
                    with("values", json!([text])),
                ),
            );
        } else if far > 0 {
            let settings = json!({"columns": [name], "factor": 3, "action": "flag"});
            notes.push(
                Note::warning(format!(
                    "“{name}” has {} far from the rest.",
                    counted(far, "value")
                ))
                .adds("Flag them", "outliers", settings),
            );
        }
    }
    let texts = || {
        tally.present().filter_map(|(value, rows)| {
            if let Value::Text(text) = value {
                Some((text, rows))
            } else {
                None
            }
        })
    };
    let placeholders: Vec<&str> = texts()
        .map(|(text, _)| text)
        .filter(|text| ["?", "-", "--", "unknown", "n.a."].contains(&text.to_lowercase().as_str()))
        .collect();
    if !placeholders.is_empty() {
        notes.push(
            Note::warning(format!(
                "“{name}” has {}, which may stand for missing.",
                listed(&placeholders, 3)
            ))
            .adds(
                "Treat as missing",
                "mark_missing",
                with("values", json!(placeholders)),
            ),
        );
    }
    let numbers: usize = texts()
        .filter(|(text, _)| number::parse(text, false).is_some_and(|number| !number.code_like))
        .map(|(_, rows)| rows)
        .sum();
    if numbers * 10 >= filled * 8 && numbers > 0 {
        notes.push(
            Note::warning(format!("“{name}” is text, but mostly holds numbers.")).adds(
                "Convert it",
                "change_type",
                chosen,
            ),
        );
    } else if texts().any(|(text, _)| text != text.trim()) {
        notes.push(
            Note::warning(format!(
                "Some values of “{name}” start or end with a space."
            ))
            .adds("Trim them", "trim", chosen),
        );
    } else if texts()
        .map(|(text, _)| text.to_lowercase())
        .collect::<HashSet<_>>()
        .len()
        < texts().count()
    {
        notes.push(
            Note::warning(format!("Some values of “{name}” differ only in case.")).adds(
                "Merge them",
                "merge_spellings",
                chosen,
            ),
        );
    }
    notes
}

/// Describes every column, and warns of what looks wrong.
pub fn run(table: &Table) -> Result<Made> {
    let mut notes = Vec::from_iter(duplicates(repeated_rows(table)));
    let mut useless = vec![];
    let mut distinct = vec![];
    let mut texts: [Vec<Option<String>>; 3] = Default::default();
    for column in &table.columns {
        let tally = Tally::of(column);
        distinct.push(tally.present().count());
        texts[0].push(tally.present().next().map(|(value, _)| value.to_string()));
        for (at, statistic) in [(1, Statistic::Min), (2, Statistic::Max)] {
            texts[at].push(
                Aggregate::new(statistic, Some(&tally.values))
                    .of(&Groups::of(&[], tally.values.len()))?
                    .get(0)
                    .text(),
            );
        }
        if table.rows > 1 && (tally.counts.len() == 1 || is_id_like(column)) {
            useless.push(&column.name)
        } else {
            notes.extend(warnings(column, &tally))
        }
    }
    if !useless.is_empty() {
        notes.insert(
            0,
            Note::warning(format!(
                "Empty, constant or like an id: {}.",
                listed(&useless, 6)
            ))
            .adds("Drop them", "drop_useless", json!({})),
        );
    }
    let mut columns = crate::summaries::schema(table).table.columns;
    columns.extend([
        Column::of_counts(table.columns.iter().map(Column::missing_count)).named("missing"),
        Column::of_counts(distinct).named("distinct"),
    ]);
    columns.extend(
        texts
            .into_iter()
            .zip(["most_common", "min", "max"])
            .map(|(texts, name)| Column::of_texts(texts).named(name)),
    );
    Ok(Made::of_columns(columns)
        .says(format!(
            "{}, {}",
            counted(table.columns.len(), "column"),
            counted(notes.len(), "warning")
        ))
        .noting(notes))
}
