//! The few steps that are most worth taking with a table that has just been read.

mod over_time;
mod portrait;
mod questions;

use crate::profile::{duplicates, repeated_rows};
use notebook::json;
use notebook::result::{Nature, Note};
use portrait::Portrait;
use table::Table;
use table::ops::groups::distinct_count;

const MOST_QUESTIONS: usize = 3;
/// Copies are not looked for past this many cells, so that they never slow a load.
const MOST_CELLS_COMPARED: usize = 2_000_000;

/// What to offer under the table, best first.
pub fn next_steps(table: &Table) -> Vec<Note> {
    let portrait = Portrait::of(table);
    let mut offers = questions::worth_asking(&portrait);
    offers.truncate(MOST_QUESTIONS);
    if let Some((code, settings)) = portrait.missing_code() {
        let label = format!("Treat {} as missing", code as i64);
        offers.insert(0, Note::suggestion(&label, "mark_missing", settings));
    }
    if table.rows * table.columns.len() <= MOST_CELLS_COMPARED {
        offers.extend(copies(table, &portrait));
    }
    offers.push(Note::suggestion(
        "Check the data's quality",
        "profile",
        json!({}),
    ));
    offers
}

/// Rows can be alike by chance, and an order can list one item twice. So copies are only offered
/// for removal if some id would then name each row.
fn copies(table: &Table, portrait: &Portrait) -> Option<Note> {
    let id = portrait.first(&|part| part.sketch.nature == Nature::Id && !part.is_prose())?;
    let repeats = repeated_rows(table);
    let note = duplicates(repeats)?;
    let would_be_a_key = distinct_count(table.find(id.name())?) + repeats == table.rows;
    would_be_a_key.then(|| note.into_suggestion())
}
