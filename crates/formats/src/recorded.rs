//! What Quern writes beside a table, so that its columns read back with all that they carry.

use notebook::details::Details;
use notebook::{Json, Kind, json};
use table::parse::convert::widened;
use table::{Column, Table};

/// The name of a Parquet file's key for it, and of a workbook's hidden sheet.
pub const RECORD: &str = "quern_columns";
const MOST_PLACES: usize = 12;

/// An entry for each column whose values do not tell all, as JSON. `None` if there is none.
pub fn record(table: &Table) -> Option<String> {
    let entry = |column: &Column| {
        let is_needed =
            column.kind == Kind::Duration || column.is_ordered() || !column.details.is_empty();
        let own =
            json!({"type": column.kind, "details": column.details, "order": column.own_order()});
        is_needed.then(|| (column.name.clone(), own))
    };
    let entries: notebook::Settings = table.columns.iter().filter_map(entry).collect();
    (!entries.is_empty()).then(|| Json::from(entries).to_string())
}

/// Gives a column what was recorded of it, as far as its values still suit that.
pub fn restore(column: &mut Column, record: &Json) {
    let entry = &record[&column.name];
    if entry["type"] == Kind::Duration.name() && column.kind == Kind::Text {
        let lengths = widened(column, Kind::Duration);
        if lengths.missing_count() == column.missing_count() {
            *column = lengths;
        }
    }
    if let Ok(order) = serde_json::from_value::<Vec<String>>(entry["order"].clone())
        && column.kind == Kind::Text
    {
        *column = column.ordered_as(&order);
    }
    if let Ok(mut details) = serde_json::from_value::<Details>(entry["details"].clone()) {
        details
            .display
            .take_if(|display| display.places > MOST_PLACES || display.automatic);
        *column = column.clone().inheriting(&details);
    }
}
