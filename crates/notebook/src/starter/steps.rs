//! First settings that particular steps do better with than their declared ones, which can never
//! change.

use crate::clock::year_named;
use crate::document::Cell;
use crate::field::form::Settings;
use crate::result::{Nature, Numbering};
use crate::schema::Kind;
use crate::starter::candidates::Candidate;
use crate::starter::surveys;
use serde_json::{Value as Json, json};

const MOST_FIRST_PARTS: usize = 10;

/// The columns that a setting names.
fn named<'a>(settings: &Settings, key: &str, columns: &'a [Candidate]) -> Vec<&'a Candidate> {
    let is_named = |column: &&Candidate| match settings.get(key) {
        Some(Json::Array(names)) => names.iter().any(|name| *name == *column.name),
        name => name.is_some_and(|name| *name == *column.name),
    };
    columns.iter().filter(is_named).collect()
}

/// Whether any of these settings names a column of dates.
pub fn names_a_date(settings: &Settings, keys: &[&str], columns: &[Candidate]) -> bool {
    let mut all = keys.iter().flat_map(|key| named(settings, key, columns));
    all.any(|column| column.kind.is_time())
}

/// A summary that has just been given a date goes by its months, unless it was told otherwise.
pub fn follow_dates(settings: &mut Settings, key: &str, columns: &[Candidate]) {
    let is_a_date = |column: &&Candidate| column.kind.is_time() && !column.has_period;
    if named(settings, key, columns).iter().any(is_a_date) {
        settings.entry("period").or_insert(json!("month"));
    }
}

/// The price that goes with a quantity, or the other way round.
fn partner<'a>(column: &Candidate, columns: &'a [Candidate]) -> Option<&'a Candidate> {
    const QUANTITY: [&str; 4] = ["quantity", "qty", "units", "hours"];
    const PRICE: [&str; 3] = ["price", "cost", "rate"];
    let says = |column: &Candidate, words: &[&str]| {
        let name = column.name.to_lowercase();
        column.is_amount() && words.iter().any(|word| name.contains(word))
    };
    columns.iter().find(|other| {
        other.name != column.name
            && ((says(column, &QUANTITY) && says(other, &PRICE))
                || (says(column, &PRICE) && says(other, &QUANTITY)))
    })
}

/// What to set, given what has been chosen so far.
fn better(cell: &Cell, columns: &[Candidate], is_picked: bool, made_by: &str) -> Option<Json> {
    let first = |key: &str| named(&cell.settings, key, columns).first().copied();
    let is = |key: &str, value: &str| cell.settings.get(key).is_some_and(|own| own == value);
    let texts = || columns.iter().filter(|column| column.kind == Kind::Text);
    Some(match cell.step.as_str() {
        "group" if !is_picked && !first("by")?.is_category() => json!({"by": []}),
        "pivot" => {
            let is_poor = first("across")
                .is_none_or(|column| column.kind != Kind::Text || column.nature != Nature::Few);
            let date = columns.iter().find(|column| column.kind.is_time());
            match date
                .filter(|date| is_poor && first("rows").is_none_or(|rows| rows.name != date.name))
            {
                Some(date) => json!({"totals": "subtotals", "across": date.name}),
                None => json!({"totals": "subtotals"}),
            }
        }
        "calculate" => {
            let other = partner(first("column")?, columns)?;
            json!({"name": "amount", "terms": [{"operation": "multiply", "column": other.name}]})
        }
        "split_text" | "split_rows" => {
            let marked = texts().find(|column| column.sketch.marker.is_some());
            let column = if is_picked { first("column") } else { marked }?;
            let mut settings = json!({"column": column.name, "marker": column.sketch.marker?});
            if cell.step == "split_text" {
                settings["parts"] = json!(column.sketch.pieces.clamp(2, MOST_FIRST_PARTS));
            }
            settings
        }
        "unpivot"
            if columns
                .iter()
                .filter_map(|own| year_named(&own.name))
                .count()
                > 1 =>
        {
            json!({"dates": true, "names": "year"})
        }
        "unpivot" => json!({"dates": true}),
        "transpose" => json!({"names": columns.first().filter(|column| !column.is_amount())?.name}),
        "fill_missing" if is("method", "previous") && !is_picked => {
            let gappy = || columns.iter().filter(|column| column.sketch.has_gaps);
            let column = gappy()
                .find(|column| !column.is_amount())
                .or(gappy().next())?;
            json!({"columns": [column.name]})
        }
        "window" if cell.settings.contains_key("time") => {
            let groups = texts().filter(|column| column.nature == Nature::Few);
            json!({"per": Json::from_iter(groups.map(|column| &*column.name))})
        }
        "checks" => {
            let is_id = |column: &&Candidate| {
                column.nature == Nature::Id
                    && (column.sketch.numbering == Numbering::Ids || !column.kind.is_numeric())
            };
            let (column, rule) = match columns.iter().find(is_id) {
                Some(id) => (id, "unique"),
                None => (columns.first()?, "present"),
            };
            json!({"checks": [{"columns": [column.name], "rule": rule}]})
        }
        "tick_all" | "ratings" | "scale_score" => {
            let picked = first("columns").filter(|_| is_picked);
            json!({"columns": surveys::battery(&cell.step, columns, picked)?})
        }
        "forecast" if !first("time")?.tells_time() => json!({"time": ""}),
        "survival" => surveys::spell(columns),
        // A stacked or grouped table has a series for each category, which a mean would blur.
        "chart" if ["unpivot", "group"].contains(&made_by) && first("x")?.tells_time() => {
            json!({"colour": texts().find(|column| column.nature == Nature::Few)?.name})
        }
        _ => return None,
    })
}

/// Improves on a new cell's settings, but for those that were `given`. `made_by` is the step whose
/// table it reads.
pub(super) fn refine(
    cell: &mut Cell,
    given: &Settings,
    columns: &[Candidate],
    picked: Option<&str>,
    made_by: &str,
) {
    if let Some(Json::Object(settings)) = better(cell, columns, picked.is_some(), made_by) {
        cell.settings.extend(
            settings
                .into_iter()
                .filter(|(key, _)| !given.contains_key(key)),
        );
    }
    if ["group", "pivot"].contains(&cell.step.as_str()) {
        for key in ["by", "rows", "across"] {
            follow_dates(&mut cell.settings, key, columns);
        }
    }
}
