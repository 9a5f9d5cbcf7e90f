//! A table that an app holds ready made. Any machine's build of the same version can read it.

use crate::made::Made;
use notebook::result::Note;
use notebook::{Problem, Result};
use table::{Column, Table};

/// An order of no more values than this is a scale, whose empty steps belong to it.
const LONGEST_SCALE: usize = 12;

/// A column that holds no text but that of its own rows.
fn bare(column: &Column) -> Column {
    let mut own = column.clone();
    let order = column.own_order();
    let is_a_scale = order
        .as_ref()
        .is_some_and(|order| order.len() <= LONGEST_SCALE);
    if column
        .dictionary()
        .is_some_and(|all| all.codes() > column.present_texts().len() + 1)
        && !is_a_scale
    {
        own = Column::of_texts(column.values().map(|value| value.text())).named(&column.name);
        if let Some(mut order) = order {
            let present = std::collections::HashSet::<&str>::from_iter(column.present_texts());
            order.retain(|text| present.contains(text.as_str()));
            own = own.ordered_as(&order);
        }
        own.details.clone_from(&column.details);
        own.traits.clone_from(&column.traits);
    }
    own.traits.sources.clear();
    own
}

/// The table as bytes, with the warnings that are to stay with it.
pub fn write(table: &Table, warnings: Vec<String>) -> Vec<u8> {
    let table = table.with_columns(table.columns.iter().map(bare).collect());
    bincode::serialize(&(table, warnings)).expect("a table is plain data")
}

/// What was [written](write).
pub fn read(bytes: &[u8]) -> Result<Made> {
    let (table, warnings): (Table, Vec<String>) = bincode::deserialize(bytes).map_err(|_| {
        Problem::new("The app's data is damaged, or from another version. Export it again.")
    })?;
    Ok(Made::table(table).noting(warnings.into_iter().map(Note::warning)))
}
