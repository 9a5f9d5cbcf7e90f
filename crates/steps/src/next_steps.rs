//! What to offer under a table that has just been read.

use crate::profile::duplicates;
use notebook::format::counted;
use notebook::result::{Note, Tone};
use notebook::{Kind, json};
use table::ids::{is_id_like, is_named_like_an_id};
use table::naming::has_word;
use table::ops::groups::distinct_count;
use table::{Column, Table};

/// Suggestions after loading are skipped past this many cells, so that they never slow a load.
const SUGGESTION_CELLS: usize = 2_000_000;

/// A time and an amount, if the table is plainly a record of that one amount over time.
fn series_of(table: &Table) -> Option<(&Column, &Column)> {
    const FEWEST_TIMES: usize = 8;
    const MOST_COLUMNS: usize = 8;
    let narrow = Some(&table.columns).filter(|all| all.len() <= MOST_COLUMNS)?;
    let is_time = |column: &&Column| {
        column.kind.is_time() || (column.kind == Kind::Integer && has_word(&column.name, "year"))
    };
    let time = narrow.iter().find(is_time)?;
    let is_amount = |column: &&Column| {
        column.kind.is_numeric()
            && !is_time(column)
            && !is_named_like_an_id(&column.name)
            && !has_word(&column.name, "month quarter day")
    };
    match Vec::from_iter(narrow.iter().filter(is_amount))[..] {
        [value] if distinct_count(time) >= FEWEST_TIMES => Some((time, value)),
        _ => None,
    }
}

/// A few steps that follow from a freshly loaded table.
pub fn next_steps(table: &Table) -> Vec<Note> {
    let mut offers = vec![];
    let mut offer = |label: String, step: &str, settings| {
        offers.push(Note::plain("").adds(&label, step, settings))
    };
    let small = table.rows * table.columns.len() <= SUGGESTION_CELLS;
    let gaps: usize = table
        .columns
        .iter()
        .filter(|column| small && column.kind.is_numeric() && column.missing_count() < table.rows)
        .map(Column::missing_count)
        .sum();
    if gaps > 0 {
        offer(
            format!("Fill {}", counted(gaps, "missing number")),
            "fill_missing",
            json!({}),
        );
    }
    offer("Check the data's quality".into(), "profile", json!({}));
    let sample = table.head(2000);
    let series = series_of(&sample);
    if let Some((time, value)) = series {
        let settings = json!({"time": time.name, "value": value.name});
        offer(format!("Forecast {}", value.name), "forecast", settings);
    }
    let is_outcome = |column: &&Column| {
        !column.kind.is_time()
            && !column.kind.is_clock()
            && !is_id_like(column)
            && (2..=if column.kind.is_numeric() {
                usize::MAX
            } else {
                10
            })
                .contains(&distinct_count(column))
    };
    let is_usual = |column: &&Column| {
        [
            "price", "target", "label", "class", "outcome", "survived", "churn", "species",
        ]
        .contains(&column.name.to_lowercase().as_str())
    };
    if let Some(target) = sample
        .columns
        .iter()
        .filter(is_usual)
        .find(is_outcome)
        .or_else(|| sample.columns.iter().rev().take(20).find(is_outcome))
    {
        offer(
            format!("Chart {}", target.name),
            "chart",
            json!({"x": target.name}),
        );
        if table.rows >= 30 && table.columns.len() > 1 + usize::from(series.is_some()) {
            offer(
                format!("Predict {}", target.name),
                "model",
                json!({"target": target.name}),
            );
        }
    }
    let repeats = if small { duplicates(table) } else { None };
    repeats
        .into_iter()
        .chain(offers)
        .map(|note| Note {
            tone: Tone::Suggestion,
            ..note
        })
        .collect()
}
