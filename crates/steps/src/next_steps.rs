//! What to offer under a table that has just been read.

use crate::profile::duplicates;
use notebook::format::counted;
use notebook::json;
use notebook::result::{Note, Tone};
use table::ids::is_id_like;
use table::ops::groups::distinct_count;
use table::{Column, Table};

/// Suggestions after loading are skipped past this many cells, so that they never slow a load.
const SUGGESTION_CELLS: usize = 2_000_000;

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
        if table.rows >= 30 && table.columns.len() > 1 {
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
